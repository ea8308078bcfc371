import type { int } from "../../model/portable.ts";
import type { Knapsack } from "./knapsack.ts";
import { AT_BOUND } from "./vertex.ts";

/** A cover must exceed the capacity by this much, relative to the capacity and at least absolutely. */
const MIN_EXCESS = 1e-5;

/** Covers are sought among at most this many binaries that are off zero. */
const MAX_CANDIDATES = 200;

/** Finds a lifted cover cut of a knapsack whose integers are all binary. */
export class Coverer {
  private readonly knapsack: Knapsack;
  /** The candidates, of which the first `size` are the cover. */
  private readonly items: Int32Array = new Int32Array(MAX_CANDIDATES);
  private size: int = 0;
  private readonly keys: Float64Array = new Float64Array(MAX_CANDIDATES);
  /** `sums[h]` is the total of the `h` largest weights that lifting counts. */
  private readonly sums: Float64Array = new Float64Array(MAX_CANDIDATES + 1);

  constructor(knapsack: Knapsack) {
    this.knapsack = knapsack;
  }

  /** Leaves the knapsack with all its weights positive. */
  separate(): void {
    const { knapsack } = this;
    for (let k = 0; k < knapsack.count; k++) if (knapsack.range[k] !== 1) return;
    for (let k = 0; k < knapsack.count; k++) if (knapsack.weight[k] < 0) knapsack.flip(k);
    const excess = this.findCover();
    if (excess === 0) return;
    knapsack.gateTrial.fill(0, 0, knapsack.gatedCount);
    for (let k = 0; k < this.size; k++) this.insert(k, this.items[k], knapsack.weight[this.items[k]]);
    if (knapsack.continuousSquares === 0) this.liftPure(excess);
    else this.liftMixed(excess);
  }

  /** Puts an item among the first `count`, which are in order of descending key. */
  private insert(count: int, item: int, key: number): void {
    const { items, keys } = this;
    let at = count;
    for (; at > 0 && keys[at - 1] < key; at--) {
      items[at] = items[at - 1];
      keys[at] = keys[at - 1];
    }
    items[at] = item;
    keys[at] = key;
  }

  /** Takes the binaries at 1, then those that load the knapsack most, until it overflows. Returns by how much, or 0. */
  private findCover(): number {
    const { weight, value, count, capacity } = this.knapsack;
    const margin = MIN_EXCESS * Math.max(1, capacity);
    if (capacity <= margin) return 0;
    let candidates = 0;
    for (let k = 0; k < count; k++) {
      if (value[k] <= AT_BOUND) continue;
      if (candidates === MAX_CANDIDATES) return 0;
      this.insert(candidates++, k, value[k] >= 1 - AT_BOUND ? Infinity : value[k] * weight[k]);
    }
    let excess = -capacity;
    for (this.size = 0; this.size < candidates && excess <= margin; this.size++)
      excess += weight[this.items[this.size]];
    return excess > margin ? excess : 0;
  }

  /** Letchford and Souli's lifting: the cover's weights are capped at the level where they just fill the knapsack. */
  private liftPure(excess: number): void {
    const { weight, trial, count, capacity } = this.knapsack;
    const { keys, sums, size } = this;
    let level = keys[0];
    let left = excess;
    let capped = 1;
    for (; capped < size && capped * (level - keys[capped]) < left; capped++) {
      left -= capped * (level - keys[capped]);
      level = keys[capped];
    }
    level -= left / capped;
    for (let h = 0; h < size; h++) sums[h + 1] = sums[h] + Math.min(level, keys[h]);
    const tolerance = (MIN_EXCESS / MAX_CANDIDATES) * Math.max(1, capacity);
    for (let k = 0; k < count; k++) {
      let h = 0;
      while (h < size && weight[k] > sums[h + 1] + tolerance) h++;
      trial[k] = h;
    }
    for (let h = 0; h < size; h++) trial[this.items[h]] = Math.max(1, trial[this.items[h]]);
    this.knapsack.propose(size - 1, 0);
  }

  /** Marchand and Wolsey's lifting for a knapsack with a continuous part. It gives the lifted flow covers. */
  private liftMixed(excess: number): void {
    const { weight, trial, count } = this.knapsack;
    const { keys, sums, size } = this;
    let large = 0;
    for (; large < size && keys[large] > excess; large++) sums[large + 1] = sums[large] + keys[large];
    if (large === 0) return;
    for (let k = 0; k < count; k++) {
      let h = 1;
      while (h < large && weight[k] > sums[h]) h++;
      trial[k] = (h - 1) * excess + Math.max(0, weight[k] - sums[h] + excess);
    }
    let side = -excess;
    for (let h = 0; h < size; h++) {
      trial[this.items[h]] = Math.min(keys[h], excess);
      side += trial[this.items[h]];
    }
    this.knapsack.propose(side, 1);
  }
}
