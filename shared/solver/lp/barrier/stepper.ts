// One iteration: Mehrotra's predictor and corrector, and Gondzio's further correctors of centrality.
import { copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, typicalSize } from "./vectors.ts";

/** A step may leave this share of the point's own errors, or this of its gap. No relative error need be below the last. */
const OF_MISS = 0.01;
const OF_GAP = 1e-5;
const LEAST_ERROR = 1e-13;
/** The least stiffness of a bounded and of a free column in the factorization, as shares of the typical one. */
const LEAST_BOUNDED = 1e-12;
const LEAST_FREE = 1e-10;
/** A free column has also this share of what a bound would give it that is as far away as its value is large. */
const OF_BOUND = 1e-3;
/** The second-order term of a predictor that is shorter than this counts only by that length. */
const SHORT_PREDICTOR = 0.1;
/** A corrector aims at a step so many times as long, and this much more. */
const STRETCH = 1.5;
const REACH = 0.3;
/** It wants the products within this factor of the target, and another follows only if it gains this much. */
const SPREAD: number = 10;
const LEAST_GAIN = 0.02;
/** A step goes between these shares of the way to the boundary, and leaves this share of the mean product there. */
const LEAST_WAY = 0.9;
const MOST_WAY = 0.99999;
const OF_MEAN = 0.05;

/** A step in an `Iterate`, with how far its primal and its dual part can go. */
class Direction {
  readonly both: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  primalReach: number = 0;
  dualReach: number = 0;

  constructor(point: Iterate) {
    this.both = new Float64Array(point.both.length);
    this.slack = new Float64Array(point.slack.length);
    this.dual = new Float64Array(point.slack.length);
  }
}

/** The place at which `vector + length · step` first reaches zero, or -1. */
function blocker(vector: Float64Array, step: Float64Array): int {
  let first = -1;
  let rate: number = 0;
  for (let k = 0; k < vector.length; k++) {
    if (-step[k] <= rate * vector[k]) continue;
    rate = -step[k] / vector[k];
    first = k;
  }
  return first;
}

function reachOf(vector: Float64Array, step: Float64Array): number {
  const k = blocker(vector, step);
  return k < 0 ? 1 : Math.min(1, -vector[k] / step[k]);
}

/** Mehrotra's rule for a length: the product that blocks stays at `least`, when its other factor has gone its own reach. */
function lengthOf(
  own: Float64Array,
  step: Float64Array,
  other: Float64Array,
  itsStep: Float64Array,
  reach: number,
  least: number,
): number {
  const k = blocker(own, step);
  if (k < 0) return 1;
  const kept = least / Math.max(0, other[k] + reach * itsStep[k]) / own[k];
  const way = kept < 1 - LEAST_WAY ? Math.min(MOST_WAY, 1 - kept) : LEAST_WAY;
  return Math.min(1, (-way * own[k]) / step[k]);
}

/** Call `prepare` on a measured point, factorize, and then call `predict`, `correct` any number of times, and `move`. */
export class Stepper {
  private readonly form: StandardForm;
  private readonly system: NewtonSystem;
  private readonly point: Iterate;
  private direction: Direction;
  private trial: Direction;
  /** What the products of a slack and its dual should become, and the change that each should make. */
  private target: number = 0;
  private readonly wanted: Float64Array;
  private readonly right: Float64Array;

  constructor(form: StandardForm, system: NewtonSystem, point: Iterate) {
    this.form = form;
    this.system = system;
    this.point = point;
    this.direction = new Direction(point);
    this.trial = new Direction(point);
    this.wanted = new Float64Array(point.slack.length);
    this.right = new Float64Array(point.both.length);
  }

  prepare(): void {
    const { point } = this;
    const { stiffness, leastStiffness, allowed } = this.system;
    const { both, slack, dual, sizes } = point;
    const { columns, bounds } = this.form;
    const typical = point.typicalStiffness();
    const size = typicalSize(both, columns);
    const ofBound = OF_BOUND * this.meanAfter(0, 0);
    stiffness.fill(0);
    for (let k = 0; k < slack.length; k++) stiffness[bounds.column[k]] += dual[k] / slack[k];
    for (let j = 0; j < columns; j++) {
      if (stiffness[j] > 0) leastStiffness[j] = LEAST_BOUNDED * typical;
      else leastStiffness[j] = Math.max(LEAST_FREE * typical, ofBound / (size * size + both[j] * both[j]));
    }
    const least = Math.max(LEAST_ERROR, OF_GAP * Math.min(1, point.gap));
    for (let k = 0; k < allowed.length; k++) {
      allowed[k] = sizes[k] * Math.max(least, OF_MISS * (k < columns ? point.dualError : point.primalError));
    }
    charge(Work.Stream, 3 * (allowed.length + slack.length));
    this.system.prepare(typical);
  }

  predict(): void {
    const { direction } = this;
    const mean = this.meanAfter(0, 0);
    this.aim(0, 0);
    this.solve(direction);
    if (!(mean > 0)) return;
    const left = Math.min(1, this.meanAfter(direction.primalReach, direction.dualReach) / mean);
    const reach = Math.min(direction.primalReach, direction.dualReach);
    this.aim(mean * left * left * left, reach < SHORT_PREDICTOR ? reach : 1);
    this.solve(direction);
  }

  /** Says whether the direction gained enough for another corrector to be worth trying. */
  correct(): boolean {
    const { wanted, point, direction, trial } = this;
    const { primalReach, dualReach } = direction;
    if (Math.min(primalReach, dualReach) >= LEAST_WAY) return false;
    const primal = Math.min(1, STRETCH * primalReach + REACH);
    const dual = Math.min(1, STRETCH * dualReach + REACH);
    const least = this.target / SPREAD;
    const most = this.target * SPREAD;
    for (let k = 0; k < wanted.length; k++) {
      const product = (point.slack[k] + primal * direction.slack[k]) * (point.dual[k] + dual * direction.dual[k]);
      wanted[k] += Math.max(-most, Math.min(most, Math.max(least, product)) - product);
    }
    this.solve(trial);
    const gain = trial.primalReach + trial.dualReach - primalReach - dualReach;
    if (!(gain > 0)) return false;
    this.direction = trial;
    this.trial = direction;
    return gain > LEAST_GAIN;
  }

  /** Returns the shorter of the primal and the dual length. */
  move(): number {
    const { point, direction } = this;
    const { both, slack, dual } = point;
    const { columns, isLinear } = this.form;
    const least = OF_MEAN * this.meanAfter(direction.primalReach, direction.dualReach);
    const inValues = lengthOf(slack, direction.slack, dual, direction.dual, direction.dualReach, least);
    const inDuals = lengthOf(dual, direction.dual, slack, direction.slack, direction.primalReach, least);
    const shorter = Math.min(inValues, inDuals);
    addTimes(both, isLinear ? inValues : shorter, direction.both, 0, columns);
    addTimes(slack, isLinear ? inValues : shorter, direction.slack, 0, slack.length);
    addTimes(both, isLinear ? inDuals : shorter, direction.both, columns, both.length);
    addTimes(dual, isLinear ? inDuals : shorter, direction.dual, 0, dual.length);
    return shorter;
  }

  /** Aims every product at the target, allowing for a share of the second-order term of the last direction. */
  private aim(target: number, share: number): void {
    const { wanted, direction } = this;
    const { slack, dual } = this.point;
    this.target = target;
    for (let k = 0; k < wanted.length; k++) {
      wanted[k] = target - slack[k] * dual[k] - share * direction.slack[k] * direction.dual[k];
    }
  }

  private solve(step: Direction): void {
    const { wanted, right } = this;
    const { slack, dual, miss, boundMiss } = this.point;
    const { column, sign } = this.form.bounds;
    copy(right, miss);
    for (let k = 0; k < wanted.length; k++) {
      right[column[k]] += (sign[k] * (wanted[k] - dual[k] * boundMiss[k])) / slack[k];
    }
    this.system.solve(right, step.both);
    for (let k = 0; k < wanted.length; k++) {
      step.slack[k] = sign[k] * step.both[column[k]] + boundMiss[k];
      step.dual[k] = (wanted[k] - dual[k] * step.slack[k]) / slack[k];
    }
    step.primalReach = reachOf(slack, step.slack);
    step.dualReach = reachOf(dual, step.dual);
    if (!this.form.isLinear) step.primalReach = step.dualReach = Math.min(step.primalReach, step.dualReach);
    charge(Work.Stream, 10 * wanted.length);
  }

  private meanAfter(primal: number, dual: number): number {
    const { point, direction } = this;
    let sum: number = 0;
    for (let k = 0; k < point.slack.length; k++) {
      sum += (point.slack[k] + primal * direction.slack[k]) * (point.dual[k] + dual * direction.dual[k]);
    }
    return sum / Math.max(1, point.slack.length);
  }
}
