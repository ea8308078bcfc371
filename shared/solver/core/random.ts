/** A seeded generator (Mulberry32), so that a search can be repeated. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = Math.imul(seed | 0, 0x9e3779b1) ^ Math.floor(seed / 2 ** 32);
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state[0] += 0x6d2b79f5;
    let t = this.state[0];
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, limit). */
  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  /** Shuffles the first `count` items in place. */
  shuffle(items: Int32Array, count: number = items.length): void {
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
