// The questions that follow a search, in their order and with their shares of the limits.
import { isLinear, type Model } from "../../model/model.ts";
import { hasPriorities } from "../../model/objectives.ts";
import { now } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { MayLoad } from "../lp/highs.ts";
import { findAlternatives } from "./alternatives.ts";
import type { Budget, Desk, Outcome } from "./desk.ts";
import { findIntegerConflict } from "./integer-conflict.ts";
import { LEVEL_SHARE, solveLowerLevels } from "./priorities.ts";
import { findRanges } from "./ranging.ts";
import { repair } from "./repair.ts";

/** The most of what is left that goes to what comes before each of these. */
const SHARE_BEFORE = { alternatives: 0.5, ranging: 0.9, conflict: 0.8 };
/** A conflict in whole numbers is an extra, unless a repair is wanted too. It may take the larger of these. */
const CONFLICT = { alone: { milliseconds: 1000, ofSearch: 0.25 }, withRepair: { milliseconds: 10_000, ofSearch: 1 } };

function wantsAlternatives({ integer }: Model, { solutions = 1 }: Options): boolean {
  return solutions > 1 && integer.includes(1);
}

/** The share of the limits after which a search that has a solution makes way for the questions. */
export function searchShare(model: Model, options: Options): number {
  return (
    (hasPriorities(model) ? LEVEL_SHARE : 1) *
    (wantsAlternatives(model, options) ? SHARE_BEFORE.alternatives : 1) *
    (options.ranging && model.integer.includes(1) ? SHARE_BEFORE.ranging : 1)
  );
}

/** Whether a conflict only names its cause. */
export function lacksMembers(conflict: Result["conflict"]): conflict is NonNullable<Result["conflict"]> {
  return conflict !== undefined && conflict.cause !== "linear" && conflict.members.length === 0;
}

/** `kept` is there where a repair is wanted. */
export function* askOfInfeasible(
  model: Model,
  { conflict, kept }: { conflict: Result["conflict"]; kept?: Uint8Array },
  desk: Desk,
  budget: Budget,
): MayLoad<void> {
  const { milliseconds, ofSearch } = kept ? CONFLICT.withRepair : CONFLICT.alone;
  const searched = now();
  const allowed = Math.max(milliseconds, ofSearch * searched);
  if (kept) yield* repair(model, kept, desk, budget.share(lacksMembers(conflict) ? SHARE_BEFORE.conflict : 1));
  if (lacksMembers(conflict)) yield* findIntegerConflict(model, { ...conflict, searched }, desk, budget.upTo(allowed));
}

function* settlePriorities(model: Model, searched: Outcome, desk: Desk, budget: Budget): MayLoad<Outcome> {
  const found = (values: Float64Array) => desk.tell({ priorities: { values, stop: "running" } });
  const outcome = yield* solveLowerLevels(model, searched, desk, { budget, found });
  if (!outcome.best) return outcome;
  const limit = outcome.limit === "stopped" ? "time-limit" : outcome.limit;
  const stop = outcome.status === "optimal" ? "proved" : desk.options.first ? "first" : (limit ?? "local-optimum");
  desk.tell({ priorities: { values: outcome.best.values, stop } });
  return outcome;
}

function range(model: Model, best: Solution, desk: Desk, budget: Budget): void {
  const hasDuals = isLinear(model) && !hasPriorities(model);
  const began = now();
  const ranges = hasDuals && findRanges(model, best.values, budget.over);
  desk.account("ranging", began);
  if (ranges) desk.tell({ ranges });
  else if (!hasDuals)
    desk.warn({ message: "There are no ranges for a nonlinear objective, or for several priorities." });
  else if (budget.over()) desk.warn({ message: "There was no time for the ranges.", hint: "Raise the limit." });
  else desk.warn({ message: "There are no ranges, since the solution is not optimal for its integers." });
}

export function* askOfSolution(model: Model, searched: Outcome, desk: Desk, budget: Budget): MayLoad<void> {
  const { solutions = 1, ranging } = desk.options;
  const several = wantsAlternatives(model, desk.options);
  const outcome = hasPriorities(model)
    ? yield* settlePriorities(model, searched, desk, budget.share(several ? SHARE_BEFORE.alternatives : 1))
    : searched;
  let { best } = outcome;
  if (!best) return;
  if (several) {
    best = yield* findAlternatives(model, { ...outcome, best }, desk, budget.share(ranging ? SHARE_BEFORE.ranging : 1));
  } else if (solutions > 1) desk.warn({ message: "The model has no integers in which solutions could differ." });
  if (ranging) range(model, best, desk, budget);
}
