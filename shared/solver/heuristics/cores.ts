import { now } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { type Presolved, presolve } from "../presolve/presolve.ts";
import { partStore } from "../presolve/presolved-store.ts";
import { type Kit, type Task, withoutLp } from "./local/kit.ts";

const CLAIMS = { ready: { delay: 0, unsolved: 2, solved: 3 }, waiting: { delay: 0, unsolved: 0, solved: 0 } };
/** The range of a core's breadth. */
const BREADTH = { least: 1.5, most: 6 };
/** A core is left after this many beats with no gain, and the next gets longer. After one is exhausted, the next is wider. */
const PATIENCE = 20;
const GROWTH = 1.3;
/** What choosing a core costs for each column, in entries. */
const CHOICE_WORK = 20;
/** A core with more than this share of the variables saves too little. */
const LARGEST_SHARE = 0.6;

/**
 * The part of a problem that an approximate relaxation leaves in doubt: `breadth` times as many variables as it holds
 * between their bounds, taken in order of reduced cost. The rest are fixed, unless `keep` has them elsewhere.
 */
export function coreOf(
  problem: Problem,
  wished: Float64Array,
  keep: Float64Array,
  breadth: number,
): Presolved | undefined {
  const { columns, integer } = problem;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  const pressure = new Float64Array(columns);
  let between = 1;
  for (let j = 0; j < columns; j++) {
    pressure[j] = integer[j] ? Math.max(0, lower[j] - wished[j], wished[j] - upper[j]) : 0;
    if (pressure[j] === 0) between++;
  }
  charge(Work.Pass, CHOICE_WORK * columns);
  const size = Math.floor(between * breadth);
  if (size > LARGEST_SHARE * columns) return undefined;
  const most = pressure.slice().sort()[size];
  for (let j = 0; j < columns; j++) {
    const bound = wished[j] < lower[j] ? lower[j] : upper[j];
    if (pressure[j] > most && keep[j] === bound) lower[j] = upper[j] = bound;
  }
  const core = presolve(problem, { lower, upper, effort: "quick" });
  return core === "infeasible" ? undefined : core;
}

/** Searches one core after another, with no LP. Each holds the best solution. */
function* searchCores(kit: Kit): Task {
  const { problem, context } = kit;
  const { store, random, portfolio } = context;
  let widening = 1;
  for (let patience = PATIENCE * kit.beat; ; ) {
    const { rough } = store;
    const breadth = widening * BREADTH.least * (BREADTH.most / BREADTH.least) ** random.next();
    const core = rough && coreOf(problem, rough.wished, store.best()?.values ?? rough.rounded, breadth);
    if (!core) {
      widening = Math.max(1, widening / GROWTH);
      yield;
      continue;
    }
    const inner = partStore(store, core);
    const search = portfolio.open(inner, "local");
    let lastGain = 0;
    let goesOn = true;
    yield* kit.repeat((took) => {
      const { gains } = inner;
      goesOn = search.run(() => now() >= context.until) && !inner.stopped();
      if (inner.gains > gains) lastGain = took;
      return goesOn && took < lastGain + patience;
    });
    search.release();
    if (goesOn) patience *= GROWTH;
    else widening *= GROWTH;
  }
}

export const cores = withoutLp(
  "cores",
  ({ isMixed, context }) => (context.store.rough && !isMixed ? CLAIMS.ready : CLAIMS.waiting),
  searchCores,
);
