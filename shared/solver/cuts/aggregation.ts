import type { int } from "../../model/portable.ts";
import type { Round } from "./round.ts";
import { AT_BOUND } from "./vertex.ts";

/** The most rows that are added up for one cut. */
const MAX_PATH = 6;

/** Rows are added with multipliers within this factor of 1. */
const MAX_MULTIPLIER = 1e4;

/** By column: how far a continuous one is from its nearest bound, variable bounds included; 0 for an integer. */
function looseness(round: Round): Float64Array {
  const { vertex, implications } = round;
  const distances = new Float64Array(vertex.problem.columns);
  for (let j = 0; j < distances.length; j++) {
    if (vertex.integral[j] === 1) continue;
    distances[j] = implications.roomOf(j, vertex);
  }
  return distances;
}

/** Whether a row is tight, and more than a variable bound. */
function isUsable(round: Round, row: int): boolean {
  const { vertex } = round;
  const { start, index } = vertex.problem.byRow;
  if (vertex.distance(vertex.problem.columns + row) > AT_BOUND) return false;
  return (
    start[row + 1] - start[row] !== 2 || vertex.integral[index[start[row]]] === vertex.integral[index[start[row] + 1]]
  );
}

/** The entry of a column in its best usable row that the path has not taken: a short one, and the model's own. */
function eliminatingEntry(round: Round, usable: Uint8Array, column: int): int {
  const { byColumn, byRow, columns } = round.vertex.problem;
  let best = -1;
  let shortest = Infinity;
  for (let p = byColumn.start[column], end = byColumn.start[column + 1]; p < end; p++) {
    const row = byColumn.index[p];
    if (usable[row] === 0 || round.terms.value[columns + row] !== 0) continue;
    const multiplier = Math.abs(round.terms.value[column] / byColumn.value[p]);
    if (multiplier > MAX_MULTIPLIER || multiplier * MAX_MULTIPLIER < 1) continue;
    const length = byRow.start[row + 1] - byRow.start[row] + (row < round.modelRows ? 0 : columns);
    if (length < shortest) {
      shortest = length;
      best = p;
    }
  }
  round.cutter.work += byColumn.start[column + 1] - byColumn.start[column];
  return best;
}

/** Adds a row that cancels the loosest continuous column. False where none can be. */
function extendPath(round: Round, usable: Uint8Array, distances: Float64Array): boolean {
  const { terms, vertex } = round;
  let loosest = AT_BOUND;
  let column = -1;
  let entry = -1;
  for (let k = 0; k < terms.count; k++) {
    const j = terms.index[k];
    if (j >= distances.length || distances[j] <= loosest || terms.value[j] === 0) continue;
    const candidate = eliminatingEntry(round, usable, j);
    if (candidate < 0) continue;
    loosest = distances[j];
    column = j;
    entry = candidate;
  }
  if (entry < 0) return false;
  const { index, value } = vertex.problem.byColumn;
  round.cutter.work += vertex.addRow(terms, index[entry], -terms.value[column] / value[entry]);
  return true;
}

/**
 * Cuts from each tight row of the model, and from the sums of rows in which its loose continuous columns cancel. On
 * networks with fixed charges those sums are the cut-sets, and the cuts are flow covers.
 */
export function separateAggregations(round: Round): void {
  const { vertex, terms, cutter, modelRows } = round;
  const { columns, rows } = vertex.problem;
  const distances = looseness(round);
  const usable = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) usable[i] = isUsable(round, i) ? 1 : 0;
  const limit = cutter.work + round.allowance;
  for (let k = 0; k < modelRows && cutter.work < limit; k++) {
    const row = (k + round.firstOf(modelRows)) % modelRows;
    if (usable[row] === 0) continue;
    const atUpper = vertex.upper[columns + row] - vertex.value[columns + row] <= AT_BOUND;
    const isEquation = vertex.lower[columns + row] === vertex.upper[columns + row];
    terms.clear();
    cutter.work += vertex.addRow(terms, row, atUpper ? 1 : -1);
    for (let length = 1; length <= MAX_PATH; length++) {
      const found = cutter.cut(terms, 1, vertex, true);
      const foundReversed = (isEquation || length > 1) && cutter.cut(terms, -1, vertex, true);
      if (found || foundReversed || length === MAX_PATH || !extendPath(round, usable, distances)) break;
    }
  }
}
