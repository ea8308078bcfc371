// Several objectives: those of one priority are blended into a level, and the levels are solved from the highest down.
import { quote } from "./errors.ts";
import { INFINITE } from "./limits.ts";
import type { Model, Objective, Sense } from "./model.ts";

/** Each holds a number for every variable, and each priority takes a search. */
export const MOST_OBJECTIVES = 100;

/** How an objective stands among the others. */
export type Rank = Pick<Objective, "priority" | "weight" | "tolerance" | "absoluteTolerance">;

export const USUAL_RANK: Rank = { priority: 0, weight: 1, tolerance: 0, absoluteTolerance: 0 };

/** The weighted sum of the objectives of one priority, in the model's sense. */
export interface Level extends Pick<Objective, "offset" | "cost" | "tolerance" | "absoluteTolerance"> {
  readonly names: readonly string[];
}

function blend(objectives: readonly Objective[]): Level {
  const cost = new Float64Array(objectives[0].cost.length);
  let offset = 0;
  for (const each of objectives) {
    offset += each.weight * each.offset;
    for (let j = 0; j < cost.length; j++) cost[j] += each.weight * each.cost[j];
  }
  const largest = (field: "tolerance" | "absoluteTolerance") => Math.max(...objectives.map((each) => each[field]));
  const names = objectives.map(({ name }) => name);
  return { names, offset, cost, tolerance: largest("tolerance"), absoluteTolerance: largest("absoluteTolerance") };
}

function prioritiesOf(objectives: readonly Objective[]): number[] {
  return [...new Set(objectives.map(({ priority }) => priority))].sort((a, b) => b - a);
}

/** The highest priority first. */
export function levelsOf(objectives: readonly Objective[]): Level[] {
  return prioritiesOf(objectives).map((level) => blend(objectives.filter(({ priority }) => priority === level)));
}

/** Whether the model's own objective is only the first of several levels. */
export function hasPriorities({ objectives }: Model): boolean {
  return objectives !== undefined && prioritiesOf(objectives).length > 1;
}

/** The objective whose name and sense the model takes: the first of those with the highest priority. */
export function leaderOf<Ranked extends { readonly priority: number }>(objectives: readonly Ranked[]): Ranked {
  return objectives.reduce((leader, each) => (each.priority > leader.priority ? each : leader));
}

/** The fields of a model that follow from its list of objectives. A list of one is an ordinary objective. */
export function fromObjectives(
  objectives: readonly Objective[],
): Pick<Model, "objectiveName" | "offset" | "cost" | "objectives"> {
  const leader = leaderOf(objectives);
  const { offset, cost } = blend(objectives.filter(({ priority }) => priority === leader.priority));
  return { objectiveName: leader.name, offset, cost, ...(objectives.length > 1 && { objectives }) };
}

/** The first thing that leaves a list of objectives without a meaning: which of them has it, and what it is. */
export function faultIn(objectives: readonly Objective[]): { index: number; message: string } | undefined {
  const names = new Set<string>();
  for (const [index, { name, priority, weight, tolerance, absoluteTolerance, offset, cost }] of objectives.entries()) {
    const fault = (what: string) => ({ index, message: `The objective ${quote(name)} ${what}.` });
    const isUsable = (value: number) => Math.abs(value) < INFINITE;
    if (index === MOST_OBJECTIVES) return fault(`is past the limit of ${MOST_OBJECTIVES} objectives`);
    if (names.size === names.add(name).size) return fault("is listed twice");
    if (![priority, tolerance, absoluteTolerance].every(isUsable))
      return fault("needs a finite priority and tolerances");
    if (tolerance < 0 || absoluteTolerance < 0) return fault("has a negative tolerance");
    if (!isUsable(weight * offset) || !cost.every((rate) => isUsable(weight * rate))) {
      return fault("has to be finite (below 1e20 in size) when it is weighted");
    }
  }
  return undefined;
}

/** A model has one sense, so an objective that has the other gets a negative weight. */
export function inOneSense<Stated extends Rank & { readonly sense: Sense }>(
  stated: readonly Stated[],
): { sense: Sense; objectives: Omit<Stated, "sense">[] } {
  const leading = leaderOf(stated).sense;
  const turned = ({ sense, ...rest }: Stated) => ({ ...rest, weight: (sense === leading ? 1 : -1) * rest.weight + 0 });
  return { sense: leading, objectives: stated.map(turned) };
}

export function valueAt({ offset, cost }: Pick<Objective, "offset" | "cost">, values: Float64Array): number {
  return cost.reduce((sum, rate, j) => sum + rate * values[j], offset);
}
