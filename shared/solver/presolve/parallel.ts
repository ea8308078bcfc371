import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { Matrix } from "../lp/simplex/lp.ts";
import { fixIfDominated } from "./dominated.ts";
import type { Snapshot } from "./snapshot.ts";
import { FEASIBLE } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/** A prime and an odd fraction, so that no common ratio lands on the edge between two whole numbers. */
const HASH_SCALE: number = 4099;
const HASH_SHIFT = 0.37;

/** A hash that multiples of a line share. Ratios are cut to a few digits, so that rounding error seldom shows. */
function hashLine(matrix: Matrix, line: int): int {
  const { start, index, value } = matrix;
  const scale = HASH_SCALE / value[start[line]];
  let hash = 0;
  for (let p = start[line], end = start[line + 1]; p < end; p++) {
    hash = Math.imul(hash ^ index[p], 0x9e3779b1) + (((value[p] * scale + HASH_SHIFT) as int) | 0);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The factor that turns line `from` into line `to`, or 0 where there is none. */
function ratioOf(matrix: Matrix, from: int, to: int): number {
  const { start, index, value } = matrix;
  const shift = start[to] - start[from];
  if (start[to + 1] - start[from + 1] !== shift) return 0;
  const ratio = value[start[to]] / value[start[from]];
  for (let p = start[from], end = start[from + 1]; p < end; p++) {
    const target = value[p + shift];
    if (index[p] !== index[p + shift] || Math.abs(ratio * value[p] - target) > ROUNDING * Math.abs(target)) return 0;
  }
  return ratio;
}

/** Slots tried for each line. Past that, a crowd of lines with one hash goes unmatched and costs no more time. */
const MAX_PROBES = 8;

/** A look into the table seldom finds it in the cache, and costs as much as this many entries. */
const LINE_WORK = 6;

/** Merges each row, or each column, that is a multiple of an earlier one. */
function pairLines(space: Workspace, snapshot: Snapshot, ofRows: boolean): void {
  const matrix = ofRows ? snapshot.problem.byRow : snapshot.problem.byColumn;
  const lines = matrix.start.length - 1;
  const mask = (4 << (31 - Math.clz32(lines + 1))) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(lines);
  charge(Work.Hop, matrix.start[lines] + LINE_WORK * lines);
  for (let line = 0; line < lines; line++) {
    if (matrix.start[line] === matrix.start[line + 1]) continue;
    hashes[line] = hashLine(matrix, line);
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hashes[line] + probe) & mask;
      const earlier = table[slot];
      const ratio = earlier >= 0 && hashes[earlier] === hashes[line] ? ratioOf(matrix, earlier, line) : 0;
      if (earlier >= 0 && ratio === 0) continue;
      if (earlier < 0) table[slot] = line;
      else if (ofRows) table[slot] = pairRows(space, snapshot.rows, earlier, line, ratio);
      else table[slot] = pairColumns(space, snapshot.columns, earlier, line, ratio);
      break;
    }
  }
}

/** Gives row `kept` the sides of row `dropped`, which is `ratio` times it. */
function mergeRows(space: Workspace, kept: int, dropped: int, ratio: number): void {
  const { rowLower, rowUpper, noise } = space;
  const lower = Math.max(rowLower[kept], (ratio > 0 ? rowLower[dropped] : rowUpper[dropped]) / ratio);
  const upper = Math.min(rowUpper[kept], (ratio > 0 ? rowUpper[dropped] : rowLower[dropped]) / ratio);
  // Sides that cross by little are left for the two rows' own tolerances to judge.
  const error = noise[kept] + noise[dropped] / Math.abs(ratio) + ROUNDING * Math.min(Math.abs(lower), Math.abs(upper));
  if (lower > upper + error && lower <= upper + error + FEASIBLE * (1 + 1 / Math.abs(ratio))) return;
  noise[kept] = Math.max(noise[kept], noise[dropped] / Math.abs(ratio));
  space.removeRow(dropped);
  space.setSides(kept, Math.abs(lower - upper) <= error && error < Infinity ? upper : lower, upper);
}

/** This and `pairColumns` return the line to compare later ones with. */
function pairRows(space: Workspace, rows: Int32Array, earlier: int, later: int, ratio: number): int {
  // The row with the larger coefficients stays, since its tolerance is the stricter.
  if (Math.abs(ratio) <= 1) mergeRows(space, rows[earlier], rows[later], ratio);
  else mergeRows(space, rows[later], rows[earlier], 1 / ratio);
  return space.rowRemoved[rows[earlier]] === 1 ? later : earlier;
}

function pairColumns(space: Workspace, columns: Int32Array, earlier: int, later: int, ratio: number): int {
  const first = columns[earlier];
  const second = columns[later];
  for (let direction = -1; direction <= 1; direction += 2) {
    if (fixIfDominated(space, second, direction, first, -direction * ratio)) return earlier;
    if (fixIfDominated(space, first, direction, second, -direction / ratio)) return later;
  }
  return space.cost[second] < space.cost[first] ? later : earlier;
}

/** Merges rows that are multiples of each other, and fixes columns that a multiple of theirs makes needless. */
export function reduceParallel(space: Workspace, snapshot: Snapshot): void {
  pairLines(space, snapshot, true);
  pairLines(space, snapshot, false);
}
