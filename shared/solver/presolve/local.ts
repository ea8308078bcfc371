import type { int } from "../../model/portable.ts";
import { watcher } from "../core/watch.ts";
import { roundSides, tightenCoefficients } from "./coefficients.ts";
import { pushColumn } from "./dual.ts";
import { absorbSingleton, dropRedundantSides, propagateSide } from "./rows.ts";
import { absorbSlack, substituteDoubleton, substituteFree } from "./substitution.ts";
import type { Workspace } from "./workspace.ts";

/** The work that one run of the local reductions gets in any case. */
const BASE_WORK = 50_000;
/** What a look at a row or a column costs, in entries, beside its own. */
const LINE_WORK = 3;

/** A long row is read again, and its columns with it, only once one in 2^5 of them has changed or its sums call for it. */
const NEWS_SHIFT = 5;

/** Whether a row's running sums show that it is not redundant, and can tighten no bound and no coefficient. */
function isQuiet(space: Workspace, row: int): boolean {
  const { activities } = space;
  if (!activities.isCurrent(row)) return false;
  const least = activities.total(2 * row);
  const most = activities.total(2 * row + 1);
  const lower = space.rowLower[row];
  const upper = space.rowUpper[row];
  const widest = activities.widest[row];
  if (widest === Infinity) return false;
  return (
    (upper === Infinity || Math.min(upper - least, most - upper) >= widest) &&
    (lower === -Infinity || Math.min(most - lower, lower - least) >= widest)
  );
}

function reduceRow(space: Workspace, row: int): void {
  const { size } = space.matrix.rows;
  if (space.news[row] > 0 && space.news[row] < size[row] >> NEWS_SHIFT && isQuiet(space, row)) return;
  space.activities.measure(row);
  space.work += size[row] + LINE_WORK;
  if (dropRedundantSides(space, row)) return;
  if (size[row] === 1) {
    absorbSingleton(space, row);
    return;
  }
  // Each reduction needs the row as it was measured. One that changes it queues it again.
  const { changes } = space;
  propagateSide(space, row, 1);
  if (space.changes === changes) propagateSide(space, row, -1);
  if (space.changes === changes) tightenCoefficients(space, row);
  if (space.changes === changes) roundSides(space, row);
  if (space.changes !== changes) return;
  if (size[row] === 2 && space.isEquation(row) && substituteDoubleton(space, row)) return;
  if (space.news[row] > 0) space.queueColumns(row);
}

function reduceColumn(space: Workspace, column: int): void {
  const removed = space.columnRemoved;
  space.work += LINE_WORK;
  if (space.cost[column] >= 0) pushColumn(space, column, -1);
  if (removed[column] === 0 && space.cost[column] <= 0) pushColumn(space, column, 1);
  if (removed[column] === 0) substituteFree(space, column);
  if (removed[column] === 0 && space.matrix.columns.size[column] === 1) absorbSlack(space, column);
}

function reduceQueuedRows(space: Workspace, limit: number): void {
  while (space.rowQueue.size > 0 && space.work < limit && !space.infeasible) {
    const row = space.rowQueue.pop();
    if (space.rowRemoved[row] === 0) reduceRow(space, row);
    watcher?.step(space);
  }
}

/** A longer column waits until the rows have settled, or each of its many neighbours' changes would have it read again. */
const LONG_COLUMN = 50;

function reduceQueuedColumns(space: Workspace, limit: number): void {
  const { size } = space.matrix.columns;
  for (let left = space.columnQueue.size; left > 0 && space.work < limit && !space.infeasible; left--) {
    const column = space.columnQueue.pop();
    if (size[column] > LONG_COLUMN && space.rowQueue.size > 0) space.columnQueue.push(column);
    else if (space.columnRemoved[column] === 0) reduceColumn(space, column);
    watcher?.step(space);
  }
}

/** Applies the reductions that look at one row or one column, until none applies or their work is spent. */
export function reduceLocally(space: Workspace, passes: number, stopped: () => boolean): void {
  watcher?.step(space);
  const allowance = passes * space.matrix.nonzeros + LINE_WORK * (space.rows + space.columns) + BASE_WORK;
  const limit = space.work + allowance;
  while (space.rowQueue.size + space.columnQueue.size > 0 && space.work < limit && !space.infeasible && !stopped()) {
    reduceQueuedRows(space, Math.min(limit, space.work + allowance / 2));
    reduceQueuedColumns(space, limit);
  }
}

/** From here on continuous bounds are tightened too, for the sake of the integers' coefficients. */
export function narrowContinuous(space: Workspace): void {
  space.narrowsContinuous = space.integer.includes(1);
  if (!space.narrowsContinuous) return;
  for (let i = 0; i < space.rows; i++) if (space.waitingRows[i] === 1) space.rowQueue.push(i);
  for (let j = 0; j < space.columns; j++) if (space.waitingColumns[j] === 1) space.columnQueue.push(j);
}
