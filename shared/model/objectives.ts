// Several objectives: those of one priority are blended into a level, and the levels are solved from the highest down.
import type { Model, Objective } from "./model.ts";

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

export function valueAt({ offset, cost }: Pick<Objective, "offset" | "cost">, values: Float64Array): number {
  return cost.reduce((sum, rate, j) => sum + rate * values[j], offset);
}
