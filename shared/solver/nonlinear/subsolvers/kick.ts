import type { Solution } from "../../core/findings.ts";
import { betterThan } from "../context.ts";
import { QUICK_SCAN } from "../neighbourhood.ts";
import { inRounds } from "./kit.ts";

const SHARE = 3;
/** A kick is of 1 to this many moves. */
const MOVES = 6;
/** After this many kicks that do not better the solution they start from, they go on from the next one they reach. */
const PATIENCE = 30;

/** Iterated local search: a few moves at random, then down to a local optimum. */
export const kick = inRounds("kick", (kit) => {
  /** Where the kicks start from, and the best solution when they last looked. */
  let current: Solution | undefined;
  let known: Solution | undefined;
  let idle = 0;
  return {
    share: () => (kit.isImprovable() ? SHARE : 0),
    round() {
      const { neighbourhood, store, random } = kit;
      if (store.best() !== known) current = known = store.best();
      if (!current || !neighbourhood.load(current.values)) return;
      neighbourhood.kick(1 + random.below(MOVES));
      const reached = neighbourhood.descend(QUICK_SCAN, "kick");
      if (reached.objective < betterThan(current.objective) || ++idle > PATIENCE) {
        current = reached;
        idle = 0;
      }
    },
  };
});
