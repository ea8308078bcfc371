import type { Store } from "../../core/store.ts";
import { FirstOrder } from "../first-order/first-order.ts";
import { type Entrant, offerApproximate } from "./entrant.ts";

/** Its claim while the error is above each of these. Rounding gains little from a point that is nearer still. */
const CLAIMS = [
  { error: 1e-2, share: 3 },
  { error: 1e-3, share: 1.5 },
  { error: 1e-4, share: 0.7 },
];
/** After so many steps its claim is halved, after twice as many it is a third, and so on. */
const PATIENCE_STEPS = 5000;

/** The first-order method, whose points go to the store as they improve. */
export class ByFirstOrder implements Entrant {
  private method: FirstOrder | undefined;

  constructor(private readonly store: Store) {}

  share(): number {
    const error = this.store.relaxation.approximate?.error ?? Infinity;
    const share = CLAIMS.find((claim) => error > claim.error)?.share ?? 0;
    return share / (1 + (this.method?.steps ?? 0) / PATIENCE_STEPS);
  }

  run(interrupted: () => boolean): undefined {
    const { store } = this;
    this.method ??= new FirstOrder(store.problem, store.relaxation.approximate);
    const { method } = this;
    method.interrupted = interrupted;
    method.solve(CLAIMS[CLAIMS.length - 1].error);
    offerApproximate(store, method.error, () => method.point());
  }

  release(): void {
    this.method?.release();
    this.method = undefined;
  }
}
