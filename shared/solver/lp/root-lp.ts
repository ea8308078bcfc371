import { now } from "../core/clock.ts";
import { followRay } from "../core/follow-ray.ts";
import type { Store } from "../core/store.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Verdict } from "./root/entrant.ts";
import { Race } from "./root/race.ts";

/**
 * Most relaxations end within `soon` milliseconds. One that has not may never, and gets the smaller share. That grows by
 * up to `continuous` with the share of such variables, for without the LP little can be done about them.
 */
const SHARES = { soon: 250, early: 21, late: 14, continuous: 24 };

function offerIfWhole(store: Store, values: Float64Array): void {
  if (store.integers.some((j) => Math.abs(values[j] - Math.round(values[j])) > INTEGER_TOLERANCE)) return;
  const point = values.slice();
  for (const j of store.integers) point[j] = Math.round(point[j]);
  store.offer(point, "relaxation");
}

function conclude(context: Context, { status, root, optimum }: Verdict): void {
  const { store } = context;
  store.relaxedAt = now();
  store.relaxation = { ...store.relaxation, approximate: optimum };
  if (root) {
    store.root = store.plainRoot = root;
    offerIfWhole(store, root.values);
    store.raiseBound(root.objective);
    store.fixByReducedCost(root);
  } else if (optimum) store.raiseBound(optimum.objective);
  const isEmpty = status === "unbounded" && store.rules.length === 0 && followRay(context, store.problem);
  if (status === "infeasible" || isEmpty) store.raiseBound(Infinity);
}

/** Solves the relaxation in turns, so that a slow one holds nothing else up. `isLeft` names the methods that other workers run. */
export function rootLp(context: Context, isLeft: (method: string) => boolean = () => false): Subsolver {
  const { store } = context;
  let race: Race | undefined;
  context.releases.push(() => race?.release());
  return {
    name: "relaxation",
    // From an earlier stage's basis it may have nothing left to do.
    entry: store.relaxation.basis ? 0 : undefined,
    share() {
      if (store.relaxedAt < Infinity) return 0;
      if (isLeft("simplex")) race ??= new Race(context, isLeft);
      const claim = race?.claim() ?? 1;
      if (store.relaxation.milliseconds < SHARES.soon) return claim * SHARES.early;
      return claim * (SHARES.late + SHARES.continuous * (1 - store.integers.length / (1 + store.problem.columns)));
    },
    run() {
      race ??= new Race(context, isLeft);
      const verdict = race.run();
      if (verdict) conclude(context, verdict);
    },
  };
}
