import type { Problem } from "../core/problem.ts";
import { firstCrossed } from "../reformulate/box.ts";
import { type Member, MemberLp, sideOf } from "./member-lp.ts";

interface LinearConflict {
  readonly members: readonly Member[];
  /** Whether the rest was shown to be feasible without each one member. */
  readonly irreducible: boolean;
}

/** The two sides of a bound or a row that leave no room between them, or the one that no number meets. */
function crossedSides(problem: Problem): Member[] | undefined {
  const column = firstCrossed(problem.lower, problem.upper);
  const row = firstCrossed(problem.rowLower, problem.rowUpper);
  if (column < 0 && row < 0) return undefined;
  const lower = 2 * (column >= 0 ? column : problem.columns + row);
  if (sideOf(problem, lower) === Infinity) return [lower];
  return sideOf(problem, lower + 1) === -Infinity ? [lower + 1] : [lower, lower + 1];
}

/** After `infeasible`: switches off all that the proof does not use, if a solve confirms that it was not needed. */
function keepBlamed(lp: MemberLp): void {
  const blamed = new Set(lp.blamed());
  const idle = [...lp.on].filter((member) => !blamed.has(member));
  if (idle.length === 0) return;
  lp.switch(idle, false);
  if (lp.solve() !== "infeasible") lp.switch(idle, true);
}

/** The deletion filter: tries the infeasible LP without each member in turn, and leaves off those it can spare. */
function reduce(lp: MemberLp, interrupted: () => boolean): boolean {
  let irreducible = true;
  for (const member of [...lp.on]) {
    if (!lp.on.has(member)) continue;
    if (interrupted()) return false;
    lp.switch([member], false);
    const status = lp.solve();
    if (status === "infeasible") keepBlamed(lp);
    else lp.switch([member], true);
    irreducible &&= status === "infeasible" || status === "optimal";
  }
  return irreducible;
}

/** Rows and bounds of an infeasible LP that cannot all hold. Its Farkas multipliers say where to look first. */
export function findConflict(problem: Problem, multipliers: Float64Array, interrupted: () => boolean): LinearConflict {
  const crossed = crossedSides(problem);
  if (crossed) return { members: crossed, irreducible: true };
  const { start, index } = problem.byRow;
  const suspects = new Set<Member>();
  for (let i = 0; i < problem.rows; i++) {
    if (multipliers[i] === 0) continue;
    suspects.add(2 * (problem.columns + i) + (multipliers[i] > 0 ? 0 : 1));
    for (const j of index.subarray(start[i], start[i + 1])) suspects.add(2 * j).add(2 * j + 1);
  }
  const ascending = (members: Iterable<Member>) => [...members].sort((a, b) => a - b);
  const finite = (members: Iterable<Member>) =>
    ascending(members).filter((member) => Number.isFinite(sideOf(problem, member)));
  // The suspects may conflict by less than the kernel can see.
  for (const members of [suspects, new Uint8Array(2 * (problem.columns + problem.rows)).keys()]) {
    const lp = new MemberLp(problem, finite(members), interrupted);
    if (lp.solve() !== "infeasible") continue;
    keepBlamed(lp);
    const irreducible = reduce(lp, interrupted);
    return { members: ascending(lp.on), irreducible };
  }
  return { members: finite(suspects), irreducible: false };
}
