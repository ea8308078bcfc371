// A proved bound from duals that are only rough (Neumaier and Shcherbina). Any multipliers give one, so long as each
// column whose reduced cost has the wrong sign has a bound, stated or implied.
import type { Box } from "../../core/branching-rule.ts";
import { chargePasses } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";

/** Each sum is allowed a rounding error of this share of its terms' sizes. */
const ROUNDING = 1e-9;

/** The problem's bounds, with those that single rows imply in the place of missing ones. */
function impliedBox(problem: Problem): Box {
  const { start, index, value } = problem.byRow;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (let i = 0; i < problem.rows; i++) {
    // With `sign`, the row is a sum of at most `side`.
    for (let sign = -1; sign <= 1; sign += 2) {
      const side = sign > 0 ? problem.rowUpper[i] : -problem.rowLower[i];
      let slack = side + ROUNDING * Math.abs(side);
      // The entry whose term has no least value. With two of those the row implies nothing.
      let open = -1;
      for (let p = start[i]; p < start[i + 1] && slack < Infinity; p++) {
        const least = sign * value[p] * (sign * value[p] > 0 ? lower[index[p]] : upper[index[p]]);
        if (least === -Infinity && open < 0) open = p;
        else slack += ROUNDING * Math.abs(least) - least;
      }
      const end = open < 0 ? start[i + 1] : open + 1;
      for (let p = Math.max(open, start[i]); p < end && slack < Infinity; p++) {
        const j = index[p];
        const entry = sign * value[p];
        const limit = (open >= 0 ? 0 : entry > 0 ? lower[j] : upper[j]) + slack / entry;
        if (entry > 0 && problem.upper[j] === Infinity) upper[j] = Math.min(upper[j], limit);
        if (entry < 0 && problem.lower[j] === -Infinity) lower[j] = Math.max(lower[j], limit);
      }
    }
  }
  return { lower, upper };
}

/** No point of the relaxation has a lower objective. A positive dual is of a row's lower side. It may be -Infinity. */
export function dualBound(problem: Problem, duals: Float64Array): number {
  const { rowLower, rowUpper, cost } = problem;
  const { start, index, value } = problem.byColumn;
  const { lower, upper } = impliedBox(problem);
  const usable = duals.map((dual, i) => (Number.isFinite(dual > 0 ? rowLower[i] : rowUpper[i]) ? dual : 0));
  let bound = problem.offset;
  let size = Math.abs(bound);
  for (let i = 0; i < problem.rows; i++) {
    const term = usable[i] === 0 ? 0 : usable[i] * (usable[i] > 0 ? rowLower[i] : rowUpper[i]);
    bound += term;
    size += Math.abs(term);
  }
  for (let j = 0; j < problem.columns; j++) {
    let reduced = cost[j];
    let error = Math.abs(reduced);
    for (let p = start[j]; p < start[j + 1]; p++) {
      reduced -= value[p] * usable[index[p]];
      error += Math.abs(value[p] * usable[index[p]]);
    }
    if (error === 0) continue;
    const [least, most] = [reduced - ROUNDING * error, reduced + ROUNDING * error];
    const term = Math.min(least * (least > 0 ? lower[j] : upper[j]), most * (most > 0 ? lower[j] : upper[j]));
    bound += term;
    size += Math.abs(term);
  }
  chargePasses(problem, 2);
  const safe = bound - ROUNDING * size;
  return Number.isFinite(safe) ? safe : -Infinity;
}
