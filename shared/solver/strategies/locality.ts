import type { Problem } from "../core/problem.ts";
import type { Neighbourhood } from "./large-neighbourhood.ts";

function isTight({ byRow, rowLower, rowUpper }: Problem, row: number, point: Float64Array): boolean {
  let activity = 0;
  for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) activity += byRow.value[p] * point[byRow.index[p]];
  return activity > rowUpper[row] - 1e-6 || activity < rowLower[row] + 1e-6;
}

/** Frees variables that lie near each other in the matrix: a region grows from one variable, row by row. */
export function locality(holdsSupportOnly: boolean): Neighbourhood {
  return {
    name: holdsSupportOnly ? "locality-support" : "locality",
    share: 1,
    holdsSupportOnly,
    isReady: () => true,
    rate({ problem, random }, best, ratings, candidates, count) {
      const { byColumn, byRow } = problem;
      const tightOnly = random.next() < 0.5;
      // A long row ties everything together, so the region takes only a sample of it.
      const sample = holdsSupportOnly ? 2 + random.below(8) : 2 + (count >> random.below(4));
      const isCandidate = new Uint8Array(problem.columns);
      for (const j of candidates) isCandidate[j] = 1;
      const rowSeen = new Uint8Array(problem.rows);
      const frontier: number[] = [];
      let freed = 0;
      const reach = (j: number): void => {
        ratings[j] = count - freed;
        freed += isCandidate[j];
        for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
          if (rowSeen[byColumn.index[p]]++ === 0) frontier.push(byColumn.index[p]);
          else rowSeen[byColumn.index[p]] = 1;
        }
      };
      const window = 1 << random.below(8);
      for (let next = 0; freed < count; ) {
        if (next === frontier.length) {
          let k = random.below(candidates.length);
          for (let tries = 0; tries < 20 && best[candidates[k]] === problem.lower[candidates[k]]; tries++) {
            k = random.below(candidates.length);
          }
          while (ratings[candidates[k]] !== 0) k = (k + 1) % candidates.length;
          reach(candidates[k]);
          continue;
        }
        const place = next + random.below(Math.min(window, frontier.length - next));
        const row = frontier[place];
        frontier[place] = frontier[next++];
        if (tightOnly && !isTight(problem, row, best)) continue;
        const length = byRow.start[row + 1] - byRow.start[row];
        let inUse = sample;
        for (let k = 0, first = random.below(length); k < length && freed < count; k++) {
          const j = byRow.index[byRow.start[row] + ((first + k) % length)];
          if (ratings[j] !== 0) continue;
          if (best[j] > problem.lower[j] ? inUse-- > 0 : random.next() * length < sample) reach(j);
        }
      }
    },
  };
}
