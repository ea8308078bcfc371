import { fewer, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { orderByScore } from "../presolve/order.ts";
import { FEASIBLE } from "../presolve/tolerances.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Vertex } from "./vertex.ts";

/** A cut must lie this far beyond the vertex, by Euclidean distance. */
export const MIN_EFFICACY = 1e-4;

/** The largest coefficient of a cut is at most this many times the smallest. Smaller ones give way to bounds. */
const MAX_DYNAMISM = 1e6;

/** A coefficient this small beside the largest is a tableau row's rounding error, and needs no bound to be dropped. */
export const NEGLIGIBLE = 1e-12;

/** The side of a cut that is not all whole numbers is loosened by this, relative to its size, against rounding error. */
const SAFETY = 1e-9;

/** A cut of whole numbers up to this size is left unscaled, so that its own slack is whole for later cuts. */
const MAX_WHOLE = 200;

/** Of two cuts whose cosine is above `ALIKE`, a round takes only the better. While it has `FEW`, the limit is the wider. */
const ALIKE = 0.7;
const NEARLY_PARALLEL = 0.97;
const FEW = 30;

/** A cut of this many entries needs twice the efficacy of a short one to rank with it. */
const HALVING_LENGTH: number = 200;

/** A cut that stays satisfied outside the LP for this many rounds is no longer looked at. */
const MAX_AGE = 4;

/** A `Cut` as the pool holds it. */
export class Candidate {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly side: number;
  readonly kind: int;
  norm: number = 0;
  /** For how many rounds it has waited. */
  age: int = 0;

  constructor(length: int, side: number, kind: int) {
    this.index = new Int32Array(length);
    this.value = new Float64Array(length);
    this.side = side;
    this.kind = kind;
  }

  sumAt(point: Float64Array): number {
    const { index, value } = this;
    let sum: number = 0;
    for (let k = 0; k < index.length; k++) sum += value[k] * point[index[k]];
    return sum;
  }

  measure(): void {
    const { value } = this;
    let squares: number = 0;
    for (let k = 0; k < value.length; k++) squares += value[k] * value[k];
    this.norm = Math.sqrt(squares);
  }
}

/** The cuts that are not in the LP. */
export class CutPool {
  /** The most entries that a cut may have. */
  readonly maxLength: number;
  /** The separator that is at work. */
  kind: int = 0;
  readonly cuts: Candidate[] = [];
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly dense: Float64Array;
  private length: int = 0;
  private side: number = 0;

  constructor(problem: Lp, maxLength: number) {
    const { columns } = problem;
    this.maxLength = maxLength;
    this.index = new Int32Array(columns);
    this.value = new Float64Array(columns);
    this.dense = new Float64Array(columns);
  }

  /** Cleans the valid inequality `terms ≤ side`, and keeps it if it is safe and cuts the vertex off. Says whether it did. */
  offer(terms: Accumulator, side: number, vertex: Vertex): boolean {
    if (!this.gather(terms, side, vertex) || this.length > this.maxLength) return false;
    this.tighten(vertex);
    const { index, value, length } = this;
    let squares: number = 0;
    let largest: number = 0;
    let sum: number = 0;
    let whole = true;
    for (let k = 0; k < length; k++) {
      squares += value[k] * value[k];
      sum += value[k] * vertex.value[index[k]];
      largest = Math.max(largest, Math.abs(value[k]));
      if (whole) whole = vertex.integral[index[k]] === 1 && value[k] === Math.floor(value[k]);
    }
    const margin = SAFETY * Math.max(largest, Math.abs(this.side));
    const safeSide = whole ? Math.floor(this.side + margin + FEASIBLE) : this.side + margin;
    const norm = Math.sqrt(squares);
    if (!(sum - safeSide > MIN_EFFICACY * norm) || length === 0) return false;
    // A power of two scales without rounding error.
    const scale: number = whole && largest <= MAX_WHOLE ? 1 : 0.5 ** Math.floor(Math.log2(largest));
    const cut = new Candidate(length, safeSide * scale, this.kind);
    for (let k = 0; k < length; k++) {
      cut.index[k] = index[k];
      cut.value[k] = value[k] * scale;
    }
    this.cuts.push(cut);
    return true;
  }

  /** Copies the terms, but moves those that are too small to the side. False where one of them has no bound. */
  private gather(terms: Accumulator, side: number, vertex: Vertex): boolean {
    const { lower, upper } = vertex;
    let largest: number = 0;
    for (let k = 0; k < terms.count; k++) largest = Math.max(largest, Math.abs(terms.value[terms.index[k]]));
    let length = 0;
    let rest = side;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const a = terms.value[j];
      if (a === 0) continue;
      if (Math.abs(a) * MAX_DYNAMISM < largest || lower[j] === upper[j]) {
        const least = a * (a > 0 ? lower[j] : upper[j]);
        if (least > -Infinity || Math.abs(a) > NEGLIGIBLE * largest) rest -= least;
      } else {
        this.index[length] = j;
        this.value[length++] = a;
      }
    }
    this.length = length;
    this.side = rest;
    return Math.abs(rest) < Infinity;
  }

  /** Shrinks integers' coefficients to the most by which the cut can be violated. */
  private tighten(vertex: Vertex): void {
    const { lower, upper, integral } = vertex;
    const { index, value, length } = this;
    let excess = -this.side;
    let size: number = 0;
    for (let k = 0; k < length; k++) {
      const term = value[k] * (value[k] > 0 ? upper[index[k]] : lower[index[k]]);
      excess += term;
      size += Math.abs(term);
    }
    if (!(excess * MAX_DYNAMISM > size)) return;
    for (let k = 0; k < length; k++) {
      if (integral[index[k]] === 0 || Math.abs(value[k]) <= excess) continue;
      const tightened = value[k] > 0 ? excess : -excess;
      this.side += (tightened - value[k]) * (value[k] > 0 ? upper[index[k]] : lower[index[k]]);
      value[k] = tightened;
    }
  }

  /** Takes out the best violated cuts that differ enough from each other, up to a count and a total of entries. */
  select(vertex: Vertex, maxCount: int, maxEntries: number): Candidate[] {
    const { cuts } = this;
    const scores = new Float64Array(cuts.length);
    for (let c = 0; c < cuts.length; c++) scores[c] = scoreOf(cuts[c], vertex);
    const chosen: Candidate[] = [];
    const order = orderByScore(scores, cuts.length);
    let entries = 0;
    for (let pass = 0; pass < 2; pass++) {
      const most = pass === 0 ? maxCount : fewer(FEW, maxCount);
      for (let k = 0; k < order.length && chosen.length < most; k++) {
        const cut = cuts[order[k]];
        if (cut.age === MAX_AGE + 1 || entries + cut.index.length > maxEntries) continue;
        if (this.resembles(cut, chosen, pass === 0 ? ALIKE : NEARLY_PARALLEL)) continue;
        chosen.push(cut);
        entries += cut.index.length;
        cut.age = MAX_AGE + 1;
      }
    }
    let kept = 0;
    for (let c = 0; c < cuts.length; c++) if (++cuts[c].age <= MAX_AGE) cuts[kept++] = cuts[c];
    cuts.length = kept;
    return chosen;
  }

  private resembles(cut: Candidate, chosen: Candidate[], cosine: number): boolean {
    const { dense } = this;
    for (let k = 0; k < cut.index.length; k++) dense[cut.index[k]] = cut.value[k];
    let found = false;
    for (let c = 0; c < chosen.length && !found; c++) {
      charge(Work.Stream, chosen[c].index.length + 8);
      found = chosen[c].sumAt(dense) > cosine * cut.norm * chosen[c].norm;
    }
    for (let k = 0; k < cut.index.length; k++) dense[cut.index[k]] = 0;
    return found;
  }
}

/** A cut's efficacy, less for a long one, or -1 where it is not violated. */
function scoreOf(cut: Candidate, vertex: Vertex): number {
  charge(Work.Stream, 3 * cut.index.length);
  if (cut.norm === 0) cut.measure();
  const efficacy = (cut.sumAt(vertex.value) - cut.side) / cut.norm;
  return efficacy > MIN_EFFICACY ? efficacy / (1 + cut.index.length / HALVING_LENGTH) : -1;
}
