import type { Store } from "../../core/store.ts";

/** Smaller relative gains are not worth reporting, and would let continuous variables creep for ever. */
const LEAST_GAIN = 1e-6;

/** What a search without the LP has to beat. */
export class Goal {
  constructor(private readonly store: Store) {}

  /** A point is wanted if its objective is at most this. */
  get target(): number {
    const { store } = this;
    const best = store.best()?.objective;
    if (best === undefined || store.lattice.holdsAt(best)) return store.cutoff();
    return Math.min(store.cutoff(), best - LEAST_GAIN * Math.max(1, Math.abs(best)));
  }

  /** By how much a point has to beat the one before. */
  get least(): number {
    const best = this.store.best();
    return best ? best.objective - this.target : LEAST_GAIN;
  }
}
