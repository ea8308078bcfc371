import type { int } from "../../../model/portable.ts";
import { DUAL_TOLERANCE, PIVOT_TOLERANCE } from "../../core/tolerances.ts";
import { FREE, type Tableau } from "./tableau.ts";

/** So many candidates can be taken one by one. */
const FEW = 24;
/** A huge reduced cost swallows the tolerance, and without this its own ratio could fall short of it for ever. */
const PAST_ROUNDING = 1 + 1e-15;
/** A longer step is not worth a pivot below this share of the one at hand. */
const SMALLER_PIVOT = 0.1;

/**
 * Chooses the variable to release (36, 37): the least `|d_j / α_kj|` among those that move the leaving variable the
 * right way. Near ties go to the largest pivot (Harris). A candidate that would meet its own other bound before the
 * leaving variable gets there is flipped to that bound, and the search goes on.
 */
export class RatioTest {
  /** The first `flips` of these change bounds. */
  readonly candidates: Int32Array;
  flips: int = 0;
  /** The size of the chosen entry of the pivot row. */
  pivotSize: number = 0.5;

  private readonly size: Float64Array;
  private readonly slack: Float64Array;
  private count: int = 0;
  private limit: number = 0;
  private passed: int = 0;
  private slope: number = 0;

  constructor(variables: int) {
    this.candidates = new Int32Array(variables + 1);
    this.size = new Float64Array(variables + 1);
    this.slack = new Float64Array(variables + 1);
  }

  /** `excess` is how far the leaving variable lies above its bound, or below if negative. Returns -1 for none. */
  choose(tableau: Tableau, leaving: int, excess: number): int {
    this.collect(tableau, excess > 0 ? 1 : -1, PIVOT_TOLERANCE * tableau.rowFineness(leaving));
    const tolerance = tableau.tolerance(leaving);
    const { candidates, size, slack } = this;
    const { lower, upper } = tableau;
    let slope = Math.abs(excess);
    let passed = 0;
    let chosen = -1;
    let { count, limit } = this;
    for (let round = 0; passed < count; round++) {
      if (round === 2 && count - passed > FEW) {
        this.passed = passed;
        this.slope = slope;
        this.narrow(tableau, limit, tolerance);
        passed = this.passed;
        slope = this.slope;
        count = this.count;
      }
      const groupStart = passed;
      let next = Infinity;
      let best = passed;
      for (let k = passed; k < count; k++) {
        if (slack[k] <= limit * size[k]) {
          slope -= size[k] * (upper[candidates[k]] - lower[candidates[k]]);
          this.swap(k, passed);
          if (size[passed] > size[best]) best = passed;
          passed++;
        } else if (slack[k] + DUAL_TOLERANCE < next * size[k]) next = (slack[k] + DUAL_TOLERANCE) / size[k];
      }
      if (passed > groupStart && (chosen < 0 || size[best] > SMALLER_PIVOT * Math.min(1, size[chosen]))) {
        chosen = best;
        this.flips = groupStart;
      }
      if (slope <= tolerance) break;
      if (next === Infinity) return -1;
      limit = next * PAST_ROUNDING;
    }
    if (chosen < 0) return -1;
    this.pivotSize = size[chosen];
    return candidates[chosen];
  }

  private collect(tableau: Tableau, sign: int, leastPivot: number): void {
    const { candidates, size, slack } = this;
    const { move, reducedCost } = tableau;
    const { variables, entries, count: length } = tableau.pricing;
    let count = 0;
    for (let k = 0; k < length; k++) {
      const variable = variables[k];
      const direction = move[variable];
      const entry = direction === FREE ? Math.abs(entries[k]) : sign * direction * entries[k];
      candidates[count] = variable;
      size[count] = entry;
      count += +(entry > leastPivot);
    }
    let limit = Infinity;
    for (let k = 0; k < count; k++) {
      const direction = move[candidates[k]];
      const room: number = direction === FREE ? 0 : direction * reducedCost[candidates[k]];
      slack[k] = room;
      if (room + DUAL_TOLERANCE < limit * size[k]) limit = (room + DUAL_TOLERANCE) / size[k];
    }
    this.count = count;
    this.limit = Math.max(0, limit);
  }

  /**
   * Of many candidates, passes whole batches that are certain to flip and drops those out of reach, so that few are
   * left to take one by one: first by growing limits, then by halving.
   */
  private narrow(tableau: Tableau, start: number, tolerance: number): void {
    const { size, slack } = this;
    let limit = 4 * start + DUAL_TOLERANCE;
    let bounded = false;
    while (this.count - this.passed > FEW && limit < Infinity) {
      let end = this.passed;
      let slope = this.slope;
      for (let k = end; k < this.count; k++) {
        if (slack[k] > limit * size[k]) continue;
        slope -= size[k] * (tableau.upper[this.candidates[k]] - tableau.lower[this.candidates[k]]);
        this.swap(k, end++);
      }
      if (end === this.count && (bounded || slope > tolerance)) return;
      if (slope > tolerance) {
        this.passed = end;
        this.slope = slope;
      } else {
        this.count = end;
        bounded = true;
      }
      const middle = (this.passed + this.count) >> 1;
      limit = bounded ? (slack[middle] + 0.01 * DUAL_TOLERANCE) / size[middle] : 4 * limit;
      if (bounded && slack[middle] > limit * size[middle]) return;
    }
  }

  private swap(a: int, b: int): void {
    const { candidates, size, slack } = this;
    const candidate = candidates[a];
    const entry = size[a];
    const room = slack[a];
    candidates[a] = candidates[b];
    size[a] = size[b];
    slack[a] = slack[b];
    candidates[b] = candidate;
    size[b] = entry;
    slack[b] = room;
  }
}
