import type { Model } from "../../model/model.ts";
import type { Result } from "./result.ts";

/** The state of a job of which nothing is known yet. */
export function emptyResult(name: string): Result {
  return {
    version: 1,
    model: name,
    status: "no-solution",
    stop: "running",
    sense: null,
    objective: null,
    bound: null,
    gap: null,
    seconds: 0,
    values: {},
    incumbents: [],
    bounds: [],
    work: { lpIterations: 0, pivots: 0, steps: 0, units: 0 },
    warnings: [],
  };
}

export function errorResult(name: string, status: "invalid" | "failed", error: NonNullable<Result["error"]>): Result {
  return { ...emptyResult(name), status, stop: "error", error };
}

/** An object with an entry for each name, even for `__proto__`. */
export function byName<T>(names: readonly string[], entry: (index: number) => T): Record<string, T> {
  const record: Record<string, T> = Object.create(null);
  for (let k = 0; k < names.length; k++) record[names[k]] = entry(k);
  return Object.setPrototypeOf(record, Object.prototype);
}

/** A result's values in the order of the model's columns, unless one is missing. */
export function valuesOf(result: Result, model: Model): Float64Array | undefined {
  if (result.objective === null) return undefined;
  const values = Float64Array.from(model.columnNames, (name) => result.values[name]);
  return values.every(Number.isFinite) ? values : undefined;
}

export function sizeOf(model: Model): NonNullable<Result["size"]> {
  const variables = model.cost.length;
  let integers = 0;
  for (let j = 0; j < variables; j++) integers += model.integer[j];
  return { variables, integers, rows: model.rowLower.length, nonzeros: model.matrix.start[variables] };
}

/** The factor between the model's objective and the solver's, which is always minimised. */
export function signOf(model: Model): 1 | -1 {
  return model.sense === "maximize" ? -1 : 1;
}

/** What it takes to name and write out one value, row or reduced cost of a result. */
const MILLISECONDS_PER_NAME = { value: 0.0025, row: 0.0025, reducedCost: 0.0015 };
/** The most of a time limit that is kept for the whole result, and for its values where they alone need more. */
const WRITING_SHARE = { whole: 0.1, values: 0.5 };

/** What writing a result with its rows and reduced costs takes. It matters from some 100,000 names. */
export function fullWritingMilliseconds({ cost, rowLower }: Model): number {
  const { value, row, reducedCost } = MILLISECONDS_PER_NAME;
  return (value + reducedCost) * cost.length + row * rowLower.length;
}

/** How much of a time limit to keep for writing the result. */
export function writingMilliseconds(model: Model, timeLimit: number): number {
  const values = Math.min(1000 * timeLimit * WRITING_SHARE.values, MILLISECONDS_PER_NAME.value * model.cost.length);
  return Math.max(values, Math.min(1000 * timeLimit * WRITING_SHARE.whole, fullWritingMilliseconds(model)));
}

/** The result of a solve that has thrown. */
export function failedResult(name: string, error: unknown): Result {
  return errorResult(name, "failed", {
    code: "internal",
    message: error instanceof Error ? error.message : String(error),
  });
}
