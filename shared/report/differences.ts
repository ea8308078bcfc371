// How one result, B, differs from another, A.
import { isApart } from "../model/differences.ts";
import type { Result } from "../solver/index.ts";
import { DIFFERENCE_DIGITS, formatGrouped } from "./numbers.ts";
import { hasSolution } from "./outcome.ts";

export interface Difference {
  readonly name: string;
  /** Undefined where that model has no such variable. */
  readonly from?: number;
  readonly to?: number;
}

/** The variables whose values differ by more than rounding. One that a model lacks counts as zero there. */
export function differencesOf(a: Result["values"], b: Result["values"]): Difference[] {
  const [before, after] = [a, b].map((values) => new Map(Object.entries(values)));
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((name) => ({ name, from: before.get(name), to: after.get(name) }))
    .filter(({ from = 0, to = 0 }) => isApart(from, to));
}

export function describeDifference(a: Result, b: Result): string {
  if (!hasSolution(a)) return hasSolution(b) ? "Only B has a solution." : "Neither has a solution.";
  if (!hasSolution(b)) return "Only A has a solution.";
  const [from, to] = [a.objective ?? 0, b.objective ?? 0];
  if (!isApart(from, to)) return `Both have the objective ${formatGrouped(from)}.`;
  const amount = `${formatGrouped(Math.abs(to - from), DIFFERENCE_DIGITS)} ${to > from ? "higher" : "lower"}`;
  if (a.sense !== b.sense) return `B's objective is ${amount} than A's.`;
  return `B's objective is ${amount} than A's, so ${to > from === (a.sense === "maximize") ? "B" : "A"} is better.`;
}
