import { now } from "../../core/clock.ts";
import type { Start } from "../../core/findings.ts";
import { followRay } from "../../core/follow-ray.ts";
import type { Context, Subsolver } from "../../core/subsolver.ts";
import { betterThan } from "../context.ts";
import { isConvex } from "../convexity.ts";
import { hasLinearRay } from "../ray.ts";
import { hasPoint, type Outcome, Relaxation } from "../relaxation.ts";
import { findStart } from "../start.ts";
import { inRounds, Kit } from "./kit.ts";

/** How far, as a share of each range, the root is nudged to see whether it is a saddle point or a maximum. */
const NUDGE = 1e-3;
/** The multiplications, a few tenths of a unit's worth, after which an integer model's walk starts from where the root is. */
const ROOT_EFFORT = 6e7;
/** The milliseconds that the test of convexity may take. Under `pivot`, an integer root may take that again. */
const PATIENCE = { integer: 3000, continuous: 20_000 };
/** Under `auto`, an integer root that takes longer than this goes on beside the linear search, with this share. */
const FIRST_MILLISECONDS = 100;
const LATE_SHARE = 6;
/** A convex root whose bound lies farther below its value than this share may have been running off along a ray. */
const SETTLED = 1e-6;

/** Descends from a point, and without convexity from one nearby too. */
function descend(relaxation: Relaxation, { convex, integers }: Kit): Outcome {
  const effort = integers.length > 0 ? ROOT_EFFORT : Infinity;
  const outcome = relaxation.solve(Infinity, effort, true);
  if (outcome !== "stationary" || convex) return outcome;
  const { value } = relaxation.partition;
  relaxation.mark();
  relaxation.scatter(1, NUDGE);
  const nudged = relaxation.solve(Infinity, effort);
  if (hasPoint(nudged) && relaxation.partition.value < betterThan(value)) return nudged;
  relaxation.rewind();
  return outcome;
}

function beginRoot(kit: Kit): void {
  const { store, integers, problem } = kit;
  const { quadratic, smooth } = store.nonlinear ?? {};
  const began = now();
  kit.deadline = began + (integers.length > 0 ? PATIENCE.integer : PATIENCE.continuous);
  const convex = !smooth && (!quadratic || isConvex(quadratic, kit.stopped));
  const canWait = integers.length > 0 && store.settings.method === "auto";
  kit.deadline = now() + (canWait ? FIRST_MILLISECONDS : integers.length > 0 ? PATIENCE.integer : Infinity);
  store.relaxation = { milliseconds: now() - began, start: { values: problem.lower, convex } };
  solveRoot(kit, canWait);
}

/** If it `canWait`, a root that the deadline cuts short is left rough. */
function solveRoot(kit: Kit, canWait: boolean): void {
  const { store, convex } = kit;
  const { counts } = store.settings;
  const began = now() - store.relaxation.milliseconds;
  const keep = (start: Start): void => {
    store.relaxation = { milliseconds: now() - began, start: { ...start, convex, isRough: canWait && kit.stopped() } };
  };
  keep(kit.start.basic ? kit.start : findStart(kit));
  if (canWait && kit.stopped()) return;
  const relaxation = new Relaxation(kit);
  const { partition, descent } = relaxation;
  const { pivots } = counts;
  partition.load(kit.start.values, kit.start.basic);
  const outcome = descend(relaxation, kit);
  counts.lpIterations += counts.pivots - pivots;
  counts.pivots = pivots;
  if (outcome === "infeasible") {
    kit.ruleOut();
    return;
  }
  const bound = convex && outcome !== "failed" ? descent.bound() : -Infinity;
  const settled = outcome === "stationary" && (!convex || bound >= betterThan(partition.value, SETTLED));
  if (store.rules.length === 0 && !settled && !(canWait ? kit : store).stopped()) {
    const hasRay = (outcome === "unbounded" && descent.stride.rayIsGeneral) || hasLinearRay(kit);
    if (hasRay && followRay(kit.search, store.problem)) store.raiseBound(Infinity);
  }
  keep(outcome === "failed" ? kit.start : { values: relaxation.point(), basic: partition.basic.slice() });
  if (outcome === "failed") return;
  if (relaxation.isIntegral()) kit.offer(relaxation.solution(), "relaxation");
  store.raiseBound(bound);
}

/** The relaxation, by the reduced-gradient method, before anything else runs. */
export function nonlinearRoot(context: Context): Subsolver {
  const { store } = context;
  const kit = context.shared(Kit);
  return {
    name: "relaxation",
    share: () => Number(store.relaxedAt === Infinity),
    run() {
      if (!kit.hasDomain) kit.ruleOut();
      else if (!store.relaxation.start) beginRoot(kit);
      // One that was cut short is solved again by the next stage.
      if (store.stopped()) store.relaxation = { milliseconds: 0 };
      store.relaxedAt = now();
    },
  };
}

/** The rest of a root that was left rough. */
export const lateRoot = inRounds("relaxation", (kit) => ({
  isAllOrNothing: true,
  share: () => (kit.isRooted() ? 0 : LATE_SHARE),
  round: () => solveRoot(kit, true),
}));
