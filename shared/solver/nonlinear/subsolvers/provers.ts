import { now } from "../../core/clock.ts";
import type { Store } from "../../core/store.ts";

/** The share of the prover that leads. The first worker proves, and the others mostly search. */
const SHARES = { firstWorker: 10, others: 2 };
/** Another has that times the ratio of their gaps to this power, but no less than `least` of it. */
const BEHIND = { power: 10, least: 0.03 };
/** Past this `gap` a proof is far off, and the shares fall in proportion, to `least` of themselves. */
const HOPE = { gap: 0.15, least: 0.2 };
/** They grow by up to this many times themselves as the search stalls, which it does only against its age plus `youth`. */
const STALL = { times: 2, youth: 100 };
/** Whatever its bound, a prover keeps half of its share after this much work. */
const TRIAL_MILLISECONDS = 150;

export interface Prover {
  share(): number;
  /** Tells the store of a bound. */
  prove(bound: number): void;
  spend(milliseconds: number): void;
}

/** A prover's bounds, each with the work that it had taken by then. */
type Course = { readonly spent: number; readonly bound: number }[];

/**
 * Several relaxations can prove a convex quadratic, and which is best differs by orders of magnitude. So they race. Each
 * is held against the bounds that the others had after as much work, so that a lead in work is no advantage.
 */
export class Provers {
  private readonly courses: Course[] = [];

  constructor(private readonly store: Store) {}

  /** A prover may ask for a longer trial. */
  enter(longer = 0): Prover {
    const { store, courses } = this;
    const full = store.settings.worker === 0 ? SHARES.firstWorker : SHARES.others;
    const course: Course = [];
    courses.push(course);
    let own = -Infinity;
    let spent = 0;
    return {
      share: () => {
        const best = store.best()?.objective ?? Infinity;
        const rival = this.boundAfter(spent);
        const ratio = own >= rival ? 1 : (best - rival) / (best - own) || 0;
        const trial = 1 / (1 + (spent / (TRIAL_MILLISECONDS + longer)) ** 2);
        const standing = own === -Infinity && store.bound > own ? 0 : ratio ** BEHIND.power;
        return full * Math.max(BEHIND.least, this.urgency() * standing, trial);
      },
      prove(bound) {
        own = Math.max(own, bound);
        store.raiseBound(bound);
      },
      spend(milliseconds) {
        spent += milliseconds;
        if (own > (course.at(-1)?.bound ?? -Infinity)) course.push({ spent, bound: own });
      },
    };
  }

  private boundAfter(work: number): number {
    return Math.max(...this.courses.map((course) => course.findLast(({ spent }) => spent <= work)?.bound ?? -Infinity));
  }

  private urgency(): number {
    const { store } = this;
    const stall = (now() - store.lastImproved) / (store.age() + STALL.youth);
    return Math.max(HOPE.least, Math.min(1, HOPE.gap / store.gap())) + STALL.times * stall ** 2;
  }
}
