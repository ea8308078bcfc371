import { transpose } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import type { Box } from "./box.ts";
import type { Term } from "./terms.ts";

interface ExtraRow {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** No column twice. */
  readonly terms: readonly Term[];
}

interface ExtraBinary {
  readonly name: string;
  /** Its value at a solution of the model. */
  valueAt(values: Float64Array): boolean;
}

function joined<T extends Float64Array | Int32Array | Uint8Array>(head: T, tail: readonly number[]): T {
  const whole = new (head.constructor as new (length: number) => T)(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

/** Binaries and rows to add to a problem. They are numbered after the problem's own. */
export class Extension {
  readonly binaries: ExtraBinary[] = [];
  readonly rows: ExtraRow[] = [];
  private readonly switchedOn: [row: number, lower: number, upper: number][] = [];

  constructor(
    private readonly base: Problem,
    readonly largestBigM: number,
  ) {}

  /** Returns the new column. */
  addBinary(name: string, valueAt: ExtraBinary["valueAt"]): number {
    return this.base.columns + this.binaries.push({ name, valueAt }) - 1;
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
    const { base, binaries, rows, switchedOn } = this;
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
    const zeros = binaries.map(() => 0);
    const ones = binaries.map(() => 1);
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
      lower: joined(box.lower, zeros),
      upper: joined(box.upper, ones),
      integer: joined(base.integer, ones),
      rowLower,
      rowUpper,
      byColumn: transpose(byRow, base.columns + binaries.length),
    };
    return createProblem(data, byRow);
  }

  /** A solution of the model, with the values that the binaries take there. */
  lift(values: Float64Array): Float64Array {
    return joined(
      values,
      this.binaries.map((binary) => Number(binary.valueAt(values))),
    );
  }
}
