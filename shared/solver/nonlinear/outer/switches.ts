// Finds the binaries that switch variables off, by probing: `x ≤ u·z` is the plain case, but chains of rows count too.
import type { Box } from "../../core/branching-rule.ts";
import { extentOf } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import { Domain } from "../../propagation/domain.ts";

/** Probing ends after looking at so many entries, and so many more for each of the problem's. */
const EFFORT = { base: 200_000, perEntry: 60 };

/** While `binary` is `off`, the variable is `held`. Otherwise it lies `from` … `to`. */
export interface Switch {
  readonly binary: number;
  readonly off: number;
  readonly held: number;
  readonly from: number;
  readonly to: number;
}

export interface Switches {
  readonly of: ReadonlyMap<number, Switch>;
  /** The bounds that the rows imply. */
  readonly box: Box;
}

/** Of several switches of a variable, the one that holds it soonest is taken: the others mostly act through it. */
export function findSwitches(problem: Problem, isWanted: (column: number) => boolean): Switches {
  const domain = new Domain(problem, true);
  const of = new Map<number, Switch>();
  if (!domain.propagate()) return { of, box: problem };
  const { lower, upper } = domain;
  const distances = new Map<number, number>();
  const limit = EFFORT.base + EFFORT.perEntry * extentOf(problem);
  const first = domain.trailSize;
  for (let off = 0; off <= 1; off++) {
    for (let binary = 0; binary < problem.columns && domain.work < limit; binary++) {
      if (!domain.isBinary(binary)) continue;
      const found: [column: number, held: number][] = [];
      const holds = domain.fix(binary, off);
      for (let place = first; holds && place < domain.trailSize; place++) {
        const j = domain.trailBound[place] >> 1;
        const distance = place - first;
        if (j === binary || lower[j] !== upper[j] || !isWanted(j)) continue;
        if (distance >= (distances.get(j) ?? Infinity) || (off === 1 && of.get(j)?.off === 0)) continue;
        distances.set(j, distance);
        found.push([j, lower[j]]);
      }
      domain.backtrackTo(0);
      if (found.length > 0 && domain.fix(binary, 1 - off)) {
        for (const [j, held] of found) of.set(j, { binary, off, held, from: lower[j], to: upper[j] });
      }
      domain.backtrackTo(0);
    }
  }
  return { of, box: domain };
}
