import { FirstOrder } from "../first-order/first-order.ts";
import type { Entrant, Standings } from "./entrant.ts";

/** Its claim while the error is above each of these. From the last, a crossover leaves the simplex method few pivots. */
const CLAIMS = [
  { error: 1e-2, share: 4 },
  { error: 1e-6, share: 3 },
];
/** After so many steps its claim is halved, after twice as many it is a fifth, and so on. */
const PATIENCE_STEPS = 3000;
/** Where nothing is rounded, it runs only if the interior point method would take longer than this. */
const SLOW_BARRIER_MILLISECONDS = 2000;

/** The first-order method, whose points go to the store as they improve. */
export class ByFirstOrder implements Entrant {
  private method: FirstOrder | undefined;
  private error = Infinity;

  /** If it `leads`, it keeps its claim. */
  constructor(
    private readonly standings: Standings,
    private readonly leads: boolean,
  ) {}

  share(): number {
    const { isWhole, barrierCost = 0, near } = this.standings;
    const share = near ? 0 : (CLAIMS.find((claim) => this.error > claim.error)?.share ?? 0);
    if (this.leads) return share;
    if (isWhole && barrierCost < SLOW_BARRIER_MILLISECONDS) return 0;
    const steps = (this.method?.steps ?? 0) / PATIENCE_STEPS;
    return share / (1 + (barrierCost === Infinity ? Math.sqrt(steps) : steps * steps));
  }

  run(interrupted: () => boolean): undefined {
    const { standings } = this;
    const { problem, relaxation } = standings.store;
    this.method ??= new FirstOrder(problem, relaxation.approximate);
    const { method } = this;
    method.interrupted = interrupted;
    const isNear = method.solve(CLAIMS[CLAIMS.length - 1].error);
    this.error = method.error;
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
