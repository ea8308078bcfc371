import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import type { Solution } from "../core/findings.ts";
import { rounded } from "../core/points.ts";
import { signOf } from "../core/result-of.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import { solveFixedLp } from "../reformulate/fixed-lp.ts";
import type { Parts } from "../reformulate/formulation.ts";

/** Multipliers belong to a solution only if it is optimal for their LP, to within this share of the objective. */
const OPTIMAL_WITHIN = 1e-6;
/** A multiplier, or a change in a value, below this is rounding error. */
const NOISE = 1e-11;
/** Two sums of the same terms can differ by this much, relatively. */
const ROUNDING = 1e-13;

/** Multipliers in the model's own sense, for the solution with this objective. */
export interface Duals {
  readonly objective: number;
  /** Checked values with the same objective, where that solution is not at the vertex of the multipliers' LP. */
  readonly vertex?: Float64Array;
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

interface Solved {
  readonly model: Model;
  readonly parts: Parts;
  readonly best: Solution;
  /** Takes a better solution, where one may still be published. */
  readonly polish?: (solution: Solution) => void;
}

function within(share: number, a: number, b: number): boolean {
  return Math.abs(a - b) <= share * Math.max(1, Math.abs(a));
}

/**
 * A search may leave continuous values a tolerance away from the LP's vertex. A better vertex becomes the best solution.
 * One that is just as good is returned, to stand in for it. A worse one is dropped: a published best never gets worse.
 */
function polished({ model, parts, best, polish }: Solved, simplex: Simplex): Pick<Duals, "objective" | "vertex"> {
  const asItIs = { objective: best.objective };
  const values = rounded(parts.base, simplex.readValues(new Float64Array(parts.base.columns)), true);
  if (!values || values.every((value, j) => within(NOISE, value, best.values[j]))) return asItIs;
  const checked = checkSolution(model, values);
  if (!checked.feasible) return asItIs;
  const objective = signOf(model) * checked.objective;
  if (Math.abs(objective - best.objective) <= ROUNDING * Math.abs(objective)) return { ...asItIs, vertex: values };
  if (objective > best.objective || !polish) return asItIs;
  polish({ objective, values });
  return { objective };
}

/** An integer's reduced cost from the model's own column, of which the LP may lack the terms with a huge M. */
function priced({ cost, matrix: { start, index, value } }: Model, duals: Float64Array, column: number): number {
  let rate = cost[column];
  for (let p = start[column]; p < start[column + 1]; p++) rate -= value[p] * duals[index[p]];
  return Math.abs(rate) < NOISE * Math.max(1, Math.abs(cost[column])) ? 0 : rate;
}

function dualsAt(solved: Solved, simplex: Simplex): Duals | undefined {
  const { model, parts } = solved;
  const { columns, rows } = parts.base;
  const { objective, vertex } = polished(solved, simplex);
  if (!within(OPTIMAL_WITHIN, objective, simplex.objective())) return undefined;
  const turn = (rate: number) => (Math.abs(rate) < NOISE ? 0 : signOf(model) * rate);
  const duals = new Float64Array(rows).map((_, i) => turn(simplex.dualOf(i)));
  return {
    objective,
    vertex,
    rows: duals,
    columns: new Float64Array(columns).map((_, j) =>
      model.integer[j] ? priced(model, duals, j) : turn(simplex.reducedCostOf(j)),
    ),
  };
}

/**
 * The duals and reduced costs of the LP with the best solution's integers fixed, as rates of change of the model's
 * own objective.
 */
export function findDuals(solved: Solved, interrupted: () => boolean): Duals | undefined {
  const { model, parts, best } = solved;
  const { rows, integer } = parts.base;
  if (!integer.includes(0)) return { objective: best.objective, rows: new Float64Array(rows), columns: model.cost };
  const simplex = solveFixedLp(parts, best.values, interrupted);
  const duals = simplex && dualsAt(solved, simplex);
  simplex?.release();
  return duals;
}
