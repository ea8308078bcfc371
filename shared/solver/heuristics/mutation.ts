import type { Recipe } from "../core/subsolver.ts";
import { largeNeighbourhood } from "./large-neighbourhood.ts";

const SHARE = 0.6;

/** Mutation (Rothberg): frees variables at random. */
export function mutation(holdsSupportOnly: boolean): Recipe {
  return largeNeighbourhood({
    name: holdsSupportOnly ? "mutation-support" : "mutation",
    share: SHARE,
    holdsSupportOnly,
    rate({ settings: { random } }, _, ratings, candidates) {
      for (let k = 0; k < candidates.length; k++) ratings[candidates[k]] = random.next();
    },
  });
}
