import type { Box } from "../core/branching-rule.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE, ROUNDING } from "../core/tolerances.ts";

/** A continuous column is narrowed only where it loses this share of its range, and keeps this much of one. */
const LEAST = { shrink: 0.05, range: 1e-3 };

/**
 * Gives `narrow` each bound, numbered as in `Domain`, that the store's cutoff implies within a box, for the solutions
 * in which the `whole` columns are that.
 */
export function propagateObjective(
  store: Store,
  box: Box,
  whole: Uint8Array,
  narrow: (bound: number, value: number) => void,
): void {
  const { cost, columns, offset } = store.problem;
  const { lower, upper } = box;
  const cheapest = (j: number): number => (cost[j] > 0 ? lower[j] : upper[j]);
  let room = store.cutoff() - offset;
  let magnitude = Math.abs(room) + Math.abs(offset);
  if (room === Infinity) return;
  charge(Work.Pass, columns);
  for (let j = 0; j < columns; j++) {
    if (cost[j] === 0) continue;
    room -= cost[j] * cheapest(j);
    magnitude += Math.abs(cost[j] * cheapest(j));
  }
  room = Math.max(0, room) + ROUNDING * magnitude;
  for (let j = 0; j < columns && room < Infinity; j++) {
    if (cost[j] === 0) continue;
    const exact = room / Math.abs(cost[j]);
    const isWhole = whole[j] === 1 && Number.isInteger(cheapest(j));
    const reach = isWhole ? Math.floor(exact + INTEGER_TOLERANCE) : Math.max(exact, LEAST.range);
    if (reach >= (isWhole ? 1 : 1 - LEAST.shrink) * (upper[j] - lower[j])) continue;
    const value = cheapest(j) + Math.sign(cost[j]) * reach;
    narrow(2 * j + Number(cost[j] > 0), value);
  }
}
