// Special ordered sets in a CPLEX LP file: under their own header, or among the rows, where SCIP and JuMP put them.
import type { SetDraft } from "../builder.ts";
import { quote } from "../errors.ts";
import type { Model } from "../model.ts";
import { ABSENT } from "../text/names.ts";
import type { Expressions } from "./expression.ts";
import { COLON, COMMA, END, MINUS, NAME, NUMBER, PLUS, SEMICOLON } from "./lexer.ts";
import { isRelation } from "./rows.ts";
import type { Sections } from "./sections.ts";
import { colonAfter } from "./text.ts";

const LOWER_S = 115;

export class Sets {
  private readonly expressions: Expressions;
  private readonly sections: Sections;
  /** Members that nothing had named before. */
  private readonly newMembers: { column: number; at: number }[] = [];

  constructor(expressions: Expressions, sections: Sections) {
    this.expressions = expressions;
    this.sections = sections;
  }

  /** Whether `S1::` or the like stands at the current token. */
  startsHere(): boolean {
    const { lexer, source } = this.expressions;
    if (lexer.kind !== NAME || (source.bytes[lexer.start] | 32) !== LOWER_S) return false;
    const colon = colonAfter(source, lexer.end);
    return colon !== ABSENT && colonAfter(source, colon + 1) !== ABSENT;
  }

  /** Reads `S1:: x:1 y:2`. Members that have no weights stand in the order written. */
  read(at: number, name: string | undefined): void {
    const { expressions } = this;
    const { lexer, builder } = expressions;
    const type = /^S(?:OS)?([12])$/i.exec(lexer.text())?.[1];
    if (!type) throw expressions.expected("S1 or S2", "Only special ordered sets of type 1 and 2 are supported.");
    lexer.next();
    if (!lexer.skip(COLON) || !lexer.skip(COLON)) throw expressions.expected('"::"');
    const members: SetDraft["members"] = [];
    builder.sets.push({ at, name: name ?? `sos${builder.sets.length + 1}`, type: type === "1" ? 1 : 2, members });
    const weighted = this.hasColon() || (lexer.firstOnLine && this.sections.current === "sets");
    while (lexer.kind === NAME && (weighted ? this.isWeightedMember() : this.isBareMember())) {
      const memberAt = lexer.start;
      const known = builder.columns;
      const column = expressions.column();
      if (column === known) this.newMembers.push({ column, at: memberAt });
      lexer.next();
      if (weighted) lexer.next();
      const weight = weighted ? builder.finite(memberAt, expressions.signedNumber("a weight")) : members.length + 1;
      members.push({ column, weight });
      lexer.skip(COMMA);
    }
    if (lexer.firstOnLine || lexer.kind === END || lexer.kind === SEMICOLON) return;
    if (!this.hasColon() && !this.sections.keyword()) throw this.expectedSet();
  }

  expectedSet(): Error {
    return this.expressions.expected('a set such as "name: S1:: x:1 y:2"', "Each member needs a colon and a weight.");
  }

  /** Warns of members that are probably slips. */
  review({ matrix: { start }, columnNames }: Model): void {
    for (const { column, at } of this.newMembers) {
      if (start[column + 1] > start[column]) continue;
      const message = `${quote(columnNames[column])} is in a set, but appears in neither the objective nor any constraint.`;
      this.expressions.source.warn("unused", at, message);
    }
  }

  private hasColon(): boolean {
    const { lexer, source } = this.expressions;
    return lexer.kind === NAME && colonAfter(source, lexer.end) !== ABSENT;
  }

  /** `c: 3` is a member, unless terms or a relation follow and make it the start of a row. */
  private isWeightedMember(): boolean {
    const { lexer } = this.expressions;
    if (!this.hasColon()) return false;
    const isVariable = this.expressions.findColumn() !== ABSENT;
    const mayStartRow = lexer.firstOnLine && this.sections.current !== "sets";
    return lexer.peek(() => {
      lexer.next();
      if (lexer.next() === MINUS || lexer.is(PLUS)) lexer.next();
      if (!lexer.is(NUMBER)) return false;
      const following = lexer.next();
      if (!mayStartRow || [END, COMMA, SEMICOLON].includes(following) || this.hasColon()) return true;
      if (!lexer.firstOnLine) return this.sections.keyword() !== undefined;
      return isVariable || !(isRelation(following) || following === PLUS || following === MINUS);
    });
  }

  /** A further line belongs to the set where it holds nothing but names. */
  private isBareMember(): boolean {
    const { lexer } = this.expressions;
    if (this.hasColon() || this.sections.keyword()) return false;
    if (!lexer.firstOnLine) return true;
    return lexer.peek(() => {
      while ((lexer.next() === NAME || lexer.is(COMMA)) && !lexer.firstOnLine);
      return lexer.is(END) || (lexer.firstOnLine && lexer.is(NAME));
    });
  }
}
