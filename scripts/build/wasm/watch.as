// Holds each step of presolve to a known solution: the part of shared/solver/core/watch.ts that runs in WebAssembly.
// Only the checked build has it. test/support/watch.ts writes the solution, and reads the fault.
import { Workspace } from "../../../shared/solver/presolve/workspace";

/** A miss of the solution that is no fault: the checker's tolerance, and a share of the terms of the sum. */
const ABSOLUTE = 1e-6;
const RELATIVE = 1e-9;

/** By original column. Empty where nothing is watched. */
let point = new StaticArray<f64>(0);
let objective: f64 = 0;
let fault = "";
/** The lines that have changed the workspace since the last step. */
let sites: string[] = [];

export function watchPoint(columns: i32, value: f64): usize {
  point = new StaticArray<f64>(columns);
  objective = value;
  fault = "";
  sites.length = 0;
  return changetype<usize>(point);
}

export function watchFault(): usize {
  return changetype<usize>(fault);
}

function isWatching(): bool {
  return point.length > 0 && fault.length == 0;
}

function sumOf(space: Workspace, row: i32, ofSizes: bool): f64 {
  const matrix = space.matrix;
  let sum: f64 = 0;
  for (let entry = matrix.rows.first[row]; entry >= 0; entry = matrix.rows.next[entry]) {
    const term = matrix.value[entry] * point[space.origin[matrix.columns.of[entry]]];
    sum += ofSizes ? abs(term) : term;
  }
  return sum;
}

function isOutside(value: f64, lower: f64, upper: f64, size: f64): bool {
  return !(max(lower - value, value - upper) <= ABSOLUTE + RELATIVE * size);
}

/** What keeps the solution from being as good a one of the workspace, if anything. */
function objection(space: Workspace): string {
  if (space.infeasible) return "the problem is called infeasible";
  let cost = space.offset;
  let size = abs(cost) + abs(objective);
  for (let j = 0; j < space.columns; j++) {
    if (space.columnRemoved[j]) continue;
    const value = point[space.origin[j]];
    if (isOutside(value, space.lower[j], space.upper[j], abs(value))) return `column ${space.origin[j]} is out of bounds`;
    if (space.integer[j] && abs(value - nearest(value)) > ABSOLUTE) return `column ${space.origin[j]} is not whole`;
    cost += space.cost[j] * value;
    size += abs(space.cost[j] * value);
  }
  for (let i = 0; i < space.rows; i++) {
    if (isOutside(sumOf(space, i, false), space.rowLower[i], space.rowUpper[i], sumOf(space, i, true))) return "a row is broken";
  }
  return isOutside(cost, -Infinity, objective, size) ? "the objective is worse" : "";
}

@global
function watchSite(space: Workspace, site: string): Workspace {
  if (isWatching() && !sites.includes(site)) sites.push(site);
  return space;
}

@global
function watch_step(space: Workspace): void {
  if (!isWatching() || (sites.length == 0 && !space.infeasible)) return;
  const found = objection(space);
  if (found.length > 0) fault = `${found} after ${sites.join(", ")}`;
  sites.length = 0;
}

@global
function watch_push(space: Workspace, column: i32, direction: i32): void {
  if (!isWatching()) return;
  const matrix = space.matrix;
  const value = point[space.origin[column]];
  let room = direction > 0 ? space.upper[column] - value : value - space.lower[column];
  for (let entry = matrix.columns.first[column]; entry >= 0; entry = matrix.columns.next[entry]) {
    const row = matrix.rows.of[entry];
    const a = direction * matrix.value[entry];
    room = min(room, ((a > 0 ? space.rowUpper[row] : space.rowLower[row]) - sumOf(space, row, false)) / a);
  }
  if (space.integer[column]) room = floor(room + ABSOLUTE);
  if (room > 0 && room < Infinity) point[space.origin[column]] = value + direction * room;
}

@global
function watch_trade(space: Workspace, column: i32, target: f64, partner: i32, rate: f64): void {
  if (!isWatching()) return;
  const moved = point[space.origin[partner]] + rate * abs(target - point[space.origin[column]]);
  point[space.origin[partner]] = min(max(moved, space.lower[partner]), space.upper[partner]);
}
