import type { Root } from "../core/findings.ts";
import type { Recipe } from "../core/subsolver.ts";
import { largeNeighbourhood } from "./large-neighbourhood.ts";

const SHARES = { all: 1.5, support: 0.7 };
/** How often it goes by the root with cuts, and not the plain one. */
const CUT_ROOT = 0.7;
/** Values further apart than this disagree. */
const APART = 1e-4;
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
    isReady: ({ root }) => root !== undefined,
    rate({ root, plainRoot, settings: { random } }, best, ratings, candidates) {
      const { values, reducedCosts } = (random.next() < CUT_ROOT ? root : plainRoot) as Root;
      const sum = candidates.reduce((total, j) => total + Math.abs(reducedCosts[j]), 0);
      const blur = DEARNESS.blur * ((random.next() * sum) / candidates.length + TINY);
      for (const j of candidates) {
        const distance = Math.min(1, Math.abs(values[j] - best[j]));
        const dearness = (Math.abs(reducedCosts[j]) + blur) * (best[j] > 0 ? DEARNESS.inUse : 1);
        ratings[j] = distance > APART ? distance + random.next() : -dearness * (DEARNESS.least + random.next());
      }
    },
  });
}
