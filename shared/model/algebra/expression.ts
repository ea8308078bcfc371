// Expressions, as a graph that is multiplied out only when it enters the model. So each operation takes constant time,
// and a sum that grows in a loop costs no more than one made at once.
import { isFiniteNumber } from "../objects/arrays.ts";
import { entryOf, expected, mistake } from "./mistakes.ts";
import { multiplyOut } from "./multiply-out.ts";
import type { Solved } from "./types.ts";

/** The sum of some expressions, or the product of two. Several expressions may be multiples of one group. */
export interface Group {
  readonly parts: readonly Expression[];
  readonly isProduct: boolean;
  /** Above that of every group within it. */
  readonly serial: number;
  /** How many parts it has at all levels, each counted as often as it is used. */
  readonly size: number;
}

let groups = 0;

/** `constant + factor × (variable or group)`. The constant of each of a group's parts counts too. */
export class Expression {
  readonly degree: number;
  readonly constant: number;
  readonly factor: number;
  readonly variable: Column | undefined;
  readonly group: Group | undefined;

  constructor(degree: number, constant: number, factor: number, variable?: Column, group?: Group) {
    this.degree = degree;
    this.constant = constant;
    this.factor = factor;
    this.variable = variable;
    this.group = group;
  }

  plus(...terms: unknown[]): Expression {
    return sumOf([this, ...terms.map(expressionOf)]);
  }

  minus(...terms: unknown[]): Expression {
    return sumOf([this, ...terms.map((term) => expressionOf(term).times(-1))]);
  }

  times(factor: unknown): Expression {
    if (!(factor instanceof Expression)) {
      const scale = finite(factor);
      return new Expression(this.degree, this.constant * scale, this.factor * scale, this.variable, this.group);
    }
    if (this.degree + factor.degree > 2) throw mistake("A product of more than two variables is not supported.");
    return grouped(2, [this, factor], true);
  }

  dividedBy(divisor: unknown): Expression {
    const by = finite(divisor);
    if (by === 0) throw mistake("This divides by zero.");
    return new Expression(this.degree, this.constant / by, this.factor / by, this.variable, this.group);
  }

  squared(): Expression {
    return this.times(this);
  }

  atMost(other: unknown): Comparison {
    return typeof other === "number" ? this.between(-Infinity, other) : this.minus(other).atMost(0);
  }

  atLeast(other: unknown): Comparison {
    return typeof other === "number" ? this.between(other, Infinity) : this.minus(other).atLeast(0);
  }

  equals(other: unknown): Comparison {
    return typeof other === "number" ? this.between(other, other) : this.minus(other).equals(0);
  }

  between(lower: unknown, upper: unknown): Comparison {
    if (this.degree > 1)
      throw mistake("Quadratic constraints are not supported.", "Only the objective may multiply variables.");
    return new Comparison(this, side(lower), side(upper));
  }

  value(result: Solved): number {
    let total = 0;
    const constant = multiplyOut(this, {
      term(variable, coefficient) {
        total += coefficient * variable.value(result);
      },
      product(first, second, coefficient) {
        total += coefficient * first.value(result) * second.value(result);
      },
    });
    return total + constant;
  }

  /** JavaScript would make `x + y` a string, `2 * x` NaN and `x <= 4` false. */
  valueOf(): never {
    throw mistake("JavaScript's operators do not work on expressions.", "Write x.times(2).plus(y).atMost(4).");
  }
}

/** A variable. */
export class Column extends Expression {
  override readonly variable: Column = this;
  readonly name: string;
  /** Tells the variables of one model from another's. */
  readonly owner: symbol;
  readonly column: number;

  constructor(name: string, owner: symbol, column: number) {
    super(1, 0, 1);
    this.name = name;
    this.owner = owner;
    this.column = column;
  }

  override value(result: Solved): number {
    return entryOf(result, result?.values, this.name);
  }

  reducedCost(result: Solved): number | undefined {
    this.value(result);
    return result.reducedCosts && entryOf(result, result.reducedCosts, this.name);
  }

  override toString(): string {
    return this.name;
  }
}

/** `lower ≤ expression ≤ upper`, perhaps only where a binary has a certain value. */
export class Comparison {
  readonly expression: Expression;
  readonly lower: number;
  readonly upper: number;
  readonly condition: { readonly binary: Column; readonly value: 0 | 1 } | undefined;

  constructor(expression: Expression, lower: number, upper: number, condition?: Comparison["condition"]) {
    this.expression = expression;
    this.lower = lower;
    this.upper = upper;
    this.condition = condition;
  }

  when(binary: unknown, value: unknown = 1): Comparison {
    if (!(binary instanceof Column)) throw expected("a binary variable", binary);
    if (value !== 0 && value !== 1) throw expected("0 or 1", value);
    if (this.condition) throw mistake("A constraint can depend on only one binary variable.");
    return new Comparison(this.expression, this.lower, this.upper, { binary, value });
  }
}

export function finite(value: unknown): number {
  if (!isFiniteNumber(value)) throw expected("a finite number (below 1e20 in size)", value);
  return value;
}

export function side(value: unknown): number {
  if (typeof value !== "number" || Number.isNaN(value)) throw expected("a number as the bound", value);
  return value;
}

export function expressionOf(term: unknown): Expression {
  if (term instanceof Expression) return term;
  if (typeof term !== "number") throw expected("a number, a variable or an expression", term);
  return new Expression(1, finite(term), 0);
}

function grouped(degree: number, parts: readonly Expression[], isProduct: boolean): Expression {
  let size = parts.length;
  for (const { group } of parts) size += group?.size ?? 0;
  return new Expression(degree, 0, 1, undefined, { parts, isProduct, serial: groups++, size });
}

export function sumOf(parts: readonly Expression[]): Expression {
  return grouped(parts.some(({ degree }) => degree === 2) ? 2 : 1, parts, false);
}
