import type { int } from "../../model/portable.ts";
import { watcher } from "../core/watch.ts";
import { MAX_BOUND, REDUNDANT, worthNarrowing } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Pushes a column in a direction (1 or -1) in which the objective does not rise. It is fixed if no row can object,
 * loses the values from which none can, and makes a row tight that alone holds it back.
 */
export function pushColumn(space: Workspace, column: int, direction: int): void {
  const { activities } = space;
  const { rows, columns, value } = space.matrix;
  const integer = space.integer[column] === 1;
  // Positions are measured along the direction. Up to `safe`, no row can be violated by the push.
  const near = direction > 0 ? space.lower[column] : -space.upper[column];
  let safe = Infinity;
  let locks = 0;
  let lock = -1;
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    const row = rows.of[entry];
    const a = direction * value[entry];
    const side = a > 0 ? space.rowUpper[row] : space.rowLower[row];
    space.work++;
    if (Math.abs(side) === Infinity) continue;
    locks++;
    lock = entry;
    space.work += activities.refresh(row);
    const rest = activities.without(a > 0 ? 2 * row + 1 : 2 * row, value[entry], column);
    const room = (side - rest) / a;
    safe = Math.min(safe, integer ? Math.floor(room + REDUNDANT / Math.abs(a)) : room);
    if ((integer || locks > 1) && safe <= near) return;
  }
  const far = direction > 0 ? space.upper[column] : -space.lower[column];
  if (safe >= far) {
    const idle = space.cost[column] === 0;
    if (idle && columns.size[column] === 0) space.fix(column, direction * Math.min(Math.max(0, near), far) + 0);
    else if (far < Infinity) space.fix(column, direction * far + 0);
    else if (idle) dropWithRows(space, column);
    return;
  }
  watcher?.push(space, column, direction);
  if (locks === 1 && !integer && tightenLock(space, lock, direction, far)) return;
  const worthwhile = integer || worthNarrowing(far - near, far - safe);
  if (safe <= near || Math.abs(safe) > MAX_BOUND || !worthwhile) return;
  space.waitingColumns[column] = 1;
  if (!integer && !space.narrowsContinuous) return;
  if (direction > 0) space.narrow(column, safe, Infinity);
  else space.narrow(column, -Infinity, 0 - safe);
}

/** Removes a column that costs nothing and can run off to satisfy all its rows, and the rows with it. */
function dropWithRows(space: Workspace, column: int): void {
  const { rows, columns } = space.matrix;
  space.recordColumn(column, space.lower[column], space.upper[column]);
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    space.recordRow(entry);
    space.removeRow(rows.of[entry]);
  }
  space.removeColumn(column);
}

/** Makes an equation of the only row that stops a continuous column, if it always does so before the bound `far`. */
function tightenLock(space: Workspace, lock: int, direction: int, far: number): boolean {
  const { rows, columns, value } = space.matrix;
  const row = rows.of[lock];
  if (space.isEquation(row)) return false;
  const a = direction * value[lock];
  const side = a > 0 ? space.rowUpper[row] : space.rowLower[row];
  const rest = space.activities.without(a > 0 ? 2 * row : 2 * row + 1, value[lock], columns.of[lock]);
  if ((side - rest) / a > far) return false;
  // An equation is harder for a search than an inequality, so it is made only where it removes the column.
  if (columns.size[columns.of[lock]] > 1 && rows.size[row] > 2) return false;
  space.setSides(row, side, side);
  return true;
}
