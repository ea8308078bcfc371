// Adaptive large-neighbourhood search (Hendel): each neighbourhood of the best solution is a subsolver.
import type { Box } from "../core/branching-rule.ts";
import { extentOf, now } from "../core/clock.ts";
import type { Store } from "../core/store.ts";
import type { Recipe } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { threshold } from "./guide.ts";
import { searchPart } from "./sub-mip.ts";

/** Says which integer variables a large neighbourhood frees. The rest stay where the best solution has them. */
export interface Neighbourhood {
  readonly name: string;
  readonly share: number;
  /** Whether only the variables off their lower bound are ever held, so that all others can take their place. */
  readonly holdsSupportOnly: boolean;
  /** Whether the continuous variables are held too, but for those that are given a rating. */
  readonly holdsContinuous?: boolean;
  isReady?(store: Store): boolean;
  /** Rates the columns. The `count` of the `candidates` that rate highest are freed. */
  rate(store: Store, best: Float64Array, ratings: Float64Array, candidates: Int32Array, count: number): void;
}

/** A part's work: this many milliseconds, and these shares of the age and of the work since the last gain. */
const PART_TIME = { least: 12, ofAge: 0.008, ofStall: 0.04 };
/** A relaxation younger than this may be about to end, and lead to a far better solution to start from. */
const SLOW_ROOT_MILLISECONDS = 300;
/** It waits for its first turn as if it had had one. That takes longer where continuous variables stay free. */
const ENTRY = { milliseconds: 6, perEntry: 1e-4, perContinuous: 6e-4 };
/** The share of the candidates that is freed. At first it is no more than holds about so many entries. */
const FREED = { first: 0.08, firstEntries: 8000, least: 1e-4, most: 0.95 };
/** Its odds change by a factor of `least`, plus `early` over the root of the number of calls; upwards, to the `rising` power. */
const PACE = { least: 1.1, early: 0.9, rising: 0.8 };
/** For up to `calls` calls, one that has yet to grow to a size that it cannot finish has `times` its share. */
const GROWING = { calls: 8, times: 4 };
/** A part has the root's cuts, and cuts of its own, where those closed this share of the gap. */
const CUTS_PAY = 0.15;
/** What rating costs for each candidate, in entries. */
const RATING_WORK = 3;

function boxOf(store: Store, neighbourhood: Neighbourhood, best: Float64Array, freed: number): Box {
  const { problem, integers } = store;
  const lower = store.lower.slice();
  const upper = store.upper.slice();
  const { holdsSupportOnly } = neighbourhood;
  const open = new Int32Array(integers.length);
  let length = 0;
  for (let k = 0; k < integers.length; k++) {
    const j = integers[k];
    const inside = best[j] >= lower[j] && best[j] <= upper[j] && lower[j] < upper[j];
    if (inside && !(holdsSupportOnly && best[j] === problem.lower[j])) open[length++] = j;
  }
  const candidates = open.subarray(0, length);
  const count = Math.ceil(freed * length);
  const ratings = new Float64Array(problem.columns);
  neighbourhood.rate(store, best, ratings, candidates, count);
  charge(Work.Pass, problem.columns + RATING_WORK * length);
  const least = threshold(ratings, candidates, count, store.settings.random);
  for (let k = 0; k < length; k++) {
    const j = candidates[k];
    if (ratings[j] >= least) continue;
    lower[j] = best[j];
    if (!holdsSupportOnly) upper[j] = best[j];
  }
  for (let j = 0; neighbourhood.holdsContinuous && j < problem.columns; j++) {
    if (problem.integer[j] === 0 && ratings[j] === 0) lower[j] = upper[j] = best[j];
  }
  return { lower, upper };
}

/** Searches a neighbourhood, and keeps it just large enough not to be searched to the end. */
export function largeNeighbourhood(neighbourhood: Neighbourhood): Recipe {
  return (context) => {
    const { store } = context;
    const { name } = neighbourhood;
    let freed = Math.min(FREED.first, FREED.firstEntries / extentOf(store.problem));
    const { problem, integers } = store;
    const continuous = neighbourhood.holdsContinuous ? 0 : 1 - integers.length / (1 + problem.columns);
    let calls = 0;
    let growing = true;
    return {
      name,
      entry: ENTRY.milliseconds + extentOf(problem) * (ENTRY.perEntry + ENTRY.perContinuous * continuous),
      share() {
        if (store.pool.length === 0 || neighbourhood.isReady?.(store) === false) return 0;
        if (store.relaxedAt === Infinity && store.relaxation.milliseconds < SLOW_ROOT_MILLISECONDS) return 0;
        return neighbourhood.share * (growing && store.root ? GROWING.times : 1);
      },
      run() {
        const { root, plainRoot, pool } = store;
        const best = pool[pool.length - 1];
        const box = boxOf(store, neighbourhood, best.values, freed);
        const milliseconds =
          PART_TIME.least + PART_TIME.ofAge * store.age() + PART_TIME.ofStall * (now() - store.lastImproved);
        const cuts =
          !!root &&
          !!plainRoot &&
          root.objective - plainRoot.objective > CUTS_PAY * (best.objective - plainRoot.objective);
        const whole = cuts ? root.problem : problem;
        const complete = searchPart(context, { ...box, problem: whole, foundBy: name, milliseconds, cuts });
        growing &&= complete && calls < GROWING.calls;
        const factor = PACE.least + PACE.early / Math.sqrt(++calls);
        const odds =
          (freed / (1 - freed)) * (complete ? factor ** PACE.rising : store.best() === best ? 1 / factor : 1);
        freed = Math.min(FREED.most, Math.max(FREED.least, odds / (1 + odds)));
      },
    };
  };
}
