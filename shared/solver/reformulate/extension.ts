import { joined } from "../../model/joined.ts";
import { type AddedColumn, type AddedRow, extended, rowOf } from "../core/extend.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import type { Box } from "./box.ts";
import { sumOf, type Term } from "./terms.ts";

interface ExtraColumn extends AddedColumn {
  readonly name: string;
  /** Its value at a solution of the model. */
  valueAt(values: Float64Array): number;
}

/** Columns and rows to add to a problem. They are numbered after the problem's own. */
export class Extension {
  readonly columns: ExtraColumn[] = [];
  readonly rows: (AddedRow & { readonly name: string })[] = [];
  private readonly switchedOn: [row: number, lower: number, upper: number][] = [];

  constructor(
    private readonly base: Problem,
    readonly largestBigM: number,
  ) {}

  /** Returns the new column. */
  addBinary(name: string, isOn: (values: Float64Array) => boolean): number {
    const valueAt = (values: Float64Array): number => Number(isOn(values));
    return this.base.columns + this.columns.push({ name, cost: 0, lower: 0, upper: 1, integer: 1, valueAt }) - 1;
  }

  /** Adds a row with a new column that takes up what it misses by, so that a bound on that column enforces it. */
  addElasticRow(name: string, lower: number, terms: readonly Term[], upper: number): number {
    const valueAt = (values: Float64Array): number => {
      const sum = sumOf(terms, values);
      return sum - Math.min(upper, Math.max(lower, sum));
    };
    const bounds = { lower: lower > -Infinity ? -Infinity : 0, upper: upper < Infinity ? Infinity : 0 };
    const excess = this.base.columns + this.columns.push({ name, cost: 0, ...bounds, integer: 0, valueAt }) - 1;
    this.addRow(name, lower, [...terms, [excess, -1]], upper);
    return excess;
  }

  addRow(name: string, lower: number, terms: readonly Term[], upper: number): void {
    this.rows.push({ name, ...rowOf(lower, terms, upper) });
  }

  /** Gives sides to one of the problem's own rows. */
  switchOn(row: number, lower: number, upper: number): void {
    this.switchedOn.push([row, lower, upper]);
  }

  /** The extended problem within a box. */
  build(box: Box): Problem {
    const { base, columns, rows, switchedOn } = this;
    if (rows.length + switchedOn.length === 0) return createProblem({ ...base, ...box }, base.byRow);
    const problem = extended({ ...base, lower: box.lower, upper: box.upper }, rows, columns);
    for (const [row, lower, upper] of switchedOn) [problem.rowLower[row], problem.rowUpper[row]] = [lower, upper];
    return problem;
  }

  /** A solution of the model, with the values that the added columns take there. */
  lift(values: Float64Array): Float64Array {
    return joined(
      values,
      this.columns.map((column) => column.valueAt(values)),
    );
  }
}
