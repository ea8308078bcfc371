// LPs and convex QPs: when they are presolved, and the way back for their duals.
import { extentOf, now } from "../core/clock.ts";
import type { Relaxed } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import type { Recipe } from "../core/subsolver.ts";
import { reducedStore } from "../core/views.ts";
import type { MayLoad } from "../lp/highs.ts";
import { quadraticRoot } from "../lp/quadratic-root.ts";
import { rootLp } from "../lp/root-lp.ts";
import { isConvex } from "../nonlinear/convexity.ts";
import { type Reduced, reduceContinuous } from "../presolve/continuous/reduce.ts";
import type { Recorder } from "./scheduler.ts";

/** An LP with at most so many rows first gets the simplex method for this long, in which most of them end. */
const OPENING = { rows: 5000, milliseconds: 100 };
/** In rows, columns and non-zeros: a tiny QP is left to the reduced gradient, and only a large one is presolved. */
const QUADRATIC = { tiny: 100, large: 20_000 };
/** A presolve that leaves more than this share of the rows and columns is set aside. */
const MOST_LEFT = 0.95;
/** What the test of convexity may take. */
const CONVEXITY_MILLISECONDS = 20_000;

export interface Means {
  search(store: Store, lineUp: readonly Recipe[], done?: () => boolean): MayLoad<boolean>;
  readonly record?: Recorder;
}

function isConvexQp(store: Store): boolean {
  const { quadratic, smooth } = store.nonlinear ?? {};
  if (!quadratic || smooth || quadratic.start.length !== store.problem.columns + 1) return false;
  if (extentOf(store.problem) + quadratic.index.length <= QUADRATIC.tiny) return false;
  const until = now() + CONVEXITY_MILLISECONDS;
  return isConvex(quadratic, () => now() > until || store.stopped());
}

function presolved(whole: Store, record?: Recorder): Reduced | undefined {
  const { problem, nonlinear, stopped } = whole;
  const began = now();
  const reduced = reduceContinuous(problem, nonlinear?.quadratic, stopped);
  record?.("presolve", now() - began, 0, 0);
  const left = reduced.problem.rows + reduced.problem.columns;
  return left <= MOST_LEFT * (problem.rows + problem.columns) && !stopped() ? reduced : undefined;
}

/**
 * Solves a problem with nothing to branch on, if it is linear or a convex QP. Where it is stopped in a presolved problem,
 * it returns how far that has got, which a later call takes as `earlier`.
 */
export function* solveContinuous(whole: Store, means: Means, earlier?: Relaxed): MayLoad<Relaxed | undefined> {
  const { problem, nonlinear } = whole;
  if (nonlinear && !isConvexQp(whole)) return undefined;
  const lineUp = [nonlinear ? quadraticRoot : rootLp];
  if (!nonlinear && !earlier && problem.rows <= OPENING.rows) {
    const until = now() + OPENING.milliseconds;
    yield* means.search(whole, lineUp, () => now() > until);
  }
  if (whole.relaxedAt < Infinity || whole.stopped()) return undefined;
  const reduced = nonlinear && extentOf(problem) < QUADRATIC.large ? undefined : presolved(whole, means.record);
  if (!reduced) return void (yield* means.search(whole, lineUp));
  const { trail, quadratic } = reduced;
  const store = reducedStore(
    whole,
    { problem: reduced.problem, nonlinear: quadratic && { quadratic } },
    { up: (values) => trail.restoreValues(values), down: (values) => trail.project(values) },
    { raiseBound: (bound) => whole.raiseBound(bound), runAway: () => whole.runAway() },
  );
  store.relaxation = earlier ?? { milliseconds: whole.relaxation.milliseconds };
  yield* means.search(store, lineUp);
  const { approximate, milliseconds } = store.relaxation;
  if (approximate) whole.relaxation = { milliseconds, approximate: trail.restore(approximate) };
  return !nonlinear && store.relaxedAt === Infinity ? store.relaxation : undefined;
}
