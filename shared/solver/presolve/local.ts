import type { int } from "../../model/portable.ts";
import { watcher } from "../core/watch.ts";
import { roundSides, tightenCoefficients } from "./coefficients.ts";
import { pushColumn } from "./dual.ts";
import { absorbSingleton, dropRedundantSides, propagateSide } from "./rows.ts";
import { absorbSlack, substituteDoubleton, substituteFree } from "./substitution.ts";
import type { Workspace } from "./workspace.ts";

/** The work that one run of the local reductions gets in any case. */
const BASE_WORK = 50_000;

function reduceRow(space: Workspace, row: int): void {
  const { size } = space.matrix.rows;
  space.activities.measure(row);
  space.work += size[row] + 1;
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
  space.queueColumns(row);
}

function reduceColumn(space: Workspace, column: int): void {
  const removed = space.columnRemoved;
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

function reduceQueuedColumns(space: Workspace, limit: number): void {
  for (let left = space.columnQueue.size; left > 0 && space.work < limit && !space.infeasible; left--) {
    const column = space.columnQueue.pop();
    if (space.columnRemoved[column] === 0) reduceColumn(space, column);
    watcher?.step(space);
  }
}

/** Applies the reductions that look at one row or one column, until none applies or their work is spent. */
export function reduceLocally(space: Workspace, passes: number, stopped: () => boolean): void {
  watcher?.step(space);
  const allowance = passes * space.matrix.nonzeros + space.rows + BASE_WORK;
  const limit = space.work + allowance;
  while (space.rowQueue.size + space.columnQueue.size > 0 && space.work < limit && !space.infeasible && !stopped()) {
    reduceQueuedRows(space, Math.min(limit, space.work + allowance / 2));
    reduceQueuedColumns(space, limit);
  }
}

/** From here on continuous bounds are tightened too, for the sake of the integers' coefficients. */
export function narrowContinuous(space: Workspace): void {
  const { rows, columns } = space.matrix;
  space.narrowsContinuous = space.integer.includes(1);
  if (!space.narrowsContinuous) return;
  for (let j = 0; j < space.columns; j++) {
    if (space.integer[j] === 1) continue;
    for (let entry = columns.first[j]; entry >= 0; entry = columns.next[entry]) space.rowQueue.push(rows.of[entry]);
  }
}
