// What a model builder has been told so far.
import { quote } from "../errors.ts";
import { LIMITS, limitError } from "../limits.ts";
import type { Indicator, Model, Objective, Sense, SpecialOrderedSet } from "../model.ts";
import { faultIn, fromObjectives, inOneSense, type Rank } from "../objectives.ts";
import { Triplets } from "../triplets.ts";
import { Column, type Comparison, type Expression, finite } from "./expression.ts";
import { mistake } from "./mistakes.ts";
import { multiplyOut } from "./multiply-out.ts";

/** The variables or the rows. A list for each field takes far less memory than an object for each of them. */
export class Bounded {
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];

  add(name: string, lower: number, upper: number): void {
    this.names.push(name);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  keepFirst(count: number): void {
    this.names.length = this.lower.length = this.upper.length = count;
  }
}

export interface StatedObjective extends Rank {
  readonly name: string;
  readonly sense: Sense;
  readonly expression: Expression;
}

function costsOf(terms: Triplets, count: number): Float64Array {
  const cost = new Float64Array(count);
  for (let p = 0; p < terms.count; p++) cost[terms.column[p]] += terms.value[p];
  return cost;
}

export class Draft {
  readonly sets: SpecialOrderedSet[] = [];
  private readonly id = Symbol();
  private readonly name: string;
  private readonly columns = new Bounded();
  private readonly integers: number[] = [];
  private readonly semi: number[] = [];
  private readonly rows = new Bounded();
  private readonly entries = new Triplets();
  private readonly indicators: Indicator[] = [];
  private objective = {
    sense: "minimize" as Sense,
    name: "obj",
    offset: 0,
    terms: new Triplets(),
    products: new Triplets(),
  };
  /** In place of `objective`, but for its sense. */
  private listed: (Omit<Objective, "cost"> & { readonly terms: Triplets })[] = [];

  constructor(name: string) {
    this.name = name;
  }

  get rowCount(): number {
    return this.rows.names.length;
  }

  /** Refuses a family that is too large, before any of it is made. */
  needRoomFor(limit: "variables" | "rows", count: number): void {
    if ((limit === "rows" ? this.rows : this.columns).names.length + count > LIMITS[limit])
      throw limitError(limit, LIMITS);
  }

  addColumns({ names, lower, upper }: Bounded, type = "continuous"): Column[] {
    const [integer, isSemi] = [type.endsWith("continuous") ? 0 : 1, type.startsWith("semi")];
    return names.map((name, k) => {
      const column = this.integers.push(integer) - 1;
      this.columns.add(name, lower[k], upper[k]);
      if (isSemi) this.semi.push(column);
      return new Column(name, this.id, column);
    });
  }

  columnOf({ owner, name, column }: Column): number {
    if (owner !== this.id) throw mistake(`The variable ${quote(name)} belongs to another model.`);
    return column;
  }

  addRow(name: string, { expression, lower, upper, condition }: Comparison): void {
    const { entries } = this;
    const row = this.rowCount;
    this.needRoomFor("rows", 1);
    const constant = this.collect(expression, row, entries, entries);
    this.rows.add(name, lower - constant, upper - constant);
    if (!condition) return;
    const column = this.columnOf(condition.binary);
    if (this.integers[column] === 0 || this.columns.lower[column] < 0 || this.columns.upper[column] > 1) {
      throw mistake(
        `The indicator variable ${quote(condition.binary.name)} is not binary.`,
        'Give it the type "binary".',
      );
    }
    this.indicators.push({ row, column, value: condition.value });
  }

  /** Adds all of the rows that `add` does, or none. */
  allOrNone(add: () => void): void {
    const [rows, entries, indicators] = [this.rowCount, this.entries.count, this.indicators.length];
    try {
      add();
    } catch (error) {
      this.rows.keepFirst(rows);
      this.entries.count = entries;
      this.indicators.length = indicators;
      throw error;
    }
  }

  setObjective(sense: Sense, name: string, expression: Expression): void {
    const [terms, products] = [new Triplets(), new Triplets()];
    this.objective = { sense, name, offset: this.collect(expression, 0, terms, products), terms, products };
    this.listed = [];
  }

  listObjectives(stated: readonly StatedObjective[]): void {
    const { sense, objectives } = inOneSense(stated);
    const listed = objectives.map(({ expression, ...rest }) => {
      const [terms, products] = [new Triplets(), new Triplets()];
      const offset = this.collect(expression, 0, terms, products);
      if (products.count > 0) throw mistake(`The objective ${quote(rest.name)} has to be linear, as one of several.`);
      return { ...rest, offset, terms };
    });
    const fault = faultIn(this.withCosts(listed));
    if (fault) throw mistake(fault.message);
    this.objective = { ...this.objective, sense, products: new Triplets() };
    this.listed = listed;
  }

  private withCosts(listed: Draft["listed"]): Objective[] {
    return listed.map(({ terms, ...rest }) => ({ ...rest, cost: costsOf(terms, this.columns.names.length) }));
  }

  /** A model of its own, which later changes to the draft leave alone. */
  toModel(): Model {
    const { columns, rows } = this;
    const { sense, name: objectiveName, offset, terms, products } = this.objective;
    const count = columns.names.length;
    const cost = costsOf(terms, count);
    return {
      ...{ name: this.name, sense, objectiveName, offset, cost },
      lower: new Float64Array(columns.lower),
      upper: new Float64Array(columns.upper),
      integer: new Uint8Array(this.integers),
      rowLower: new Float64Array(rows.lower),
      rowUpper: new Float64Array(rows.upper),
      matrix: this.entries.compress(this.rowCount, count),
      columnNames: [...columns.names],
      rowNames: [...rows.names],
      semi: [...this.semi],
      sets: [...this.sets],
      indicators: [...this.indicators],
      ...(products.count > 0 && { quadratic: products.compress(count, count) }),
      ...(this.listed.length > 0 && fromObjectives(this.withCosts(this.listed))),
    };
  }

  /** Returns the constant. */
  private collect(expression: Expression, row: number, terms: Triplets, products: Triplets): number {
    const add = (to: Triplets, i: number, j: number, value: number) => {
      if (to.count >= LIMITS.nonzeros) throw limitError("nonzeros", LIMITS);
      to.add(i, j, finite(value));
    };
    const constant = multiplyOut(expression, {
      term: (variable, value) => add(terms, row, this.columnOf(variable), value),
      product: (first, second, value) => {
        add(products, this.columnOf(first), this.columnOf(second), value);
        add(products, second.column, first.column, value);
      },
    });
    return finite(constant);
  }
}
