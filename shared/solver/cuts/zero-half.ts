// {0, ½}-cuts (Caprara and Fischetti), by Gaussian elimination modulo 2 after Koster, Zymolka and Kutschka.
import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { orderByScore } from "../presolve/order.ts";
import type { Round } from "./round.ts";
import { AT_BOUND, type Vertex } from "./vertex.ts";

/** The system has at most this many rows, those with the least slack. */
const MAX_ROWS = 1500;

/** A sum is tried where its slacks and its odd columns' distances from their bounds come to less than this. */
const MAX_WEIGHT = 0.9;

/** The most sums that one round tries. */
const MAX_SUMS = 150;

/** So many operations on words of bits count as one entry looked at. */
const WORDS_PER_WORK: number = 16;

function isOdd(whole: number): boolean {
  return Math.floor(whole / 2) * 2 < whole;
}

/** Whether a variable's nearer bound is odd. */
function liesNearOdd(vertex: Vertex, variable: int): boolean {
  const { lower, upper, value } = vertex;
  return isOdd(
    upper[variable] - value[variable] < value[variable] - lower[variable] ? upper[variable] : lower[variable],
  );
}

/** Rows of whole numbers modulo 2. Each has a bit for every column off its bounds, and for every row that it is a sum of. */
class Parities {
  /** The bits before this stand for columns, and the others for the rows' own variables. */
  readonly firstRow: int;
  readonly words: int;
  readonly bits: Int32Array;
  /** By row: whether its side is odd, once each variable is measured from its nearer bound. */
  readonly odd: Uint8Array;
  readonly distances: Float64Array;

  constructor(vertex: Vertex, rows: Int32Array) {
    const { columns } = vertex.problem;
    const { start, index, value } = vertex.problem.byRow;
    const variables: int[] = [];
    const bitOf = new Int32Array(columns).fill(-1);
    for (let r = 0; r < rows.length; r++) {
      for (let p = start[rows[r]], end = start[rows[r] + 1]; p < end; p++) {
        const j = index[p];
        if (bitOf[j] < 0 && isOdd(value[p]) && vertex.distance(j) > AT_BOUND) bitOf[j] = variables.push(j) - 1;
      }
      charge(Work.Hop, 2 * (start[rows[r] + 1] - start[rows[r]]));
    }
    this.firstRow = variables.length;
    for (let r = 0; r < rows.length; r++) variables.push(columns + rows[r]);
    this.distances = new Float64Array(variables.length);
    for (let bit = 0; bit < variables.length; bit++) {
      this.distances[bit] = Math.min(2, Math.max(0, vertex.distance(variables[bit])));
    }
    this.words = (variables.length + 31) >> 5;
    this.bits = new Int32Array(rows.length * this.words);
    this.odd = new Uint8Array(rows.length);
    for (let r = 0; r < rows.length; r++) {
      this.set(r, this.firstRow + r);
      let odd = liesNearOdd(vertex, columns + rows[r]);
      for (let p = start[rows[r]], end = start[rows[r] + 1]; p < end; p++) {
        if (!isOdd(value[p])) continue;
        odd = odd !== liesNearOdd(vertex, index[p]);
        if (bitOf[index[p]] >= 0) this.set(r, bitOf[index[p]]);
      }
      this.odd[r] = odd ? 1 : 0;
    }
  }

  private set(row: int, bit: int): void {
    this.bits[row * this.words + (bit >> 5)] |= 1 << bit;
  }

  has(row: int, bit: int): boolean {
    return (this.bits[row * this.words + (bit >> 5)] & (1 << bit)) !== 0;
  }

  addTo(row: int, other: int): void {
    const { bits, words } = this;
    for (let w = 0; w < words; w++) bits[row * words + w] ^= bits[other * words + w];
    this.odd[row] ^= this.odd[other];
  }

  /** Twice what the cut of a row falls short of being violated by a half. Stops counting at `MAX_WEIGHT`. */
  weightOf(row: int): number {
    const { bits, words, distances } = this;
    let weight: number = 0;
    for (let w = 0; w < words && weight < MAX_WEIGHT; w++) {
      for (let word = bits[row * words + w]; word !== 0; word &= word - 1) {
        weight += distances[32 * w + 31 - Math.clz32(word & -word)];
      }
    }
    return weight;
  }
}

/** The whole-numbered rows that are nearly tight, and have a fractional column. Tight and short ones come first. */
function candidates(round: Round): Int32Array {
  const { vertex } = round;
  const { columns, rows, byRow } = vertex.problem;
  const scores = new Float64Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    if (vertex.integral[columns + i] === 0 || vertex.distance(columns + i) > MAX_WEIGHT) continue;
    let p = byRow.start[i];
    while (p < byRow.start[i + 1] && vertex.distance(byRow.index[p]) <= AT_BOUND) p++;
    charge(Work.Hop, p - byRow.start[i]);
    const length = byRow.start[i + 1] - byRow.start[i];
    if (p < byRow.start[i + 1]) scores[i] = 1 - vertex.distance(columns + i) + 0.01 / length;
  }
  return orderByScore(scores, rows, MAX_ROWS);
}

function offerSum(round: Round, system: Parities, rows: Int32Array, sum: int): void {
  const { vertex, terms, cutter } = round;
  terms.clear();
  for (let k = 0; k < rows.length; k++) {
    if (system.has(sum, system.firstRow + k)) cutter.work += vertex.addRow(terms, rows[k], 0.5);
  }
  cutter.work += rows.length / WORDS_PER_WORK;
  cutter.cut(terms, 1, vertex, false);
}

/** Finds sums of rows with even coefficients and an odd side, and has half of each rounded. */
export function separateZeroHalves(round: Round): void {
  const { vertex, cutter } = round;
  const rows = candidates(round);
  if (rows.length < 2) return;
  const system = new Parities(vertex, rows);
  const { firstRow, words, odd } = system;
  const isSpent = new Uint8Array(rows.length);
  const limit = cutter.work + round.allowance;
  let sums = 0;
  const order = orderByScore(system.distances, firstRow);
  for (let k = 0; k < order.length; k++) {
    const bit = order[k];
    if (cutter.work > limit || sums > MAX_SUMS) break;
    cutter.work += rows.length / WORDS_PER_WORK;
    let pivot = -1;
    for (let r = 0; r < rows.length && cutter.work <= limit; r++) {
      if (isSpent[r] === 1 || !system.has(r, bit)) continue;
      if (pivot < 0) pivot = r;
      else {
        system.addTo(r, pivot);
        cutter.work += 1 + (2 * words) / WORDS_PER_WORK;
        if (odd[r] === 0 || system.weightOf(r) >= MAX_WEIGHT) continue;
        offerSum(round, system, rows, r);
        isSpent[r] = 1;
        sums++;
      }
    }
    if (pivot >= 0) isSpent[pivot] = 1;
  }
}
