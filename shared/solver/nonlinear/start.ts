import type { Start } from "../core/findings.ts";
import { createProblem } from "../core/problem.ts";
import { basisOf, chargeHighs, HighsStatus, withHighsModel } from "../lp/highs.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import type { Context } from "./context.ts";

/** HiGHS's model status where the iterations ran out. */
const ITERATION_LIMIT = 14;
/** HiGHS gets so many iterations for a convex root, and our method goes on from the point that it reached. */
const ITERATIONS = { quadratic: 300, simplex: 5000 };
/** One of the former costs as much as this many of the latter. */
const QUADRATIC_COST = 5;
/**
 * With more columns, or more entries in the Hessian, it is not asked. It would not finish, our method is faster, and its
 * first phase can overrun any time limit.
 */
const QUADRATIC_COLUMNS = 3000;
const QUADRATIC_ENTRIES = 50_000;
/** HiGHS calls some unbounded quadratics optimal, at a point beyond this. That is no place to start from. */
const RUNAWAY = 1e6;

/**
 * HiGHS's optimum of a convex quadratic relaxation. Where that takes too long, the better of the point it reached and
 * the vertex that is best for the tangent plane there. For other objectives, such a vertex.
 */
export function findStart(context: Context): Start {
  const { problem, objective, convex } = context;
  const origin = { values: problem.lower.map((lower, j) => Math.min(Math.max(0, lower), problem.upper[j])) };
  if (problem.rows === 0 && !convex) return origin;
  const small = problem.columns <= QUADRATIC_COLUMNS && objective.quadratic.index.length <= QUADRATIC_ENTRIES;
  const curved = convex && small && context.integers.length === 0 ? runHighs(context) : undefined;
  if (curved?.optimal) return curved.start;
  const cost = boundedSlopes(context, (curved?.start ?? origin).values);
  const vertex = bestVertex(context, cost);
  if (!curved || !vertex) return curved?.start ?? vertex ?? origin;
  const valueAt = ({ values }: Start): number => objective.evaluate(values, cost);
  return valueAt(vertex) < valueAt(curved.start) ? vertex : curved.start;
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

function startAt(values: Float64Array, basis: Uint8Array): Start {
  const basic = Int32Array.from(basis.keys()).filter((j) => basis[j] === BasisStatus.basic);
  return basic.length === basis.length - values.length ? { values, basic } : { values };
}

function bestVertex({ problem, store, stopped }: Context, cost: Float64Array): Start | undefined {
  const simplex = new Simplex(createProblem({ ...problem, cost }, problem.byRow));
  simplex.interrupted = stopped;
  const solved = simplex.solve() === "optimal";
  const start = startAt(simplex.readValues(new Float64Array(problem.columns)), simplex.getBasis());
  store.settings.counts.lpIterations += simplex.tableau.pivots;
  simplex.release();
  return solved ? start : undefined;
}

function runHighs({ problem, objective, store }: Context): { start: Start; optimal: boolean } | undefined {
  return withHighsModel(problem, (model) => {
    const { start: starts, index: indices, value: values } = objective.quadratic;
    model.passHessian({ format: "square", dimension: problem.columns, starts, indices, values });
    model.options.set({ qp_iteration_limit: ITERATIONS.quadratic, simplex_iteration_limit: ITERATIONS.simplex });
    const status = model.run().modelStatus;
    const [simplex, quadratic] = ["simplex", "qp"].map((kind) =>
      Math.max(0, Number(model.info.get(`${kind}_iteration_count`))),
    );
    store.settings.counts.lpIterations += simplex + quadratic;
    chargeHighs(problem, simplex + QUADRATIC_COST * quadratic);
    const optimal = status === HighsStatus.optimal;
    if (!optimal && status !== ITERATION_LIMIT) return undefined;
    const point = model.getSolution().colValue;
    return point.every((x) => Math.abs(x) < RUNAWAY) ? { start: startAt(point, basisOf(model)), optimal } : undefined;
  });
}
