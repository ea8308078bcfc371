import type { Store } from "../../core/store.ts";

/** The share of the prover with the best bound. The first worker proves, and the others mostly search. */
const SHARES = { firstWorker: 10, others: 2 };
/** Another has that times the ratio of their gaps to this power, but no less than `least` of it. */
const BEHIND = { power: 3, least: 0.03 };
/** Whatever its bound, a prover keeps half of its share after this much work. */
const TRIAL_MILLISECONDS = 150;

export interface Prover {
  share(): number;
  /** Tells the store of a bound, which took so much more work. */
  report(bound: number, milliseconds: number): void;
}

/** Several relaxations can prove a convex quadratic, and which is best differs by orders of magnitude. So they race. */
export class Provers {
  constructor(private readonly store: Store) {}

  /** A prover may ask for a longer trial. */
  enter(longer = 0): Prover {
    const { store } = this;
    const full = store.settings.worker === 0 ? SHARES.firstWorker : SHARES.others;
    let own = -Infinity;
    let spent = 0;
    return {
      share() {
        const best = store.best()?.objective ?? Infinity;
        const ratio = own >= store.bound ? 1 : (best - store.bound) / (best - own) || 0;
        return (
          full * Math.max(BEHIND.least, ratio ** BEHIND.power, 1 / (1 + (spent / (TRIAL_MILLISECONDS + longer)) ** 2))
        );
      },
      report(bound, milliseconds) {
        own = Math.max(own, bound);
        spent += milliseconds;
        store.raiseBound(bound);
      },
    };
  }
}
