// Mehrotra's starting point: the least-squares values and duals, shifted well inside their bounds.
import type { int } from "../../../model/portable.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, norm, typicalSize } from "./vectors.ts";

/** The share of its right-hand side to which each least-squares problem is solved. */
const ACCURACY = 1e-6;
/** A bound this many times farther than the values are large is unlikely to bind, and does not count in the shifts. */
const FAR: number = 1e3;
/** A lift adds this many times their typical size to the slacks, and to the duals. */
const LIFT: number = 1e3;

function largest(vector: Float64Array, count: int, sign: number): number {
  let most: number = 0;
  for (let k = 0; k < count; k++) most = Math.max(most, sign * vector[k]);
  return most;
}

/** Mends one part of the point by least squares: its values, from the rows' misses, or its duals, from the columns'. */
function fit(system: NewtonSystem, point: Iterate, step: Float64Array, from: int, to: int): void {
  point.measure();
  point.miss.fill(0, from, to);
  system.allowed.fill(ACCURACY * (1 + norm(point.miss)));
  system.solve(point.miss, step);
  addTimes(point.both, 1, step, from, to);
}

/** The system must be factorized with a stiffness of 1. `step` is room to work in. */
export function start(form: StandardForm, system: NewtonSystem, point: Iterate, step: Float64Array): void {
  const { bounds, columns } = form;
  const { column, sign, value, count } = bounds;
  const { both, slack, dual, miss } = point;
  for (let k = 0; k < count; k++) if (sign[k] * value[k] > 0) both[column[k]] = value[k];
  fit(system, point, step, 0, columns);
  fit(system, point, step, columns, both.length);
  point.measure();
  for (let k = 0; k < count; k++) {
    const rate = -miss[column[k]] * sign[k];
    slack[k] = sign[k] * (both[column[k]] - value[k]);
    dual[k] = bounds.isPaired(k) ? Math.max(0, rate) : rate;
  }
  const size = Math.max(largest(both, columns, 1), largest(both, columns, -1));
  shiftInside(slack, dual, FAR * Math.max(typicalSize(value, count), size));
}

function shiftInside(slack: Float64Array, dual: Float64Array, far: number): void {
  const slackShift = 1 + 1.5 * largest(slack, slack.length, -1);
  const dualShift = 1 + 1.5 * largest(dual, dual.length, -1);
  let products: number = 0;
  let slacks: number = 0;
  let duals: number = 0;
  let count: number = 0;
  for (let k = 0; k < slack.length; k++) {
    slack[k] += slackShift;
    dual[k] += dualShift;
    if (slack[k] > far + slackShift) continue;
    products += slack[k] * dual[k];
    slacks += slack[k];
    duals += dual[k];
    count++;
  }
  for (let k = 0; k < slack.length; k++) {
    if (slack[k] > far + slackShift) dual[k] = (count > 0 ? (2 * products) / count : far) / slack[k];
    else {
      slack[k] += (0.5 * products) / duals;
      dual[k] += (0.5 * products) / slacks;
    }
  }
}

/** Moves slacks or duals far inside again. From a start that is small beside the optimum, the products vanish before the misses. */
export function lift(vector: Float64Array): void {
  const shift = LIFT * typicalSize(vector, vector.length);
  for (let k = 0; k < vector.length; k++) vector[k] += shift;
}
