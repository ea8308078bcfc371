import { createProblem, type Problem } from "../core/problem.ts";
import type { Ending, Engine, Search } from "../engine.ts";
import { betterThan, Context } from "./context.ts";
import { isConvex } from "./convexity.ts";
import { guardDomain } from "./guards.ts";
import { override, runBothStages } from "./nested.ts";
import { type NonlinearTerms, Objective } from "./objective.ts";
import { hasLinearRay } from "./ray.ts";
import { hasPoint, Relaxation } from "./relaxation.ts";
import { findStart, type Start } from "./root.ts";
import { searchByPivot, searchFully } from "./schedule.ts";

/** What the first stage hands to the second. */
export type NonlinearRoot = Start & { readonly convex: boolean };

/** How far, as a share of each range, the root is nudged to see whether it is a saddle point or a maximum. */
const NUDGE = 1e-3;
/** The multiplications, a few tenths of a second's worth, after which an integer model's walk starts from where the root is. */
const ROOT_EFFORT = 6e7;
/** A convex root whose bound lies farther below its value than this share may have been running off along a ray. */
const SETTLED = 1e-6;

/** The reduced-gradient method, for `offset + cost·x` plus the given terms. */
export function createNonlinearEngine(terms: NonlinearTerms): Engine<NonlinearRoot> {
  return {
    async relax(problem, search) {
      const testEnd = halfway(search);
      const convex =
        !terms.smooth && (!terms.quadratic || isConvex(terms.quadratic, () => performance.now() > testEnd));
      const context = createContext(problem, terms, convex, search);
      const outcome = context ? await solveRoot(context) : "exhausted";
      return typeof outcome === "string"
        ? { ending: await confirm(outcome, problem, terms, search) }
        : { root: outcome };
    },

    async integerize(problem, root, search) {
      const context = createContext(problem, terms, root.convex, search);
      if (!context) return confirm("exhausted", problem, terms, search);
      const ending = search.method === "pivot" ? searchByPivot(context, root) : await searchFully(context, root);
      return context.unbounded ? "unbounded" : confirm(ending, problem, terms, search);
    },
  };
}

/** The convexity test, and the root of an integer model, each leave at least half of the remaining time. */
function halfway(search: Search): number {
  return (performance.now() + search.deadline) / 2;
}

function createContext(problem: Problem, terms: NonlinearTerms, convex: boolean, search: Search): Context | undefined {
  const objective = new Objective(problem, terms);
  const guarded = objective.tape ? guardDomain(problem, objective.tape) : problem;
  if (!guarded) return undefined;
  const variables = problem.columns + problem.rows;
  const walked: Search["walked"] = (relaxation, steps) =>
    search.walked(
      relaxation,
      steps.map((step) => (step.released < variables ? step : { ...step, released: -1 })),
    );
  return new Context(guarded, objective, convex, guarded.rows > problem.rows ? override(search, { walked }) : search);
}

async function solveRoot(context: Context): Promise<NonlinearRoot | Ending> {
  const { convex, search } = context;
  const start = await findStart(context);
  const relaxation = new Relaxation(context);
  const { partition, descent } = relaxation;
  const { pivots } = search.work;
  partition.load(start.values, start.basic);
  const effort = context.integers.length > 0 ? ROOT_EFFORT : Infinity;
  if (context.integers.length > 0) context.turnEnd = halfway(search);
  let outcome = relaxation.solve(Infinity, effort, true);
  if (outcome === "stationary" && !convex) {
    const { value } = partition;
    relaxation.mark();
    relaxation.scatter(1, NUDGE);
    outcome = relaxation.solve(Infinity, effort);
    if (!hasPoint(outcome) || partition.value >= betterThan(value)) {
      relaxation.rewind();
      outcome = "stationary";
    }
  }
  search.work.lpIterations += search.work.pivots - pivots;
  search.work.pivots = pivots;
  if (outcome === "infeasible") return "exhausted";
  if (context.unbounded || (outcome === "unbounded" && descent.stride.rayIsGeneral)) return "unbounded";
  const bound = convex && outcome !== "failed" ? descent.bound() : -Infinity;
  const settled = outcome === "stationary" && (!convex || bound >= betterThan(partition.value, SETTLED));
  if (!settled && (await hasLinearRay(context))) return "unbounded";
  if (outcome === "failed") return { ...start, convex };
  if (relaxation.isIntegral()) context.offer(relaxation.solution(), "relaxation");
  if (bound > -Infinity) search.raiseBound(Math.min(bound, context.best()?.objective ?? Infinity));
  if (context.isProvedBy(bound)) return "exhausted";
  return { values: relaxation.point(), basic: partition.basic.slice(), convex };
}

/**
 * With a smooth objective, `exhausted` says only that no point lies in the objective's domain. The model is infeasible
 * if a search of its rows alone finds nothing either.
 */
async function confirm(ending: Ending, problem: Problem, terms: NonlinearTerms, search: Search): Promise<Ending> {
  if (ending !== "exhausted" || !terms.smooth) return ending;
  let feasible = false;
  const rowsOnly = override(search, {
    best: () => undefined,
    offer(values, foundBy) {
      feasible = true;
      return search.offer(values, foundBy);
    },
    raiseBound() {},
    walked() {},
    stopped: () => feasible || search.stopped(),
  });
  const plain = createProblem({ ...problem, cost: new Float64Array(problem.columns) }, problem.byRow);
  const result = await runBothStages(createNonlinearEngine({}), plain, rowsOnly);
  return feasible ? "local-optimum" : result;
}
