import { fewer, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";

/**
 * Up to `most` items with a score of zero or more, the highest first and equal ones in their own order. Sorts plain numbers,
 * which is many times quicker than sorting with a comparison function. Scores count to about eight digits.
 */
export function orderByScore(scores: Float64Array, count: int, most: int = count): Int32Array {
  let highest: number = 0;
  let size = 0;
  for (let k = 0; k < count; k++) {
    if (scores[k] > highest) highest = scores[k];
    if (scores[k] >= 0) size++;
  }
  const scale = highest > 0 ? 2 ** 28 / highest : 0;
  const keys = new Float64Array(size);
  for (let k = 0, at = 0; k < count; k++) {
    if (scores[k] >= 0) keys[at++] = Math.floor((highest - scores[k]) * scale) * count + k;
  }
  keys.sort();
  charge(Work.Hop, count + size * (32 - Math.clz32(size)));
  const order = new Int32Array(fewer(size, most));
  for (let k = 0; k < order.length; k++) order[k] = (keys[k] - Math.floor(keys[k] / count) * count) as int;
  return order;
}

/** The same for scores that are small whole numbers, in linear time. */
export function orderByCount(scores: Int32Array): Int32Array {
  let highest = 0;
  for (let k = 0; k < scores.length; k++) if (scores[k] > highest) highest = scores[k];
  const place = new Int32Array(highest + 2);
  for (let k = 0; k < scores.length; k++) if (scores[k] >= 0) place[highest + 1 - scores[k]]++;
  for (let rank = 0; rank <= highest; rank++) place[rank + 1] += place[rank];
  const order = new Int32Array(place[highest + 1]);
  for (let k = 0; k < scores.length; k++) if (scores[k] >= 0) order[place[highest - scores[k]]++] = k;
  charge(Work.Hop, 2 * scores.length + highest);
  return order;
}

/** Neighbours are taken in runs of this length, which share the cache, and one run in so many at each sweep. */
const RUN = 4;
const SWEEPS = 31;

/** The numbers below `count`, in an order whose beginning is a fair sample. A search can so tell early if it will pay. */
export function spreadOrder(count: int): Int32Array {
  const order = new Int32Array(count);
  for (let sweep = 0, at = 0; sweep < SWEEPS; sweep++) {
    for (let from = sweep * RUN; from < count; from += SWEEPS * RUN) {
      for (let k = from; k < from + RUN && k < count; k++) order[at++] = k;
    }
  }
  return order;
}
