import type { Model } from "../../model/model.ts";
import { Sums } from "../../model/sums.ts";
import { CANCELLED_COST, DUAL_NOISE } from "../core/dust.ts";
import type { Solution } from "../core/findings.ts";
import { rounded } from "../core/points.ts";
import { signOf } from "../core/result-of.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import type { Gate } from "../portfolio/gate.ts";
import { solveFixedLp } from "../reformulate/fixed-lp.ts";

/** Multipliers belong to a solution only if it is optimal for their LP, to within this share of the objective. */
const OPTIMAL_WITHIN = 1e-6;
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

/** Takes a better solution, where one may still be published. */
type Polish = (solution: Solution) => void;

function within(share: number, a: number, b: number): boolean {
  return Math.abs(a - b) <= share * Math.max(1, Math.abs(a));
}

/**
 * A search may leave continuous values a tolerance away from the LP's vertex. A better vertex becomes the best solution.
 * One that is just as good is returned, to stand in for it. A worse one is dropped: a published best never gets worse.
 */
function polished(gate: Gate, best: Solution, simplex: Simplex, polish?: Polish): Pick<Duals, "objective" | "vertex"> {
  const { parts } = gate;
  const asItIs = { objective: best.objective };
  const values = rounded(parts.base, simplex.readValues(new Float64Array(parts.base.columns)), true);
  if (!values || values.every((value, j) => within(DUAL_NOISE, value, best.values[j]))) return asItIs;
  const objective = gate.objectiveIfFeasible(values);
  if (objective === undefined) return asItIs;
  if (Math.abs(objective - best.objective) <= ROUNDING * Math.abs(objective)) return { ...asItIs, vertex: values };
  if (objective > best.objective || !polish) return asItIs;
  polish({ objective, values });
  return { objective };
}

/** From the model's own columns, of which an LP may lack the terms with a huge M. */
export function reducedCosts({ cost, matrix }: Model, duals: Float64Array): Float64Array {
  const rates = new Sums(cost.length).addTransposed(matrix, duals, -1);
  return cost.map((own, j) => {
    rates.add(j, 1, own);
    return rates.beyond(j, CANCELLED_COST);
  });
}

/**
 * The duals and reduced costs of the LP with the best solution's integers fixed, as rates of change of the model's
 * own objective.
 */
export function findDuals(gate: Gate, best: Solution, interrupted: () => boolean, polish?: Polish): Duals | undefined {
  const { model, parts } = gate;
  const zeros = new Float64Array(parts.base.rows);
  if (!model.integer.includes(0)) return { objective: best.objective, rows: zeros, columns: model.cost };
  const simplex = solveFixedLp(parts, best.values, interrupted);
  if (!simplex) return undefined;
  const solution = polished(gate, best, simplex, polish);
  const fits = within(OPTIMAL_WITHIN, solution.objective, simplex.objective());
  const turn = (rate: number) => (Math.abs(rate) < DUAL_NOISE ? 0 : signOf(model) * rate);
  const rows = zeros.map((_, i) => turn(simplex.dualOf(i)));
  const columns = reducedCosts(model, rows).map((rate, j) =>
    model.integer[j] ? rate : turn(simplex.reducedCostOf(j)),
  );
  simplex.release();
  return fits ? { ...solution, rows, columns } : undefined;
}
