import type { Model } from "../../model/model.ts";
import type { Problem } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { type Member, sideOf } from "./member-lp.ts";

type Described = NonNullable<Result["conflict"]>["members"][number];

/** More terms than this no longer help a reader to recognise a row. */
const TERM_LIMIT = 12;

function leftSide({ columnNames }: Model, { byRow }: Problem, row: number): string {
  const [first, end] = [byRow.start[row], byRow.start[row + 1]];
  let text = first === end ? "0" : "";
  for (let p = first; p < Math.min(end, first + TERM_LIMIT); p++) {
    const size = Math.abs(byRow.value[p]);
    const negative = byRow.value[p] < 0;
    const sign = p > first ? (negative ? " - " : " + ") : negative ? "-" : "";
    text += `${sign}${size === 1 ? "" : `${size} `}${columnNames[byRow.index[p]]}`;
  }
  return end - first > TERM_LIMIT ? `${text} + … (${end - first - TERM_LIMIT} more)` : text;
}

function conditionOf({ indicators, columnNames }: Model, row: number): string {
  const indicator = indicators.find((each) => each.row === row);
  return indicator ? `${columnNames[indicator.column]} = ${indicator.value} -> ` : "";
}

function describe(model: Model, problem: Problem, member: Member): Described {
  const variable = member >> 1;
  const row = variable - problem.columns;
  const side = member & 1 ? "upper" : "lower";
  const value = sideOf(problem, member) + 0;
  const relation = value === sideOf(problem, member ^ 1) ? "=" : member & 1 ? "<=" : ">=";
  const name = row < 0 ? model.columnNames[variable] : model.rowNames[row];
  const stated = row < 0 ? name : `${name}: ${conditionOf(model, row)}${leftSide(model, problem, row)}`;
  const mayBeZero = row < 0 && (member & 1 ? value < 0 : value > 0) && model.semi.includes(variable);
  const text = `${stated} ${relation} ${value}${mayBeZero ? ` or ${name} = 0` : ""}`;
  // JSON has no infinity.
  const finite = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
  return { kind: row < 0 ? "bound" : "row", name, side, value: finite, text };
}

/** The members of a conflict as a modeller would write them, the rows first. */
export function describeMembers(model: Model, problem: Problem, members: readonly Member[]): Described[] {
  const described = members.map((member) => describe(model, problem, member));
  return [...described.filter(({ kind }) => kind === "row"), ...described.filter(({ kind }) => kind === "bound")];
}
