// The least change of sides and bounds that makes a model feasible, and then the best plan under it.
import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import type { MayLoad } from "../lp/highs.ts";
import type { Repair } from "./answers.ts";
import type { Budget, Desk } from "./desk.ts";
import { Elastic } from "./elastic.ts";
import { optimise } from "./priorities.ts";
import { type Move, withMoves } from "./sides.ts";

/** The search for the least change leaves the rest of the budget to the plan. */
const CHANGE_SHARE = 0.7;

const NONE_EXISTS = "No repair exists: what has to stay as it is cannot hold by itself.";
const NONE_FOUND = "No repair was found within the limit, though one may exist.";

export function* repair(model: Model, kept: Uint8Array, desk: Desk, budget: Budget): MayLoad<void> {
  const elastic = new Elastic(model, kept);
  let told: Repair | undefined;
  function tell(moves: readonly Move[], values: Float64Array, proved: boolean, status: Repair["status"]): void {
    if (moves.length === 0 || !checkSolution(withMoves(model, moves), values).feasible) return;
    told = { moves, values, proved, status };
    desk.tell({ repair: told });
  }
  const own = (values: Float64Array) => values.slice(0, model.cost.length);
  const found = (values: Float64Array) => tell(elastic.movesFor(values), own(values), false, "feasible");

  // With `first`, a start would be the answer.
  const start = desk.options.first ? undefined : elastic.start();
  const least = yield* desk.solve("repair", elastic.model, { budget, share: CHANGE_SHARE, start, found });
  if (least.best) {
    const moves = elastic.movesFor(least.best.values);
    const proved = least.status === "optimal";
    const planned = (values: Float64Array) => tell(moves, values, proved, "feasible");
    const fitting = own(least.best.values);
    planned(fitting);
    const { status, best } = yield* optimise("repair", withMoves(model, moves), desk, {
      budget,
      start: fitting,
      found: planned,
    });
    tell(moves, best?.values ?? fitting, proved, status === "optimal" || status === "unbounded" ? status : "feasible");
  }
  if (told) return;
  if (least.status !== "infeasible") desk.warn({ message: NONE_FOUND, hint: "Raise the limit, or keep less." });
  else desk.warn({ message: NONE_EXISTS, hint: "Keep less. Integrality, sets and the bounds of binaries never move." });
}
