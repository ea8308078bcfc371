import type { Box, Restriction } from "./box.ts";
import type { Parts } from "./formulation.ts";

/** A violation below this is rounding error, and says nothing of why the checker refused a point. */
const NOISE = 1e-9;

/** The integer variable whose rounding moves a row the most: one that leaks through a large coefficient. */
function leakingColumn({ base }: Parts, box: Box, values: Float64Array): number {
  const { start, value } = base.byColumn;
  let worst = -1;
  let largest = NOISE;
  for (let j = 0; j < base.columns; j++) {
    if (!base.integer[j] || box.lower[j] === box.upper[j]) continue;
    const fraction = Math.abs(values[j] - Math.round(values[j]));
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (fraction * Math.abs(value[p]) <= largest) continue;
      largest = fraction * Math.abs(value[p]);
      worst = j;
    }
  }
  return worst;
}

/**
 * Parts of the box that hold all its solutions, but not a point that an engine took for one and the checker refused.
 * The most promising is first. There are none if the point is wrong in no way that branching can mend.
 */
export function branchAround(parts: Parts, box: Box, values: Float64Array): Restriction[][] {
  const violations = parts.disjunctions.map((disjunction) => disjunction.violation(box, values));
  const largest = violations.reduce((a, b) => Math.max(a, b), 0);
  if (largest > NOISE) return parts.disjunctions[violations.indexOf(largest)].split(box, values);
  const column = leakingColumn(parts, box, values);
  if (column < 0) return [];
  const whole = Math.round(values[column]);
  return [[[column, whole, whole]], [[column, whole + 1, Infinity]], [[column, -Infinity, whole - 1]]];
}
