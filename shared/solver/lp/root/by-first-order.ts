import { now } from "../../core/clock.ts";
import { FirstOrder } from "../first-order/first-order.ts";
import type { Entrant, Standings } from "./entrant.ts";

/** From this error, a crossover leaves the simplex method few pivots. */
const NEAR = 1e-6;
/** Its claim for the sake of rounding, which is halved after so many steps, a fifth after twice as many, and so on. */
const ROUNDING = { share: 4, steps: 3000 };
/** Its claim where it is expected to take as long as the interior point method. That rises in proportion, up to `most`. */
const RIVAL = { share: 6, most: 60 };
/** Where nothing is rounded, it is no rival to an interior point method that takes less than this. */
const SLOW_MILLISECONDS = 1000;
/** What it is taken to have had before its first turn, in milliseconds, and the least that the other method takes if it is out. */
const ENTRY_MILLISECONDS = 10;
const NO_BARRIER = { milliseconds: 30_000, ofRace: 20 };

/** The first-order method, whose points go to the store as they improve. */
export class ByFirstOrder implements Entrant {
  private method: FirstOrder | undefined;
  private error = Infinity;
  private spent = 0;

  /** If it `leads`, it keeps its claim. */
  constructor(
    private readonly standings: Standings,
    private readonly leads: boolean,
  ) {}

  share(): number {
    const { isWhole, barrierCost = 0, near, spent } = this.standings;
    if (near) return 0;
    if (this.leads) return ROUNDING.share;
    // Its error falls about with the square of its work.
    const expected = (ENTRY_MILLISECONDS + this.spent) * Math.sqrt(Math.min(1, this.error) / NEAR);
    const other = barrierCost < Infinity ? barrierCost : Math.max(NO_BARRIER.milliseconds, NO_BARRIER.ofRace * spent);
    const asRival = Math.min(RIVAL.most, (RIVAL.share * other) / expected);
    if (isWhole) return other > SLOW_MILLISECONDS ? asRival : 0;
    return Math.max(asRival, ROUNDING.share / (1 + ((this.method?.steps ?? 0) / ROUNDING.steps) ** 2));
  }

  run(interrupted: () => boolean): undefined {
    const began = now();
    const { standings } = this;
    const { problem, relaxation } = standings.store;
    this.method ??= new FirstOrder(problem, relaxation.approximate);
    const { method } = this;
    method.interrupted = interrupted;
    const isNear = method.solve(NEAR);
    this.error = Math.min(this.error, method.error);
    this.spent += now() - began;
    standings.offer(method.error, () => method.point());
    if (!isNear) return;
    standings.near = method.point();
    this.release();
  }

  release(): void {
    this.method?.release();
    this.method = undefined;
  }
}
