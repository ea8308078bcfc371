// The LP language of lp_solve: statements that end in semicolons.
import type { SetDraft } from "../builder.ts";
import { HOW_TO_LIST, type ModelError, quote, SECOND_OBJECTIVE } from "../errors.ts";
import type { Model } from "../model.ts";
import { ABSENT } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import { didYouMean } from "../text/suggest.ts";
import { Expressions, type Grammar } from "./expression.ts";
import { COLON, COMMA, END, LESS, Lexer, NAME, NUMBER, SEMICOLON } from "./lexer.ts";
import { isRelation, Rows } from "./rows.ts";
import { colonAfter } from "./text.ts";

const DECLARATIONS = ["int", "bin", "sec", "sin", "free", "sos1", "sos2", "sos"];

export function readLpSolve(source: Source): Model {
  return new LpSolveReader(source).read();
}

class LpSolveReader implements Grammar {
  private readonly source: Source;
  private readonly lexer: Lexer;
  private readonly expressions: Expressions;
  private readonly rows: Rows;
  /** `sos1`, `sos2` or `sos`, within such a section. */
  private setSection: string | undefined;
  private statementAt = 0;
  private readonly lowerGiven = new Set<number>();
  private readonly boundedOnly: { column: number; at: number }[] = [];

  constructor(source: Source) {
    this.source = source;
    this.lexer = new Lexer(source, "lp_solve");
    this.expressions = new Expressions(source, this.lexer, this);
    this.rows = new Rows(this.expressions, "lp_solve");
  }

  read(): Model {
    const { lexer } = this;
    this.readObjective();
    while (lexer.kind !== END) {
      this.statementAt = lexer.start;
      const word = this.declaration();
      if (word?.startsWith("sos")) {
        this.setSection = word;
        lexer.next();
      } else if (word) this.readDeclaration(word);
      else if (this.setSection) this.readSet();
      else if (!lexer.skip(SEMICOLON)) this.readConstraint();
    }
    return this.rows.finish(this.boundedOnly);
  }

  interrupts(): boolean {
    const isNew = this.lexer.firstOnLine && this.expressions.findColumn() === ABSENT;
    return this.isLabel() || (isNew && this.declaration() !== undefined);
  }

  continuesRight(): boolean {
    return true;
  }

  impliesPlus(): boolean {
    const { lexer, source } = this;
    if ((lexer.kind !== NAME && lexer.kind !== NUMBER) || this.interrupts()) return false;

    const message = `No sign comes before ${quote(lexer.text())}, so it is added, as in lp_solve.`;
    source.warn("implied-plus", lexer.start, message, "Write + there, or a semicolon if the statement ends.");
    return true;
  }

  private isLabel(): boolean {
    return colonAfter(this.source, this.lexer.end) !== ABSENT;
  }

  private endStatement(): void {
    const { lexer, source } = this;
    if (lexer.skip(SEMICOLON)) return;
    if (lexer.kind === END) {
      const message = "The last statement has no semicolon at its end, so the file may be cut short.";
      throw source.error("cut-short", lexer.previousEnd, message, "If the model is whole, add the semicolon.");
    }
    if (!lexer.firstOnLine) throw this.expressions.expected('";"');
    throw source.error("syntax", lexer.previousEnd, "This statement has no semicolon at its end.", "Add one.");
  }

  private readObjective(): void {
    const { lexer, source, expressions } = this;
    const at = lexer.start;
    const colon = lexer.kind === NAME ? colonAfter(source, lexer.end) : ABSENT;
    const sense = colon === ABSENT ? undefined : /^(max|min)(imi[sz]e|imum)?$/i.exec(lexer.text())?.[1];
    if (colon !== ABSENT && !sense)
      throw expressions.expected('"max:" or "min:"', "The first statement is the objective, which may be empty.");
    expressions.builder.sense = sense?.toLowerCase() === "min" ? "minimize" : "maximize";
    if (sense) lexer.seek(colon + 1);
    if (lexer.kind !== SEMICOLON) {
      expressions.objective();
      if (!sense)
        source.warn(
          "no-sense",
          at,
          "The objective has no sense. It is maximised, as lp_solve 5.5.2.5 does.",
          'Start it with "max:" or "min:".',
        );
    }
    if (isRelation(lexer.kind))
      throw expressions.expected(
        '";" after the objective',
        "The first statement is the objective, which may be empty.",
      );
    this.endStatement();
  }

  /** The word that starts a declaration, where the current token is one and not a variable or a label. */
  private declaration(): string | undefined {
    const { lexer } = this;
    if (lexer.kind !== NAME || lexer.end - lexer.start > 4 || this.isLabel()) return undefined;
    const word = lexer.text().toLowerCase();
    return DECLARATIONS.includes(word) && lexer.peek(() => [NAME, SEMICOLON, END].includes(lexer.next()))
      ? word
      : undefined;
  }

  private readConstraint(): void {
    const { lexer, rows, source } = this;
    const { builder } = this.expressions;
    const at = lexer.start;
    const known = builder.columns;
    const colon = colonAfter(source, lexer.end);
    rows.label = ABSENT;
    if (colon !== ABSENT) {
      if (/^(max|min)(imi[sz]e)?$/i.test(lexer.text()) && !this.hasRelation()) {
        throw source.error("unsupported", at, SECOND_OBJECTIVE, HOW_TO_LIST);
      }
      rows.setLabel(at, lexer.end);
      lexer.seek(colon + 1);
    }
    const isRange = colon !== ABSENT && isRelation(lexer.kind);
    rows.readRelation(this.noRelation);
    const terms = builder.entries.count - rows.firstEntry;
    if (isRange && terms === 0) this.setRange(at);
    else if (colon === ABSENT && terms === 1 && builder.entries.value[rows.firstEntry] !== 0) this.setBound(at, known);
    else rows.add(at);
    this.endStatement();
  }

  private hasRelation(): boolean {
    const { lexer } = this;
    return lexer.peek(() => {
      while (lexer.kind !== SEMICOLON && lexer.kind !== END) if (isRelation(lexer.next())) return true;
      return false;
    });
  }

  private readonly noRelation = (): ModelError => {
    const { source, rows, lexer } = this;
    const word = /^[a-z]+(?=\s)/i.exec(source.slice(this.statementAt, this.statementAt + 20))?.[0];
    const hint = word && (/^integer/i.test(word) ? 'Did you mean "int"?' : didYouMean(word, DECLARATIONS));
    const message = `There is no <=, >= or = in ${rows.subject()}${lexer.kind === END ? " before the end of the file" : ""}.`;
    return source.error(lexer.kind === END ? "cut-short" : "syntax", this.statementAt, message, hint);
  };

  /** `name: >= 2;` gives an earlier row its other side. */
  private setRange(at: number): void {
    const { rows, source } = this;
    const { rowLower, rowUpper } = this.expressions.builder;
    const row = rows.rowOfLabel[rows.label];
    if (row === undefined) {
      throw source.error("unknown-name", at, `This is a range for ${rows.subject()}, which is not stated before it.`);
    }
    if ((rows.hasLower && rowLower[row] > -Infinity) || (rows.hasUpper && rowUpper[row] < Infinity)) {
      throw source.error("invalid-model", at, `This range gives ${rows.subject()} a side that it already has.`);
    }
    if (rows.hasLower) rowLower[row] = rows.lower;
    if (rows.hasUpper) rowUpper[row] = rows.upper;
  }

  /** A relation on one variable with no label is a bound. Of two on one side, the tighter holds. */
  private setBound(at: number, knownColumns: number): void {
    const { builder } = this.expressions;
    const { lower, upper, hasLower, hasUpper, firstEntry } = this.rows;
    const column = builder.entries.column[firstEntry];
    const factor = builder.entries.value[firstEntry];
    builder.entries.count = firstEntry;
    builder.columnAt[column] = at;
    if (column >= knownColumns) this.boundedOnly.push({ column, at });
    const [least, most] = factor > 0 ? [lower / factor, upper / factor] : [upper / factor, lower / factor];
    builder.upper[column] = Math.min(builder.upper[column], most + 0);
    if (!(factor > 0 ? hasLower : hasUpper)) return;
    builder.lower[column] = Math.max(this.lowerGiven.has(column) ? builder.lower[column] : -Infinity, least + 0);
    this.lowerGiven.add(column);
  }

  private readDeclaration(word: string): void {
    const { lexer, source, expressions } = this;
    const { columnNames } = expressions;
    this.setSection = undefined;
    for (lexer.next(); lexer.kind === NAME; lexer.skip(COMMA)) {
      if (lexer.firstOnLine && this.interrupts()) break;
      const column = expressions.findColumn();
      if (column === ABSENT) {
        const hint = source.shows("unused") ? didYouMean(lexer.text(), columnNames.names()) : undefined;
        source.warn(
          "unused",
          lexer.start,
          `${quote(lexer.text())} is declared, but appears in nothing before this.`,
          hint,
        );
      }
      this.declare(word, expressions.column());
      lexer.next();
    }
    this.endStatement();
  }

  private declare(word: string, column: number): void {
    const { builder } = this.expressions;
    const { lower, upper } = builder;
    if (word === "int" || word === "bin" || word === "sin") builder.integer[column] = 1;
    if (word === "sec" || word === "sin") builder.semi.add(column);
    if (word !== "bin" && word !== "free") return;
    const [low, high] = word === "bin" ? [0, 1] : [-Infinity, Infinity];
    if ((lower[column] !== 0 && lower[column] !== low) || (upper[column] !== Infinity && upper[column] !== high)) {
      const message = `"${word}" replaces the bounds that ${quote(this.lexer.text())} was given, as in lp_solve.`;
      this.source.warn(
        "replaced-bound",
        this.lexer.start,
        message,
        "To keep a bound, give it a label, which makes it a constraint.",
      );
    }
    [lower[column], upper[column]] = [low, high];
  }

  /** Reads `name: x:5, y:9, z:12 <= 2;`, in which the weights may be left out. */
  private readSet(): void {
    const { lexer, source, expressions } = this;
    const { builder } = expressions;
    const at = lexer.start;
    if (!this.isLabel()) throw expressions.expected('a set such as "name: x:1, y:2;"');
    const name = lexer.text();
    const members: SetDraft["members"] = [];
    lexer.inList = true;
    lexer.next();
    for (lexer.next(); lexer.kind === NAME; lexer.skip(COMMA)) {
      if (expressions.findColumn() === ABSENT) {
        source.warn("unused", lexer.start, `${quote(lexer.text())} is in a set, but appears in nothing before this.`);
      }
      const column = expressions.column();
      lexer.next();
      const weight = lexer.skip(COLON) ? builder.finite(at, expressions.signedNumber("a weight")) : members.length + 1;
      members.push({ column, weight });
    }
    const stated = Number(this.setSection?.slice(3));
    const type = lexer.skip(LESS) ? expressions.signedNumber("the type of the set") : stated;
    if (lexer.skip(COLON)) expressions.signedNumber("a priority");
    lexer.inList = false;
    if (type === 0) throw expressions.expected('"<= 1" or "<= 2", the type of the set');
    if ((type !== 1 && type !== 2) || (stated > 0 && type !== stated)) {
      throw source.error(
        "unsupported",
        at,
        `The set ${quote(name)} has a count of ${type}. Only plain SOS1 and SOS2 sets are supported.`,
      );
    }
    builder.sets.push({ at, name, type, members });
    this.endStatement();
  }
}
