import { MIN_EFFICACY } from "./pool.ts";
import type { Round } from "./round.ts";

/** Offers each column's most violated variable bounds. */
export function separateImpliedBounds(round: Round): void {
  const { vertex, implications, pool, terms } = round;
  const { slack, tightest } = implications;
  for (let end = 0; end < slack.length; end++) {
    if (slack[end] >= -MIN_EFFICACY) continue;
    const k = tightest[end];
    terms.clear();
    terms.add(end >> 1, end & 1 ? 1 : -1);
    terms.add(implications.integer[k], -implications.slope[k]);
    pool.offer(terms, implications.constant[k], vertex);
  }
}
