import { QUICK_SCAN } from "../neighbourhood.ts";
import { inRounds } from "./kit.ts";

/** Without convexity: moves some continuous variables of the best solution at random, and descends from there. */
export const restart = inRounds("restart", (kit) => {
  const { pool, integers, problem } = kit.store;
  return {
    share: () => Number(kit.isFresh() && !kit.convex && integers.length < problem.columns && pool.length > 0),
    round() {
      const { neighbourhood } = kit;
      const isShaken = neighbourhood.load(pool[pool.length - 1].values) && neighbourhood.shake();
      if (isShaken) neighbourhood.descend(QUICK_SCAN, "restart");
    },
  };
});
