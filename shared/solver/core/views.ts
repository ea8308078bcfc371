// The stores of problems that are derived from another: by presolve, a formulation, a neighbourhood or a guide.
import type { Solution } from "./findings.ts";
import { objectiveOf } from "./problem.ts";
import { Store, type Subject, type Upstream } from "./store.ts";

/** The way between a derived problem's points and its parent's. */
export interface Mapping {
  up(values: Float64Array): Float64Array;
  /** Nothing where the point has no place in the derived problem. */
  down(values: Float64Array): Float64Array | undefined;
}

/** Gives each new best solution of the parent once, mapped down. */
function follower(parent: Store, { down }: Mapping): () => Solution | undefined {
  let seen: Solution | undefined;
  return () => {
    const best = parent.best();
    if (!best || best === seen) return undefined;
    seen = best;
    const values = down(best.values);
    return values && { objective: best.objective, values };
  };
}

/** A store with its parent's objective and cutoff. It proves nothing of the parent, unless `more` passes that on. */
export function reducedStore(parent: Store, subject: Subject, mapping: Mapping, more: Partial<Upstream>): Store {
  return new Store(subject, parent.settings, {
    submit: (values, foundBy) => parent.submit(mapping.up(values), foundBy),
    take: follower(parent, mapping),
    stopped: parent.stopped,
    cutoff: () => parent.cutoff(),
    ...more,
  });
}

/** A store with an objective and a best solution of its own. Its solutions go to the parent too, and nothing else. */
export function sideStore(
  parent: Store,
  subject: Subject,
  mapping: Mapping,
  stopped: (side: Store) => boolean,
  credit?: string,
): Store {
  const follow = follower(parent, mapping);
  let found: Solution | undefined;
  const side: Store = new Store(subject, parent.settings, {
    submit(values, foundBy) {
      const objective = parent.submit(mapping.up(values), credit ?? foundBy);
      if (objective !== undefined) found = { objective, values: values.slice() };
      return objective;
    },
    take() {
      const solution = found ?? follow();
      found = undefined;
      if (!solution) return undefined;
      const objective = subject.nonlinear ? solution.objective : objectiveOf(subject.problem, solution.values);
      return { objective, values: solution.values };
    },
    stopped: () => parent.stopped() || stopped(side),
  });
  return side;
}
