import { betterThan } from "../context.ts";
import { COMPLETE_SCAN, QUICK_SCAN } from "../neighbourhood.ts";
import { inRounds } from "./kit.ts";

/** A complete scan is slow, so under `auto` it waits until this many rounds have found nothing. */
const AFTER_ROUNDS = 100;

/** Takes the best solution to a point where a complete scan finds no better neighbour. */
export const scan = inRounds("neighbourhood", (kit) => {
  const { store } = kit;
  let scannedAt = Infinity;
  const isDue = (): boolean =>
    store.settings.method === "pivot" || (kit.isImprovable() && kit.idleRounds > AFTER_ROUNDS);
  return {
    share: () => Number(isDue() && (store.best()?.objective ?? Infinity) < scannedAt),
    round() {
      const { neighbourhood } = kit;
      const { objective, values } = store.pool[store.pool.length - 1];
      if (neighbourhood.load(values)) {
        neighbourhood.descend(QUICK_SCAN, "neighbourhood");
        neighbourhood.descend(COMPLETE_SCAN, "neighbourhood");
      }
      if (!kit.stopped()) scannedAt = betterThan(store.best()?.objective ?? objective);
    },
  };
});
