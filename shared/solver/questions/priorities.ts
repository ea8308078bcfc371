// Lexicographic optimisation: each level of objectives is solved with those above it held to what they reached.
import { checkSolution } from "../../model/check.ts";
import { quote } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { hasPriorities, type Level, levelsOf, valueAt } from "../../model/objectives.ts";
import { signOf } from "../core/result-of.ts";
import type { MayLoad } from "../lp/highs.ts";
import type { Term } from "../reformulate/terms.ts";
import { Derived } from "./derived.ts";
import type { Desk, Outcome, Request } from "./desk.ts";

/** The share of what is left that a level may take, where others come after it. */
export const LEVEL_SHARE = 0.5;

function hold(derived: Derived, level: Level, values: Float64Array, { sense }: Model): void {
  const reached = valueAt(level, values);
  const room = Math.max(level.tolerance * Math.abs(reached), level.absoluteTolerance);
  const terms = Array.from(level.cost, (cost, j): Term => [j, cost]);
  const side = reached - level.offset;
  if (sense === "minimize") derived.addRow(-Infinity, terms, side + room);
  else derived.addRow(side - room, terms, Infinity);
}

/** Goes on from the outcome of the highest level. It stays `optimal` only if every level is. */
export function* solveLowerLevels(
  model: Model,
  highest: Outcome,
  desk: Desk,
  { budget, found }: Pick<Request, "budget" | "found">,
): MayLoad<Outcome> {
  if (!highest.best || highest.status === "unbounded" || !hasPriorities(model)) return highest;
  const levels = levelsOf(model.objectives ?? []);
  const derived = new Derived({ ...model, objectives: undefined });
  let { values } = highest.best;
  let { limit } = highest;
  let proved = highest.status === "optimal";
  for (let k = 1; k < levels.length; k++) {
    const { names, offset, cost } = levels[k];
    hold(derived, levels[k - 1], values, model);
    const request = { budget, share: k + 1 < levels.length ? LEVEL_SHARE : 1, start: values, found };
    const outcome = yield* desk.solve("priorities", { ...derived.build(), offset, cost }, request);
    const { status, best } = outcome;
    limit ??= outcome.limit;
    values = best?.values ?? values;
    proved &&= status === "optimal";
    if (status !== "unbounded") continue;
    const message = `The objective ${names.map(quote).join(" with ")} can improve without limit, so it and any below it were left aside.`;
    desk.warn({ message, hint: "A bound or a row may be missing." });
    break;
  }
  const best = { objective: signOf(model) * checkSolution(model, values).objective, values };
  return { status: proved ? "optimal" : "feasible", best, bound: highest.bound, met: [], limit };
}

/** Solves a model by all its objectives. */
export function* optimise(purpose: string, model: Model, desk: Desk, request: Request): MayLoad<Outcome> {
  if (!hasPriorities(model)) return yield* desk.solve(purpose, model, request);
  const { share = 1 } = request;
  const budget = request.budget.share(share);
  const highest = yield* desk.solve(purpose, model, { ...request, share: share * LEVEL_SHARE });
  return yield* solveLowerLevels(model, highest, desk, { budget, found: request.found });
}
