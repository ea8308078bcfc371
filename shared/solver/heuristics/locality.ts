import type { Problem } from "../core/problem.ts";
import type { Recipe } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";
import { largeNeighbourhood } from "./large-neighbourhood.ts";
import { activityOf } from "./local/sums.ts";

const SHARE = 1;
/** A row's sample is `least` and up to `support` more, or the whole region's size halved up to `halvings` times. */
const SAMPLE = { least: 2, support: 8, halvings: 4 };
/** The next row is drawn from the frontier's first 2ᵏ, with k below this: breadth first, or nearly at random. */
const WINDOW_BITS = 8;
/** So many draws look for a variable in use to start from. */
const DRAWS = 20;
/** With more continuous variables than this, their LP is slow enough for a region to hold those outside it too. */
const MANY_CONTINUOUS = 2000;

function isTight(problem: Problem, row: number, point: Float64Array): boolean {
  const activity = activityOf(problem, point, row);
  return activity > problem.rowUpper[row] - ROW_TOLERANCE || activity < problem.rowLower[row] + ROW_TOLERANCE;
}

/** Frees variables that lie near each other in the matrix: a region grows from one variable, row by row. */
export function locality(holds: "integers" | "support" | "all"): Recipe {
  const holdsSupportOnly = holds === "support";
  return largeNeighbourhood({
    name: holds === "integers" ? "locality" : `locality-${holds}`,
    share: SHARE,
    holdsSupportOnly,
    holdsContinuous: holds === "all",
    isReady: ({ problem, integers }) => holds !== "all" || problem.columns - integers.length > MANY_CONTINUOUS,
    rate({ problem, settings: { random } }, best, ratings, candidates, count) {
      const { byColumn, byRow } = problem;
      const tightOnly = random.next() < 0.5;
      // A long row ties everything together, so the region takes only a sample of it.
      const sample =
        SAMPLE.least + (holdsSupportOnly ? random.below(SAMPLE.support) : count >> random.below(SAMPLE.halvings));
      const isCandidate = new Uint8Array(problem.columns);
      for (let k = 0; k < candidates.length; k++) isCandidate[candidates[k]] = 1;
      const rowSeen = new Uint8Array(problem.rows);
      const frontier: number[] = [];
      let freed = 0;
      const reach = (j: number): void => {
        ratings[j] = 1 + count - freed;
        freed += isCandidate[j];
        for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
          if (rowSeen[byColumn.index[p]]++ === 0) frontier.push(byColumn.index[p]);
          else rowSeen[byColumn.index[p]] = 1;
        }
      };
      const window = 1 << random.below(WINDOW_BITS);
      for (let next = 0; freed < count; ) {
        if (next === frontier.length) {
          let k = random.below(candidates.length);
          for (let tries = 0; tries < DRAWS && best[candidates[k]] === problem.lower[candidates[k]]; tries++) {
            k = random.below(candidates.length);
          }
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
        let inUse = sample;
        for (let k = 0, first = random.below(length); k < length && freed < count; k++) {
          const j = byRow.index[byRow.start[row] + ((first + k) % length)];
          if (ratings[j] !== 0) continue;
          if (best[j] > problem.lower[j] ? inUse-- > 0 : random.next() * length < sample) reach(j);
        }
      }
    },
  });
}
