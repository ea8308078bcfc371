// The CPLEX LP language, which Gurobi, GLPK, CBC, SCIP, HiGHS, PuLP and Pyomo also write.
import type { ObjectiveDraft } from "../builder.ts";
import { type ModelError, quote } from "../errors.ts";
import type { Model } from "../model.ts";
import { ABSENT } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import { Declarations } from "./declarations.ts";
import { Expressions, type Grammar, type Side } from "./expression.ts";
import { keywordAt, misspeltKeyword } from "./keywords.ts";
import { ARROW, COLON, COMMA, END, Lexer, NAME, NUMBER, OPEN, SEMICOLON } from "./lexer.ts";
import { readRank, skipMultiObjectives } from "./multi-objective.ts";
import { isRelation, Rows } from "./rows.ts";
import { Sections } from "./sections.ts";
import { Sets } from "./sets.ts";
import { colonAfter, looseLabelColon, openingComments, readProblemName, reviewText } from "./text.ts";
import { readXpressSet, type Writer, warnOfPulpNames, warnOfScipOffset, writerOf } from "./writers.ts";

export function readCplex(source: Source): Model {
  return new CplexReader(source).read();
}

class CplexReader implements Grammar {
  private readonly source: Source;
  private readonly lexer: Lexer;
  private readonly expressions: Expressions;
  private readonly rows: Rows;
  private readonly declarations: Declarations;
  private readonly sections: Sections;
  private readonly sets: Sets;
  private readonly comments: string;
  private readonly writer: Writer | undefined;
  /** Up to here, the text is known to go on with the current right-hand side. */
  private continuesTo = 0;

  constructor(source: Source) {
    this.source = source;
    this.lexer = new Lexer(source, "cplex");
    this.comments = openingComments(source, this.lexer.start);
    this.writer = writerOf(this.comments);
    this.lexer.spacesSigns = this.writer === "gurobi" || this.writer === "scip";
    this.expressions = new Expressions(source, this.lexer, this);
    this.sections = new Sections(this.expressions);
    this.rows = new Rows(this.expressions, "cplex");
    this.sets = new Sets(this.expressions, this.sections);
    this.declarations = new Declarations(this.expressions, this.rows, this.writer);
  }

  read(): Model {
    const { lexer, source, declarations } = this;
    this.expressions.builder.name = readProblemName(this.comments);
    if (this.writer === "glpkBlank" && lexer.text() === "End") {
      const message = "GLPK left this file blank, as it does for a model that lacks rows or variables.";
      source.warn("blank", lexer.start, message, "If the model has variables, write it with --wglp.");
    } else this.readObjective();
    if (this.writer === "scip" && this.expressions.builder.offset === 0) warnOfScipOffset(source, this.comments);
    const objectiveEnd = lexer.previousEnd;
    const objectiveStop = lexer.start;
    while (lexer.kind !== END && this.sections.current !== "end") {
      if (lexer.skip(SEMICOLON) || this.sections.enter()) continue;
      this.sections.statementAt = lexer.start;
      if (this.sections.current === "rows") this.readConstraint();
      else this.readDeclaration();
    }
    if (this.sections.current !== "end") {
      const message = "The file has no End, so it may be cut short.";
      const hint = "If the model is whole, add the line End.";
      if (this.expressions.builder.columns === 0)
        throw source.error("cut-short", source.lastCharacter(), message, hint);
      source.warn("no-end", source.lastCharacter(), message, hint);
    } else if (lexer.kind !== END) source.warn("after-end", lexer.start, "The text after End is not read.");
    warnOfPulpNames(source, this.comments);
    declarations.finish();
    const model = this.rows.finish(declarations.declaredOnly);
    this.sets.review(model);
    reviewText(model, this.expressions, objectiveEnd, objectiveStop);
    return model;
  }

  interrupts(side: Side): boolean {
    const { lexer, source } = this;
    if (side === "right" && lexer.firstOnLine && lexer.previousEnd > 0 && this.followsNumber()) return true;
    if (colonAfter(source, lexer.end) !== ABSENT) return true;
    if (!lexer.firstOnLine && side !== "right") return false;
    return this.sections.keyword() !== undefined && this.expressions.findColumn() === ABSENT;
  }

  /** A line that starts with a sign may also be a constraint with no name. It is one if a relation follows. */
  continuesRight(): boolean {
    const { lexer, rows } = this;
    const { count } = this.expressions.builder.entries;
    const hasTerms = count > rows.firstRightEntry;
    if (lexer.start < this.continuesTo) return true;
    if (!hasTerms && rows.label === ABSENT) return false;
    const needsTerms = hasTerms && rows.firstRightEntry === rows.firstEntry;
    if (!needsTerms && lexer.peek(() => this.reachesRelation())) return false;
    if (!hasTerms || (needsTerms && rows.label === ABSENT)) {
      const message = "This line is read as part of the constraint before it.";
      this.source.warn("continued", lexer.start, message, "If it is a constraint of its own, give it a name.");
    }
    return true;
  }

  /** Moves on to a relation, or to where the next statement plainly starts. */
  private reachesRelation(): boolean {
    const { lexer } = this;
    for (let previous = lexer.kind; !isRelation(lexer.next()); previous = lexer.kind) {
      const isOperand = lexer.firstOnLine && (lexer.kind === NAME || lexer.kind === NUMBER);
      const startsAnew = isOperand && (previous === NAME || (previous === NUMBER && this.interrupts("left")));
      if (startsAnew || lexer.kind === END || lexer.kind === SEMICOLON) {
        this.continuesTo = lexer.start;
        return false;
      }
    }
    return true;
  }

  impliesPlus(): boolean {
    return false;
  }

  private followsNumber(): boolean {
    return /[\d.)]/.test(String.fromCharCode(this.source.bytes[this.lexer.previousEnd - 1]));
  }

  private readObjective(): void {
    const { lexer, source, expressions } = this;
    const keyword = lexer.kind === NAME ? keywordAt(source, lexer.start, lexer.end) : undefined;
    if (keyword?.section !== "minimize" && keyword?.section !== "maximize") {
      const hint = "An LP file starts with Minimize or Maximize. To keep a title, start its line with a backslash.";
      const slip = misspeltKeyword(lexer.text());
      throw expressions.expected("Minimize or Maximize", slip ? `Did you mean ${quote(slip)}?` : hint);
    }
    expressions.builder.sense = keyword.section;
    lexer.seek(keyword.end);
    lexer.skip(COLON);
    const isListed = skipMultiObjectives(expressions);
    this.sections.statementAt = lexer.start;
    const colon = this.sections.keyword()
      ? ABSENT
      : (this.labelColon() ?? (isListed ? ABSENT : this.objectiveEquals()));
    if (colon !== ABSENT) {
      expressions.builder.objectiveName = this.labelText(lexer.start, colon);
      lexer.seek(colon + 1);
    }
    if (isListed) expressions.builder.rank = { at: lexer.start, ...readRank(expressions) };
    if (!isListed || this.nextObjective() === undefined) this.readTerms(lexer.firstOnLine || colon === ABSENT);
    if (isListed) this.readFurtherObjectives();
    if (lexer.kind === END || this.sections.keyword()) return;
    this.sections.refuseMisspelt(source.lineStart(lexer.start));
    const lacksHeader = isRelation(lexer.kind) || lexer.is(COLON) || this.labelColon() !== undefined;
    throw expressions.expected(
      "+, - or Subject To",
      lacksHeader ? "Put the line Subject To before the constraints." : this.missingOperator(),
    );
  }

  private readTerms(canBeHeader: boolean, further?: ObjectiveDraft): void {
    const { lexer } = this;
    const isEmpty =
      lexer.kind === END || lexer.kind === SEMICOLON || (canBeHeader && this.sections.keyword() !== undefined);
    if (!isEmpty) this.expressions.objective(further);
    lexer.skip(SEMICOLON);
  }

  /** The colon after the name of a listed objective, where one starts here. */
  private nextObjective(): number | undefined {
    const colon = this.labelColon();
    return colon === undefined || this.sections.keyword() ? undefined : colon;
  }

  private readFurtherObjectives(): void {
    const { lexer, expressions } = this;
    for (let colon = this.nextObjective(); colon !== undefined; colon = this.nextObjective()) {
      const at = lexer.start;
      const name = this.labelText(at, colon);
      this.sections.statementAt = at;
      lexer.seek(colon + 1);
      const further = expressions.builder.addObjective(at, name, readRank(expressions));
      if (this.nextObjective() === undefined) this.readTerms(lexer.firstOnLine, further);
    }
  }

  /** People write `Maximize z = 3 x + 2 y`. */
  private objectiveEquals(): number {
    const { lexer } = this;
    return lexer.kind === NAME
      ? lexer.peek(() => (lexer.next() && lexer.text() === "=" ? lexer.start : ABSENT))
      : ABSENT;
  }

  /** The offset of the colon, where a label starts at the current token. */
  private labelColon(): number | undefined {
    const { lexer, source } = this;
    let colon = lexer.kind === NAME || lexer.kind === NUMBER ? colonAfter(source, lexer.end) : ABSENT;
    if (colon === ABSENT && lexer.firstOnLine) colon = looseLabelColon(source, lexer.start);
    return colon === ABSENT ? undefined : colon;
  }

  private labelEnd(colon: number): number {
    let end = colon;
    while (this.source.bytes[end - 1] <= 32) end--;
    return end;
  }

  private labelText(start: number, colon: number): string {
    const { source } = this;
    if (colon - start > source.limits.nameBytes) throw source.overLimit("nameBytes", start);
    return source.slice(start, this.labelEnd(colon));
  }

  /** Passes a label, and returns the offset of its colon. A row with no name may have the colon alone. */
  private skipLabel(): number | undefined {
    if (this.lexer.skip(COLON) || this.sets.startsHere()) return undefined;
    const colon = this.labelColon();
    if (colon !== undefined) this.lexer.seek(colon + 1);
    return colon;
  }

  private readConstraint(): void {
    const { lexer, rows } = this;
    const at = lexer.start;
    const colon = this.skipLabel();
    rows.label = ABSENT;
    if (this.readSet(at, colon)) return;
    if (colon !== undefined) rows.setLabel(at, this.labelEnd(colon));
    const isBare = lexer.start === at && isRelation(lexer.kind);
    rows.readRelation(this.noRelation);
    if (lexer.kind === ARROW) this.readImplication();
    if (isBare) rows.reviewBareRow(at);
    rows.add(at);
    if (lexer.firstOnLine || lexer.kind === END || lexer.skip(SEMICOLON) || lexer.skip(COMMA)) return;
    if (this.labelColon() === undefined && !this.sections.keyword()) {
      throw this.expressions.expected(`the end of ${rows.subject()}`, this.missingOperator());
    }
  }

  /** Reads a set, if one follows the label that has just been passed. */
  private readSet(at: number, colon: number | undefined): boolean {
    const isSet = this.sets.startsHere();
    if (!isSet && (this.writer !== "xpress" || this.sections.current !== "rows")) return false;
    const name = colon === undefined ? undefined : this.labelText(at, colon);
    if (isSet) this.sets.read(at, name);
    return isSet || readXpressSet(this.expressions, at, name);
  }

  /** Having read `b = 1`, reads the constraint after the arrow. */
  private readImplication(): void {
    const { lexer, rows, source } = this;
    const { builder } = this.expressions;
    const { entries } = builder;
    const first = rows.firstEntry;
    const value = rows.lower;
    if (
      entries.count !== first + 1 ||
      entries.value[first] !== 1 ||
      value !== rows.upper ||
      (value !== 0 && value !== 1)
    ) {
      throw source.error(
        "syntax",
        lexer.start,
        'An indicator constraint starts with "variable = 0 ->" or "variable = 1 ->".',
      );
    }
    builder.indicators.push({
      at: this.sections.statementAt,
      row: builder.rows,
      column: entries.column[first],
      value: value === 1 ? 1 : 0,
    });
    entries.count = first;
    lexer.next();
    rows.readRelation(this.noRelation);
  }

  private readonly noRelation = (): ModelError => {
    const { lexer, rows, source } = this;
    const isOver =
      lexer.kind === END ||
      lexer.kind === SEMICOLON ||
      this.labelColon() !== undefined ||
      this.sections.keyword() !== undefined;
    const error = isOver
      ? source.error(
          lexer.kind === END ? "cut-short" : "syntax",
          lexer.previousEnd,
          `There is no <=, >= or = in ${rows.subject()}${lexer.kind === END ? " before the end of the file" : ""}.`,
          "End it with a relation and a right-hand side.",
        )
      : this.expressions.expected(`+, -, <=, >= or = in ${rows.subject()}`, this.missingOperator());
    this.sections.refuseMisspelt(this.sections.statementAt);
    return error;
  };

  private missingOperator(): string | undefined {
    const { kind } = this.lexer;
    if (kind === OPEN) return "Functions are not supported, and a name cannot hold a blank or a plus sign.";
    if (kind === COMMA) return "To bound several variables at once, as in x, y >= 0, put the line under Bounds.";
    if (kind !== NAME && kind !== NUMBER) return undefined;
    return "A sign may be missing. A name cannot hold a space, a coefficient comes before its variable, and terms must be linear.";
  }

  private readDeclaration(): void {
    const { lexer, declarations } = this;
    const section = this.sections.current;
    if (lexer.firstOnLine && lexer.kind === NAME && this.expressions.findColumn() === ABSENT)
      this.sections.refuseMisspelt();
    const at = lexer.start;
    const hasLabel = section === "sets" || (lexer.kind === NAME && colonAfter(this.source, lexer.end) !== ABSENT);
    const colon = hasLabel ? this.skipLabel() : undefined;
    if (hasLabel && this.readSet(at, colon)) return;
    if (section === "bounds") declarations.readBound();
    else if (section === "sets") throw this.sets.expectedSet();
    else if (hasLabel)
      throw this.source.error("syntax", colon ?? at, 'Expected the name of a variable, but found ":".');
    else declarations.readListed(section);
  }
}
