// The numbers of a solution file. CBC lists a point whatever the outcome, and its callers fail without one.
import type { Model } from "../../shared/model/model.ts";
import { Sums } from "../../shared/model/sums.ts";
import { parseOptions, type Result, startSolve } from "../../shared/solver/index.ts";
import { elasticOf, hasSpecialConstraints, relaxationOf, widenedTo, withIntegersAt } from "./variants.ts";

/** The most for the LPs that only fill in the file, since the verdict waits for them. */
const EXTRA_MILLISECONDS = 5000;

export interface Point {
  readonly values: Float64Array;
  /** Absent where they are not known. */
  readonly prices?: { readonly duals: Float64Array; readonly reducedCosts: Float64Array };
}

/** Ends the work on a point. `deadline` is on the clock of `performance.now()`. */
interface Allowance {
  readonly deadline: number;
  readonly signal: AbortSignal;
}

export function activitiesAt({ matrix, rowLower }: Model, values: Float64Array): Float64Array {
  const sums = new Sums(rowLower.length).addProduct(matrix, values);
  return rowLower.map((_, i) => sums.total(i));
}

function solutionOf({ columnNames, rowNames }: Model, { values, rows, reducedCosts }: Result): Point {
  return {
    values: Float64Array.from(columnNames, (name) => values[name]),
    prices: rows &&
      reducedCosts && {
        duals: Float64Array.from(rowNames, (name) => rows[name].dual ?? 0),
        reducedCosts: Float64Array.from(columnNames, (name) => reducedCosts[name]),
      },
  };
}

/** Nothing, unless the optimum is reached in time. A failure here must not cost the user the verdict. */
async function optimumOf(model: Model, { deadline, signal }: Allowance): Promise<Point | undefined> {
  const timeLimit = (deadline - performance.now()) / 1000;
  if (timeLimit <= 0 || signal.aborted) return undefined;
  const task = { name: model.name, model, options: parseOptions({ timeLimit }) };
  const result = await startSolve(task, { signal }).done.catch(() => undefined);
  return result?.status === "optimal" ? solutionOf(model, result) : undefined;
}

/** A point of the relaxation that misses the rows by the least in sum, and is the best that misses them in that way. */
async function nearestPoint(model: Model, allowance: Allowance): Promise<Point | undefined> {
  const relaxation = relaxationOf(model);
  const least = (await optimumOf(elasticOf(relaxation), allowance))?.values.slice(0, model.cost.length);
  if (!least) return undefined;
  const best = await optimumOf(widenedTo(relaxation, activitiesAt(model, least)), allowance);
  return { values: best?.values ?? least };
}

/** A search that was ended from outside gives no duals, so the LP that they belong to is solved here. */
async function priced(model: Model, point: Point, allowance: Allowance): Promise<Point> {
  if (point.prices || hasSpecialConstraints(model) || !model.integer.includes(1)) return point;
  const vertex = await optimumOf(withIntegersAt(model, point.values), allowance);
  return vertex?.prices ? vertex : point;
}

/** The result's solution. Without one, the nearest point of an infeasible model, or else zero within the bounds. */
export async function pointOf(model: Model, result: Result, { deadline, signal }: Allowance): Promise<Point> {
  const allowance = { deadline: Math.min(deadline, performance.now() + EXTRA_MILLISECONDS), signal };
  if (result.objective !== null) return priced(model, solutionOf(model, result), allowance);
  const nearest = result.status === "infeasible" ? await nearestPoint(model, allowance) : undefined;
  return nearest ?? { values: model.lower.map((lower, j) => Math.min(Math.max(0, lower), model.upper[j])) };
}
