// Partition crossover (Whitley, Hains and Howe). Workers that improve one solution at the same time mostly change
// different parts of it. The columns in which two solutions differ fall into groups that no row ties together, and each
// group can have the values of whichever solution costs less there.
import type { Problem } from "../core/problem.ts";
import type { Context } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";

/** An inequality with more than so many of the differing columns, such as a budget, ties none. It is checked instead. */
const LONG_ROW = { least: 8, share: 0.25 };
/** Values this close are the same but for rounding error. */
const SAME = 1e-9;

/** A row that the differing columns touch: its activity, and how far their changes could move that each way. */
interface Touched {
  activity: number;
  rise: number;
  fall: number;
  readonly columns: number[];
}

function touchedRows({ byColumn, byRow }: Problem, best: Float64Array, changes: Map<number, number>) {
  const rows = new Map<number, Touched>();
  for (const [j, change] of changes) {
    for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
      const i = byColumn.index[p];
      let row = rows.get(i);
      if (!row) {
        row = { activity: 0, rise: 0, fall: 0, columns: [] };
        for (let q = byRow.start[i]; q < byRow.start[i + 1]; q++) row.activity += byRow.value[q] * best[byRow.index[q]];
        charge(Work.Multiply, byRow.start[i + 1] - byRow.start[i]);
        rows.set(i, row);
      }
      row.rise += Math.max(0, byColumn.value[p] * change);
      row.fall += Math.min(0, byColumn.value[p] * change);
      row.columns.push(j);
    }
    charge(Work.Pass, 3 * (byColumn.start[j + 1] - byColumn.start[j]));
  }
  return rows;
}

function holds({ rowLower, rowUpper }: Problem, i: number, activity: number): boolean {
  return activity >= rowLower[i] - ROW_TOLERANCE && activity <= rowUpper[i] + ROW_TOLERANCE;
}

function groupsOf(problem: Problem, columns: readonly number[], rows: Map<number, Touched>): number[][] {
  const groups = new Map(columns.map((j) => [j, [j]]));
  const longest = Math.max(LONG_ROW.least, LONG_ROW.share * columns.length);
  for (const [i, { activity, rise, fall, columns: tied }] of rows) {
    if (holds(problem, i, activity + rise) && holds(problem, i, activity + fall)) continue;
    if (tied.length > longest && problem.rowLower[i] < problem.rowUpper[i]) continue;
    for (const j of tied) {
      const [one, other] = [groups.get(tied[0]) as number[], groups.get(j) as number[]];
      if (one === other) continue;
      const [larger, smaller] = one.length < other.length ? [other, one] : [one, other];
      for (const moved of smaller) {
        larger.push(moved);
        groups.set(moved, larger);
      }
    }
  }
  return [...new Set(groups.values())];
}

/** Offers the best solution with each part in which the other does better. */
export function crossByParts({ store }: Context, best: Float64Array, other: Float64Array): void {
  const { problem } = store;
  const { cost, byColumn } = problem;
  const changes = new Map<number, number>();
  for (let j = 0; j < best.length; j++) if (Math.abs(other[j] - best[j]) > SAME) changes.set(j, other[j] - best[j]);
  charge(Work.Pass, best.length >> 2);
  const rows = touchedRows(problem, best, changes);
  const gainOf = (group: number[]): number => group.reduce((sum, j) => sum - cost[j] * (other[j] - best[j]), 0);
  const gainful = groupsOf(problem, [...changes.keys()], rows)
    .map((group) => ({ group, gain: gainOf(group) }))
    .filter(({ gain }) => gain > store.leastGain)
    .sort((a, b) => b.gain - a.gain);
  if (gainful.length === 0) return;
  const child = best.slice();
  for (const { group } of gainful) {
    const moved = new Map<number, number>();
    for (const j of group) {
      for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
        const i = byColumn.index[p];
        const activity = moved.get(i) ?? (rows.get(i) as Touched).activity;
        moved.set(i, activity + byColumn.value[p] * (other[j] - best[j]));
      }
    }
    if (![...moved].every(([i, activity]) => holds(problem, i, activity))) continue;
    for (const [i, activity] of moved) (rows.get(i) as Touched).activity = activity;
    for (const j of group) child[j] = other[j];
  }
  store.offer(child, "partition-crossover");
}
