// One iteration: Mehrotra's predictor and corrector, and Gondzio's further correctors of centrality.
import type { Steps } from "../cholesky/cholesky.ts";
import { type Iterate, Variables } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, chargeLoop, typicalSize } from "./vectors.ts";

/** A step may leave this share of the point's own errors, or of its gap. No relative error need be below `least`. */
const ERROR = { ofMiss: 0.05, ofGap: 1e-4, least: 1e-13 };
/**
 * The least stiffness in the factorization, as a share of the typical one. A free column has also this share of what a
 * bound would give it that is as far away as its value is large.
 */
const STIFFNESS = { bounded: 1e-13, free: 1e-10, ofBound: 1e-3 };
/** The second-order term of a predictor that is shorter than this counts only by that length. */
const SHORT_PREDICTOR = 0.1;
/** A corrector aims at a step this much longer, with products within this factor of the target, and must gain this share of that. */
const CORRECTOR = { reach: 0.2, spread: 10, gain: 0.1 };
/** A step goes at least this share of the way to the boundary, and leaves at least this share of the mean product there. */
const BOUNDARY = { least: 0.9, most: 0.99999, ofMean: 0.05 };

/** A step, with how far its primal and its dual part can go. */
class Direction extends Variables {
  primalReach = 0.5;
  dualReach = 0.5;
}

/** The place at which `vector + length · step` first reaches zero, or -1. */
function blocker(vector: Float64Array, step: Float64Array): number {
  let first = -1;
  let rate = 0;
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

export class Stepper {
  private direction: Direction;
  private trial: Direction;
  /** The change that each product of a slack and its dual should make. */
  private readonly wanted: Float64Array;
  private readonly right: Float64Array;

  constructor(
    private readonly form: StandardForm,
    private readonly system: NewtonSystem,
    private readonly point: Iterate,
    private readonly correctors: number,
  ) {
    this.direction = new Direction(form);
    this.trial = new Direction(form);
    this.wanted = new Float64Array(point.slack.length);
    this.right = new Float64Array(point.both.length);
  }

  /** The point must be measured. Returns the shorter of the primal and the dual length. */
  *step(): Steps<number> {
    const { point } = this;
    const mean = point.complementarity / Math.max(1, point.slack.length);
    const typical = point.typicalStiffness();
    this.setStiffness(mean, typical);
    yield* this.system.factorize(typical);
    this.allowErrors();
    this.aim(0, 0);
    this.solve(this.direction);
    if (mean > 0) {
      const { primalReach, dualReach } = this.direction;
      const target = mean * Math.min(1, this.meanAfter(primalReach, dualReach) / mean) ** 3;
      const reach = Math.min(primalReach, dualReach);
      this.aim(target, reach < SHORT_PREDICTOR ? reach : 1);
      this.solve(this.direction);
      for (let count = 0; count < this.correctors && this.correct(target); count++) yield;
    }
    return this.move();
  }

  private setStiffness(mean: number, typical: number): void {
    const { stiffness, leastStiffness } = this.system;
    const { x, slack, dual } = this.point;
    const { column } = this.form.bounds;
    stiffness.fill(0);
    for (let k = 0; k < column.length; k++) stiffness[column[k]] += dual[k] / slack[k];
    const size = typicalSize(x) ** 2;
    for (let j = 0; j < x.length; j++) {
      leastStiffness[j] =
        stiffness[j] > 0
          ? STIFFNESS.bounded * typical
          : Math.max(STIFFNESS.free * typical, (STIFFNESS.ofBound * mean) / (size + x[j] * x[j]));
    }
    chargeLoop(3 * (x.length + column.length));
  }

  private allowErrors(): void {
    const { allowed } = this.system;
    const { sizes, errors, x } = this.point;
    const least = Math.max(ERROR.least, ERROR.ofGap * Math.min(1, errors.gap));
    const [dual, primal] = [errors.dual, errors.primal].map((error) => Math.max(least, ERROR.ofMiss * error));
    for (let k = 0; k < allowed.length; k++) allowed[k] = sizes[k] * (k < x.length ? dual : primal);
    chargeLoop(allowed.length);
  }

  /** Aims every product at the target, allowing for a share of the second-order term of the last direction. */
  private aim(target: number, share: number): void {
    const { wanted, direction } = this;
    const { slack, dual } = this.point;
    for (let k = 0; k < wanted.length; k++) {
      wanted[k] = target - slack[k] * dual[k] - share * direction.slack[k] * direction.dual[k];
    }
  }

  private solve(step: Direction): void {
    const { wanted, right } = this;
    const { slack, dual, miss, boundMiss } = this.point;
    const { column, sign } = this.form.bounds;
    right.set(miss);
    for (let k = 0; k < wanted.length; k++) {
      right[column[k]] += (sign[k] * (wanted[k] - dual[k] * boundMiss[k])) / slack[k];
    }
    this.system.solve(right, step.both);
    this.complete(step);
    step.primalReach = reachOf(slack, step.slack);
    step.dualReach = reachOf(dual, step.dual);
    if (!this.form.isLinear) step.primalReach = step.dualReach = Math.min(step.primalReach, step.dualReach);
    chargeLoop(14 * wanted.length);
  }

  private complete(step: Direction): void {
    const { wanted } = this;
    const { slack, dual, boundMiss } = this.point;
    const { column, sign } = this.form.bounds;
    for (let k = 0; k < wanted.length; k++) {
      step.slack[k] = sign[k] * step.x[column[k]] + boundMiss[k];
      step.dual[k] = (wanted[k] - dual[k] * step.slack[k]) / slack[k];
    }
  }

  private meanAfter(primal: number, dual: number): number {
    const { point, direction } = this;
    let sum = 0;
    for (let k = 0; k < point.slack.length; k++) {
      sum += (point.slack[k] + primal * direction.slack[k]) * (point.dual[k] + dual * direction.dual[k]);
    }
    return sum / point.slack.length;
  }

  /** Says whether the direction gained enough for another corrector to be worth trying. */
  private correct(target: number): boolean {
    const { wanted, point, direction, trial } = this;
    const { primalReach, dualReach } = direction;
    if (Math.min(primalReach, dualReach) >= BOUNDARY.least) return false;
    const [primal, dual] = [primalReach, dualReach].map((reach) => Math.min(1, reach + CORRECTOR.reach));
    const [least, most] = [target / CORRECTOR.spread, target * CORRECTOR.spread];
    for (let k = 0; k < wanted.length; k++) {
      const product = (point.slack[k] + primal * direction.slack[k]) * (point.dual[k] + dual * direction.dual[k]);
      wanted[k] += product < least ? least - product : product > most ? Math.max(most - product, -most) : 0;
    }
    this.solve(trial);
    const gain = trial.primalReach + trial.dualReach - primalReach - dualReach;
    if (!(gain > 0)) return false;
    this.direction = trial;
    this.trial = direction;
    return gain > CORRECTOR.gain * CORRECTOR.reach;
  }

  /** Mehrotra's rule for the lengths: the product that blocks stays a share of the mean. */
  private move(): number {
    const { point, direction } = this;
    const { primalReach, dualReach } = direction;
    const least = BOUNDARY.ofMean * this.meanAfter(primalReach, dualReach);
    const lengthOf = (own: "slack" | "dual", other: "slack" | "dual", otherReach: number): number => {
      const k = blocker(point[own], direction[own]);
      if (k < 0) return 1;
      const kept = least / Math.max(0, point[other][k] + otherReach * direction[other][k]) / point[own][k];
      const share = kept < 1 - BOUNDARY.least ? Math.min(BOUNDARY.most, 1 - kept) : BOUNDARY.least;
      return Math.min(1, (-share * point[own][k]) / direction[own][k]);
    };
    let [primal, dual] = [lengthOf("slack", "dual", dualReach), lengthOf("dual", "slack", primalReach)];
    if (!this.form.isLinear) primal = dual = Math.min(primal, dual);
    addTimes(point.x, primal, direction.x);
    addTimes(point.slack, primal, direction.slack);
    addTimes(point.y, dual, direction.y);
    addTimes(point.dual, dual, direction.dual);
    return Math.min(primal, dual);
  }
}
