import { joined } from "../../model/joined.ts";
import type { Indicator, Model } from "../../model/model.ts";
import { Triplets } from "../../model/triplets.ts";
import { charge, Work } from "../core/tally.ts";
import type { Term } from "../reformulate/terms.ts";

type Condition = Omit<Indicator, "row">;

/** The model with no objective, so that any solution is optimal. */
export function withoutObjective(model: Model): Model {
  const none = { objectives: undefined, quadratic: undefined, smooth: undefined };
  return { ...model, ...none, sense: "minimize", offset: 0, cost: new Float64Array(model.cost.length) };
}

/** A model with further columns and rows, which are numbered after its own. */
export class Derived {
  private readonly columns: { cost: number; upper: number; integer: number }[] = [];
  private readonly rows: { lower: number; upper: number }[] = [];
  private readonly indicators: Indicator[] = [];
  private readonly entries = new Triplets();

  constructor(private readonly base: Model) {
    const { start, index, value } = base.matrix;
    for (let j = 0; j < base.cost.length; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) this.entries.add(index[p], j, value[p]);
    }
  }

  /** A continuous column from zero upwards. */
  addColumn(cost: number): number {
    return this.base.cost.length + this.columns.push({ cost, upper: Infinity, integer: 0 }) - 1;
  }

  addBinary(): number {
    return this.base.cost.length + this.columns.push({ cost: 0, upper: 1, integer: 1 }) - 1;
  }

  addRow(lower: number, terms: readonly Term[], upper: number, when?: Condition): number {
    const row = this.base.rowLower.length + this.rows.push({ lower, upper }) - 1;
    for (const [column, value] of terms) this.addEntry(row, column, value);
    if (when) this.indicators.push({ ...when, row });
    return row;
  }

  addEntry(row: number, column: number, value: number): void {
    this.entries.add(row, column, value);
  }

  build(): Model {
    const { base, columns, rows, entries } = this;
    const { quadratic, objectives } = base;
    const zeros = columns.map(() => 0);
    const ofColumns = (field: "cost" | "upper" | "integer") => columns.map((column) => column[field]);
    const ofRows = (side: "lower" | "upper") => rows.map((row) => row[side]);
    const lastStarts = zeros.map(() => quadratic?.index.length ?? 0);
    charge(Work.Pass, 3 * entries.count);
    return {
      ...base,
      cost: joined(base.cost, ofColumns("cost")),
      lower: joined(base.lower, zeros),
      upper: joined(base.upper, ofColumns("upper")),
      integer: joined(base.integer, ofColumns("integer")),
      rowLower: joined(base.rowLower, ofRows("lower")),
      rowUpper: joined(base.rowUpper, ofRows("upper")),
      matrix: entries.compress(base.rowLower.length + rows.length, base.cost.length + columns.length),
      columnNames: base.columnNames.concat(columns.map(() => "")),
      rowNames: base.rowNames.concat(rows.map(() => "")),
      indicators: base.indicators.concat(this.indicators),
      quadratic: quadratic && { ...quadratic, start: joined(quadratic.start, lastStarts) },
      objectives: objectives?.map((each) => ({ ...each, cost: joined(each.cost, zeros) })),
    };
  }
}
