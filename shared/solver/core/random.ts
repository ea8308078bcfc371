import { type int, toInt } from "../../model/portable.ts";

const WORD: number = 4294967296;

/** A seeded generator (Mulberry32), so that a search can be repeated. */
export class Random {
  private state: int;

  constructor(seed: number) {
    this.state = Math.imul(toInt(seed), 0x9e3779b1) ^ toInt(Math.floor(seed / WORD));
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = this.state;
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    t ^= t >>> 14;
    const high: number = t >>> 1;
    return (2 * high + (t & 1)) / WORD;
  }

  /** A whole number in [0, limit). */
  below(limit: int): int {
    return toInt(this.next() * limit);
  }

  /** Shuffles the first `count` items in place. */
  shuffle(items: Int32Array, count: int = items.length): void {
    for (let i = count - 1; i > 0; i--) {
      const k = this.below(i + 1);
      const item = items[i];
      items[i] = items[k];
      items[k] = item;
    }
  }
}

/** Apart by this much, so that one job's workers do not repeat those of a job with the next seed. */
const WORKER_STRIDE = 7919;

/** Each of a job's workers makes other choices, and so does each invocation that carries on from `milliseconds`. */
export function randomOf(seed: number, worker: number, milliseconds: number): Random {
  return new Random(seed + WORKER_STRIDE * (worker + WORKER_STRIDE * Math.floor(milliseconds / 1000)));
}
