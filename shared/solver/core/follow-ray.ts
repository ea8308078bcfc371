import type { Box } from "./branching-rule.ts";
import { contains } from "./points.ts";
import { createProblem } from "./problem.ts";
import type { Context } from "./subsolver.ts";
import { sideStore } from "./views.ts";

/**
 * For a relaxation that is unbounded within a box which decides every branching rule. So is the problem, if it has any
 * solution there, and the store then ends. Says whether the box is proved to have none.
 */
export function followRay({ store, portfolio }: Context, { lower, upper }: Box): boolean {
  const box = { lower: lower.slice(), upper: upper.slice() };
  const cost = new Float64Array(lower.length);
  const problem = createProblem({ ...store.problem, ...box, cost, offset: 0 }, store.problem.byRow);
  const mapping = {
    up: (values: Float64Array) => values,
    down: (values: Float64Array) => (contains(box, values) ? values : undefined),
  };
  const side = sideStore(store, { problem }, mapping, (itself) => itself.best() !== undefined);
  portfolio.solve(side);
  const solution = side.best();
  // Once more, so that it is the latest to have passed the checker.
  if (solution && store.submit(solution.values, "relaxation") !== undefined) store.runAway(box);
  return !solution && side.ending === "exhausted";
}
