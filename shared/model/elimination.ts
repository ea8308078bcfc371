// The first part of a test of definiteness: Gaussian elimination of the lines that have few entries.
import type { SparseMatrix } from "./sparse.ts";

/** Asked after each step, with about how many multiplications that took. */
export type Stopped = (multiplications: number) => boolean;

/** A line is eliminated while it has at most this share of the lines that are left. Beyond that, dense loops are quicker. */
const SPARSE = 0.12;
/** Each sweep takes lines that are this much longer than the one before did. */
const GROWTH = 1.1;
/** What a look at a sparse entry costs, in multiplications of a dense loop. */
const LOOK = 3;

interface Line {
  diagonal: number;
  readonly index: number[];
  readonly value: number[];
}

function linesOf({ start, index, value }: SparseMatrix): (Line | undefined)[] {
  return Array.from({ length: start.length - 1 }, (_, j) => {
    if (start[j] === start[j + 1]) return undefined;
    const line: Line = { diagonal: 0, index: [], value: [] };
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] === j) line.diagonal = value[p];
      else {
        line.index.push(index[p]);
        line.value.push(value[p]);
      }
    }
    return line;
  });
}

function matrixOf(lines: readonly (Line | undefined)[]): SparseMatrix {
  const start = new Int32Array(lines.length + 1);
  for (const [j, line] of lines.entries()) start[j + 1] = start[j] + (line ? line.index.length + 1 : 0);
  const [index, value] = [new Int32Array(start[lines.length]), new Float64Array(start[lines.length])];
  for (const [j, line] of lines.entries()) {
    if (!line) continue;
    index.set([j, ...line.index], start[j]);
    value.set([line.diagonal, ...line.value], start[j]);
  }
  return { start, index, value };
}

/** Takes the pivot's line, which `spread` holds by index, from its neighbour `own`. `seenBy` must not hold `stamp`. */
function update(
  line: Line,
  own: number,
  at: number,
  pivot: Line,
  spread: Float64Array,
  seenBy: Int32Array,
  stamp: number,
): void {
  const { index, value } = line;
  const times = spread[own] / pivot.diagonal;
  line.diagonal -= times * spread[own];
  const place = index.indexOf(at);
  index[place] = index[index.length - 1];
  value[place] = value[value.length - 1];
  index.pop();
  value.pop();
  seenBy[own] = stamp;
  for (let p = 0; p < index.length; p++) {
    value[p] -= times * spread[index[p]];
    seenBy[index[p]] = stamp;
  }
  for (const other of pivot.index) {
    if (seenBy[other] === stamp) continue;
    index.push(other);
    value.push(-times * spread[other]);
  }
}

/**
 * The Schur complement of as many short lines as the budget allows. Those lines are then empty, and it is positive
 * definite on the others if the matrix is. Nothing where a pivot is not positive, or where it is stopped.
 */
export function eliminateSparse(matrix: SparseMatrix, budget: number, stopped: Stopped): SparseMatrix | undefined {
  const size = matrix.start.length - 1;
  if (matrix.start[size] > SPARSE * size * size) return matrix;
  const lines = linesOf(matrix);
  const [spread, seenBy] = [new Float64Array(size), new Int32Array(size)];
  let [left, spent, stamp] = [lines.filter(Boolean).length, 0, 0];
  for (let longest = 1; longest <= SPARSE * left && spent < budget; longest = Math.ceil(GROWTH * longest)) {
    for (let at = 0; at < size && spent < budget; at++) {
      const pivot = lines[at];
      if (!pivot || pivot.index.length > longest) continue;
      if (!(pivot.diagonal > 0)) return undefined;
      let looks = 0;
      for (const [p, other] of pivot.index.entries()) spread[other] = pivot.value[p];
      for (const other of pivot.index) {
        const line = lines[other] as Line;
        update(line, other, at, pivot, spread, seenBy, ++stamp);
        looks += line.index.length + pivot.index.length;
      }
      for (const other of pivot.index) spread[other] = 0;
      lines[at] = undefined;
      left--;
      spent += LOOK * looks;
      if (stopped(LOOK * looks)) return undefined;
    }
  }
  return matrixOf(lines);
}
