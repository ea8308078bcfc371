// A convex quadratic form as a sum of squares: Q = D + Σ l lᵀ + a semidefinite rest.
import type { SparseMatrix } from "../../../model/sparse.ts";
import { charge, Work } from "../../core/tally.ts";
import { chargeDense, leadingColumns, type Pausing } from "./dense.ts";
import { largestDiagonal } from "./diagonal.ts";

/** A larger block of variables that cross terms join is all left in the rest. Three copies of this one take 150 MB. */
const LARGEST_BLOCK = 2500;
/** The directions become rows of an LP. They may have about this many entries in all, or `perColumn` for each variable. */
const ENTRIES = { least: 30_000, perColumn: 30 };
/** Beside a unit diagonal, a smaller pivot is rounding error. */
const NOISE = 1e-10;
/** Up to this size, even the slightest direction is kept, so that no rest is left. */
const SMALL_BLOCK = 20;

export interface Direction {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export interface Split {
  readonly diagonal: Float64Array;
  readonly directions: readonly Direction[];
  /** The columns of the blocks that leave a rest. */
  readonly rest: readonly number[];
}

/** The groups of variables that cross terms join, each ascending. */
function blocksOf({ start, index }: SparseMatrix): number[][] {
  const seen = new Uint8Array(start.length - 1);
  const blocks: number[][] = [];
  for (let first = 0; first < seen.length; first++) {
    if (seen[first] || start[first] === start[first + 1]) continue;
    const block = [first];
    seen[first] = 1;
    for (const j of block) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (!seen[index[p]]) block.push(index[p]);
        seen[index[p]] = 1;
      }
    }
    blocks.push(block.sort((a, b) => a - b));
  }
  charge(Work.Multiply, index.length + 10 * seen.length);
  return blocks;
}

/** `own` is Q's diagonal. As much of it as can be is kept for the columns that `gain` from a square of their own. */
export function* split(quadratic: SparseMatrix, own: Float64Array, gains: (column: number) => boolean): Pausing<Split> {
  const { start, index, value } = quadratic;
  const diagonal = own.slice();
  const directions: Direction[] = [];
  const rest: number[] = [];
  const blocks = blocksOf(quadratic).filter((block) => block.length > 1);
  const joined = blocks.reduce((total, block) => total + block.length, 0);
  const most = Math.max(ENTRIES.perColumn, ENTRIES.least / joined);
  const place = new Int32Array(own.length);
  const unit = own.map((entry) => Math.sqrt(entry) || 1);
  for (const block of blocks) {
    const size = block.length;
    for (const [k, j] of block.entries()) [place[j], diagonal[j]] = [k, 0];
    if (size > LARGEST_BLOCK) {
      for (const j of block) rest.push(j);
      continue;
    }
    const matrix = new Float64Array(size * size);
    for (const j of block) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        matrix[place[j] * size + place[index[p]]] = value[p] / (unit[j] * unit[index[p]]);
      }
    }
    chargeDense(4 * size * size + 1000);
    const wanted = block.filter(gains).map((j) => place[j]);
    const { entries: moved, shortfall } = yield* largestDiagonal(matrix, size, wanted);
    const least = Math.max(NOISE, size > SMALL_BLOCK ? shortfall : 0);
    const { columns, left } = yield* leadingColumns(matrix, moved, (found, pivot) => found >= most || pivot < least);
    for (const j of block) diagonal[j] = moved[place[j]] * own[j];
    for (const column of columns) {
      const used = Int32Array.from(block.filter((j) => column[place[j]] !== 0));
      directions.push({ index: used, value: Float64Array.from(used, (j) => column[place[j]] * unit[j]) });
    }
    if (left >= NOISE) rest.push(...block);
  }
  return { diagonal, directions, rest };
}
