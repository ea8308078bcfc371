// Each subsolver holds copies of the problem. Where the host has no memory for them all, a few search one at a time.
import { extentOf, now } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import type { Context, Recipe, Subsolver } from "../core/subsolver.ts";
import { completion } from "../heuristics/completion.ts";
import { fixAndPropagate } from "../heuristics/fix-and-propagate.ts";
import { chains } from "../heuristics/local-search.ts";
import { rounding } from "../heuristics/rounding.ts";
import { dualBound } from "../lp/first-order/dual-bound.ts";
import type { MayLoad } from "../lp/highs.ts";
import { ByFirstOrder } from "../lp/root/by-first-order.ts";
import { Standings } from "../lp/root/entrant.ts";

/** The bytes that all of `auto` takes for each row, column and non-zero, before it has a tree. */
const AUTO_BYTES = 400;
/** A smaller problem gets all of it in any case: what fills a function then is not its copies. */
const LEAST_EXTENT = 1_000_000;
/** Presolve's result is held beside the model, which is worth the room only if it is at most this share of it. */
const WORTH_HOLDING = 0.5;
/** The first stints last this long, and each round of them so many times as long as the last. */
const STINT = { milliseconds: 6000, growth: 1.5 };
/** A point is worth the passes that its bound takes once its error has fallen to this share. */
const NEARER = 0.7;
/** Each gives its memory back before the next begins. */
const STINTS: readonly (readonly Recipe[])[] = [[roughLp], [rounding], [completion], [chains], [completion]];

/** The relaxation by the first-order method alone. Its points guide the rounding, and their duals give a bound. */
function roughLp({ store, interrupted, releases }: Context): Subsolver {
  const method = new ByFirstOrder(new Standings(store), true);
  releases.push(() => method.release());
  let bounded = store.relaxation.approximate?.error ?? Infinity;
  return {
    name: "relaxation",
    share: () => method.share(),
    run() {
      const isFirst = !store.relaxation.approximate;
      method.run(interrupted);
      const { approximate } = store.relaxation;
      // The first duals are worse than none.
      if (isFirst) store.raiseBound(dualBound(store.problem, new Float64Array(store.problem.rows)));
      if (!approximate || approximate.error > NEARER * bounded) return;
      bounded = approximate.error;
      store.raiseBound(dualBound(store.problem, approximate.duals));
    },
  };
}

export function isCramped(store: Store, problem = store.problem): boolean {
  const extent = extentOf(problem);
  return extent >= LEAST_EXTENT && AUTO_BYTES * extent > (store.settings.room?.bytes ?? Infinity);
}

export function fittedOpening(store: Store, lineUp: readonly Recipe[]): readonly Recipe[] {
  return isCramped(store) ? [chains, fixAndPropagate] : lineUp;
}

/** Searches by each of `STINTS` in turn, for ever longer. False where none has anything left to try. */
export function* searchInStints(
  store: Store,
  search: (lineUp: readonly Recipe[], done: () => boolean) => MayLoad<boolean>,
): MayLoad<boolean> {
  store.settings.room?.lacking();
  for (let length = STINT.milliseconds, goesOn = true; goesOn; length *= STINT.growth) {
    goesOn = false;
    for (const lineUp of STINTS) {
      const until = now() + length;
      if (yield* search(lineUp, () => now() > until)) goesOn = true;
      if (store.stopped()) return true;
    }
  }
  return false;
}

export function isWorthHolding(store: Store, presolved: Problem): boolean {
  return !isCramped(store, presolved) || extentOf(presolved) <= WORTH_HOLDING * extentOf(store.problem);
}
