import { extended } from "../core/extend.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import type { Context } from "./context.ts";
import { Op } from "./tape.ts";

/** Components of a ray, which lies in the unit box, and changes of a row beside its terms, are zero below this. */
const NEGLIGIBLE = 1e-11;

/**
 * Whether a ray of the rows and bounds lowers `cost·x` and leaves the nonlinear terms as they are. A convex quadratic is
 * unbounded in no other way. An LP looks for the ray, and we check it.
 */
export function hasLinearRay({ problem, objective, store }: Context): boolean {
  const { columns, rows, byRow } = problem;
  const { quadratic, tape } = objective;
  const cone = (side: number): number => (Number.isFinite(side) ? 0 : side);
  const lower = problem.lower.map((bound) => Math.sign(cone(bound)));
  const upper = problem.upper.map((bound) => Math.sign(cone(bound)));
  for (const [k, op] of tape?.op.entries() ?? [])
    if (tape && op === Op.variable) lower[tape.datum[k]] = upper[tape.datum[k]] = 0;
  if (!problem.cost.some((cost, j) => cost * lower[j] < 0 || cost * upper[j] < 0)) return false;

  const [rowLower, rowUpper] = [problem.rowLower.map(cone), problem.rowUpper.map(cone)];
  const { start, index, value } = quadratic;
  const flat = Array.from({ length: columns }, (_, j) => ({
    index: index.subarray(start[j], start[j + 1]),
    value: value.subarray(start[j], start[j + 1]),
    lower: 0,
    upper: 0,
  }));
  const rays = extended({ ...problem, lower, upper, rowLower, rowUpper }, flat);
  const simplex = new Simplex(rays);
  simplex.interrupted = store.stopped;
  const status = simplex.solve();
  const rates = simplex.readValues(new Float64Array(columns));
  simplex.release();
  if (status !== "optimal") return false;
  const ray = rates.map((rate) => (Math.abs(rate) < NEGLIGIBLE ? 0 : rate));
  if (ray.some((rate, j) => (rate < 0 && lower[j] === 0) || (rate > 0 && upper[j] === 0))) return false;
  for (let i = 0; i < rows; i++) {
    let change = 0;
    let noise = 0;
    for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
      change += byRow.value[p] * ray[byRow.index[p]];
      noise += NEGLIGIBLE * Math.abs(byRow.value[p] * ray[byRow.index[p]]);
    }
    if (change < rowLower[i] - noise || change > rowUpper[i] + noise) return false;
  }
  return objective.fallsForever(new Float64Array(columns), ray) === "everywhere";
}
