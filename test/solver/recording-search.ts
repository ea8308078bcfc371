import { now, setClock } from "../../shared/solver/core/clock.ts";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { improves, Store } from "../../shared/solver/core/store.ts";
import { perform, useHighs } from "../../shared/solver/lp/highs.ts";
import { Scheduler } from "../../shared/solver/portfolio/scheduler.ts";
import { integerize, portfolio, relax } from "../../shared/solver/portfolio/stages.ts";

export function isFeasible({ byRow, lower, upper, integer, rowLower, rowUpper }, values) {
  const within = (x, low, high) =>
    x >= low - 1e-6 * Math.max(1, Math.abs(low)) && x <= high + 1e-6 * Math.max(1, Math.abs(high));
  return (
    values.every((x, j) => within(x, lower[j], upper[j]) && (!integer[j] || Math.abs(x - Math.round(x)) <= 1e-6)) &&
    rowLower.every((low, i) => {
      let activity = 0;
      for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) activity += byRow.value[p] * values[byRow.index[p]];
      return within(activity, low, rowUpper[i]);
    })
  );
}

/**
 * A store that records what it is told, with nothing behind it to repair or withhold that. `judge` gives a point's
 * objective, or Infinity to refuse it. The store stops only after `units` of work, or `first`.
 */
export function recordingStore(problem, options = {}) {
  const { method = "auto", seed = 0, units = 60, gap = 0, first = false, nonlinear } = options;
  const { judge = (values) => (isFeasible(problem, values) ? objectiveOf(problem, values) : Infinity) } = options;
  const counts = { lpIterations: 0, pivots: 0, steps: 0 };
  const run = { solutions: [], bound: -Infinity, refused: 0, counts, best: () => run.solutions.at(-1) };
  setClock(0);
  const open = () => {
    let taken: object | undefined;
    const settings = { method, gap, seed, worker: 0, counts, random: new Random(seed) };
    return new Store({ problem, nonlinear }, settings, {
      submit(values, foundBy) {
        const objective = judge(values);
        if (objective === Infinity) return void run.refused++;
        if (improves(objective, run.best())) run.solutions.push({ objective, values: values.slice(), foundBy });
        return objective;
      },
      take() {
        const fresh = run.best() === taken ? undefined : run.best();
        taken = run.best();
        return fresh;
      },
      raiseBound(bound) {
        if (bound < Infinity) run.bound = Math.max(run.bound, bound);
      },
      walked: options.walked,
      stopped: () => now() > 1000 * units || (first && run.solutions.length > 0),
    });
  };
  return { run, store: open(), open };
}

/** Runs both stages, with a copy of what passes between them, as between two functions. */
export async function runStages(problem, options = {}) {
  const { run, store, open } = recordingStore(problem, options);
  const extras = { record() {} };
  if (options.nonlinear) await perform(useHighs());
  const handover = await perform(relax(store, extras));
  const second = store.stopped() ? store : open();
  const goesOn = store.stopped() || (await perform(integerize(second, structuredClone(handover), extras)));
  const ending = second.ending ?? (goesOn ? "stopped" : "local-optimum");
  return { run, ending, objective: run.best()?.objective ?? Infinity };
}

/** A scheduler of the given subsolvers alone. */
export function searchWith(store, lineUp) {
  return new Scheduler(store, lineUp, portfolio);
}
