// Seeded nonlinear models, and answers to them that owe nothing to our method.
import { checkSolution } from "../../shared/model/check.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { createHighsModel, HighsStatus, loadHighs } from "../../shared/solver/lp/highs.ts";

const highs = await loadHighs();

const constant = (value) => ({ op: "constant", value });
export const variable = (column) => ({ op: "variable", column });
const node =
  (op) =>
  (...args) => ({ op, args: args.map((arg) => (typeof arg === "number" ? constant(arg) : arg)) });
export const [sum, product, quotient, power, exp, log, sqrt] = "sum product quotient power exp log sqrt"
  .split(" ")
  .map(node);

/** Compresses the lines of a dense matrix. */
export function sparse(lines) {
  const entries = lines.map((line) => [...line.entries()].filter(([, value]) => value !== 0));
  const start = new Int32Array(lines.length + 1);
  for (const [k, line] of entries.entries()) start[k + 1] = start[k] + line.length;
  const all = entries.flat();
  return { start, index: Int32Array.from(all, ([i]) => i), value: Float64Array.from(all, ([, value]) => value) };
}

/** `FᵀF` for a random `F` with `rank` rows of small whole numbers. */
export function gram(random, size, rank) {
  const factor = Array.from({ length: rank }, () =>
    Array.from({ length: size }, () => (random.next() < 0.3 ? 0 : random.below(7) - 3)),
  );
  const entry = (i, j) => factor.reduce((total, row) => total + row[i] * row[j], 0);
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

export function modelOf(problem, terms) {
  const { offset, cost, lower, upper, integer, rowLower, rowUpper } = problem;
  return {
    ...{ name: "test", sense: "minimize", objectiveName: "obj", semi: [], sets: [], indicators: [] },
    ...{ offset, cost, lower, upper, integer, rowLower, rowUpper, matrix: problem.byColumn },
    columnNames: Array.from(cost, (_, j) => `x${j}`),
    rowNames: Array.from(rowLower, (_, i) => `r${i}`),
    ...terms,
  };
}

/** A problem from `bounds` of `[lower, upper, integer?]` and `rows` of `[lower, coefficients, upper]`. */
export function problemOf(bounds, rows = [], cost = bounds.map(() => 0)) {
  return createProblem({
    offset: 0,
    cost: Float64Array.from(cost),
    lower: Float64Array.from(bounds, (bound) => bound[0]),
    upper: Float64Array.from(bounds, (bound) => bound[1]),
    integer: Uint8Array.from(bounds, (bound) => (bound[2] ? 1 : 0)),
    rowLower: Float64Array.from(rows, (row) => row[0]),
    rowUpper: Float64Array.from(rows, (row) => row[2]),
    byColumn: sparse(bounds.map((_, j) => rows.map((row) => row[1][j]))),
  });
}

/** HiGHS's optimum of a convex relaxation: Infinity if infeasible, -Infinity if unbounded, NaN where it has no answer. */
export function highsQuadratic(problem, { start, index, value }, lower = problem.lower, upper = problem.upper) {
  const model = createHighsModel(highs, { ...problem, lower, upper }, "relaxation");
  try {
    model.passHessian({ format: "square", dimension: problem.columns, starts: start, indices: index, values: value });
    model.options.set({ qp_iteration_limit: 5000, qp_regularization_value: 1e-11 });
    const status = model.run().modelStatus;
    if (status === HighsStatus.optimal) return model.getObjectiveValue();
    return { [HighsStatus.infeasible]: Infinity, [HighsStatus.unbounded]: -Infinity }[status] ?? NaN;
  } catch {
    return NaN;
  } finally {
    model.dispose();
  }
}

/** The least of `rest(lower, upper)` over every assignment of the integers. */
export function overAssignments(problem, rest) {
  const integers = [...problem.integer.keys()].filter((j) => problem.integer[j]);
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const from = ([j, ...later]) => {
    if (j === undefined) return rest(lower, upper);
    const values = Array.from({ length: problem.upper[j] - problem.lower[j] + 1 }, (_, k) => problem.lower[j] + k);
    return Math.min(
      ...values.map((x) => {
        lower[j] = upper[j] = x;
        return from(later);
      }),
    );
  };
  return from(integers);
}

/** The checker's objective at a point, or Infinity where it refuses the point. */
export function checked(model, values) {
  const { feasible, objective } = checkSolution(model, Float64Array.from(values));
  return feasible ? objective : Infinity;
}

/** A random expression over `columns` variables. With `safe`, it has a value everywhere. */
export function randomExpression(random, columns, depth, safe) {
  const below = () => randomExpression(random, columns, depth - 1, safe);
  const positive = () => (safe || random.next() < 0.5 ? sum(0.5, power(below(), 2)) : sum(random.below(4), below()));
  const weight = () => (random.below(13) - 6) / 4;
  if (depth === 0)
    return sum(weight(), product(weight(), variable(random.below(columns))), variable(random.below(columns)));
  const kinds = [
    () => sum(below(), product(weight(), below()), below()),
    () => product(below(), below()),
    () => quotient(below(), positive()),
    () => power(below(), 2 + random.below(2)),
    () => power(positive(), weight()),
    () => power(positive(), quotient(1, sum(1, power(below(), 2)))),
    () => exp(product(-0.1, power(below(), 2))),
    () => product(weight(), log(positive())),
    () => product(weight(), sqrt(positive())),
  ];
  return kinds[random.below(kinds.length)]();
}
