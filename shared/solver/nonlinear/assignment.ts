import { extended } from "../core/extend.ts";
import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import type { Context } from "./context.ts";
import { Relaxation } from "./relaxation.ts";

/** A row or a bound may be missed by this much: a hundredth of what the checker allows. */
const TOLERANCE = 1e-8;
/** In `link`, a row with no continuous variable, and one with several. */
const NONE = -1;
const SEVERAL = -2;

/**
 * Whole values for the integer variables, and the continuous problem that they leave. A row with no continuous variable
 * is then a check, and one with a single continuous variable a bound on it, so only the other rows need a basis.
 */
export class Assignment {
  readonly relaxation: Relaxation;
  /** The assigned values, and the bounds that follow from them. These are the relaxation's own arrays. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each row, its only continuous variable, `NONE` or `SEVERAL`. */
  readonly link: Int32Array;
  /** How many checks fail and how many variables have crossed bounds. */
  conflicts = 0;
  /** Of each row's integer variables. */
  private readonly activity: Float64Array;
  private readonly problem: Problem;

  constructor(context: Context) {
    const { problem } = context;
    const { start, index } = problem.byColumn;
    this.problem = problem;
    this.link = new Int32Array(problem.rows).fill(NONE);
    for (let j = 0; j < problem.columns; j++) {
      if (problem.integer[j]) continue;
      for (let p = start[j]; p < start[j + 1]; p++) this.link[index[p]] = this.link[index[p]] === NONE ? j : SEVERAL;
    }
    this.activity = new Float64Array(problem.rows);
    const shared = [...this.link.keys()].filter((i) => this.link[i] === SEVERAL);
    this.relaxation = new Relaxation(context, keepRows(problem, shared));
    this.lower = this.relaxation.partition.lower;
    this.upper = this.relaxation.partition.upper;
  }

  load(values: Float64Array): void {
    const { problem, activity, lower, upper } = this;
    const { start, index, value } = problem.byColumn;
    activity.fill(0);
    for (let j = 0; j < problem.columns; j++) {
      lower[j] = upper[j] = problem.integer[j] ? Math.round(values[j]) : 0;
      for (let p = start[j]; p < start[j + 1]; p++) activity[index[p]] += value[p] * lower[j];
    }
    this.conflicts = 0;
    for (let j = 0; j < problem.columns; j++) if (!problem.integer[j]) this.deriveBounds(j);
    for (let i = 0; i < problem.rows; i++) if (this.fails(i)) this.conflicts++;
    this.relaxation.partition.load(values);
  }

  /** Changes an integer variable, and the bounds that depend on it. */
  shift(variable: number, by: number): void {
    const { activity, link } = this;
    const { start, index, value } = this.problem.byColumn;
    charge(Work.Move, 4 * (start[variable + 1] - start[variable]) + 5);
    this.upper[variable] = this.lower[variable] += by;
    for (let p = start[variable]; p < start[variable + 1]; p++) {
      const i = index[p];
      if (this.fails(i)) this.conflicts--;
      activity[i] += by * value[p];
      if (this.fails(i)) this.conflicts++;
      if (link[i] >= 0) this.deriveBounds(link[i]);
    }
  }

  /** Whether row `i` is a check that fails, or would with `change` added. */
  fails(i: number, change = 0): boolean {
    if (this.link[i] !== NONE) return false;
    const activity = this.activity[i] + change;
    return activity < this.problem.rowLower[i] - TOLERANCE || activity > this.problem.rowUpper[i] + TOLERANCE;
  }

  private deriveBounds(j: number): void {
    const { problem, activity, link } = this;
    const { start, index, value } = problem.byColumn;
    let lower = problem.lower[j];
    let upper = problem.upper[j];
    charge(Work.Move, start[j + 1] - start[j]);
    let steepest = 1;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      if (link[i] !== j) continue;
      const a = (problem.rowLower[i] - activity[i]) / value[p];
      const b = (problem.rowUpper[i] - activity[i]) / value[p];
      lower = Math.max(lower, Math.min(a, b));
      upper = Math.min(upper, Math.max(a, b));
      steepest = Math.max(steepest, Math.abs(value[p]));
    }
    if (lower > upper && (lower - upper) * steepest <= TOLERANCE) lower = upper = Math.min(lower, problem.upper[j]);
    this.conflicts += Number(lower > upper) - Number(this.lower[j] > this.upper[j]);
    this.lower[j] = lower + 0;
    this.upper[j] = upper + 0;
  }
}

function keepRows(problem: Problem, kept: readonly number[]): Problem {
  const { start, index, value } = problem.byRow;
  const rows = kept.map((i) => ({
    index: index.subarray(start[i], start[i + 1]),
    value: value.subarray(start[i], start[i + 1]),
    lower: problem.rowLower[i],
    upper: problem.rowUpper[i],
  }));
  const none = new Float64Array(0);
  return extended(
    { ...problem, rows: 0, rowLower: none, rowUpper: none, byRow: { start: Int32Array.of(0), index, value } },
    rows,
  );
}
