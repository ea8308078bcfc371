import { now } from "../core/clock.ts";
import { followRay } from "../core/follow-ray.ts";
import type { Store } from "../core/store.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Verdict } from "./root/entrant.ts";
import { Race } from "./root/race.ts";

/** Most relaxations end within `soon` milliseconds. One that has not may never, and gets the smaller share. */
const SHARES = { soon: 250, early: 24, late: 10 };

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

/** Solves the relaxation in turns, so that a slow one holds nothing else up. */
export function rootLp(context: Context): Subsolver {
  const { store } = context;
  let race: Race | undefined;
  context.releases.push(() => race?.release());
  return {
    name: "relaxation",
    // From an earlier stage's basis it may have nothing left to do.
    entry: store.relaxation.basis ? 0 : undefined,
    share() {
      if (store.relaxedAt < Infinity) return 0;
      return store.relaxation.milliseconds < SHARES.soon ? SHARES.early : SHARES.late;
    },
    run() {
      race ??= new Race(context);
      const verdict = race.run();
      if (verdict) conclude(context, verdict);
    },
  };
}
