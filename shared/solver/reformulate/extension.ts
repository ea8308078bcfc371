import { transpose } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import type { Box } from "./box.ts";
import { sumOf, type Term } from "./terms.ts";

interface ExtraRow {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** No column twice. */
  readonly terms: readonly Term[];
}

interface ExtraColumn {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly integer: number;
  /** Its value at a solution of the model. */
  valueAt(values: Float64Array): number;
}

function joined<T extends Float64Array | Int32Array | Uint8Array>(head: T, tail: readonly number[]): T {
  const whole = new (head.constructor as new (length: number) => T)(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

/** Columns and rows to add to a problem. They are numbered after the problem's own. */
export class Extension {
  readonly columns: ExtraColumn[] = [];
  readonly rows: ExtraRow[] = [];
  private readonly switchedOn: [row: number, lower: number, upper: number][] = [];

  constructor(
    private readonly base: Problem,
    readonly largestBigM: number,
  ) {}

  /** Returns the new column. */
  addBinary(name: string, isOn: (values: Float64Array) => boolean): number {
    const valueAt = (values: Float64Array): number => Number(isOn(values));
    return this.base.columns + this.columns.push({ name, lower: 0, upper: 1, integer: 1, valueAt }) - 1;
  }

  /** Adds a row with a new column that takes up what it misses by, so that a bound on that column enforces it. */
  addElasticRow(name: string, lower: number, terms: readonly Term[], upper: number): number {
    const valueAt = (values: Float64Array): number => {
      const sum = sumOf(terms, values);
      return sum - Math.min(upper, Math.max(lower, sum));
    };
    const bounds = { lower: lower > -Infinity ? -Infinity : 0, upper: upper < Infinity ? Infinity : 0 };
    const excess = this.base.columns + this.columns.push({ name, ...bounds, integer: 0, valueAt }) - 1;
    this.addRow(name, lower, [...terms, [excess, -1]], upper);
    return excess;
  }

  addRow(name: string, lower: number, terms: readonly Term[], upper: number): void {
    this.rows.push({ name, lower, upper, terms: terms.filter(([, coefficient]) => coefficient !== 0) });
  }

  /** Gives sides to one of the problem's own rows. */
  switchOn(row: number, lower: number, upper: number): void {
    this.switchedOn.push([row, lower, upper]);
  }

  /** The extended problem within a box. */
  build(box: Box): Problem {
    const { base, columns, rows, switchedOn } = this;
    if (rows.length + switchedOn.length === 0) return createProblem({ ...base, ...box }, base.byRow);
    const terms = rows.flatMap((row) => row.terms);
    const own = base.byRow.start[base.rows];
    let end = own;
    const byRow = {
      start: joined(
        base.byRow.start,
        rows.map((row) => {
          end += row.terms.length;
          return end;
        }),
      ),
      index: joined(
        base.byRow.index.subarray(0, own),
        terms.map(([column]) => column),
      ),
      value: joined(
        base.byRow.value.subarray(0, own),
        terms.map(([, coefficient]) => coefficient),
      ),
    };
    const zeros = columns.map(() => 0);
    const each = (field: "lower" | "upper" | "integer") => columns.map((column) => column[field]);
    const sides = (side: "lower" | "upper") => rows.map((row) => row[side]);
    const rowLower = joined(base.rowLower, sides("lower"));
    const rowUpper = joined(base.rowUpper, sides("upper"));
    for (const [row, lower, upper] of switchedOn) {
      rowLower[row] = lower;
      rowUpper[row] = upper;
    }
    const data = {
      offset: base.offset,
      cost: joined(base.cost, zeros),
      lower: joined(box.lower, each("lower")),
      upper: joined(box.upper, each("upper")),
      integer: joined(base.integer, each("integer")),
      rowLower,
      rowUpper,
      byColumn: transpose(byRow, base.columns + columns.length),
    };
    return createProblem(data, byRow);
  }

  /** A solution of the model, with the values that the added columns take there. */
  lift(values: Float64Array): Float64Array {
    return joined(
      values,
      this.columns.map((column) => column.valueAt(values)),
    );
  }
}
