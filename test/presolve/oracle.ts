import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { createHighsModel, HighsStatus, loadHighs } from "../../shared/solver/lp/highs.ts";

const highs = await loadHighs();

/** The largest violation of a bound, a row or integrality, scaled as the checker scales it. */
export function violation(problem, values) {
  const miss = (value, lower, upper) =>
    Math.max(
      0,
      (lower - value) / Math.max(1, Math.abs(lower)) || 0,
      (value - upper) / Math.max(1, Math.abs(upper)) || 0,
    );
  let worst = 0;
  for (let j = 0; j < problem.columns; j++) {
    if (!Number.isFinite(values[j])) return Infinity;
    worst = Math.max(worst, miss(values[j], problem.lower[j], problem.upper[j]));
    if (problem.integer[j]) worst = Math.max(worst, Math.abs(values[j] - Math.round(values[j])));
  }
  const { start, index, value } = problem.byRow;
  for (let i = 0; i < problem.rows; i++) {
    let sum = 0;
    for (let p = start[i]; p < start[i + 1]; p++) sum += value[p] * values[index[p]];
    worst = Math.max(worst, miss(sum, problem.rowLower[i], problem.rowUpper[i]));
  }
  return worst;
}

/** HiGHS's answer: `{ status, objective, values }`, with the status named as in `HighsStatus`. */
export function solveWithHighs(problem, kind = "integer", options = {}) {
  if (problem.columns === 0) {
    const values = new Float64Array(0);
    return { status: violation(problem, values) > 1e-6 ? "infeasible" : "optimal", objective: problem.offset, values };
  }
  const model = createHighsModel(highs, problem, kind);
  try {
    for (const [name, value] of Object.entries({ mip_rel_gap: 0, ...options })) model.options.set(name, value);
    model.run();
    const code = model.getModelStatus();
    const status = Object.keys(HighsStatus).find((name) => HighsStatus[name] === code) ?? "stopped";
    const values = Float64Array.from(model.getSolution().colValue);
    return { status, objective: objectiveOf(problem, values), values };
  } finally {
    model.dispose();
  }
}

/** Every feasible point of a problem whose columns are all bounded integers. */
export function enumerate(problem) {
  const points = [];
  const point = new Float64Array(problem.columns);
  const visit = (j) => {
    if (j === problem.columns) {
      if (violation(problem, point) <= 1e-9) points.push(point.slice());
      return;
    }
    for (point[j] = problem.lower[j]; point[j] <= problem.upper[j]; point[j]++) visit(j + 1);
  };
  visit(0);
  return points;
}

/** HiGHS's optimum, with whole integers and the other columns solved for again, or undefined where it finds none. */
export function exactOptimum(problem, options = { presolve: "off" }) {
  const { status, values } = solveWithHighs(problem, "integer", options);
  if (status !== "optimal") return undefined;
  const fixed = (bounds) => bounds.map((bound, j) => (problem.integer[j] ? Math.round(values[j]) + 0 : bound));
  const [lower, upper] = [fixed(problem.lower), fixed(problem.upper)];
  return problem.integer.includes(0) ? solveWithHighs({ ...problem, lower, upper }, "relaxation").values : lower;
}
