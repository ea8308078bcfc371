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

/** Rows and bounds of an LP that cannot all hold. `feasible` if there are none, and nothing if that is not known. */
export function findConflict(problem: Problem, interrupted: () => boolean): LinearConflict | "feasible" | undefined {
  const crossed = crossedSides(problem);
  if (crossed) return { members: crossed, irreducible: true };
  const all = Array.from({ length: 2 * (problem.columns + problem.rows) }, (_, member) => member);
  const finite = all.filter((member) => Number.isFinite(sideOf(problem, member)));
  if (finite.length === 0) return "feasible";
  const whole = new MemberLp(problem, finite, interrupted);
  const status = whole.solve();
  if (status !== "infeasible") return status === "optimal" ? "feasible" : undefined;
  keepBlamed(whole);
  // The filter's many solves are much quicker on an LP of the suspects alone.
  const small = new MemberLp(problem, [...whole.on], interrupted);
  const lp = small.solve() === "infeasible" ? small : whole;
  const irreducible = reduce(lp, interrupted);
  return { members: [...lp.on].sort((a, b) => a - b), irreducible };
}
