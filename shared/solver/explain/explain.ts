import { isLinear, type Model } from "../../model/model.ts";
import type { Problem } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { byName } from "../core/result-of.ts";
import type { Ending } from "../engine.ts";
import { firstCrossed } from "../reformulate/box.ts";
import { formulate, relaxationOf } from "../reformulate/formulation.ts";
import { explore } from "../runtime/explore.ts";
import type { Explanation } from "../runtime/messages.ts";
import { Tracker } from "../runtime/tracker.ts";
import { findConflict } from "./conflict.ts";
import { findDuals } from "./duals.ts";
import { describeMembers } from "./members.ts";
import { findRay } from "./ray.ts";

/** Duals are an extra, so they may take only this long, or as long as the search did if that is more. */
const DUALS_MILLISECONDS = 2000;
/** What the duals' LP takes, on the safe side. Integer columns are fixed, so their non-zeros have only to be loaded. */
const LP_MILLISECONDS = { base: 50, continuousNonzero: 0.02, integerNonzero: 0.0005 };
/** The most of the time limit that the search gives up for it. */
const DUALS_SHARE = 0.05;
/** The estimate can be this many times too high, as it is where the solution is a vertex already. */
const OVERESTIMATE = 4;

function lpMilliseconds({ integer, matrix: { start } }: Model): number {
  const { base, continuousNonzero, integerNonzero } = LP_MILLISECONDS;
  let sum = base;
  for (let j = 0; j < integer.length; j++) {
    sum += (start[j + 1] - start[j]) * (integer[j] ? integerNonzero : continuousNonzero);
  }
  return sum;
}

/** How long before the time limit the search has to end. Nothing, where no LP is needed or none could finish. */
export function explainingMilliseconds(model: Model, timeLimit: number): number {
  if (!isLinear(model) || !model.integer.includes(0)) return 0;
  const needed = lpMilliseconds(model);
  const allowed = Math.min(DUALS_MILLISECONDS, DUALS_SHARE * 1000 * timeLimit);
  return needed > OVERESTIMATE * allowed ? 0 : Math.min(needed, allowed);
}

/** Whether the rows, bounds and integrality can all hold once the special constraints are left out. */
async function feasibleWithoutSpecial(
  tracker: Tracker,
  { rowLower, rowUpper }: Problem,
  deadline: number,
): Promise<boolean | undefined> {
  const { model, job, link } = tracker;
  const { lower, upper, columns } = tracker.parts.base;
  const guide = new Float64Array(columns);
  const plain = { ...model, lower, upper, rowLower, rowUpper, semi: [], sets: [], indicators: [] };
  const silent = { report() {}, poll: () => undefined, cancelled: () => link.cancelled() };
  const options = { ...job.options, first: true };
  const linear = { ...plain, quadratic: undefined, smooth: undefined };
  const trial = new Tracker(linear, { ...job, options, bound: -Infinity }, silent);
  const { ending } = await explore({ tracker: trial, deadline, whole: false, guide }, { lower, upper });
  if (trial.best) return true;
  return ending === "exhausted" ? false : undefined;
}

async function explainInfeasible(tracker: Tracker, deadline: number, late: () => boolean): Promise<Result["conflict"]> {
  const { model, parts } = tracker;
  const relaxation = relaxationOf(model);
  const conflict = findConflict(relaxation, late);
  if (!conflict) return undefined;
  if (conflict !== "feasible") {
    const members = describeMembers(model, relaxation, conflict.members);
    return { cause: "linear", irreducible: conflict.irreducible, members };
  }
  const narrow = firstCrossed(parts.base.lower, parts.base.upper);
  if (narrow >= 0) {
    const members = describeMembers(model, relaxation, [2 * narrow, 2 * narrow + 1]);
    return { cause: "integrality", irreducible: true, members };
  }
  const hasIntegers = model.integer.includes(1);
  const hasSpecial = model.semi.length + model.sets.length + model.indicators.length > 0;
  if (!hasIntegers && !hasSpecial) return undefined;
  const special = hasIntegers && hasSpecial ? await feasibleWithoutSpecial(tracker, relaxation, deadline) : hasSpecial;
  if (special === undefined) return undefined;
  return { cause: special ? "special-constraints" : "integrality", irreducible: false, members: [] };
}

function explainUnbounded({ model, parts, runaway }: Tracker, late: () => boolean): Result["ray"] {
  const problem = runaway && formulate(parts, runaway)?.problem;
  const ray = problem && findRay(problem, late);
  if (!ray) return undefined;
  const names = ray.map(([column]) => model.columnNames[column]);
  return byName(names, (k) => ray[k][1]);
}

/** Says why a search ended as it did, as far as the time until `deadline` allows. */
export async function explain(tracker: Tracker, ending: Ending, deadline: number): Promise<Explanation> {
  const { link, model, best, began } = tracker;
  const after = (moment: number) => () => performance.now() >= moment || link.cancelled();
  const late = after(deadline);
  const infeasible = ending === "exhausted" && !best;
  if (late() || !(infeasible || (isLinear(model) && (best || ending === "unbounded")))) return {};
  link.report({ kind: "stage", stage: "explain" });
  if (infeasible) return { conflict: await explainInfeasible(tracker, deadline, late) };
  if (ending === "unbounded") return { ray: explainUnbounded(tracker, late) };
  const now = performance.now();
  return { duals: findDuals(tracker, after(Math.min(deadline, now + Math.max(DUALS_MILLISECONDS, now - began)))) };
}
