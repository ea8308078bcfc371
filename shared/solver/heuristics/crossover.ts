import { largeNeighbourhood } from "./large-neighbourhood.ts";

const SHARE = 0.5;
/** Added to a rating between 0 and 1: what differs is freed before all else, and what is in use sooner than the rest. */
const BONUS = { differs: 2, inUse: 0.5 };

/** Crossover (Rothberg): frees the variables on which the pool's solutions differ, then others at random. */
export const crossover = largeNeighbourhood({
  name: "crossover",
  share: SHARE,
  holdsSupportOnly: false,
  isReady: ({ pool }) => pool.length > 2,
  rate({ pool, problem, settings: { random } }, best, ratings, candidates) {
    const first = pool[random.below(pool.length - 1)].values;
    const second = pool[random.below(pool.length - 1)].values;
    for (let k = 0; k < candidates.length; k++) {
      const j = candidates[k];
      const differs = first[j] !== best[j] || second[j] !== best[j];
      ratings[j] = random.next() + (differs ? BONUS.differs : best[j] > problem.lower[j] ? BONUS.inUse : 0);
    }
  },
});
