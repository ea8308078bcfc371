import { now } from "../core/clock.ts";
import type { Root } from "../core/findings.ts";
import { followRay } from "../core/follow-ray.ts";
import type { Store } from "../core/store.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import { Simplex } from "./simplex/simplex.ts";

/** Most relaxations end within `soon` milliseconds. One that has not may never, and gets the smaller share. */
const SHARES = { soon: 250, early: 24, late: 10 };
/** After numerical trouble it starts once more, from the basis of the logicals. */
const ATTEMPTS = 2;

export function rootOf(simplex: Simplex): Root {
  const { problem } = simplex;
  const reducedCosts = simplex.reducedCosts();
  const values = simplex.readValues(new Float64Array(problem.columns));
  return { problem, basis: simplex.getBasis(), objective: simplex.objective(), values, reducedCosts };
}

function offerIfWhole(store: Store, values: Float64Array): void {
  if (store.integers.some((j) => Math.abs(values[j] - Math.round(values[j])) > INTEGER_TOLERANCE)) return;
  const point = values.slice();
  for (const j of store.integers) point[j] = Math.round(point[j]);
  store.offer(point, "relaxation");
}

/** Solves the relaxation on the kernel, in turns, so that a slow one holds nothing else up. */
export function rootLp(context: Context): Subsolver {
  const { store } = context;
  let simplex: Simplex | undefined;
  let failures = 0;
  return {
    name: "relaxation",
    // From an earlier stage's basis it may have nothing left to do.
    entry: store.relaxation.basis ? 0 : undefined,
    share() {
      if (store.relaxedAt < Infinity) return 0;
      return store.relaxation.milliseconds < SHARES.soon ? SHARES.early : SHARES.late;
    },
    run() {
      const began = now();
      simplex ??= new Simplex(store.problem, failures === 0 ? store.relaxation.basis : undefined);
      simplex.interrupted = context.interrupted;
      const before = simplex.tableau.pivots;
      const status = simplex.solve();
      store.settings.counts.lpIterations += simplex.tableau.pivots - before;
      store.relaxation = { milliseconds: store.relaxation.milliseconds + now() - began, basis: simplex.getBasis() };
      if (status === "limit") return;
      const root = status === "optimal" ? rootOf(simplex) : undefined;
      simplex.release();
      simplex = undefined;
      if (status === "failed" && ++failures < ATTEMPTS) return;
      store.relaxedAt = now();
      if (root) {
        store.root = store.plainRoot = root;
        offerIfWhole(store, root.values);
        store.raiseBound(root.objective);
        store.fixByReducedCost(root);
      }
      const isEmpty = status === "unbounded" && store.rules.length === 0 && followRay(context, store.problem);
      if (status === "infeasible" || isEmpty) store.raiseBound(Infinity);
    },
  };
}
