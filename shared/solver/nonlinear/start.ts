import type { Start } from "../core/findings.ts";
import { createProblem } from "../core/problem.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import type { Context } from "./context.ts";

/** The vertex that is best for the tangent plane near the origin, or else that point itself. */
export function findStart(context: Context): Start {
  const { problem, convex } = context;
  const origin = { values: problem.lower.map((lower, j) => Math.min(Math.max(0, lower), problem.upper[j])) };
  if (problem.rows === 0 && !convex) return origin;
  return bestVertex(context, boundedSlopes(context, origin.values)) ?? origin;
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
