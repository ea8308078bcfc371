/** A smaller cut into a value would make its rate all rounding error. */
const LEAST_DISTANCE = 1e-4;

/** What the objective has lost for each unit by which a bound cut into a value. Bounds are numbered as in `Domain`. */
export class Pseudocosts {
  readonly count: Int32Array;
  private readonly sum: Float64Array;
  private readonly deadEnds: Int32Array;
  private total = 1e-9;
  private records = 1;

  constructor(columns: number) {
    this.count = new Int32Array(2 * columns);
    this.sum = new Float64Array(2 * columns);
    this.deadEnds = new Int32Array(2 * columns);
  }

  /** Those of a reduced problem, given each of its columns' number here. */
  carriedTo(columns: Int32Array): Pseudocosts {
    const carried = new Pseudocosts(columns.length);
    for (let bound = 0; bound < carried.count.length; bound++) {
      const old = 2 * columns[bound >> 1] + (bound & 1);
      // As one record, so that trials soon outweigh it.
      if (this.count[old] > 0) carried.record(bound, this.rate(old), 1);
    }
    return carried;
  }

  record(bound: number, loss: number, distance: number): void {
    if (!Number.isFinite(loss)) return;
    const rate = Math.max(0, loss) / Math.max(distance, LEAST_DISTANCE);
    this.sum[bound] += rate;
    this.count[bound]++;
    this.total += rate;
    this.records++;
  }

  recordDeadEnd(bound: number): void {
    this.deadEnds[bound]++;
  }

  mean(): number {
    return this.total / this.records;
  }

  rate(bound: number): number {
    return this.count[bound] === 0 ? this.mean() : this.sum[bound] / this.count[bound];
  }

  /** The share of the bound's trials that were dead ends at once. */
  failure(bound: number): number {
    return this.deadEnds[bound] / (1 + this.deadEnds[bound] + this.count[bound]);
  }
}
