// Solves an LP more accurately than the kernel's tolerances, by iterative refinement (Gleixner, Steffy and Wolter): what
// is left of the errors is magnified, and is itself an LP that starts from the same basis.
import { joined } from "../../../model/joined.ts";
import type { SparseMatrix } from "../../../model/sparse.ts";
import { Sums } from "../../../model/sums.ts";
import { createProblem, type Problem } from "../../core/problem.ts";
import { basisOf, HighsCallback, HighsStatus, withHighsModel } from "../../lp/highs.ts";
import { type LpStatus, Simplex } from "../../lp/simplex/simplex.ts";

/** How much the primal and the dual errors are magnified, in turn. Rounded data can make the finest ones infeasible. */
const MAGNIFICATIONS = [
  [2 ** 20, 2 ** 20],
  [2 ** 20, 2 ** 36],
  [2 ** 36, 2 ** 20],
  [2 ** 8, 2 ** 20],
];
/** A solve that takes more pivots than this for each row and column is going round in circles. */
const PIVOTS_PER_LINE = 100;
/** HiGHS's quadratic solver cannot be interrupted, and on some models never ends. */
const QUADRATIC_ITERATIONS = 2000;

/** With `infeasible`, `duals` are Farkas multipliers, or their negatives. Nothing in it is verified. */
export interface Answer {
  readonly status: LpStatus;
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly basis: Uint8Array;
}

/** A point near an optimum. */
export type Near = Pick<Answer, "values" | "duals">;

/** Where a solve begins: at a basis, or by crossover. */
export type Start = Uint8Array | Near;

export interface Means {
  readonly stopped: () => boolean;
  /** Whether HiGHS, which is then loaded, makes the first solve. */
  readonly withHighs: boolean;
}

function pivotLimit({ columns, rows }: Problem): number {
  return PIVOTS_PER_LINE * (columns + rows + 1);
}

/** The problem with one more column for each row and sign, which has that sign in that row alone. */
export function withSlacks(
  problem: Problem,
  signs: number[],
  more: Pick<Problem, "cost" | "lower" | "upper">,
): Problem {
  const { columns, rows, byColumn } = problem;
  const count = byColumn.start[columns];
  const added = signs.length * rows;
  const start = new Int32Array(columns + added + 1);
  const index = new Int32Array(count + added);
  const value = new Float64Array(count + added);
  start.set(byColumn.start);
  index.set(byColumn.index.subarray(0, count));
  value.set(byColumn.value.subarray(0, count));
  for (let k = 0; k < added; k++) {
    start[columns + k + 1] = count + k + 1;
    index[count + k] = k % rows;
    value[count + k] = signs[Math.floor(k / rows)];
  }
  return createProblem({
    ...problem,
    ...more,
    integer: new Uint8Array(columns + added),
    byColumn: { start, index, value },
  });
}

/** `cost` stands in for the problem's own, and escapes the kernel's scaling of costs. */
function solveOnce(problem: Problem, { stopped }: Means, start?: Start, cost?: Float64Array): Answer {
  const simplex = new Simplex(problem, start && "duals" in start ? undefined : start);
  if (start && "duals" in start) simplex.crossOverFrom(start);
  simplex.interrupted = stopped;
  if (cost) simplex.setCosts(cost);
  const status = simplex.solve(Infinity, pivotLimit(problem));
  const { row, scaling } = simplex.tableau;
  const duals = status === "infeasible" ? row.values.map((weight, i) => weight * scaling.row[i]) : simplex.duals();
  const values = simplex.readValues(new Float64Array(problem.columns));
  const answer = { status, values, duals, basis: simplex.getBasis() };
  simplex.release();
  return answer;
}

/** HiGHS's answer, if it has one. It may drop or refuse coefficients, so that is only ever a guess. */
export function askHighs(problem: Problem, { withHighs, stopped }: Means, hessian?: SparseMatrix): Answer | undefined {
  if (!withHighs) return undefined;
  return withHighsModel(problem, (model) => {
    model.options.set({ simplex_iteration_limit: pivotLimit(problem), qp_iteration_limit: QUADRATIC_ITERATIONS });
    if (hessian) {
      const { start: starts, index: indices, value: values } = hessian;
      model.passHessian({ format: "square", dimension: problem.columns, starts, indices, values });
    }
    const { modelStatus } = model.run({
      [HighsCallback.simplexInterrupt]: (event) => void (stopped() && event.interrupt()),
    });
    const { colValue: values, rowDual: duals } = model.getSolution();
    return { status: modelStatus === HighsStatus.optimal ? "optimal" : "failed", values, duals, basis: basisOf(model) };
  });
}

/** Refines an optimal answer. Each row gets a column for its activity, which can bear the row's dual as a cost. */
function* refinements(problem: Problem, means: Means, first: Answer): Generator<Answer> {
  const { columns, rows } = problem;
  const lower = joined(problem.lower, problem.rowLower);
  const upper = joined(problem.upper, problem.rowUpper);
  const equations = withSlacks(problem, [-1], { lower, upper, cost: new Float64Array(columns + rows) });
  const activities = new Sums(rows).addProduct(problem.byColumn, first.values);
  let { duals } = first;
  let values = joined(
    first.values,
    duals.map((_, i) => activities.total(i)),
  );
  let basis: Uint8Array = new Uint8Array(columns + 2 * rows);
  basis.set(first.basis);
  for (const [primal, dual] of MAGNIFICATIONS) {
    if (means.stopped()) return;
    const excess = new Sums(rows).addProduct(equations.byColumn, values);
    const rates = new Sums(columns + rows).addTransposed(equations.byColumn, duals, -1);
    for (let j = 0; j < columns; j++) rates.add(j, 1, problem.cost[j]);
    const sides = duals.map((_, i) => -primal * excess.total(i));
    const room = (bound: number, j: number) => primal * (bound - values[j]);
    const magnified = {
      ...equations,
      lower: lower.map(room),
      upper: upper.map(room),
      rowLower: sides,
      rowUpper: sides,
    };
    const costs = values.map((_, j) => dual * rates.total(j));
    const step = solveOnce(createProblem(magnified, equations.byRow), means, basis, costs);
    if (step.status !== "optimal") {
      yield { ...step, values: values.slice(0, columns) };
      continue;
    }
    values = values.map((value, j) => value + step.values[j] / primal);
    duals = duals.map((value, i) => value + step.duals[i] / dual);
    basis = step.basis;
    yield { status: "optimal", values: values.slice(0, columns), duals, basis: basis.slice(0, columns + rows) };
  }
}

/** Ever more accurate answers to an LP. The caller stops asking once one of them passes the checker. */
export function* answersTo(problem: Problem, means: Means, start?: Start): Generator<Answer> {
  if (means.stopped()) return;
  const guess = askHighs(problem, means);
  if (guess?.status === "optimal") yield guess;
  const first = solveOnce(problem, means, guess?.basis ?? start);
  yield first;
  if (first.status === "optimal") yield* refinements(problem, means, first);
}
