import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { spreadOrder } from "./order.ts";
import type { Snapshot } from "./snapshot.ts";
import { FEASIBLE, REDUNDANT } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Given that no row minds `column` moving in `direction` while `partner` moves `rate` for each unit of that, fixes the
 * column at the bound it moves to, if the objective agrees and the partner's own bound cannot be in the way.
 */
export function fixIfDominated(space: Workspace, column: int, direction: int, partner: int, rate: number): boolean {
  const target = direction > 0 ? space.upper[column] : space.lower[column];
  if (Math.abs(target) === Infinity || direction * space.cost[column] + rate * space.cost[partner] > 0) return false;
  if (space.columnRemoved[column] === 1 || space.columnRemoved[partner] === 1) return false;
  const integer = space.integer[column] === 1;
  if (space.integer[partner] === 1 && !(integer && rate === Math.floor(rate))) return false;
  const stop = rate > 0 ? space.upper[partner] : space.lower[partner];
  if (Math.abs(stop) < Infinity) {
    // The move has to be able to end with the partner exactly at its bound.
    if (integer && !(space.integer[partner] === 1 && Math.abs(rate) === 1)) return false;
    if (!reachesAlone(space, column, direction, partner, stop)) return false;
  }
  watcher?.trade(space, column, target, partner, rate);
  space.fix(column, target);
  watcher?.step(space);
  return true;
}

/** Whether, with `partner` at `stop`, a row forces `column` to its bound in `direction`, or nothing keeps it away. */
function reachesAlone(space: Workspace, column: int, direction: int, partner: int, stop: number): boolean {
  const { activities, matrix } = space;
  const target = direction > 0 ? space.upper[column] : space.lower[column];
  let unopposed = direction * space.cost[column] <= 0;
  for (let entry = matrix.columns.first[column]; entry >= 0; entry = matrix.columns.next[entry]) {
    const row = matrix.rows.of[entry];
    const a = matrix.value[entry];
    space.work += activities.refresh(row) + matrix.columns.size[partner];
    const shared = matrix.find(row, partner);
    const b = shared < 0 ? 0 : matrix.value[shared];
    // The end of the row's range that the move heads for, with both columns at the end of their moves.
    const sign = direction * a > 0 ? 1 : -1;
    const end = sign > 0 ? 2 * row + 1 : 2 * row;
    let reach = activities.without(end, a, column) + a * target;
    if (b !== 0 && Math.abs(reach) < Infinity) reach += b * stop - activities.term(end, b, partner);
    const ahead = sign > 0 ? space.rowUpper[row] : space.rowLower[row];
    const behind = sign > 0 ? space.rowLower[row] : space.rowUpper[row];
    if (sign * ahead < Infinity && sign * (reach - ahead) > REDUNDANT) unopposed = false;
    const leeway = space.integer[column] === 1 ? Math.abs(a) - FEASIBLE - space.noise[row] : 0;
    if (sign * (reach - behind) <= leeway) return true;
  }
  return unopposed;
}

/**
 * A move is a column going down (`2 * column`) or up (`2 * column + 1`). Its signature has a bit, shared among rows,
 * for each row side that it pushes against.
 */
function signMoves(problem: Lp): Int32Array {
  const { columns, byColumn, rowLower, rowUpper } = problem;
  const { start, index, value } = byColumn;
  const signatures = new Int32Array(2 * columns);
  for (let j = 0; j < columns; j++) {
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const row = index[p];
      const up = value[p] > 0 ? 1 : 0;
      const bit = Math.imul(row + 1, 0x9e3779b1) >>> 27;
      if (rowUpper[row] < Infinity) signatures[2 * j + up] |= 1 << bit;
      if (rowLower[row] > -Infinity) signatures[2 * j + 1 - up] |= 1 << (bit ^ 13);
    }
  }
  return signatures;
}

/** Whether every row accepts one column moving by `step` while another moves by `otherStep`. */
function rowsAccept(problem: Lp, column: int, step: number, other: int, otherStep: number): boolean {
  const { start, index, value } = problem.byColumn;
  let p = start[column];
  let q = start[other];
  while (p < start[column + 1] || q < start[other + 1]) {
    const first = p < start[column + 1] ? index[p] : problem.rows;
    const second = q < start[other + 1] ? index[q] : problem.rows;
    let change: number = 0;
    if (first <= second) change += step * value[p++];
    if (second <= first) change += otherStep * value[q++];
    const row = Math.min(first, second) as int;
    if (change > 0 ? problem.rowUpper[row] < Infinity : change < 0 && problem.rowLower[row] > -Infinity) return false;
  }
  return true;
}

/** The entry of the shortest row that a move pushes against, or -1. Whatever makes up for the move is in that row. */
function shortestLock(problem: Lp, column: int, direction: int): int {
  const { start, index, value } = problem.byColumn;
  let best = -1;
  let shortest = Infinity;
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    const row = index[p];
    const locks = direction * value[p] > 0 ? problem.rowUpper[row] < Infinity : problem.rowLower[row] > -Infinity;
    const size = problem.byRow.start[row + 1] - problem.byRow.start[row];
    if (locks && size < shortest) {
      shortest = size;
      best = p;
    }
  }
  return best;
}

function findPartner(space: Workspace, snapshot: Snapshot, signatures: Int32Array, column: int, up: int): void {
  const { problem, columns } = snapshot;
  const direction = 2 * up - 1;
  const lock = shortestLock(problem, column, direction);
  if (lock < 0) return;
  const { start, index, value } = problem.byRow;
  const row = problem.byColumn.index[lock];
  const push = direction * problem.byColumn.value[lock];
  const opposed = signatures[2 * column + up];
  const eased = signatures[2 * column + 1 - up];
  const saving = -direction * problem.cost[column];
  space.work += start[row + 1] - start[row] + problem.byColumn.start[column + 1] - problem.byColumn.start[column];
  for (let p = start[row], end = start[row + 1]; p < end; p++) {
    const partner = index[p];
    const partnerUp = value[p] * push < 0 ? 1 : 0;
    if ((opposed & ~signatures[2 * partner + 1 - partnerUp]) !== 0) continue;
    if ((signatures[2 * partner + partnerUp] & ~eased) !== 0 || partner === column) continue;
    const rate = 2 * partnerUp - 1;
    if (rate * problem.cost[partner] > saving) continue;
    space.work += ACCEPT_WORK;
    if (!rowsAccept(problem, column, direction, partner, rate)) continue;
    if (fixIfDominated(space, columns[column], direction, columns[partner], rate)) return;
  }
}

/** What a comparison of two columns counts as. Most end at one of the first entries. */
const ACCEPT_WORK = 8;

/** The search gets this much work for each non-zero, up to a cap, and more for each column that it fixes. */
const WORK_PER_NONZERO: number = 10;
const WORK_PER_SUCCESS: number = 20_000;
const MAX_UNEARNED_WORK = 3e5;
const MAX_WORK = 2e7;

/** Fixes the columns whose job another column does at least as well in every row and in the objective. */
export function fixDominated(space: Workspace, snapshot: Snapshot): void {
  const { problem } = snapshot;
  const signatures = signMoves(problem);
  charge(Work.Hop, 2 * space.matrix.nonzeros);
  const began = space.work;
  const allowance = Math.min(WORK_PER_NONZERO * space.matrix.nonzeros, MAX_UNEARNED_WORK) + WORK_PER_SUCCESS;
  const order = spreadOrder(problem.columns);
  for (let k = 0; k < order.length; k++) {
    const j = order[k];
    const earned = WORK_PER_SUCCESS * (space.changes - snapshot.changes);
    if (space.work - began > Math.min(allowance + earned, MAX_WORK)) return;
    if (problem.lower[j] > -Infinity) findPartner(space, snapshot, signatures, j, 0);
    if (problem.upper[j] < Infinity) findPartner(space, snapshot, signatures, j, 1);
  }
}
