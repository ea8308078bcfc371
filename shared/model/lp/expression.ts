// Sums of terms, as both LP languages write them.
import { ModelBuilder, type ObjectiveDraft } from "../builder.ts";
import { type ModelError, quote } from "../errors.ts";
import { ABSENT, NameTable } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import {
  CLOSE,
  CLOSE_SQUARE,
  END,
  type Lexer,
  MINUS,
  NAME,
  NUMBER,
  OPEN,
  OPEN_SQUARE,
  PLUS,
  POWER,
  SLASH,
  SQUARED,
  TIMES,
} from "./lexer.ts";

/** Where a sum stands. On the right of a relation, the end of a line may end it. */
export type Side = "objective" | "left" | "right";

/** The points on which the two languages differ. */
export interface Grammar {
  /** Whether the current name starts something new, and so is no variable of the term before it. */
  interrupts(side: Side): boolean;
  /** Whether the current sign, first on its line, goes on with the right-hand side. */
  continuesRight(): boolean;
  /** Whether the current token starts another term, though no sign comes before it. */
  impliesPlus(): boolean;
}

/** The terms read since some earlier moment. */
interface Mark {
  readonly entries: number;
  readonly products: number;
}

/** How `inf`, and the words for a missing value, start. */
const SPECIAL_INITIALS = [...Buffer.from("iInN#")];

export function isInfinity(word: string): boolean {
  return /^inf(inity)?$/i.test(word);
}

/** Reads sums. Linear terms go straight into the builder's entries, as those of its next row. */
export class Expressions {
  readonly source: Source;
  readonly lexer: Lexer;
  readonly builder: ModelBuilder;
  readonly columnNames: NameTable;
  /** The quadratic terms of the objective. */
  readonly products: { at: number; first: number; second: number; value: number }[] = [];
  /** Where each constant term outside a right-hand side starts and ends. */
  readonly constants: number[] = [];
  /** What a message calls the row being read. */
  subject: () => string = () => "the objective";
  private readonly grammar: Grammar;
  private depth = 0;

  constructor(source: Source, lexer: Lexer, grammar: Grammar) {
    this.source = source;
    this.lexer = lexer;
    this.grammar = grammar;
    this.builder = new ModelBuilder(source);
    this.columnNames = new NameTable(source);
  }

  findColumn(): number {
    return this.columnNames.find(this.lexer.start, this.lexer.end);
  }

  /** The variable that the current token names, made if it is new. */
  column(): number {
    const column = this.findColumn();
    if (column !== ABSENT) return column;
    this.columnNames.add(this.lexer.start, this.lexer.end);
    return this.builder.addColumn(this.lexer.start);
  }

  /** The error for a token other than `what`. */
  expected(what: string, hint?: string): ModelError {
    const { lexer, source } = this;
    if (lexer.kind !== END)
      return source.error("syntax", lexer.start, `Expected ${what}, but found ${quote(lexer.text())}.`, hint);
    return source.error(
      "cut-short",
      lexer.start,
      `The file ends where ${what} should follow, so it may be cut short.`,
      hint,
    );
  }

  /** A number with its sign, or infinity. */
  signedNumber(what: string): number {
    const lexer = this.lexer;
    const sign = this.signs();
    if (lexer.kind !== NUMBER && !(lexer.kind === NAME && isInfinity(lexer.text()))) throw this.expected(what);
    const end = lexer.hexadecimalEnd();
    if (end !== undefined) lexer.takeNumber(lexer.start, end);
    const value = lexer.kind === NUMBER ? lexer.value : Infinity;
    lexer.next();
    return sign * value + 0;
  }

  /** Reads the objective into the builder. */
  objective(further?: ObjectiveDraft): void {
    const { builder, lexer } = this;
    const { entries } = builder;
    const at = lexer.start;
    const first = entries.count;
    (further ?? builder).offset = builder.finite(at, this.sum("objective"));
    for (let p = first; p < entries.count; p++) {
      if (further) further.terms.push([entries.column[p], entries.value[p]]);
      else builder.cost[entries.column[p]] += entries.value[p];
    }
    entries.count = first;
    for (const product of this.products) builder.addProduct(product.at, product.first, product.second, product.value);
  }

  /** Reads one term or more, and returns the sum of the constants among them. */
  sum(side: Side): number {
    const { lexer, grammar } = this;
    let constant = 0;
    for (;;) {
      constant += this.term(this.signs(), side);
      if (lexer.kind !== PLUS && lexer.kind !== MINUS) {
        if (!grammar.impliesPlus()) return constant;
      } else if (lexer.firstOnLine && side === "right" && this.depth === 0 && !grammar.continuesRight())
        return constant;
    }
  }

  private signs(): number {
    const lexer = this.lexer;
    let sign = 1;
    for (let kind = lexer.kind; kind === PLUS || kind === MINUS; kind = lexer.next()) if (kind === MINUS) sign = -sign;
    return sign;
  }

  /** Reads a product of numbers, variables and at most one group. Returns its constant part. */
  private term(sign: number, side: Side): number {
    const { lexer, builder } = this;
    const at = lexer.start;
    let coefficient = sign;
    let first = ABSENT;
    let second = ABSENT;
    let group: Mark | undefined;
    let groupConstant = 0;
    let divided = false;
    let square = false;
    for (;;) {
      const kind = lexer.kind;
      if (kind === NUMBER) {
        if (lexer.value === 0) this.widenHexadecimal(side);
        coefficient *= lexer.value;
        lexer.next();
      } else if (kind === NAME) {
        if (lexer.firstOnLine && lexer.start === at && this.grammar.interrupts(side))
          throw this.expected("another term");
        let column = this.findColumn();
        if (column === ABSENT && lexer.start === at && this.isInfiniteSide(side)) return this.signedNumber("") * sign;
        if (column === ABSENT) column = this.column();
        if (second !== ABSENT || group) throw this.tooHigh(at, side);
        if (first === ABSENT) first = column;
        else second = column;
        const following = lexer.next();
        if ((following === POWER || following === SQUARED) && this.isSquared(at, side)) {
          if (second !== ABSENT) throw this.tooHigh(at, side);
          second = column;
        }
      } else if (kind === OPEN || kind === OPEN_SQUARE) {
        const mark = { entries: builder.entries.count, products: this.products.length };
        const constant = this.group(side);
        if (mark.entries === builder.entries.count && mark.products === this.products.length) coefficient *= constant;
        else if (first !== ABSENT || group || lexer.is(POWER) || lexer.is(SQUARED)) throw this.tooHigh(at, side);
        else [group, groupConstant, square] = [mark, constant, kind === OPEN_SQUARE];
      } else throw this.expected("a number or a variable");
      for (; lexer.kind === SLASH; divided = true) coefficient /= this.divisor(at, side);
      if (lexer.kind === TIMES) lexer.next();
      else if (first !== ABSENT || (group && !lexer.is(OPEN)) || !this.isFactor(side)) break;
    }
    if (second !== ABSENT) this.addProduct(at, first, second, coefficient, side);
    else if (first !== ABSENT) builder.addEntry(at, builder.rows, first, coefficient);
    else if (group) return this.scale(at, group, coefficient, square && !divided) * groupConstant;
    else {
      if (side !== "right") this.constants.push(at, lexer.previousEnd);
      return coefficient;
    }
    return 0;
  }

  /** `0x10` is zero times `x10`, unless there is no such variable and it stands where only a number is likely. */
  private widenHexadecimal(side: Side): void {
    const { lexer, source } = this;
    const end = lexer.hexadecimalEnd();
    if (end === undefined || this.columnNames.find(lexer.end, end) !== ABSENT) return;
    const multiplies = lexer.peek(() => {
      lexer.seek(end);
      return lexer.is(NAME) && !lexer.firstOnLine && !this.grammar.interrupts(side);
    });
    if (!multiplies && side !== "right") return;
    lexer.takeNumber(lexer.start, end);
    if (multiplies) return;
    const message = `${quote(lexer.text())} is read as the hexadecimal number ${lexer.value}.`;
    source.warn("hexadecimal", lexer.start, message, "For zero times a variable, put a blank before its name.");
  }

  /** Whether the current token multiplies the number before it. */
  private isFactor(side: Side): boolean {
    const { kind, firstOnLine } = this.lexer;
    if (kind === NAME) return (!firstOnLine && side === "left") || !this.grammar.interrupts(side);
    return (kind === OPEN || kind === OPEN_SQUARE) && !firstOnLine;
  }

  /** Whether a new name, alone in its term, is `inf` and a whole side of a relation. */
  private isInfiniteSide(side: Side): boolean {
    const lexer = this.lexer;
    if (side === "objective" || !SPECIAL_INITIALS.includes(this.source.bytes[lexer.start])) return false;
    const word = lexer.text();
    if (side === "right" && /^(nan|none|null|#?n\/?a)$/i.test(word)) {
      throw this.source.error(
        "syntax",
        lexer.start,
        `${quote(word)} is not a number.`,
        "A value is missing from the data.",
      );
    }
    return isInfinity(word) && lexer.peek(() => ![PLUS, MINUS].includes(lexer.next()) || lexer.firstOnLine);
  }

  private isSquared(at: number, side: Side): boolean {
    const lexer = this.lexer;
    if (lexer.skip(SQUARED)) return true;
    lexer.next();
    const power = this.signedNumber("a power");
    if (power !== 1 && power !== 2) throw this.tooHigh(at, side);
    return power === 2;
  }

  private divisor(at: number, side: Side): number {
    const lexer = this.lexer;
    if (lexer.next() === NAME) throw this.tooHigh(at, side);
    const divisor = this.signedNumber("a number to divide by");
    if (divisor === 0) throw this.source.error("invalid-model", at, "This term divides by zero.");
    return divisor;
  }

  private group(side: Side): number {
    const lexer = this.lexer;
    const close = lexer.kind === OPEN ? CLOSE : CLOSE_SQUARE;
    if (++this.depth > this.source.limits.nesting) throw this.source.overLimit("nesting", lexer.start);
    const constant = lexer.next() === close ? 0 : this.sum(side === "right" ? "left" : side);
    if (!lexer.skip(close)) throw this.expected(close === CLOSE ? '")"' : '"]"');
    this.depth--;
    return constant;
  }

  private scale(at: number, mark: Mark, factor: number, lacksDivisor: boolean): number {
    const { builder, products } = this;
    const { count, value } = builder.entries;
    for (let p = mark.entries; p < count; p++) value[p] = builder.finite(at, value[p] * factor);
    for (let p = mark.products; p < products.length; p++) products[p].value *= factor;
    if (lacksDivisor && products.length > mark.products) {
      const message = 'No "/ 2" follows these brackets, so their terms count as written and are not halved.';
      this.source.warn(
        "not-halved",
        at,
        message,
        'Double the coefficients and write "] / 2", as other solvers require.',
      );
    }
    return factor;
  }

  private addProduct(at: number, first: number, second: number, value: number, side: Side): void {
    if (side !== "objective") throw this.tooHigh(at, side);
    if (this.products.length >= this.source.limits.nonzeros / 2) throw this.source.overLimit("nonzeros", at);
    this.products.push({ at, first, second, value });
  }

  private tooHigh(at: number, side: Side): ModelError {
    if (side === "objective") {
      const hint =
        "Multiply it out into terms such as 3 x * y and x ^ 2, or write a smooth objective in the JSON format.";
      return this.source.error(
        "unsupported",
        at,
        "This term of the objective is neither linear nor a plain quadratic one.",
        hint,
      );
    }
    const message = `This term of ${this.subject()} is not linear. Quadratic and other nonlinear constraints are not supported.`;
    return this.source.error("unsupported", at, message, "Only the objective may multiply variables.");
  }
}
