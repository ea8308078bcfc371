import { transpose } from "../../shared/model/sparse.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { createHighsModel, HighsStatus, loadHighs } from "../../shared/solver/lp/highs.ts";

const highs = await loadHighs();

/**
 * A seeded problem with general integers, free and one-sided continuous variables, ranges and equalities. Small whole
 * coefficients and sides that a hidden point meets exactly make it degenerate. Some are infeasible or unbounded.
 */
export function randomProblem(seed, { integers = 4, continuous = 3, rows = 5, density = 0.6, width = 3 } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  const columns = integers + continuous;
  const point = Array.from({ length: columns }, () => between(-2, 3));
  const lower = Float64Array.from(point, (x, j) =>
    j >= integers && random.next() < 0.25 ? -Infinity : x - between(0, 1),
  );
  const upper = Float64Array.from(point, (x, j) =>
    j >= integers && random.next() < 0.25 ? Infinity : x + between(0, width - 1),
  );
  const [start, index, value, rowLower, rowUpper] = [[0], [], [], [], []];
  const hidden = random.next() < 0.8;
  for (let i = 0; i < rows; i++) {
    let activity = hidden ? 0 : between(-2, 2) / 2;
    const unit = random.next() < 0.2 ? 10 ** between(-2, 3) : 1;
    for (let j = 0; j < columns; j++) {
      const entry = random.next() < density ? between(-6, 6) : 0;
      if (entry === 0) continue;
      index.push(j);
      value.push(entry * unit);
      activity += entry * point[j];
    }
    start.push(index.length);
    const kind = random.next();
    rowLower.push(kind < 0.15 ? activity * unit : kind < 0.65 ? (activity - between(0, 3)) * unit : -Infinity);
    rowUpper.push(
      kind < 0.15 ? activity * unit : kind < 0.35 || kind >= 0.65 ? (activity + between(0, 3)) * unit : Infinity,
    );
  }
  const byRow = { start: Int32Array.from(start), index: Int32Array.from(index), value: Float64Array.from(value) };
  return createProblem({
    offset: between(-5, 5),
    cost: Float64Array.from(point, () => (random.next() < 0.2 ? 0 : between(-9, 9))),
    lower,
    upper,
    integer: Uint8Array.from(point, (_, j) => (j < integers ? 1 : 0)),
    rowLower: Float64Array.from(rowLower),
    rowUpper: Float64Array.from(rowUpper),
    byColumn: transpose(byRow, columns),
  });
}

/** HiGHS's optimum under other bounds: Infinity if infeasible, -Infinity if unbounded. */
export function highsOptimum(problem, kind = "relaxation", lower = problem.lower, upper = problem.upper) {
  const model = createHighsModel(highs, { ...problem, lower, upper }, kind);
  try {
    model.options.set({ presolve: "off", mip_rel_gap: 0 });
    const status = model.run().modelStatus;
    if (status === HighsStatus.optimal) return model.getObjectiveValue();
    if (status === HighsStatus.infeasible) return Infinity;
    if (status === HighsStatus.unbounded) return -Infinity;
    throw new Error(`HiGHS ended with status ${status}`);
  } finally {
    model.dispose();
  }
}

/** The optimum over every assignment of the integers, with HiGHS for the continuous variables. */
export function enumerate(problem) {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const { start, index, value } = problem.byRow;
  const mayHold = () =>
    problem.rowLower.every((_, i) => {
      let [least, most] = [0, 0];
      for (let p = start[i]; p < start[i + 1]; p++) {
        least += value[p] * (value[p] > 0 ? lower : upper)[index[p]];
        most += value[p] * (value[p] > 0 ? upper : lower)[index[p]];
      }
      return least <= problem.rowUpper[i] + 1e-7 && most >= problem.rowLower[i] - 1e-7;
    });
  const from = (j) => {
    if (!mayHold()) return Infinity;
    if (j === problem.columns) return lower.reduce((sum, x, k) => sum + x * problem.cost[k], problem.offset);
    if (!problem.integer[j]) return highsOptimum(problem, "relaxation", lower, upper);
    let best = Infinity;
    for (let x = problem.lower[j]; x <= problem.upper[j]; x++) {
      lower[j] = upper[j] = x;
      best = Math.min(best, from(j + 1));
    }
    [lower[j], upper[j]] = [problem.lower[j], problem.upper[j]];
    return best;
  };
  return from(0);
}
