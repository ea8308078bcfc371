import { createProblem, type Problem } from "../core/problem.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { Domain } from "../propagation/domain.ts";
import { type Box, copyOf, restrict } from "./box.ts";
import { formulate, type Parts } from "./formulation.ts";

/** A proved bound is widened by this share and then to a whole number, to be safe from the proof's rounding errors. */
const MARGIN = 1e-4;
/** A bound within this is small enough for any formulation, and not worth an LP. */
const MODEST = 100;

function narrow(box: Box, column: number, lower: number, upper: number): void {
  const outwards = (bound: number) => Math.ceil(bound + MARGIN * (1 + Math.abs(bound))) + 0;
  restrict(box, [[column, 0 - outwards(-lower), outwards(upper)]]);
}

function propagate(problem: Problem, columns: readonly number[], box: Box): void {
  const domain = new Domain(problem);
  if (domain.propagate()) for (const j of columns) narrow(box, j, domain.lower[j], domain.upper[j]);
}

/** Minimises and maximises each column over the relaxation. */
function optimise(problem: Problem, columns: readonly number[], box: Box, interrupted: () => boolean): void {
  const cost = new Float64Array(problem.columns);
  const simplex = new Simplex(createProblem({ ...problem, cost: cost.slice() }, problem.byRow));
  simplex.interrupted = interrupted;
  if (simplex.solve() !== "optimal") return;
  const { scaling } = simplex.tableau;
  const extreme = (column: number, direction: 1 | -1): number => {
    const bound = direction === 1 ? box.upper[column] : box.lower[column];
    if (direction * bound <= MODEST || interrupted()) return bound;
    // A cost of 1 in the kernel's own units, so that its tolerances mean what they should.
    cost[column] = -direction / (scaling.column[column] * scaling.cost);
    simplex.setCosts(cost);
    cost[column] = 0;
    return simplex.solve() === "optimal" ? simplex.columnValue(column) : bound;
  };
  for (const j of columns) narrow(box, j, extreme(j, -1), extreme(j, 1));
}

/**
 * Proves bounds that special constraints lack, for all solutions with a linear objective of at most `cutoff`: by
 * propagation, and then by LPs.
 */
export function tighten(parts: Parts, within: Box, cutoff: number, interrupted: () => boolean): Box {
  const box = copyOf(within);
  if (parts.disjunctions.length === 0) return box;
  // A constraint that can now be formulated adds rows, which may bound the next one.
  for (let before = Infinity; ; ) {
    const formulation = formulate(parts, box, cutoff);
    const open = formulation?.open.length ?? 0;
    if (!formulation || open === 0 || open >= before || interrupted()) return box;
    before = open;
    const columns = [...new Set(formulation.open.flatMap((disjunction) => disjunction.columns))];
    propagate(formulation.problem, columns, box);
    if (formulate(parts, box)?.open.length) optimise(formulation.problem, columns, box, interrupted);
  }
}
