// Neighbourhoods that free one region of the matrix.
import type { Store } from "../core/store.ts";
import type { Recipe } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { APART, type Guide, guideOf } from "./guide.ts";
import { largeNeighbourhood } from "./large-neighbourhood.ts";
import { rateRegion, type Sampling } from "./region.ts";

const SHARES = { plain: 1, guided: 1.3 };
/** A row's sample is `least` and up to `support` more, or the whole region's size halved up to `halvings` times. */
const SAMPLE = { least: 2, support: 8, halvings: 4 };
/** With more continuous variables than this, their LP is slow enough for a region to hold those outside it too. */
const MANY_CONTINUOUS = 2000;
/** Where the guide agrees, a chance is at most `most`, and is halved by a reduced cost of `halved` times the mean one. */
const AGREEING = { most: 0.5, halved: 0.1 };
/** The mean reduced cost is taken from so many draws, and is never quite zero. */
const MEAN = { draws: 20, least: 1e-9 };

/** The region runs along the variables that are in use. */
function alongSupport({ problem }: Store, best: Float64Array, size: number): Sampling {
  return { size, matters: (j) => best[j] > problem.lower[j], chance: (_, share) => share };
}

/** It runs along those on which the relaxation disagrees. Where they are many, `rins` would free a scattered few. */
function alongGuide(store: Store, best: Float64Array, size: number, candidates: Int32Array): Sampling {
  const { random } = store.settings;
  const { values, reducedCosts } = guideOf(store) as Guide;
  let first: number | undefined;
  let total = 0;
  for (let k = 0; k < candidates.length; k++) {
    const distance = Math.abs(best[candidates[k]] - values[candidates[k]]);
    total += distance;
    if (distance > 0 && random.next() * total < distance) first = candidates[k];
  }
  charge(Work.Pass, candidates.length);
  let mean = MEAN.least;
  for (let k = 0; k < MEAN.draws && candidates.length > 0; k++) {
    mean += Math.abs(reducedCosts[candidates[random.below(candidates.length)]]) / MEAN.draws;
  }
  return {
    size,
    first,
    matters: (j) => Math.abs(values[j] - best[j]) > APART,
    chance: (j, share) => Math.min(AGREEING.most, share) / (1 + Math.abs(reducedCosts[j]) / (AGREEING.halved * mean)),
  };
}

export function locality(holds: "integers" | "support" | "all", kind: keyof typeof SHARES = "plain"): Recipe {
  const holdsSupportOnly = holds === "support";
  const stem = kind === "guided" ? "guided-locality" : "locality";
  return largeNeighbourhood({
    name: holds === "integers" ? stem : `${stem}-${holds}`,
    share: SHARES[kind],
    holdsSupportOnly,
    holdsContinuous: holds === "all",
    isReady: (store) =>
      (holds !== "all" || store.problem.columns - store.integers.length > MANY_CONTINUOUS) &&
      (kind === "plain" || guideOf(store) !== undefined),
    rate(store, best, ratings, candidates, count) {
      const { random } = store.settings;
      const size =
        SAMPLE.least + (holdsSupportOnly ? random.below(SAMPLE.support) : count >> random.below(SAMPLE.halvings));
      const sampling = kind === "guided" ? alongGuide(store, best, size, candidates) : alongSupport(store, best, size);
      rateRegion(store, best, ratings, candidates, count, sampling);
    },
  });
}
