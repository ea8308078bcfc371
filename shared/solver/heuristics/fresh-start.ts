// Where the heuristics end depends much on chance. So once they stall, they start again from nothing, and what that
// comes to is crossed with the best solution. After Rothberg's polishing.
import { now } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import { objectiveOf } from "../core/problem.ts";
import { improves, Store } from "../core/store.ts";
import type { Context, Search, Subsolver } from "../core/subsolver.ts";
import { searchPart } from "./sub-mip.ts";

/** Its share grows to this as the search stalls. It begins after so many quiet milliseconds, and this share of the age. */
const SHARE = 14;
const STALL = { milliseconds: 200, ofAge: 0.3 };
/** Within this relative gap there is too little to find. */
const LEAST_GAP = 0.005;
/** Where the relaxation took more than this share of the age, a start could not settle soon enough. */
const SLOWEST = 0.3;
/** A start is over after this long without a gain, plus this share of its work until then. */
const PATIENCE = { milliseconds: 300, ofWork: 0.5 };
/** The crossing may take this long, plus this share of the start's work. */
const CROSSING = { milliseconds: 20, ofWork: 0.2 };

interface Start {
  readonly store: Store;
  readonly search: Search;
  work: number;
  lastGain: number;
}

/** The same problem, with a best solution of its own. Only one that is the best of all goes on to the checker. */
function apart(parent: Store, worker: number): Store {
  let found: Solution | undefined;
  const store = new Store(
    parent,
    { ...parent.settings, worker, firstRule: undefined },
    {
      submit(values, foundBy) {
        const objective = objectiveOf(parent.problem, values);
        if (improves(objective, parent.best()) && parent.submit(values, foundBy) === undefined) return undefined;
        found = { objective, values: values.slice() };
        return objective;
      },
      take() {
        const solution = found;
        found = undefined;
        return solution;
      },
      stopped: parent.stopped,
    },
  );
  const { root, plainRoot, relaxation, relaxedAt } = parent;
  return Object.assign(store, { root, plainRoot, relaxation, relaxedAt });
}

function cross(context: Context, { store: { pool }, work }: Start): void {
  const { store } = context;
  const { problem } = store.root ?? store;
  const [best, other] = [store.best(), pool.at(-1)];
  if (!best || !other) return;
  const lower = store.lower.slice();
  const upper = store.upper.slice();
  for (const j of store.integers) {
    const value = best.values[j];
    if (value === other.values[j] && value >= lower[j] && value <= upper[j]) lower[j] = upper[j] = value;
  }
  const milliseconds = CROSSING.milliseconds + CROSSING.ofWork * work;
  searchPart(context, { problem, lower, upper, foundBy: "crossover", milliseconds, cuts: false });
}

export function freshStart(context: Context): Subsolver {
  const { store, portfolio } = context;
  let starts = 0;
  let start: Start | undefined;
  return {
    name: "fresh-start",
    share() {
      const age = store.age();
      const quiet = now() - store.lastImproved;
      if (!store.root || store.pool.length === 0 || store.rules.length > 0 || store.gap() < LEAST_GAP) return 0;
      if (store.relaxation.milliseconds > SLOWEST * age) return 0;
      return start || quiet > STALL.milliseconds + STALL.ofAge * age ? SHARE * Math.max(STALL.ofAge, quiet / age) : 0;
    },
    run() {
      if (!start) {
        const own = apart(store, store.settings.worker + ++starts);
        start = { store: own, search: portfolio.open(own, "heuristics"), work: 0, lastGain: 0 };
      }
      const began = now();
      const { gains } = start.store;
      const goesOn = start.search.run(() => now() >= context.until) && !start.store.stopped();
      start.work += now() - began;
      if (start.store.gains > gains) start.lastGain = start.work;
      if (goesOn && start.work < PATIENCE.milliseconds + (1 + PATIENCE.ofWork) * start.lastGain) return;
      start.search.release();
      cross(context, start);
      start = undefined;
    },
  };
}
