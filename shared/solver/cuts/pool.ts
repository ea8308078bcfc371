import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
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

/** Of two cuts whose `cosine` is above this, a round takes only the better, unless that leaves it with very few. */
const PASSES = [
  { cosine: 0.7, most: Infinity },
  { cosine: 0.97, most: 30 },
];

/** A cut of this many entries needs twice the efficacy of a short one to rank with it. */
const HALVING_LENGTH = 200;

/** A cut that stays satisfied outside the LP for this many rounds is no longer looked at. */
const MAX_AGE = 4;

/** An inequality: the sum of `value` times the columns in `index` is at most `side`. */
export interface Cut {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly side: number;
  readonly norm: number;
  /** Which separator found it. */
  readonly kind: number;
  /** For how many rounds it has waited in the pool, and for how many solves it has been slack in the LP. */
  age: number;
  idle: number;
}

function violationOf({ index, value, side }: Cut, point: Float64Array): number {
  let sum = -side;
  for (let k = 0; k < index.length; k++) sum += value[k] * point[index[k]];
  return sum;
}

/** The cuts that are not in the LP. */
export class CutPool {
  /** The most entries that a cut may have. */
  readonly maxLength: number;
  /** The separator that is at work. */
  kind = 0;
  private cuts: Cut[] = [];
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly dense: Float64Array;
  private length = 0;
  private side = 0;

  constructor({ columns }: Problem, maxLength: number) {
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
    let squares = 0;
    let largest = 0;
    let sum = 0;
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
    const scale = whole && largest <= MAX_WHOLE ? 1 : 2 ** -Math.floor(Math.log2(largest));
    for (let k = 0; k < length; k++) value[k] *= scale;
    const entries = { index: index.slice(0, length), value: value.slice(0, length) };
    watcher?.cut(vertex.problem, entries, safeSide * scale);
    this.cuts.push({
      index: entries.index,
      value: entries.value,
      side: safeSide * scale,
      norm: norm * scale,
      kind: this.kind,
      age: 0,
      idle: 0,
    });
    return true;
  }

  /** Copies the terms, but moves those that are too small to the side. False where one of them has no bound. */
  private gather(terms: Accumulator, side: number, { lower, upper }: Vertex): boolean {
    let largest = 0;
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
  private tighten({ lower, upper, integral }: Vertex): void {
    const { index, value, length } = this;
    let excess = -this.side;
    let size = 0;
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

  /** Takes back a cut that has left the LP. */
  restock(cut: Cut): void {
    cut.age = 0;
    this.cuts.push(cut);
  }

  /** Takes out the best violated cuts that differ enough from each other, up to a count and a total of entries. */
  select(vertex: Vertex, maxCount: number, maxEntries: number): Cut[] {
    const { cuts } = this;
    const scores = new Float64Array(cuts.length);
    for (let c = 0; c < cuts.length; c++) scores[c] = scoreOf(cuts[c], vertex);
    const chosen: Cut[] = [];
    const order = orderByScore(scores, cuts.length);
    let entries = 0;
    for (const { cosine, most } of PASSES) {
      for (let k = 0; k < order.length && chosen.length < Math.min(most, maxCount); k++) {
        const cut = cuts[order[k]];
        if (entries + cut.index.length > maxEntries || this.resembles(cut, chosen, cosine)) continue;
        chosen.push(cut);
        entries += cut.index.length;
        cut.age = MAX_AGE;
      }
    }
    this.cuts = cuts.filter((cut) => ++cut.age <= MAX_AGE);
    return chosen;
  }

  private resembles(cut: Cut, chosen: readonly Cut[], cosine: number): boolean {
    const { dense } = this;
    for (let k = 0; k < cut.index.length; k++) dense[cut.index[k]] = cut.value[k];
    let found = false;
    for (let c = 0; c < chosen.length && !found; c++) {
      charge(Work.Pass, chosen[c].index.length >> 1);
      found = violationOf(chosen[c], dense) + chosen[c].side > cosine * cut.norm * chosen[c].norm;
    }
    for (let k = 0; k < cut.index.length; k++) dense[cut.index[k]] = 0;
    return found;
  }
}

/** A cut's efficacy, less for a long one, or -1 where it is not violated. */
function scoreOf(cut: Cut, vertex: Vertex): number {
  charge(Work.Pass, cut.index.length);
  const efficacy = violationOf(cut, vertex.value) / cut.norm;
  return efficacy > MIN_EFFICACY ? efficacy / (1 + cut.index.length / HALVING_LENGTH) : -1;
}
