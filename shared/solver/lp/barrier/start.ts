// Mehrotra's starting point: the least-squares values and duals, shifted well inside their bounds.
import type { Steps } from "../cholesky/cholesky.ts";
import { type Iterate, Variables } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, norm, typicalSize } from "./vectors.ts";

/** The share of its right-hand side to which each least-squares problem is solved. */
const ACCURACY = 1e-6;
/** A bound this many times farther than the values are large is unlikely to bind, and does not count in the shifts. */
const FAR = 1e3;
/** A lift adds this many times their typical size to the slacks, and to the duals. */
const LIFT = 1e3;

function largest(vector: Float64Array, sign: number): number {
  let most = 0;
  for (let k = 0; k < vector.length; k++) most = Math.max(most, sign * vector[k]);
  return most;
}

export function* start(form: StandardForm, system: NewtonSystem, point: Iterate): Steps<void> {
  const { column, sign, value } = form.bounds;
  const { x, y, slack, dual, miss } = point;
  const step = new Variables(form);
  const solveFor = (right: Float64Array): void => {
    system.allowed.fill(ACCURACY * (1 + norm(right)));
    system.solve(right, step.both);
  };
  for (let k = 0; k < column.length; k++) if (sign[k] * value[k] > 0) x[column[k]] = value[k];
  system.stiffness.fill(1);
  yield* system.factorize(1);
  point.measure();
  solveFor(miss.fill(0, 0, x.length));
  addTimes(x, 1, step.x);
  point.measure();
  solveFor(miss.fill(0, x.length));
  y.set(step.y);
  point.measure();
  for (let k = 0; k < column.length; k++) {
    const isBoxed = column[k + sign[k]] === column[k];
    slack[k] = sign[k] * (x[column[k]] - value[k]);
    dual[k] = isBoxed ? Math.max(0, -sign[k] * miss[column[k]]) : -sign[k] * miss[column[k]];
  }
  shiftInside(point, FAR * Math.max(typicalSize(value), largest(x, 1), largest(x, -1)));
}

function shiftInside({ slack, dual }: Iterate, far: number): void {
  const [slackShift, dualShift] = [slack, dual].map((vector) => 1 + 1.5 * largest(vector, -1));
  let [products, slacks, duals, count] = [0, 0, 0, 0];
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

/** Moves a point far inside again. From a start that is small beside the optimum, the products vanish before the misses. */
export function lift({ slack, dual }: Iterate): void {
  for (const vector of [slack, dual]) {
    const shift = LIFT * typicalSize(vector);
    for (let k = 0; k < vector.length; k++) vector[k] += shift;
  }
}
