import { transpose } from "../../../model/sparse.ts";
import { chargePasses, extentOf } from "../../core/clock.ts";
import { createProblem, type Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";

/** Columns that no row joins to any others, and their rows. Both ascend. */
export interface Component {
  readonly columns: number[];
  readonly rows: number[];
  integers: number;
}

/** For each column, the first of those that rows join it to. */
function leadersOf({ columns, rows, byRow: { start, index } }: Problem): Int32Array {
  const leader = new Int32Array(columns);
  for (let j = 0; j < columns; j++) leader[j] = j;
  let count = columns;
  for (let i = 0; i < rows && count > 1; i++) {
    for (let p = start[i], first = -1; p < start[i + 1]; p++) {
      let root = index[p];
      for (; leader[root] !== root; root = leader[root]) leader[root] = leader[leader[root]];
      if (first >= 0 && root !== first) {
        leader[Math.max(root, first)] = Math.min(root, first);
        count--;
      }
      if (first < 0 || root < first) first = root;
    }
  }
  for (let j = 0; j < columns; j++) leader[j] = leader[leader[j]];
  return leader;
}

/** The components with integers, the smallest first. That one also gets all the others, and the empty rows. */
export function componentsOf(problem: Problem): Component[] {
  const { columns, rows, integer, byRow } = problem;
  charge(Work.Copy, 2 * extentOf(problem));
  const leader = leadersOf(problem);
  if (leader.every((first) => first === 0)) return [];
  chargePasses(problem, 1);
  const byLeader = new Map<number, Component>();
  for (let j = 0; j < columns; j++) {
    if (integer[j] === 0) continue;
    const component = byLeader.get(leader[j]) ?? { columns: [], rows: [], integers: 0 };
    byLeader.set(leader[j], component);
    component.integers++;
  }
  const components = [...byLeader.values()].sort((a, b) => a.integers - b.integers);
  if (components.length < 2) return [];
  const ownerOf = (column: number): Component => byLeader.get(leader[column]) ?? components[0];
  for (let j = 0; j < columns; j++) ownerOf(j).columns.push(j);
  for (let i = 0; i < rows; i++) {
    (byRow.start[i] < byRow.start[i + 1] ? ownerOf(byRow.index[byRow.start[i]]) : components[0]).rows.push(i);
  }
  return components;
}

export function pick(values: Float64Array, places: readonly number[]): Float64Array {
  return Float64Array.from(places, (place) => values[place]);
}

/** A component as a problem of its own, without the offset. */
export function problemOf(whole: Problem, { columns, rows }: Component): Problem {
  const placeOf = new Map(columns.map((column, place) => [column, place]));
  const start = new Int32Array(rows.length + 1);
  for (const [k, i] of rows.entries()) start[k + 1] = start[k] + whole.byRow.start[i + 1] - whole.byRow.start[i];
  const byRow = { start, index: new Int32Array(start[rows.length]), value: new Float64Array(start[rows.length]) };
  for (const [k, i] of rows.entries()) {
    for (let p = whole.byRow.start[i], q = start[k]; q < start[k + 1]; p++, q++) {
      byRow.index[q] = placeOf.get(whole.byRow.index[p]) as number;
      byRow.value[q] = whole.byRow.value[p];
    }
  }
  const data = {
    offset: 0,
    cost: pick(whole.cost, columns),
    lower: pick(whole.lower, columns),
    upper: pick(whole.upper, columns),
    integer: Uint8Array.from(columns, (j) => whole.integer[j]),
    rowLower: pick(whole.rowLower, rows),
    rowUpper: pick(whole.rowUpper, rows),
    byColumn: transpose(byRow, columns.length),
  };
  const problem = createProblem(data, byRow);
  chargePasses(problem, 4);
  return problem;
}
