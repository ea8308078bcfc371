// The sections of a CPLEX LP file that follow the constraints, but for its sets.
import { quote } from "../errors.ts";
import { ABSENT } from "../text/names.ts";
import { type Expressions, isInfinity } from "./expression.ts";
import type { Section } from "./keywords.ts";
import { COMMA, EQUAL, GREATER, LESS, MINUS, NAME, NUMBER, PLUS, TIMES } from "./lexer.ts";
import { isRelation, type Rows, reversed } from "./rows.ts";
import type { Writer } from "./writers.ts";

export class Declarations {
  /** Variables that no objective or constraint had named before. */
  readonly declaredOnly: { column: number; at: number }[] = [];
  private readonly binaries: number[] = [];
  private readonly expressions: Expressions;
  private readonly rows: Rows;
  private readonly writer: Writer | undefined;
  /** By column, where a list of semi-continuous variables gives one. */
  private readonly thresholds = new Map<number, number>();
  /** The variable of the last bound, if that was an upper bound alone. */
  private justCapped = ABSENT;

  constructor(expressions: Expressions, rows: Rows, writer: Writer | undefined) {
    this.writer = writer;
    this.expressions = expressions;
    this.rows = rows;
  }

  /** Reads `x <= 4`, `1 <= x`, `1 <= x <= 4`, `x = 2` or `x free`, also with several variables: `x, y >= 0`. */
  readBound(): void {
    const { expressions, rows } = this;
    const { lexer, builder } = expressions;
    const at = lexer.start;
    let before = ABSENT;
    let first = 0;
    let factor = 1;
    if (this.startsWithNumber()) {
      first = expressions.signedNumber("a bound");
      if (isRelation(lexer.kind)) before = reversed(rows.readOperator());
      else if (first > 0 && (lexer.skip(TIMES) || lexer.kind === NAME)) factor = first;
      else throw expressions.expected("<=, >= or =");
    }
    const columns = [this.listedVariable()];
    while (lexer.skip(COMMA)) columns.push(this.listedVariable());
    let after = ABSENT;
    let last = 0;
    if (isRelation(lexer.kind)) {
      after = rows.readOperator();
      last = expressions.signedNumber("a number as the bound") / factor;
      if (before !== ABSENT && (after === before || after === EQUAL || before === EQUAL)) {
        throw expressions.source.error("syntax", at, "The two relations of this bound do not point the same way.");
      }
    } else if (lexer.kind === NAME && !lexer.firstOnLine && /^free$/i.test(lexer.text())) {
      [before, first, after, last] = [GREATER, -Infinity, this.keepsCap(columns[0], at) ? ABSENT : LESS, Infinity];
      lexer.next();
    } else if (before === ABSENT) {
      const hint = "A bound is on one variable. Anything else belongs under Subject To.";
      throw expressions.expected('<=, >=, = or "free" after the variable', hint);
    }
    if (!lexer.firstOnLine && (lexer.is(PLUS) || lexer.is(MINUS)) && !this.isNextBound()) {
      throw expressions.expected("the end of the bound", "A bound is a plain number.");
    }
    for (const column of columns) {
      builder.columnAt[column] = at;
      this.bound(column, before, first);
      this.bound(column, after, last);
    }
    this.justCapped = before === ABSENT && after === LESS ? columns[0] : ABSENT;
    if (this.writer === "orTools" && this.justCapped !== ABSENT) {
      const message = `OR-Tools leaves out a lower bound of minus infinity, but in an LP file ${this.quoted(columns[0])} then starts at 0.`;
      expressions.source.warn("lost-bound", at, message, 'Put "-inf <=" before the name, or export the model as MPS.');
    }
    lexer.skip(COMMA);
  }

  /** Reads one name of a list. */
  readListed(section: Section): void {
    const { builder, lexer } = this.expressions;
    const column = this.listedVariable();
    if (section === "free") [builder.lower[column], builder.upper[column]] = [-Infinity, Infinity];
    else if (section !== "semi") builder.integer[column] = 1;
    if (section === "binary") this.binaries.push(column);
    if (section === "semi" || section === "semiInteger") {
      builder.semi.add(column);
      if (lexer.skip(GREATER)) this.thresholds.set(column, this.expressions.signedNumber("a threshold"));
    }
    lexer.skip(COMMA);
  }

  /** A binary keeps any tighter bound that it was given, in whichever order the sections came. */
  finish(): void {
    const { builder, source } = this.expressions;
    const { lower, upper } = builder;
    // As in Xpress, a lower bound beside a threshold holds too, and so may rule zero out.
    for (const [column, threshold] of this.thresholds) {
      if (lower[column] > 0) builder.semi.delete(column);
      lower[column] = Math.max(lower[column], threshold);
    }
    for (const column of this.binaries) {
      if ((upper[column] > 1 && upper[column] < Infinity) || (lower[column] < 0 && lower[column] > -Infinity)) {
        const message = `${this.quoted(column)} is binary, so it stays within 0 and 1 though its bounds are wider.`;
        source.warn(
          "wide-binary",
          builder.columnAt[column],
          message,
          "If it may take other values, list it under General.",
        );
      }
      lower[column] = Math.max(lower[column], 0);
      upper[column] = Math.min(upper[column], 1);
    }
  }

  private quoted(column: number): string {
    return quote(this.expressions.columnNames.name(column));
  }

  /** CBC, and so python-mip, write a variable with only an upper bound as `x <= 5` and then `x Free`. */
  private keepsCap(column: number, at: number): boolean {
    const { lexer, source } = this.expressions;
    if (column !== this.justCapped || lexer.text() !== "Free") return false;
    const message = `${this.quoted(column)} keeps its upper bound, as in CBC: "Free" removes only the lower one.`;
    source.warn("kept-bound", at, message, "If it has no upper bound either, delete the bound before this one.");
    return true;
  }

  private startsWithNumber(): boolean {
    const { lexer } = this.expressions;
    if (lexer.kind !== NAME) return true;
    return this.expressions.findColumn() === ABSENT && isInfinity(lexer.text());
  }

  /** Whether a sign after a bound starts another one on the same line. */
  private isNextBound(): boolean {
    const { lexer } = this.expressions;
    return lexer.peek(() => [NUMBER, NAME].includes(lexer.next()) && isRelation(lexer.next()) && lexer.next() === NAME);
  }

  private bound(column: number, relation: number, value: number): void {
    const { builder, source } = this.expressions;
    const earlier = relation === LESS ? builder.upper[column] : relation === GREATER ? builder.lower[column] : value;
    if (relation === LESS ? value > earlier : value < earlier && earlier !== 0) {
      const message = `This bound replaces the tighter one, ${earlier}, that ${this.quoted(column)} was given before.`;
      source.warn("looser-bound", builder.columnAt[column], message);
    }
    if (relation === GREATER || relation === EQUAL) builder.lower[column] = value;
    if (relation === LESS || relation === EQUAL) builder.upper[column] = value;
  }

  /** CPLEX allows a comma within a name, so `x,y` is a list only where no variable has that name. */
  private listedVariable(): number {
    const { lexer } = this.expressions;
    if (lexer.kind === NAME && this.expressions.findColumn() === ABSENT) {
      lexer.inList = true;
      lexer.seek(lexer.start, lexer.firstOnLine);
      lexer.inList = false;
    }
    return this.variable();
  }

  private variable(): number {
    const { expressions } = this;
    const { lexer, builder } = expressions;
    if (lexer.kind !== NAME) throw expressions.expected("the name of a variable");
    const known = builder.columns;
    const column = expressions.column();
    if (column === known) this.declaredOnly.push({ column, at: lexer.start });
    lexer.next();
    return column;
  }
}
