import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";

/**
 * The items with a score of zero or more, the highest first and equal ones in their own order. Sorts plain numbers,
 * which is many times quicker than sorting with a comparison function. Scores count to about eight digits.
 */
export function orderByScore(scores: Float64Array, count: int): Int32Array {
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
  charge(Work.Pass, count + size * (32 - Math.clz32(size)));
  const order = new Int32Array(size);
  for (let k = 0; k < size; k++) order[k] = (keys[k] - Math.floor(keys[k] / count) * count) as int;
  return order;
}
