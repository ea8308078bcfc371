import { createProblem, type Problem } from "../core/problem.ts";
import { createHighsModel, type Highs, type HighsModel, HighsStatus, loadHighs } from "../lp/highs.ts";
import type { Context } from "./context.ts";

/** Where our method starts. Without `basic`, it starts from the basis of logical variables. */
export type Start = { readonly values: Float64Array; readonly basic?: Int32Array };

/** HiGHS's basis status of a basic variable. */
const BASIC = 1;
/** Its model status where the iterations ran out. */
const ITERATION_LIMIT = 14;
/**
 * HiGHS gets this many iterations for a convex root, and our method goes on from the point it reached. A count and not
 * a time, so that a seed gives the same search on every machine.
 */
const QUADRATIC_ITERATIONS = 300;
/**
 * With more columns, or more entries in the Hessian, it is not asked. It would not finish, our method is faster, and its
 * first phase can overrun any time limit.
 */
const QUADRATIC_COLUMNS = 3000;
const QUADRATIC_ENTRIES = 50_000;
/** HiGHS calls some unbounded quadratics optimal, at a point beyond this. That is no place to start from. */
const RUNAWAY = 1e6;
/** The share of the remaining time after which HiGHS is stopped in any case. */
const TIME_SHARE = 0.3;

/**
 * HiGHS's optimum of a convex quadratic relaxation. Where that takes too long, the better of the point it reached and
 * the vertex that is best for the tangent plane there. For other objectives, such a vertex.
 */
export async function findStart(context: Context): Promise<Start> {
  const { problem, objective, convex } = context;
  const origin = { values: problem.lower.map((lower, j) => Math.min(Math.max(0, lower), problem.upper[j])) };
  if (problem.rows === 0 && !convex) return origin;
  const highs = await loadHighs();
  const small = problem.columns <= QUADRATIC_COLUMNS && objective.quadratic.index.length <= QUADRATIC_ENTRIES;
  const curved = convex && small ? runHighs(highs, context, problem, true) : undefined;
  if (curved?.optimal) return curved.start;
  const cost = boundedSlopes(context, (curved?.start ?? origin).values);
  const vertex = runHighs(highs, context, createProblem({ ...problem, cost }, problem.byRow), false);
  if (!curved || !vertex) return (curved ?? vertex)?.start ?? origin;
  const valueAt = ({ values }: Start): number => objective.evaluate(values, cost);
  return valueAt(vertex.start) < valueAt(curved.start) ? vertex.start : curved.start;
}

/** The gradient at a point, scaled to size one, less the slopes that could make a linear problem unbounded. */
export function boundedSlopes({ problem, objective }: Context, point: Float64Array): Float64Array {
  const gradient = new Float64Array(problem.columns);
  if (objective.evaluate(point, gradient) === Infinity) return gradient.fill(0);
  const slopes = gradient.map((slope, j) =>
    Number.isFinite(slope > 0 ? problem.lower[j] : problem.upper[j]) ? slope : 0,
  );
  const scale = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0) || 1;
  return slopes.map((slope) => slope / scale);
}

function runHighs(
  highs: Highs,
  { objective, search }: Context,
  problem: Problem,
  quadratic: boolean,
): { start: Start; optimal: boolean } | undefined {
  let model: HighsModel | undefined;
  try {
    model = createHighsModel(highs, problem, "relaxation");
    model.options.set("time_limit", Math.max(0.01, (TIME_SHARE * (search.deadline - performance.now())) / 1000));
    // Its presolve, too, can overrun: by many seconds where thousands of columns are parallel.
    model.options.set("presolve", "off");
    if (quadratic) {
      const { start: starts, index: indices, value: values } = objective.quadratic;
      model.passHessian({ format: "square", dimension: problem.columns, starts, indices, values });
      model.options.set("qp_iteration_limit", QUADRATIC_ITERATIONS);
    }
    const status = model.run().modelStatus;
    for (const count of ["simplex_iteration_count", "qp_iteration_count"]) {
      search.work.lpIterations += Math.max(0, Number(model.info.get(count)));
    }
    const optimal = status === HighsStatus.optimal;
    const start = optimal || status === ITERATION_LIMIT ? startOf(model, quadratic) : undefined;
    return start && { start, optimal };
  } catch {
    // HiGHS refuses some scalings, and its QP solver can end in an error. Our method can do without a start.
    return undefined;
  } finally {
    model?.dispose();
  }
}

function startOf(model: HighsModel, quadratic: boolean): Start | undefined {
  const values = model.getSolution().colValue;
  if (!values.every((value) => Math.abs(value) < (quadratic ? RUNAWAY : Infinity))) return undefined;
  const { colStatus, rowStatus } = model.getBasis();
  const basic = [...colStatus, ...rowStatus].flatMap((status, j) => (status === BASIC ? [j] : []));
  return basic.length === rowStatus.length ? { values, basic: Int32Array.from(basic) } : { values };
}
