import { isLinear, type Model } from "../../model/model.ts";
import { now } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import type { Problem } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { byName } from "../core/result-of.ts";
import { Gate } from "../portfolio/gate.ts";
import { solve } from "../portfolio/stages.ts";
import { firstCrossed } from "../reformulate/box.ts";
import { formulate, relaxationOf, takeApart } from "../reformulate/formulation.ts";
import { findConflict } from "./conflict.ts";
import { type Duals, findDuals } from "./duals.ts";
import { describeMembers } from "./members.ts";
import { findRay } from "./ray.ts";

export interface Explanation {
  readonly conflict?: Result["conflict"];
  readonly ray?: Result["ray"];
  readonly duals?: Duals;
}

export interface Explaining {
  late(): boolean;
  /** Called before any work is done. */
  begin(): void;
  /** Takes a better solution than the search's, where one may still be published. */
  polish?(solution: Solution): void;
}

/** Duals are an extra, so they may take only this much work, or as much as the search did if that is more. */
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
function feasibleWithoutSpecial(gate: Gate, { rowLower, rowUpper }: Problem, late: () => boolean): boolean | undefined {
  const { lower, upper, columns } = gate.parts.base;
  const objective = { cost: new Float64Array(columns), quadratic: undefined, smooth: undefined };
  const plain = { ...gate.model, ...objective, lower, upper, rowLower, rowUpper, semi: [], sets: [], indicators: [] };
  const silent = { publish() {}, raiseBound() {}, walked() {}, warn() {}, poll: () => undefined, stopped: late };
  const trial = new Gate(plain, takeApart(plain), gate.store.settings, silent);
  const side = trial.openSide({ box: { lower, upper }, stopped: ({ pool }) => pool.length > 0 });
  if (side) solve(side);
  if (trial.store.best()) return true;
  return !side || (side.ending === "exhausted" && !late()) ? false : undefined;
}

function explainInfeasible(gate: Gate, late: () => boolean): Result["conflict"] {
  const { model, parts } = gate;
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
  const special = hasIntegers && hasSpecial ? feasibleWithoutSpecial(gate, relaxation, late) : hasSpecial;
  if (special === undefined) return undefined;
  return { cause: special ? "special-constraints" : "integrality", irreducible: false, members: [] };
}

function explainUnbounded({ model, parts, runaway }: Gate, late: () => boolean): Result["ray"] {
  const problem = runaway && formulate(parts, runaway.box)?.problem;
  const ray = problem && findRay(problem, late);
  if (!ray) return undefined;
  const names = ray.map(([column]) => model.columnNames[column]);
  return byName(names, (k) => ray[k][1]);
}

/** Says why a search ended as it did, as far as the time allows. */
export function explain(gate: Gate, ending: string, { late, begin, polish }: Explaining): Explanation {
  const best = gate.store.best();
  const infeasible = ending === "exhausted" && !best;
  if (late() || !(infeasible || (isLinear(gate.model) && best))) return {};
  begin();
  if (!best) return { conflict: explainInfeasible(gate, late) };
  if (ending === "unbounded") return { ray: explainUnbounded(gate, late) };
  const until = now() + Math.max(DUALS_MILLISECONDS, now());
  return { duals: findDuals({ ...gate, best, polish }, () => now() > until || late()) };
}
