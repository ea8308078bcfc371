// HiGHS's branch-and-cut on the whole problem, for the proof. Its presolve is off, since that loses optima.
import { now } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import { type Context, NARROW_GAP, type Subsolver } from "../core/subsolver.ts";
import { chargeHighs, HighsCallback, type HighsModel, HighsStatus, withHighsModel } from "../lp/highs.ts";
import { finenessOf } from "../lp/simplex/fineness.ts";

/** With a big M past 1e8, HiGHS's fixed tolerances make it discard branches that hold better solutions. */
const LEAST_FINENESS = 1e-5;
/** It drops coefficients from 1e-9 down and refuses them from 1e15 up, so nothing near either is given to it. */
const SIZES = { least: 1e-7, most: 1e12 };
/**
 * It joins in every fourth worker, once the search is `wait` milliseconds old. Its root cannot be paused, so that age
 * must also cover `timesRoot` times what our root LP took, and the time to read the matrix.
 */
const START = { everyWorker: 4, wait: 2200, timesRoot: 8, nonzerosPerMillisecond: 50 };
/** It stays out while our own tree should end within so many ages. */
const OWN_TREE_AGES = 2;
/** Beyond this relative gap a proof is unlikely to come soon. */
const WIDE_GAP = 0.05;
/** Our search is paying until this share of it has passed without a gain, and has stalled from the second. */
const PAYING = 0.2;
const STALLED = 0.4;
/** With a wide gap or no solution it waits until this age, since it seldom finds one before our heuristics do. */
const LATE_MILLISECONDS = 15_000;
/** The other subsolvers' shares add up to about 12. */
const SHARES = { paying: 2, wideGap: 5, middling: 10, narrowGap: 30 };
/** It stops at this share of our gap, so that its proof is within ours. */
const GAP_USED = 0.99;
/** Its share of heuristics, where it has our solutions. */
const HEURISTIC_EFFORT = 0.01;
/** What a node, and any other look up from its work, costs beyond the iterations that it reports. */
const ITERATIONS_PER = { node: 15, look: 3 };

export function suitsHighs(problem: Problem): boolean {
  const { byRow, cost, lower, upper, rowLower, rowUpper } = problem;
  const isModest = (number: number): boolean => Math.abs(number) <= SIZES.most || !Number.isFinite(number);
  return (
    [byRow.value, cost, lower, upper, rowLower, rowUpper].every((numbers) => numbers.every(isModest)) &&
    byRow.value.subarray(0, byRow.start[problem.rows]).every((entry) => Math.abs(entry) >= SIZES.least) &&
    finenessOf(problem).every((fineness) => fineness >= LEAST_FINENESS)
  );
}

/** The share of the search so far that has passed without a better solution. */
function quietShare(store: Store): number {
  return (now() - store.lastImproved) / store.age();
}

function isWanted(store: Store): boolean {
  const age = store.age();
  const needed =
    START.timesRoot * store.relaxation.milliseconds + store.problem.byRow.index.length / START.nonzerosPerMillisecond;
  if (!store.root || age < Math.max(START.wait, needed) || store.proof.remaining < OWN_TREE_AGES * age) return false;
  const gap = store.gap();
  return gap < NARROW_GAP || (quietShare(store) > STALLED && (gap < WIDE_GAP || age > LATE_MILLISECONDS));
}

/** Searches until the store stops, given our best solution as it improves. `look` is called whenever HiGHS looks up. */
export function searchWithHighs(model: HighsModel, store: Store, look: () => void): void {
  const { problem, integers } = store;
  const { gap, seed, worker, counts } = store.settings;
  let given = store.best();
  let iterations = 0;
  const offer = (values: Float64Array): void => {
    const point = values.slice();
    for (const j of integers) point[j] = Math.round(point[j]);
    if (store.offer(point, "highs")) given = store.best();
  };
  model.options.set({
    mip_rel_gap: GAP_USED * gap,
    random_seed: (seed + worker) % 2 ** 31,
    mip_heuristic_run_feasibility_jump: false,
    mip_heuristic_run_rens: false,
    mip_heuristic_run_rins: false,
    mip_heuristic_run_root_reduced_cost: false,
    ...(given && { objective_bound: store.cutoff(), mip_heuristic_effort: HEURISTIC_EFFORT }),
  });
  const { modelStatus } = model.run({
    [HighsCallback.improvingSolution]: ({ data }) => {
      if (data.mip_solution) offer(data.mip_solution);
    },
    [HighsCallback.userSolution]: (event) => {
      const best = store.best();
      if (best && best !== given) event.setSolution(best.values);
      given = best;
    },
    [HighsCallback.mipInterrupt]: (event) => {
      const { mip_dual_bound: bound, mip_total_lp_iterations: done = 0, mip_node_count: nodes = 0 } = event.data;
      const total = Number(done) + ITERATIONS_PER.node * Number(nodes);
      chargeHighs(problem, Math.max(0, total - iterations) + ITERATIONS_PER.look);
      iterations = Math.max(iterations, total);
      if (bound !== undefined && Number.isFinite(bound)) store.raiseBound(bound);
      look();
      if (store.stopped()) event.interrupt();
    },
  });
  counts.lpIterations += Math.max(0, Number(model.info.get("simplex_iteration_count")));
  if (modelStatus === HighsStatus.infeasible) store.raiseBound(Infinity);
  if (modelStatus !== HighsStatus.optimal) return;
  offer(model.getSolution().colValue);
  store.raiseBound(Number(model.info.get("mip_dual_bound")));
}

/** It cannot return before its end, so the others have their turns inside its callbacks. */
export function highsSearch(context: Context): Subsolver {
  const { store } = context;
  const { proof, settings } = store;
  let tried = settings.worker % START.everyWorker !== 0 || store.rules.length > 0;
  return {
    name: "highs",
    needsHighs: true,
    share() {
      if (!proof.hasRival && (tried || !isWanted(store))) return 0;
      const gap = store.gap();
      if (gap <= NARROW_GAP) return SHARES.narrowGap;
      if (quietShare(store) < PAYING) return SHARES.paying;
      return gap > WIDE_GAP ? SHARES.wideGap : SHARES.middling;
    },
    run() {
      tried = true;
      if (!suitsHighs(store.problem)) return;
      // A fault in another's turn must not pass for one of HiGHS's own.
      const faults: unknown[] = [];
      const look = (): void => {
        try {
          if (now() > context.until) context.pause();
        } catch (fault) {
          throw faults.push(fault);
        }
      };
      proof.hasRival = true;
      withHighsModel(store.problem, "integer", (model) => searchWithHighs(model, store, look));
      proof.hasRival = false;
      if (faults.length > 0) throw faults[0];
    },
  };
}
