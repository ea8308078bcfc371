// A set of variables that lie near each other in the matrix. It grows from one variable, row by row.
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";
import { activityOf } from "./local/sums.ts";

/** The next row is drawn from the frontier's first 2ᵏ, with k below this: breadth first, or nearly at random. */
const WINDOW_BITS = 8;
/** So many draws look for a variable that matters to start from. */
const DRAWS = 20;

/** Which of a row's variables a region takes. A long row ties everything together, so it takes only a sample. */
export interface Sampling {
  /** It takes up to this many of those that matter, and about as many of the others. */
  readonly size: number;
  /** Where to begin, if not anywhere. */
  readonly first?: number;
  matters(column: number): boolean;
  /** The chance of taking one of the others, where a sample would be this share of its row. */
  chance(column: number, share: number): number;
}

function isTight(problem: Problem, row: number, point: Float64Array): boolean {
  const activity = activityOf(problem, point, row);
  return activity > problem.rowUpper[row] - ROW_TOLERANCE || activity < problem.rowLower[row] + ROW_TOLERANCE;
}

/** Rates the columns of a region that has `count` of the candidates, the earliest highest. The rest keep their zero. */
export function rateRegion(
  { problem, settings: { random } }: Store,
  best: Float64Array,
  ratings: Float64Array,
  candidates: Int32Array,
  count: number,
  { size, first, matters, chance }: Sampling,
): void {
  const { byColumn, byRow } = problem;
  const tightOnly = random.next() < 0.5;
  const isCandidate = new Uint8Array(problem.columns);
  for (let k = 0; k < candidates.length; k++) isCandidate[candidates[k]] = 1;
  const rowSeen = new Uint8Array(problem.rows);
  const frontier: number[] = [];
  let freed = 0;
  const reach = (j: number): void => {
    ratings[j] = 1 + count - freed;
    freed += isCandidate[j];
    for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
      if (rowSeen[byColumn.index[p]] === 0) frontier.push(byColumn.index[p]);
      rowSeen[byColumn.index[p]] = 1;
    }
  };
  if (first !== undefined) reach(first);
  const window = 1 << random.below(WINDOW_BITS);
  for (let next = 0; freed < count; ) {
    if (next === frontier.length) {
      let k = random.below(candidates.length);
      for (let tries = 0; tries < DRAWS && !matters(candidates[k]); tries++) k = random.below(candidates.length);
      while (ratings[candidates[k]] !== 0) k = (k + 1) % candidates.length;
      reach(candidates[k]);
      continue;
    }
    const place = next + random.below(Math.min(window, frontier.length - next));
    const row = frontier[place];
    frontier[place] = frontier[next++];
    const length = byRow.start[row + 1] - byRow.start[row];
    charge(Work.Pass, 4 * length);
    if (tightOnly && !isTight(problem, row, best)) continue;
    for (let k = 0, left = size, offset = random.below(length); k < length && freed < count; k++) {
      const j = byRow.index[byRow.start[row] + ((offset + k) % length)];
      if (ratings[j] === 0 && (matters(j) ? left-- > 0 : random.next() < chance(j, size / length))) reach(j);
    }
  }
}
