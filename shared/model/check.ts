// Judges a solution against the model as it was read. On purpose, it shares only `Sums` with the solver.
import type { Expression, Model } from "./model.ts";
import type { SparseMatrix } from "./sparse.ts";
import { Sums } from "./sums.ts";

/** How far a solution may miss. For a bound or right-hand side beyond 1 in size, this share of it. */
const TOLERANCE = 1e-6;
/**
 * An integer's term with a coefficient this large is exact, and counts as part of the side where that makes the side
 * smaller. Otherwise `a − b + 1e7 y ≤ 1e7 − 5` could be missed by 10 when `y` is 1.
 */
const BIG_M = 1e3;
/** The share of a side that its own rounding error can reach, whatever is taken from it. */
const ROUNDING = 1e-15;
/**
 * The share of a row's continuous terms that rounding in their values can reach. It counts where they add up to more
 * than 1e8: no pair of numbers meets `3e15 x − 7e15 y = 0` to a millionth, unless by luck. It never hides a term.
 */
const ROUNDED_TERMS = { ofSum: 1e-14, ofLeast: 1e-3 };

export interface Violation {
  /** `value`: a variable is not a finite number. `objective`: the objective is not, at this point. */
  readonly kind: "row" | "bound" | "integrality" | "semi" | "sos" | "indicator" | "value" | "objective";
  /** Of the row, variable, set or objective. */
  readonly name: string;
  /** By how much it is broken. Infinity for `value` and `objective`. */
  readonly amount: number;
  /** The row's activity or the variable's value. For a set, how many members are not zero. */
  readonly value: number;
  /** The side or bound that is broken. */
  readonly limit?: number;
}

export interface Verdict {
  readonly feasible: boolean;
  readonly objective: number;
  /** The worst first. */
  readonly violations: Violation[];
}

export function checkSolution(model: Model, values: Float64Array): Verdict {
  if (values.length !== model.cost.length) {
    throw new RangeError(`The model has ${model.cost.length} variables, but ${values.length} values were given.`);
  }
  const violations: Violation[] = [];
  checkVariables(model, values, violations);
  const finite = violations.every(({ kind }) => kind !== "value");
  checkRows(model, values, finite, violations);
  checkSets(model, values, violations);
  const objective = objectiveAt(model, values);
  if (finite && !Number.isFinite(objective)) {
    violations.push({ kind: "objective", name: model.objectiveName, amount: Infinity, value: objective });
  }
  violations.sort((a, b) => (a.amount === b.amount ? 0 : b.amount - a.amount));
  return { feasible: violations.length === 0, objective, violations };
}

/** A violation as a sentence. */
export function describeViolation({ kind, name, amount, value, limit = 0 }: Violation): string {
  const [by, is, side] = [amount, value, limit].map((number) => Number(number.toPrecision(12)));
  const miss = `${value > limit ? "above its upper" : "below its lower"} bound of ${side} by ${by}`;
  switch (kind) {
    case "row":
      return `The row ${name} is ${is}, ${miss}.`;
    case "indicator":
      return `The row ${name}, which its indicator turns on, is ${is}, ${miss}.`;
    case "bound":
      return `The variable ${name} is ${is}, ${miss}.`;
    case "semi":
      return `The variable ${name} is ${is}: neither zero nor within its bounds, by ${by}.`;
    case "integrality":
      return `The integer variable ${name} is ${is}, ${by} from a whole number.`;
    case "sos":
      return `The set ${name} has ${is} members that are not zero, with ${by} outside what its type allows.`;
    case "value":
      return `The variable ${name} has no finite value.`;
    case "objective":
      return `The objective ${name} has no finite value at this point.`;
  }
}

function allowance(side: number, exactPart: number): number {
  const size = Math.min(Math.abs(side), Math.abs(side - exactPart));
  return Math.max(TOLERANCE * Math.max(1, size), ROUNDING * Math.abs(side));
}

/** For each row, the miss that rounding in its continuous values can explain. */
function roundingOf({ matrix: { start, index, value }, integer, rowLower }: Model, values: Float64Array): Float64Array {
  const sums = new Float64Array(rowLower.length);
  const least = new Float64Array(rowLower.length).fill(Infinity);
  for (let j = 0; j < values.length; j++) {
    if (integer[j] || values[j] === 0 || !Number.isFinite(values[j])) continue;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const size = Math.abs(value[p] * values[j]);
      sums[index[p]] += size;
      least[index[p]] = Math.min(least[index[p]], size);
    }
  }
  return sums.map((sum, i) => Math.min(ROUNDED_TERMS.ofSum * sum, ROUNDED_TERMS.ofLeast * least[i]));
}

/** The side that a value breaks, if any. Both are tried, since bounds may cross. */
function brokenSide(value: number, lower: number, upper: number, exactPart = 0): number | undefined {
  if (value < lower && (lower === Infinity || lower - value > allowance(lower, exactPart))) return lower;
  return value > upper && (upper === -Infinity || value - upper > allowance(upper, exactPart)) ? upper : undefined;
}

function checkVariables(model: Model, values: Float64Array, violations: Violation[]): void {
  const { lower, upper, integer, columnNames } = model;
  const semi = new Set(model.semi);
  for (let j = 0; j < values.length; j++) {
    const value = values[j];
    if (!Number.isFinite(value)) {
      violations.push({ kind: "value", name: columnNames[j], amount: Infinity, value });
      continue;
    }
    const fraction = integer[j] ? Math.abs(value - Math.round(value)) : 0;
    if (fraction > TOLERANCE) violations.push({ kind: "integrality", name: columnNames[j], amount: fraction, value });
    if (value >= lower[j] && value <= upper[j]) continue;
    const limit = brokenSide(value, lower[j], upper[j]);
    if (limit === undefined) continue;
    const amount = Math.abs(value - limit);
    if (!semi.has(j)) violations.push({ kind: "bound", name: columnNames[j], amount, value, limit });
    else if (Math.abs(value) > TOLERANCE) {
      violations.push({ kind: "semi", name: columnNames[j], amount: Math.min(amount, Math.abs(value)), value, limit });
    }
  }
}

/**
 * Each row's activity, and the part of it that big-M terms make up. What rounding loses in an activity is added back
 * (Neumaier), so huge terms hide no small one.
 */
function activities(model: Model, values: Float64Array): { activity: Float64Array; exact: Float64Array } {
  const { matrix, integer, rowLower } = model;
  const { start, index, value } = matrix;
  const exact = new Float64Array(rowLower.length);
  const sums = new Float64Array(rowLower.length);
  const lost = new Float64Array(rowLower.length);
  for (let j = 0; j < values.length; j++) {
    const x = values[j];
    if (x === 0) continue;
    const isExact = integer[j] === 1 && Number.isFinite(x);
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const term = value[p] * x;
      const sum = sums[i] + term;
      const taken = sum - sums[i];
      lost[i] += sums[i] - (sum - taken) + (term - taken);
      sums[i] = sum;
      if (isExact && Math.abs(value[p]) >= BIG_M) exact[i] += term;
    }
  }
  for (let i = 0; i < sums.length; i++) sums[i] += lost[i];
  return { activity: sums, exact };
}

function checkRows(model: Model, values: Float64Array, finite: boolean, violations: Violation[]): void {
  const { rowLower, rowUpper, rowNames } = model;
  const { activity, exact } = activities(model, values);
  const turnedOn = new Map<number, boolean>();
  for (const { row, column, value } of model.indicators) {
    turnedOn.set(row, turnedOn.get(row) === true || Math.round(values[column]) === value);
  }
  let rounding: Float64Array | undefined;
  for (let i = 0; i < activity.length; i++) {
    const value = activity[i];
    if ((value >= rowLower[i] && value <= rowUpper[i]) || turnedOn.get(i) === false) continue;
    const kind = turnedOn.has(i) ? "indicator" : "row";
    const limit = brokenSide(value, rowLower[i], rowUpper[i], exact[i]);
    if (limit !== undefined) {
      const amount = Math.abs(value - limit);
      rounding ??= roundingOf(model, values);
      if (!(amount < rounding[i])) violations.push({ kind, name: rowNames[i], amount, value, limit });
    }
    // Finite values can still overflow a sum. Others are already reported under their own names.
    else if (finite && Number.isNaN(value)) violations.push({ kind, name: rowNames[i], amount: Infinity, value });
  }
}

function checkSets({ sets }: Model, values: Float64Array, violations: Violation[]): void {
  for (const { name, type, columns } of sets) {
    const sizes = columns.map((j) => (Math.abs(values[j]) > TOLERANCE ? Math.abs(values[j]) : 0));
    // The members allowed to stay are the one, or the two neighbours, that hold the most.
    const held = (k: number) => sizes[k] + (type === 2 ? (sizes[k + 1] ?? 0) : 0);
    const best = sizes.reduce((most, _, k) => (held(k) > held(most) ? k : most), 0);
    const amount = sizes.reduce((sum, size, k) => (k >= best && k < best + type ? sum : sum + size), 0);
    if (amount > 0) violations.push({ kind: "sos", name, amount, value: sizes.filter((size) => size > 0).length });
  }
}

function objectiveAt({ offset, cost, quadratic, smooth }: Model, values: Float64Array): number {
  let total = offset;
  if (quadratic) total += quadraticAt(cost, quadratic, values);
  else for (let j = 0; j < values.length; j++) total += cost[j] * values[j];
  return smooth ? total + evaluate(smooth, values) : total;
}

/** Far along a direction in which a quadratic is flat its terms cancel, and a plain sum would be all rounding error. */
function quadraticAt(cost: Float64Array, quadratic: SparseMatrix, values: Float64Array): number {
  const slopes = new Sums(values.length).addProduct(quadratic, values);
  const sum = new Sums(1);
  for (let j = 0; j < values.length; j++) {
    sum.add(0, cost[j], values[j]);
    sum.add(0, slopes.total(j) / 2, values[j]);
  }
  return sum.total(0);
}

/** NaN outside the domain of any part, even where a later step would hide it, as in exp(log 0). */
function evaluate(expression: Expression, values: Float64Array): number {
  if (expression.op === "constant") return expression.value;
  if (expression.op === "variable") return values[expression.column];
  const args = expression.args.map((argument) => evaluate(argument, values));
  return args.every(Number.isFinite) ? apply(expression.op, args) : NaN;
}

function apply(op: Exclude<Expression["op"], "constant" | "variable">, args: number[]): number {
  if (op === "sum") return args.reduce((sum, term) => sum + term, 0);
  if (op === "product") return args.reduce((product, factor) => product * factor, 1);
  if (op === "quotient") return args[0] / args[1];
  return op === "power" ? args[0] ** args[1] : Math[op](args[0]);
}
