import type { Warning } from "../errors.ts";
import type { Model } from "../model.ts";

/** One number of a model, with a new value. */
export interface Change {
  readonly array: "lower" | "upper" | "rowLower" | "rowUpper" | "cost";
  readonly index: number;
  readonly value: number;
}

/** A line of the table, for showing. A missing bound is null. */
export interface Stated {
  readonly name: string;
  readonly field: "lower" | "upper" | "rhs" | "cost";
  readonly from: number | null;
  readonly to: number | null;
}

export interface Scenario {
  readonly name: string;
  readonly changes: readonly Change[];
  readonly stated: readonly Stated[];
  /** Its first line that cannot be used. The place is in the table. */
  readonly error?: Warning & { readonly code: string };
}

/** The model with the scenario's changes. What does not change is shared with it. */
export function applyScenario(model: Model, { changes }: Pick<Scenario, "changes">): Model {
  const copies: Partial<Record<Change["array"], Float64Array>> = {};
  for (const { array, index, value } of changes) {
    const copy = copies[array] ?? model[array].slice();
    copy[index] = value;
    copies[array] = copy;
  }
  return { ...model, ...copies };
}
