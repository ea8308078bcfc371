import type { Recipe } from "../core/subsolver.ts";
import { APART, type Guide, guideOf } from "./guide.ts";
import { largeNeighbourhood } from "./large-neighbourhood.ts";

const SHARES = { all: 1.5, support: 0.7 };
/** How often it goes by the root with cuts, and not the plain one. */
const CUT_ROOT = 0.7;
/** How often it goes by a point from further down, where there is one. */
const LEAD = 0.4;
/** A reduced cost is raised by up to `blur` of the mean one, and then scaled by a chance from `least` up, or `inUse`. */
const DEARNESS = { blur: 0.3, least: 0.1, inUse: 0.3 };
/** Lets chance order the variables where no reduced cost does. */
const TINY = 1e-9;

/**
 * Relaxation-induced neighbourhood search (Danna, Rothberg and Le Pape): frees the variables on which the relaxation
 * disagrees with the best solution, then those of least reduced cost.
 */
export function rins(holdsSupportOnly: boolean): Recipe {
  return largeNeighbourhood({
    name: holdsSupportOnly ? "rins-support" : "rins",
    share: holdsSupportOnly ? SHARES.support : SHARES.all,
    holdsSupportOnly,
    isReady: (store) => guideOf(store) !== undefined,
    rate(store, best, ratings, candidates) {
      const { random } = store.settings;
      const guide = (random.next() > CUT_ROOT && store.plainRoot) || (guideOf(store) as Guide);
      const values = (random.next() < LEAD && store.leads[random.below(store.leads.length)]) || guide.values;
      const { reducedCosts } = guide;
      let sum = 0;
      for (let k = 0; k < candidates.length; k++) sum += Math.abs(reducedCosts[candidates[k]]);
      const blur = DEARNESS.blur * ((random.next() * sum) / candidates.length + TINY);
      for (let k = 0; k < candidates.length; k++) {
        const j = candidates[k];
        const distance = Math.min(1, Math.abs(values[j] - best[j]));
        const dearness = (Math.abs(reducedCosts[j]) + blur) * (best[j] > 0 ? DEARNESS.inUse : 1);
        ratings[j] = distance > APART ? distance + random.next() : -dearness * (DEARNESS.least + random.next());
      }
    },
  });
}
