import { Barrier } from "../barrier/barrier.ts";
import type { Entrant, Standings } from "./entrant.ts";

/** Its claim while it orders the system, and while it iterates. That falls once it has had more iterations than usual. */
const SHARES = { analysis: 1, iterating: 20 };
const USUAL_ITERATIONS = 25;
/** What compiling it and crossing over cost, which no prediction has in it. */
const OVERHEAD = { milliseconds: 80, perRow: 0.02 };
/** The other methods go first, for this share of its cost up to `cheap` milliseconds, and for the other share of the rest. */
const WAIT = { cheap: 500, ofCheap: 0.3, ofRest: 0.05, ofRestWithIntegers: 0.2 };
/** No factorization is begun that would take longer. */
const MOST_MILLISECONDS = 60_000;
/** The error that it aims for, and the largest from which a crossover is tried. */
const ERROR = { aim: 1e-8, usable: 1e-3 };
/** Below this error, the crossover takes over once so many iterations have not halved it. */
const ENDGAME = { error: 1e-5, iterations: 2 };

/** The interior point method. It starts once the race has lasted long enough to be worth its predicted cost. */
export class ByBarrier implements Entrant {
  private barrier: Barrier | undefined;
  private isDone = false;
  private halved = { error: Infinity, iterations: 0 };

  /** If it `leads`, it does not wait. */
  constructor(
    private readonly standings: Standings,
    private readonly leads: boolean,
  ) {}

  share(): number {
    const { barrierCost, spent, isWhole, near } = this.standings;
    if (this.isDone || (near && near.error <= ERROR.aim)) return 0;
    if (barrierCost === undefined) return this.leads ? SHARES.iterating : SHARES.analysis;
    const cheap = Math.min(barrierCost, WAIT.cheap);
    const wait = WAIT.ofCheap * cheap + (isWhole ? WAIT.ofRest : WAIT.ofRestWithIntegers) * (barrierCost - cheap);
    // A crossover that is under way is likely to end first.
    if (!this.leads && spent < (near ? barrierCost : wait)) return 0;
    return SHARES.iterating / (1 + ((this.barrier?.iterations ?? 0) / (2 * USUAL_ITERATIONS)) ** 4);
  }

  run(interrupted: () => boolean): undefined {
    const { standings } = this;
    const { problem } = standings.store;
    this.barrier ??= new Barrier(problem, undefined, MOST_MILLISECONDS);
    const { barrier } = this;
    barrier.interrupted = interrupted;
    if (standings.barrierCost === undefined) {
      const iteration = barrier.analyze();
      const overhead = OVERHEAD.milliseconds + OVERHEAD.perRow * problem.rows;
      if (iteration !== undefined) standings.barrierCost = overhead + USUAL_ITERATIONS * iteration;
      if (iteration !== Infinity) return;
    }
    const status = barrier.solve(ERROR.aim);
    standings.offer(barrier.error, () => barrier.point());
    const { error, iterations } = barrier;
    if (error < this.halved.error / 2) this.halved = { error, iterations };
    const crawls = error < ENDGAME.error && iterations >= this.halved.iterations + ENDGAME.iterations;
    if (status === "limit" && !crawls) return;
    if (error < Math.min(ERROR.usable, standings.near?.error ?? Infinity)) standings.near = barrier.point();
    else standings.barrierCost = Infinity;
    this.release();
  }

  release(): void {
    this.barrier?.release();
    this.barrier = undefined;
    this.isDone = true;
  }
}
