import type { Problem } from "../core/problem.ts";
import type { Ending, Search } from "../engine.ts";
import { loadHighs } from "../lp/highs.ts";
import { Context, NARROW_GAP } from "../strategies/context.ts";
import { crossover } from "../strategies/crossover.ts";
import { searchWithHighs, suitsHighs } from "../strategies/highs-search.ts";
import { LargeNeighbourhood } from "../strategies/large-neighbourhood.ts";
import { locality } from "../strategies/locality.ts";
import { LpFree } from "../strategies/lp-free.ts";
import { mutation } from "../strategies/mutation.ts";
import { Proving } from "../strategies/proving.ts";
import { Pump } from "../strategies/pump.ts";
import { Rens } from "../strategies/rens.ts";
import { rins } from "../strategies/rins.ts";
import { RootLp, type RootProgress } from "../strategies/root-lp.ts";
import { Scheduler } from "../strategies/scheduler.ts";
import { Walks } from "../strategies/walks.ts";
import type { Aim } from "./aim.ts";

/**
 * HiGHS joins in every fourth worker, after `share` of the time or `mostWait` milliseconds. Its presolve and its root
 * cannot be paused, so it needs `timesRoot` times what our root LP took, and time to read the matrix.
 */
const HIGHS = { share: 0.22, mostWait: 3000, everyWorker: 4, timesRoot: 8, nonzerosPerMillisecond: 50 };
/** Beyond this relative gap a proof is unlikely to come soon. */
const WIDE_GAP = 0.1;
/** Our search is paying until this share of it has passed without a gain, and has stalled from the second. */
const PAYING = 0.2;
const STALLED = 0.4;
/** Once the time so far is this share of the time left, HiGHS waits for no stall, or it would come too late. */
const LATE = 0.6;
/** Our milliseconds for each of HiGHS's, and the least that is worth a turn. */
const BESIDE_HIGHS = { paying: 3, wideGap: 1.5, middling: 0.6, narrowGap: 0.25, leastTurn: 20 };

/** The method `auto` on a presolved problem: every strategy under the scheduler, and then HiGHS beside them. */
export class Auto {
  readonly rootLp: RootLp;
  private readonly context: Context;
  private readonly search: Search;
  private readonly proving: Proving;
  private readonly scheduler: Scheduler;

  constructor(problem: Problem, aim: Aim, search: Search, progress: RootProgress) {
    const context = new Context(problem, aim, search);
    const neighbourhoods = [
      rins(false),
      locality(false),
      locality(true),
      mutation(true),
      rins(true),
      mutation(false),
      crossover,
    ];
    this.context = context;
    this.search = search;
    this.rootLp = new RootLp(context, progress);
    this.proving = new Proving(context);
    this.scheduler = new Scheduler(context, [
      new LpFree(context),
      this.rootLp,
      new Walks(context, Infinity),
      new Rens(context),
      new Pump(context),
      this.proving,
      ...neighbourhoods.map((neighbourhood) => new LargeNeighbourhood(context, neighbourhood)),
    ]);
  }

  /** Searches until the relaxation is solved, or `until`. */
  relax(until: number): Ending | undefined {
    this.scheduler.run(() => this.rootLp.share() === 0 || performance.now() > until);
    return this.context.ending;
  }

  async integerize(): Promise<Ending> {
    const { context, search, scheduler } = this;
    scheduler.run(() => this.wantsHighs());
    if (!context.ending && !search.stopped() && suitsHighs(context.problem)) {
      const highs = await loadHighs();
      this.proving.hasRival = true;
      searchWithHighs(highs, context, {
        gap: search.gap,
        seed: search.seed + search.worker,
        pause: this.besideHighs(),
      });
      this.proving.hasRival = false;
    }
    scheduler.run(() => false);
    return context.ending ?? "stopped";
  }

  /** HiGHS is there for the proof. It starts once we have stalled, if it has the time to get anywhere. */
  private wantsHighs(): boolean {
    const { context, search } = this;
    const now = performance.now();
    const age = now - context.began;
    const left = search.deadline - now;
    const wait = Math.min(HIGHS.mostWait, HIGHS.share * (age + left));
    const needed =
      HIGHS.timesRoot * context.rootMilliseconds + context.problem.byRow.index.length / HIGHS.nonzerosPerMillisecond;
    if (search.worker % HIGHS.everyWorker !== 0 || left < needed || age < wait) return false;
    if (this.proving.remaining() < Math.min(0.4 * left, 5 * age)) return false;
    const gap = context.gap();
    const unsolved = context.pool.length === 0;
    return this.quietShare() > STALLED || gap < NARROW_GAP || (age > LATE * left && (unsolved || gap < WIDE_GAP));
  }

  /** Gives our own strategies their turns whenever HiGHS looks up: more of them while they pay, or the gap is wide. */
  private besideHighs(): () => void {
    let resumed = performance.now();
    let credit = 0;
    return () => {
      const now = performance.now();
      credit += (now - resumed) * this.ownRate();
      if (credit > BESIDE_HIGHS.leastTurn) this.scheduler.run(() => performance.now() > now + credit);
      resumed = performance.now();
      credit -= resumed - now;
    };
  }

  private ownRate(): number {
    const gap = this.context.gap();
    if (gap <= NARROW_GAP) return BESIDE_HIGHS.narrowGap;
    if (this.quietShare() < PAYING) return BESIDE_HIGHS.paying;
    return gap > WIDE_GAP ? BESIDE_HIGHS.wideGap : BESIDE_HIGHS.middling;
  }

  /** The share of the search so far that has passed without a better solution. */
  private quietShare(): number {
    const { context } = this;
    context.noteBest();
    return (performance.now() - context.lastImproved) / (performance.now() - context.began);
  }
}
