// A repair, alternatives and ranges in plain words, for the terminal and the report alike.
import type { Result } from "../solver/index.ts";
import { formatCount, formatDifference, formatGrouped, formatNumber, withRest } from "./numbers.ts";

type Repair = NonNullable<Result["repair"]>;
type Alternative = NonNullable<Result["alternatives"]>[number];

/** A headline names no more objectives than this. */
export const MOST_NAMED = 3;
/** The ends of a range carry more rounding noise than values do. */
const RANGE_DIGITS = 7;

/** "cost 120, hours 8 and risk 3", or the one objective's value. */
export function describeObjectives({ objective, objectives }: Pick<Result, "objective" | "objectives">): string {
  if (!objectives) return `objective ${formatGrouped(objective)}`;
  const named = objectives.slice(0, MOST_NAMED).map(({ name, value }) => `${name} ${formatGrouped(value)}`);
  const last = objectives.length > MOST_NAMED ? formatCount(objectives.length - MOST_NAMED, "other") : named.pop();
  return `${named.join(", ")} and ${last}`;
}

export function describeRepair({ changes, proved }: Repair): string {
  const these = changes.length === 1 ? "This change makes" : `These ${formatCount(changes.length)} changes make`;
  return `${these} the model feasible. ${proved ? "No smaller repair does." : "A smaller repair may exist."}`;
}

/** "Raise the upper side of room from 27 to 35", in parts. */
export function describeChange({ kind, name, side, from, to }: Repair["changes"][number]) {
  // A change may be too small for the usual digits.
  const format = formatNumber(from) === formatNumber(to) ? String : formatGrouped;
  const what = `${side} ${kind === "row" ? "side" : "bound"}`;
  return { verb: to > from ? "Raise" : "Lower", what, name, from: format(from), to: format(to) };
}

/** "raise room from 27 to 35", and then "(its upper side)". */
export function changeInWords(change: Repair["changes"][number]): [string, string] {
  const { verb, what, name, from, to } = describeChange(change);
  return [`${verb.toLowerCase()} ${name} from ${from} to ${to}`, `(its ${what})`];
}

export function describeRepairedPlan(repair: Repair): string {
  const has = describeObjectives(repair);
  if (repair.status === "optimal") return `The best plan then has ${has}.`;
  if (repair.status === "feasible") return `The best plan found then has ${has}. A better one may exist.`;
  return `The objective can then improve without limit. One plan has ${has}.`;
}

export function describeAlternatives(alternatives: readonly Alternative[]): string {
  const proved = alternatives.filter((plan) => plan.proved).length;
  const differ = "Each differs from the others in its integers.";
  if (proved === alternatives.length) return `${differ} No other solution is better than these.`;
  return `${differ} Their order is ${proved === 0 ? "not proved" : `proved only up to plan ${proved + 1}`}: better ones may exist.`;
}

/** The headings and the cells of each alternative's figures, but for what it changes. */
export function alternativeFigures({ objective, objectives, alternatives = [] }: Result) {
  const difference = (plan: Alternative) =>
    formatDifference(formatNumber(plan.objective) === formatNumber(objective) ? 0 : plan.objective - (objective ?? 0));
  const cells = (plan: Alternative) =>
    plan.objectives?.map(({ value }) => formatGrouped(value)) ?? [formatGrouped(plan.objective), difference(plan)];
  return { headings: objectives?.map(({ name }) => name), rows: alternatives.map(cells) };
}

/** Up to so many of an alternative's changes, with those between whole numbers first: they are the decisions. */
export function describeChanges({ changes }: Alternative, most: number): string[] {
  const isSwitch = ({ from, to }: (typeof changes)[number]) => from + to === 1 && from * to === 0;
  const rank = (change: (typeof changes)[number]) =>
    isSwitch(change) ? 0 : Number.isInteger(change.from) && Number.isInteger(change.to) ? 1 : 2;
  const shown = changes
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, most)
    .map(({ name, from, to }) => `${name} ${formatNumber(from, RANGE_DIGITS)} → ${formatNumber(to, RANGE_DIGITS)}`);
  return withRest(shown, changes.length);
}

export const RANGE_MEANINGS = {
  costs: "While one cost moves within its range, and the integers stay as they are, the plan stays the best.",
  sides: "While one side moves within its range, and the integers stay as they are, its dual holds.",
};

/** Each cost's name, value and ends, and each side's with its dual. Those that bind come first. */
export function rangeRows({ ranging, rows = {} }: Result): Record<"costs" | "sides", string[][]> {
  const figures = ({ value, lower, upper }: { value: number; lower: number | null; upper: number | null }) =>
    [value, lower ?? -Infinity, upper ?? Infinity].map((number) => formatNumber(number, RANGE_DIGITS));
  const dualOf = (name: string) => rows[name]?.dual ?? 0;
  const sides = Object.entries(ranging?.sides ?? {}).sort(([a], [b]) => Math.abs(dualOf(b)) - Math.abs(dualOf(a)));
  return {
    costs: Object.entries(ranging?.costs ?? {}).map(([name, range]) => [name, ...figures(range)]),
    sides: sides.map(([name, range]) => [name, ...figures(range), formatNumber(dualOf(name), RANGE_DIGITS)]),
  };
}
