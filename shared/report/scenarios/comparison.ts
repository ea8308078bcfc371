// Scenarios side by side: the base model's result, with a short entry for each scenario.
import type { Scenario, Stated } from "../../model/scenarios/scenario.ts";
import type { Result } from "../../solver/index.ts";
import { type Difference, differencesOf } from "../differences.ts";
import { hasSolution } from "../outcome.ts";

/** An entry lists this many changes and moves, and counts the rest. The scenario's own result has every value. */
const LISTED = 5;

/** Two solves of one model can differ by this share, through what the checker's tolerances allow. */
const SAME_OBJECTIVE = 1e-7;

type Figures = Pick<Result, "status" | "stop" | "objective" | "bound" | "gap" | "seconds" | "gbSeconds" | "error">;

/** What came of a scenario. */
export interface ScenarioOutcome extends Figures {
  /** The id of its job, in the service. */
  readonly job?: string;
  /** The variables that moved furthest from the base model's solution, and how many moved. Absent unless both have one. */
  readonly moves?: readonly Difference[];
  readonly moveCount?: number;
  /** The first members of its conflict. */
  readonly conflict?: readonly string[];
  readonly conflictCount?: number;
  /** The first changes of its repair. */
  readonly repair?: NonNullable<Result["repair"]>["changes"];
  readonly repairCount?: number;
}

export interface ScenarioEntry extends ScenarioOutcome {
  readonly scenario: string;
  /** Its first lines in the table, and how many it has. */
  readonly changes: readonly Stated[];
  readonly changeCount: number;
}

export interface Comparison extends Result {
  /** In the table's order. */
  readonly scenarios: readonly ScenarioEntry[];
}

export function isComparison(result: Result): result is Comparison {
  return "scenarios" in result && result.scenarios !== undefined;
}

export function outcomeOf(result: Result, base: Result | undefined): ScenarioOutcome {
  const { status, stop, objective, bound, gap, seconds, gbSeconds, error } = result;
  const distance = ({ from = 0, to = 0 }: Difference) => Math.abs(to - from);
  const moves = base && hasSolution(base) && hasSolution(result) && differencesOf(base.values, result.values);
  const members = result.conflict && [...new Set(result.conflict.members.map(({ text }) => text))];
  const changes = result.repair?.changes;
  return {
    job: result.job?.id,
    ...{ status, stop, objective, bound, gap, seconds, gbSeconds, error },
    ...(moves && { moves: moves.sort((a, b) => distance(b) - distance(a)).slice(0, LISTED), moveCount: moves.length }),
    ...(members && { conflict: members.slice(0, LISTED), conflictCount: members.length }),
    ...(changes && { repair: changes.slice(0, LISTED), repairCount: changes.length }),
  };
}

export function entryOf({ name, stated }: Scenario, outcome: ScenarioOutcome): ScenarioEntry {
  return { scenario: name, ...outcome, changes: stated.slice(0, LISTED), changeCount: stated.length };
}

/** How much higher a scenario's objective is than the base model's. Null unless both have a solution. */
export function changeOf({ objective: from }: Result, { objective: to }: Pick<Result, "objective">): number | null {
  if (from === null || to === null) return null;
  const exact = Number.isInteger(from) && Number.isInteger(to);
  return exact || Math.abs(to - from) > SAME_OBJECTIVE * Math.max(Math.abs(from), Math.abs(to)) ? to - from : 0;
}

export function isGain({ sense }: Result, change: number): boolean {
  return sense === "maximize" ? change > 0 : change < 0;
}

/** The scenarios that have a solution, best first. */
export function ranked({ scenarios, sense }: Comparison): (ScenarioEntry & { objective: number })[] {
  const sign = sense === "maximize" ? -1 : 1;
  return scenarios
    .flatMap(({ objective, ...entry }) => (objective === null ? [] : [{ ...entry, objective }]))
    .sort((a, b) => sign * (a.objective - b.objective));
}
