import type { Problem } from "../core/problem.ts";
import { createHighsModel, type Highs, HighsCallback, HighsStatus } from "../lp/highs.ts";
import { finenessOf } from "../lp/simplex/fineness.ts";
import type { Context } from "./context.ts";

export interface HighsRun {
  readonly gap: number;
  readonly seed: number;
  /** Called whenever HiGHS looks up from its work, which cannot be paused: the other strategies' turns go here. */
  readonly pause: () => void;
}

/** With a big M past 1e8, HiGHS's fixed tolerances make it discard branches that hold better solutions. */
const LEAST_FINENESS = 1e-5;

export function suitsHighs(problem: Problem): boolean {
  return finenessOf(problem).every((fineness) => fineness >= LEAST_FINENESS);
}

/**
 * HiGHS's branch-and-cut on the whole problem, given our best solution as it improves. Its presolve calls a few
 * feasible models infeasible, so that verdict counts only once HiGHS has reached it without.
 */
export function searchWithHighs(highs: Highs, context: Context, run: HighsRun, presolve = true): void {
  const { gap, seed, pause } = run;
  const { problem, aim, integers } = context;
  const model = createHighsModel(highs, problem, "integer");
  let given = aim.best();
  const offer = (values: Float64Array): void => {
    const point = values.slice();
    for (const j of integers) point[j] = Math.round(point[j]);
    if (aim.offer(point, "highs")) given = aim.best();
  };
  try {
    const cutoff = aim.cutoff();
    model.options.set({
      mip_rel_gap: 0.99 * gap,
      random_seed: seed % 2 ** 31,
      mip_heuristic_run_feasibility_jump: false,
      presolve: presolve ? "choose" : "off",
    });
    if (given)
      model.options.set({
        objective_bound: cutoff,
        mip_heuristic_effort: 0.01,
        mip_heuristic_run_rens: false,
        mip_heuristic_run_rins: false,
        mip_heuristic_run_root_reduced_cost: false,
      });
    const { modelStatus } = model.run({
      [HighsCallback.improvingSolution]: ({ data }) => {
        if (data.mip_solution) offer(data.mip_solution);
      },
      [HighsCallback.userSolution]: (event) => {
        const best = aim.best();
        if (best && best !== given) event.setSolution(best.values);
        given = best;
      },
      [HighsCallback.mipInterrupt]: (event) => {
        const bound = event.data.mip_dual_bound;
        if (bound !== undefined && Number.isFinite(bound)) context.raiseBound(bound);
        pause();
        if (context.ending || aim.stopped()) event.interrupt();
      },
    });
    aim.work.lpIterations += Math.max(0, Number(model.info.get("simplex_iteration_count")));
    if (modelStatus === HighsStatus.infeasible) {
      if (presolve && cutoff === Infinity) searchWithHighs(highs, context, run, false);
      else context.exhaust();
    }
    if (modelStatus !== HighsStatus.optimal) return;
    offer(model.getSolution().colValue);
    // HiGHS's proof is about its own solution, and counts only as far as we hold one as good.
    if (model.getObjectiveValue() > aim.cutoff()) context.exhaust();
    else aim.raiseBound(Number(model.info.get("mip_dual_bound")));
  } finally {
    model.dispose();
  }
}
