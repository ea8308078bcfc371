// What the heuristics that follow the relaxation have in common.
import type { Box } from "../core/branching-rule.ts";
import type { Random } from "../core/random.ts";
import type { Store } from "../core/store.ts";
import type { Context } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { Holding } from "./local/holding.ts";

/** A rough point with a larger error than this says too little about which variables matter. */
const USABLE_ERROR = 0.03;
/** Values further apart than this differ. */
export const APART = 1e-4;
/** A reduced cost counts for at least `least`, and is scaled by a chance from `chance` up, as a distance is. */
const DEARNESS = { least: 1e-6, chance: 0.3 };
/** A threshold is taken from a sample of so many ratings. */
const SAMPLE = 2000;
/** What rating costs for each integer, in entries. */
const RATING_WORK = 4;

export interface Guide {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** The relaxation's optimum, or until there is one, a point near it. */
export function guideOf({ root, relaxation: { approximate } }: Store): Guide | undefined {
  return root ?? (approximate && approximate.error < USABLE_ERROR ? approximate : undefined);
}

/** The rating that about `count` of the candidates reach. */
export function threshold(ratings: Float64Array, candidates: Int32Array, count: number, random: Random): number {
  const { length } = candidates;
  if (count <= 0 || length === 0) return Infinity;
  // A sample says little of a far end.
  const size = Math.min(length, Math.max(SAMPLE, Math.ceil((SAMPLE * length) / (100 * count))));
  const sample = new Float64Array(size);
  for (let k = 0; k < size; k++) sample[k] = ratings[candidates[size === length ? k : random.below(length)]];
  charge(Work.Pass, 5 * size);
  return sample.sort()[Math.max(0, size - Math.ceil((count * size) / length))];
}

/** How many integers are fractional in the guide. */
export function countDoubts({ integers }: Store, { values }: Guide): number {
  let count = 0;
  for (let k = 0; k < integers.length; k++) {
    const j = integers[k];
    if (Math.abs(values[j] - Math.round(values[j])) > APART) count++;
  }
  charge(Work.Pass, integers.length);
  return count;
}

/** The box that leaves about `count` integers free: the furthest from whole, then those of least reduced cost. */
export function boxAround(context: Context, guide: Guide, count: number): Box {
  const { store, random } = context;
  const { integers, problem } = store;
  const { values, reducedCosts } = guide;
  const ratings = new Float64Array(problem.columns);
  for (let k = 0; k < integers.length; k++) {
    const j = integers[k];
    const distance = Math.abs(values[j] - Math.round(values[j]));
    const size = distance > APART ? distance : -Math.abs(reducedCosts[j]) - DEARNESS.least;
    ratings[j] = size * (DEARNESS.chance + random.next());
  }
  const least = threshold(ratings, integers, count, random);
  const inUse: number[] = [];
  const idle: number[] = [];
  for (let k = 0; k < integers.length; k++) {
    const j = integers[k];
    if (ratings[j] < least) (values[j] > problem.lower[j] + 0.5 ? inUse : idle).push(j);
  }
  charge(Work.Pass, RATING_WORK * integers.length);
  const holding = context.shared(Holding);
  holding.hold(inUse.concat(idle), values);
  return holding.box();
}
