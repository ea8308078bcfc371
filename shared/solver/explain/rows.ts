import type { Model } from "../../model/model.ts";
import { activitiesOf } from "../core/problem.ts";
import type { RowResult } from "../core/result.ts";
import { byName } from "../core/result-of.ts";

/** A slack below this, relative to the activity, is rounding error: the row is binding. */
const BINDING = 1e-9;
/** A big M can make up a large activity, so that slack is at most this much, plus this share for the sum's error. */
const MOST_BINDING = { amount: 1e-3, share: 1e-14 };

function isBinding(slack: number, activity: number): boolean {
  const size = Math.max(1, Math.abs(activity));
  return slack <= Math.min(BINDING * size, MOST_BINDING.amount + MOST_BINDING.share * size);
}

/** Each row's activity and slack at a solution, with its dual where those are known. */
export function describeRows(model: Model, values: Float64Array, duals?: Float64Array): Record<string, RowResult> {
  const activities = activitiesOf(model.matrix, model.rowLower.length, values);
  const off = new Set(model.indicators.map(({ row }) => row));
  for (const { row, column, value } of model.indicators) if (values[column] === value) off.delete(row);
  return byName(model.rowNames, (i) => {
    const activity = activities[i];
    const distance = off.has(i) ? Infinity : Math.min(activity - model.rowLower[i], model.rowUpper[i] - activity);
    const slack = distance === Infinity ? null : isBinding(distance, activity) ? 0 : distance;
    return duals ? { activity, slack, dual: duals[i] } : { activity, slack };
  });
}
