import type { Certificate } from "../../model/certificate.ts";
import { isLinear, type Model } from "../../model/model.ts";
import { now } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import type { Problem } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { Gate } from "../portfolio/gate.ts";
import { solve } from "../portfolio/stages.ts";
import { firstCrossed } from "../reformulate/box.ts";
import { relaxationOf, takeApart } from "../reformulate/formulation.ts";
import { over } from "../reformulate/units.ts";
import type { Settlement } from "./certify/settle.ts";
import { findConflict } from "./conflict.ts";
import { type Duals, findDuals, reducedCosts } from "./duals.ts";
import type { Member } from "./member-lp.ts";
import { describeMembers } from "./members.ts";

export interface Explanation {
  readonly conflict?: Result["conflict"];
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

/** Without Farkas multipliers, the relaxation has been found feasible. */
function explainInfeasible(gate: Gate, certificate: Certificate | undefined, late: () => boolean): Result["conflict"] {
  const { model, parts, original } = gate;
  const relaxation = relaxationOf(model);
  const described = (members: readonly Member[]) =>
    describeMembers(original.model, relaxationOf(original.model), members);
  if (certificate?.kind === "infeasible") {
    const { irreducible, members } = findConflict(relaxation, certificate.multipliers, late);
    return { cause: "linear", irreducible, members: described(members) };
  }
  const narrow = firstCrossed(parts.base.lower, parts.base.upper);
  if (narrow >= 0) {
    const members = described([2 * narrow, 2 * narrow + 1]);
    return { cause: "integrality", irreducible: true, members, integers: [model.columnNames[narrow]] };
  }
  const hasIntegers = model.integer.includes(1);
  const hasSpecial = model.semi.length + model.sets.length + model.indicators.length > 0;
  const special = hasIntegers && hasSpecial ? feasibleWithoutSpecial(gate, relaxation, late) : hasSpecial;
  if (special === undefined) return undefined;
  return { cause: special ? "special-constraints" : "integrality", irreducible: false, members: [] };
}

/** Says why a search ended as it did, as far as the time allows. A search that was cut short has no `settled`. */
export function explain(gate: Gate, settled: Settlement | undefined, { late, begin, polish }: Explaining): Explanation {
  const { model, units } = gate.original;
  const { status, certificate } = settled ?? {};
  const best = gate.store.best();
  if (settled?.best && certificate?.kind === "bound" && status === "optimal" && isLinear(model)) {
    const { objective = 1, row } = units ?? {};
    const rows = row ? over(certificate.multipliers, row, 1 / objective) : certificate.multipliers;
    return { duals: { objective: objective * settled.best.objective, rows, columns: reducedCosts(gate.model, rows) } };
  }
  if (late() || !(status === "infeasible" || (isLinear(model) && best && status !== "unbounded"))) return {};
  begin();
  if (!best) return { conflict: explainInfeasible(gate, certificate, late) };
  const until = now() + Math.max(DUALS_MILLISECONDS, now());
  return { duals: findDuals(gate, best, () => now() > until || late(), polish) };
}
