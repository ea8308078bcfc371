// {0, ½}-cuts (Caprara and Fischetti), by Gaussian elimination modulo 2 after Koster, Zymolka and Kutschka.
import { charge, Work } from "../core/tally.ts";
import { orderByScore } from "../presolve/order.ts";
import type { Round } from "./round.ts";
import { AT_BOUND } from "./vertex.ts";

/** The system has at most this many rows, those with the least slack. */
const MAX_ROWS = 1500;

/** A sum is tried where its slacks and its odd columns' distances from their bounds come to less than this. */
const MAX_WEIGHT = 0.9;

/** The most sums that one round tries. */
const MAX_SUMS = 150;

/** So many operations on words of bits count as one entry looked at. */
const WORDS_PER_WORK = 16;

/** Rows of whole numbers modulo 2. Each has a bit for every column off its bounds, and for every row that it is a sum of. */
class Parities {
  /** The variable of each bit: the columns, and from `firstRow` on the rows' own. */
  readonly variables: number[] = [];
  readonly firstRow: number;
  readonly words: number;
  readonly bits: Int32Array;
  /** By row: whether its side is odd, once each variable is measured from its nearer bound. */
  readonly odd: Uint8Array;
  readonly distances: Float64Array;

  constructor({ vertex }: Round, rows: readonly number[]) {
    const { columns, byRow } = vertex.problem;
    const { lower, upper, value } = vertex;
    const bitOf = new Int32Array(columns).fill(-1);
    const nearer = (j: number): number => (upper[j] - value[j] < value[j] - lower[j] ? upper[j] : lower[j]);
    for (const row of rows) {
      for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
        const j = byRow.index[p];
        if (bitOf[j] < 0 && byRow.value[p] & 1 && vertex.distance(j) > AT_BOUND) bitOf[j] = this.variables.push(j) - 1;
      }
      charge(Work.Pass, 2 * (byRow.start[row + 1] - byRow.start[row]));
    }
    this.firstRow = this.variables.length;
    for (const row of rows) this.variables.push(columns + row);
    this.distances = Float64Array.from(this.variables, (j) => Math.min(2, Math.max(0, vertex.distance(j))));
    this.words = (this.variables.length + 31) >> 5;
    this.bits = new Int32Array(rows.length * this.words);
    this.odd = new Uint8Array(rows.length);
    for (const [r, row] of rows.entries()) {
      this.set(r, this.firstRow + r);
      this.odd[r] = nearer(columns + row) & 1;
      for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
        if ((byRow.value[p] & 1) === 0) continue;
        this.odd[r] ^= nearer(byRow.index[p]) & 1;
        if (bitOf[byRow.index[p]] >= 0) this.set(r, bitOf[byRow.index[p]]);
      }
    }
  }

  private set(row: number, bit: number): void {
    this.bits[row * this.words + (bit >> 5)] |= 1 << bit;
  }

  has(row: number, bit: number): boolean {
    return (this.bits[row * this.words + (bit >> 5)] & (1 << bit)) !== 0;
  }

  addTo(row: number, other: number): void {
    const { bits, words } = this;
    for (let w = 0; w < words; w++) bits[row * words + w] ^= bits[other * words + w];
    this.odd[row] ^= this.odd[other];
  }

  /** Twice what the cut of a row falls short of being violated by a half. Stops counting at `MAX_WEIGHT`. */
  weightOf(row: number): number {
    const { bits, words, distances } = this;
    let weight = 0;
    for (let w = 0; w < words && weight < MAX_WEIGHT; w++) {
      for (let word = bits[row * words + w]; word !== 0; word &= word - 1) {
        weight += distances[32 * w + 31 - Math.clz32(word & -word)];
      }
    }
    return weight;
  }
}

/** The whole-numbered rows that are nearly tight, and have a fractional column. Tight and short ones come first. */
function candidates({ vertex }: Round): number[] {
  const { columns, rows, byRow } = vertex.problem;
  const scores = new Float64Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    if (vertex.integral[columns + i] === 0 || vertex.distance(columns + i) > MAX_WEIGHT) continue;
    let p = byRow.start[i];
    while (p < byRow.start[i + 1] && vertex.distance(byRow.index[p]) <= AT_BOUND) p++;
    charge(Work.Pass, p - byRow.start[i]);
    const length = byRow.start[i + 1] - byRow.start[i];
    if (p < byRow.start[i + 1]) scores[i] = 1 - vertex.distance(columns + i) + 0.01 / length;
  }
  return Array.from(orderByScore(scores, rows).subarray(0, MAX_ROWS));
}

/** Finds sums of rows with even coefficients and an odd side, and has half of each rounded. */
export function separateZeroHalves(round: Round): void {
  const { vertex, terms, cutter } = round;
  const rows = candidates(round);
  if (rows.length < 2) return;
  const system = new Parities(round, rows);
  const { firstRow, words, odd } = system;
  const isSpent = new Uint8Array(rows.length);
  const limit = cutter.work + round.allowance;
  let sums = 0;
  const offer = (r: number): void => {
    terms.clear();
    for (let k = 0; k < rows.length; k++) {
      if (system.has(r, firstRow + k)) cutter.work += vertex.addRow(terms, rows[k], 0.5);
    }
    cutter.work += rows.length / WORDS_PER_WORK;
    cutter.cut(terms, 1, vertex, false);
    isSpent[r] = 1;
    sums++;
  };
  for (const bit of orderByScore(system.distances, firstRow)) {
    if (cutter.work > limit || sums > MAX_SUMS) break;
    cutter.work += rows.length / WORDS_PER_WORK;
    let pivot = -1;
    for (let r = 0; r < rows.length && cutter.work <= limit; r++) {
      if (isSpent[r] === 1 || !system.has(r, bit)) continue;
      if (pivot < 0) pivot = r;
      else {
        system.addTo(r, pivot);
        cutter.work += 1 + (2 * words) / WORDS_PER_WORK;
        if (odd[r] === 1 && system.weightOf(r) < MAX_WEIGHT) offer(r);
      }
    }
    if (pivot >= 0) isSpent[pivot] = 1;
  }
}
