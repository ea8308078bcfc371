import { HOW_TO_LIST, quote, SECOND_OBJECTIVE } from "../errors.ts";
import { ABSENT } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import type { Expressions } from "./expression.ts";
import { keywordAt, misspeltKeyword, type Section } from "./keywords.ts";
import { COLON, COMMA, END, type Lexer, MINUS, NAME, NUMBER, PLUS, POWER, SEMICOLON, SLASH, TIMES } from "./lexer.ts";
import { isRelation } from "./rows.ts";

const LISTS: readonly Section[] = ["general", "binary", "semi", "semiInteger", "free"];

/** Follows the sections of a CPLEX LP file, telling their headers from names that are spelt the same. */
export class Sections {
  /** `minimize` stands for the objective in either sense. */
  current: Section = "minimize";
  /** Where the latest header or statement starts. */
  statementAt = 0;
  private readonly source: Source;
  private readonly lexer: Lexer;
  private readonly expressions: Expressions;

  constructor(expressions: Expressions) {
    this.expressions = expressions;
    this.source = expressions.source;
    this.lexer = expressions.lexer;
  }

  /** The keyword at the current token, unless what stands around it shows that it is a name. */
  keyword(): { section: Section; end: number } | undefined {
    const { lexer, source } = this;
    const keyword = lexer.kind === NAME ? keywordAt(source, lexer.start, lexer.end) : undefined;
    if (!keyword) return undefined;
    const isVariable = keyword.end === lexer.end && this.expressions.findColumn() !== ABSENT;
    const endsObjective = keyword.section === "rows" && this.current === "minimize";
    const [following, alone, last] = lexer.peek(() => {
      lexer.seek(keyword.end);
      const kind = lexer.kind;
      if (kind === COLON && !lexer.firstOnLine) lexer.next();
      return [kind, lexer.firstOnLine || lexer.kind === END, lexer.kind === END] as const;
    });
    if (following === COLON)
      return endsObjective || (alone && !/^(m|rows)/.test(keyword.section)) ? keyword : undefined;
    if (endsObjective) return alone || !isVariable ? keyword : undefined;
    if (isVariable) return this.isKeywordThoughVariable(keyword.section, alone, last, following) ? keyword : undefined;
    const operand = isRelation(following) || [PLUS, MINUS, TIMES, SLASH, POWER, COMMA].includes(following);
    if (alone) return isRelation(following) && keyword.end === lexer.end ? undefined : keyword;
    return operand &&
      !(keyword.section === "bounds" && following === MINUS && this.startsWithNegativeBound(keyword.end))
      ? undefined
      : keyword;
  }

  private startsWithNegativeBound(offset: number): boolean {
    const { lexer } = this;
    return lexer.peek(() => {
      lexer.seek(offset);
      lexer.next();
      return isRelation(lexer.next()) && lexer.next() === NAME;
    });
  }

  /** A variable may be called `bin` or `end`. The word is still a keyword where it stands as keywords do. */
  private isKeywordThoughVariable(section: Section, alone: boolean, last: boolean, following: number): boolean {
    const { lexer, source } = this;
    if (section === "end") return last;
    if (!alone || !lexer.firstOnLine || isRelation(following) || /^(m|rows|free)/.test(section)) return false;
    if (!LISTS.includes(this.current)) return following !== PLUS && following !== MINUS;
    const isIndented = (at: number) => source.bytes[at - 1] === 32 || source.bytes[at - 1] === 9;
    if (isIndented(lexer.start)) return false;
    if (isIndented(this.statementAt)) return true;
    const message = `${quote(lexer.text())} is both a variable and a keyword. Here it is read as the variable.`;
    source.warn("keyword-name", lexer.start, message, "Rename the variable, or indent the names in each list.");
    return false;
  }

  /** Passes a header, if one stands at the current token. */
  enter(): boolean {
    const { lexer, source } = this;
    const keyword = this.keyword();
    if (!keyword) return false;
    const { section, end } = keyword;
    if (section === "minimize" || section === "maximize") throw this.secondObjective();
    if (section === "unsupported") {
      throw source.error(
        "unsupported",
        lexer.start,
        `The section ${quote(source.slice(lexer.start, end))} is not supported.`,
      );
    }
    if (section === "cuts") source.warn("user-cuts", lexer.start, "User cuts are read as ordinary rows.");
    this.current = section === "cuts" ? "rows" : section;
    this.statementAt = lexer.start;
    const isLazy = /^lazy$/i.test(lexer.text());
    lexer.seek(end);
    // Gurobi may add how lazy the rows are.
    if (isLazy && !lexer.firstOnLine && lexer.peek(() => lexer.skip(NUMBER) && lexer.firstOnLine)) lexer.next();
    if (!lexer.firstOnLine && !lexer.skip(COLON)) lexer.skip(SEMICOLON);
    return true;
  }

  secondObjective(): Error {
    return this.source.error("unsupported", this.lexer.start, SECOND_OBJECTIVE, HOW_TO_LIST);
  }

  /** Throws where the rest of a line is nearly a keyword. Read as a name, it would change the model. */
  refuseMisspelt(at = this.lexer.start): void {
    const { source } = this;
    const line = source
      .slice(at, at + 40)
      .split(/[\r\n\\]/)[0]
      .trim();
    const meant = misspeltKeyword(line);
    if (meant)
      throw source.error(
        "syntax",
        at,
        `${quote(line)} is not a section of an LP file.`,
        `Did you mean ${quote(meant)}?`,
      );
  }
}
