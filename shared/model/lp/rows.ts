// Relations between sums, and the rows that they become, in both LP languages.
import { quote } from "../errors.ts";
import type { Model } from "../model.ts";
import { ABSENT, NameTable } from "../text/names.ts";
import { didYouMean } from "../text/suggest.ts";
import { fillNames } from "../text/unique.ts";
import type { Expressions } from "./expression.ts";
import { EQUAL, GREATER, type Language, LESS } from "./lexer.ts";

export function isRelation(kind: number): boolean {
  return kind >= LESS && kind <= EQUAL;
}

/** The relation that holds with its sides exchanged. */
export function reversed(relation: number): number {
  return relation === EQUAL ? EQUAL : LESS + GREATER - relation;
}

export class Rows {
  /** The last relation read is `lower ≤ terms ≤ upper`, with its terms from `firstEntry` on. */
  lower = -Infinity;
  upper = Infinity;
  /** Which sides it stated, since an infinite side can be stated too. */
  hasLower = false;
  hasUpper = false;
  firstEntry = 0;
  /** Where the terms of its right-hand side start among the entries. */
  firstRightEntry = 0;
  /** The label of the row being read, or `ABSENT`. */
  label = ABSENT;
  readonly labels: NameTable;
  /** For each label, the first row that bore it. */
  readonly rowOfLabel: number[] = [];
  private readonly labelOfRow: number[] = [];
  private readonly expressions: Expressions;
  /** Variables first met on a right-hand side, where a mistyped number looks like one. */
  private readonly metOnTheRight: { column: number; at: number }[] = [];
  private firstStrict = ABSENT;

  /** Whether a line that starts with a relation can be a row of its own, with neither a name nor terms. */
  private readonly hasBareRows: boolean;

  constructor(expressions: Expressions, language: Language) {
    this.expressions = expressions;
    this.hasBareRows = language === "cplex";
    this.labels = new NameTable(expressions.source);
    expressions.subject = () => this.subject();
  }

  subject(): string {
    return this.label === ABSENT ? "the constraint" : `the constraint ${quote(this.labels.name(this.label))}`;
  }

  setLabel(start: number, end: number): void {
    this.label = this.labels.find(start, end);
    if (this.label === ABSENT) this.label = this.labels.add(start, end);
  }

  /** Reads `sum <= sum` or `number <= sum <= number`. Calls `noRelation` for the error where none follows the sum. */
  readRelation(noRelation: () => Error): void {
    const { expressions } = this;
    const { lexer, builder } = expressions;
    const { entries } = builder;
    this.firstEntry = entries.count;
    this.lower = -Infinity;
    this.upper = Infinity;
    this.hasLower = this.hasUpper = false;
    const left = isRelation(lexer.kind) && (this.hasBareRows || this.label !== ABSENT) ? 0 : expressions.sum("left");
    if (!isRelation(lexer.kind)) throw noRelation();
    const relation = this.readOperator();
    const middle = entries.count;
    const known = builder.columns;
    this.firstRightEntry = middle;
    const right = expressions.sum("right");
    const startsWithSide = middle === this.firstEntry && entries.count > middle;
    const isOver = this.hasBareRows && lexer.firstOnLine && !startsWithSide;
    if (isRelation(lexer.kind) && !isOver) this.readThirdPart(relation, left, right);
    else if (startsWithSide) this.bound(reversed(relation), left - right);
    else {
      for (let p = middle; p < entries.count; p++) entries.value[p] = -entries.value[p];
      this.bound(relation, right - left);
      if (builder.columns > known) this.metOnTheRight.push({ column: known, at: builder.columnAt[known] });
    }
  }

  /** Makes a row of the last relation. */
  add(at: number): number {
    const { builder, source } = this.expressions;
    const row = builder.addRow(at, this.lower, this.upper);
    this.labelOfRow.push(this.label);
    if (this.label === this.rowOfLabel.length) this.rowOfLabel.push(row);
    else if (this.label !== ABSENT) {
      const message = `Two constraints are named ${quote(this.labels.name(this.label))}. Both are kept, and this one is numbered.`;
      source.warn("same-label", at, message);
    }
    return row;
  }

  /** Warns where a row with neither a name nor terms could be meant as the missing side of the row before it. */
  reviewBareRow(at: number): void {
    const { builder, source } = this.expressions;
    const { entries, rowLower, rowUpper } = builder;
    const before = builder.rows - 1;
    if (this.firstEntry === 0 || entries.row[this.firstEntry - 1] !== before) return;
    if ((this.hasLower && rowLower[before] > -Infinity) || (this.hasUpper && rowUpper[before] < Infinity)) return;
    const hint = "To give the constraint before it two sides, write number <= expression <= number.";
    source.warn("bare-row", at, "This line is read as a constraint of its own, with nothing on its left.", hint);
  }

  /** Builds the model, and warns of names that are probably slips. */
  finish(declaredOnly: readonly { column: number; at: number }[]): Model {
    const { builder, source, columnNames } = this.expressions;
    const labels = this.labels.names();
    const rowNames =
      labels.length === builder.rows
        ? labels
        : fillNames(
            this.labelOfRow.map((label) => labels[label]),
            "R",
          );
    const model = builder.finish(columnNames.names(), rowNames);
    const names = model.columnNames;
    const { start } = model.matrix;
    const special = new Set([
      ...model.sets.flatMap((set) => set.columns),
      ...model.indicators.map(({ column }) => column),
    ]);
    const hasCost = (column: number) => (model.objectives ?? [model]).some(({ cost }) => cost[column] !== 0);
    const isIdle = (column: number, uses: number) =>
      start[column + 1] - start[column] === uses && !hasCost(column) && !special.has(column);
    const warn = (kind: string, at: number, column: number, message: string) =>
      source.warn(
        kind,
        at,
        `${quote(names[column])} ${message}`,
        source.shows(kind) ? didYouMean(names[column], names) : undefined,
      );
    for (const { column, at } of declaredOnly) {
      if (isIdle(column, 0))
        warn("unused", at, column, "is declared, but appears in neither the objective nor any constraint.");
    }
    for (const { column, at } of this.metOnTheRight) {
      if (builder.columnAt[column] !== at || model.integer[column]) continue;
      if (/^S[12]$/.test(names[column])) {
        const message = `${quote(names[column])} is read as a variable. To Xpress it marks a special ordered set.`;
        source.warn("set-mark", at, message, "For a set, use an SOS section.");
        continue;
      }
      if (!isIdle(column, 1)) continue;
      warn(
        "lone",
        at,
        column,
        "appears only on this right-hand side. It is read as a variable, which can take any value from 0 up.",
      );
    }
    this.warnOfExponents();
    if (this.firstStrict !== ABSENT && model.integer.includes(1)) {
      const message = "< and > are read as <= and >=, for integer variables too.";
      source.warn("strict", this.firstStrict, message, "For an integer below 5, write <= 4.");
    }
    return model;
  }

  readOperator(): number {
    const { lexer } = this.expressions;
    const kind = lexer.kind;
    if (lexer.end - lexer.start === 1 && kind !== EQUAL && this.firstStrict === ABSENT) this.firstStrict = lexer.start;
    lexer.next();
    return kind;
  }

  /** `2e1` is twenty, even in a model with a variable `e1`. */
  private warnOfExponents(): void {
    const { constants, source, columnNames } = this.expressions;
    for (let k = 0; k < constants.length; k += 2) {
      const [start, end] = [constants[k], constants[k + 1]];
      let letter = start;
      while (letter < end && source.bytes[letter] < 65) letter++;
      if (letter === end || columnNames.find(letter, end) === ABSENT) continue;
      const text = source.slice(start, end);
      const hint = `For a multiple of ${quote(source.slice(letter, end))}, put a blank before the name.`;
      source.warn("exponent", start, `${quote(text)} is read as the number ${Number(text)}.`, hint);
    }
  }

  private readThirdPart(relation: number, left: number, middle: number): void {
    const { expressions } = this;
    const { lexer, builder, source } = expressions;
    const at = lexer.start;
    const count = builder.entries.count;
    const second = this.readOperator();
    const startsWithTerms = this.firstRightEntry > this.firstEntry;
    this.firstRightEntry = count;
    const right = expressions.sum("right");
    if (startsWithTerms || builder.entries.count > count || second !== relation || second === EQUAL) {
      const hint =
        "A two-sided constraint is number <= expression <= number. Check where the constraint before it ends.";
      throw source.error("syntax", at, `There is a second relation in ${this.subject()}.`, hint);
    }
    this.bound(reversed(relation), left - middle);
    this.bound(second, right - middle);
  }

  private bound(relation: number, value: number): void {
    if (relation !== LESS) {
      this.lower = value;
      this.hasLower = true;
    }
    if (relation !== GREATER) {
      this.upper = value;
      this.hasUpper = true;
    }
  }
}
