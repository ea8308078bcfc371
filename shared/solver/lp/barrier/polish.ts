// From near the optimum to the optimum itself: the bounds that seem to bind are met exactly, the others are ignored, and
// what is left of the conditions of optimality is a linear system.
import type { Steps } from "../cholesky/cholesky.ts";
import { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, chargeLoop } from "./vectors.ts";

/** The stiffness of a held and of a free column, over the typical one. Being finite, they keep a step near its start. */
const STIFFNESS = { held: 1e9, free: 1e-7 };
/** So many guesses are tried, each with so many steps. */
const GUESSES = 3;
const STEPS = 4;
/** A relative error that is all rounding, and the share of a step's own that it may leave. */
const EXACT = 1e-14;
const LEFT = 1e-3;
/** The trend of a bound is taken over a fall of the products by at least this factor. */
const TREND_SPAN = 30;

/** Tapia's indicators: a bound binds if its dual grows beside its slack as their product falls. No units matter to that. */
export class Trend {
  readonly binds: Uint8Array;
  private older: Float64Array;
  private newer: Float64Array;
  private newerProducts = Infinity;

  constructor(bounds: number) {
    this.binds = new Uint8Array(bounds);
    this.older = new Float64Array(bounds);
    this.newer = new Float64Array(bounds).fill(1);
  }

  note({ slack, dual, complementarity }: Iterate): void {
    if (TREND_SPAN * complementarity < this.newerProducts || complementarity > this.newerProducts) {
      [this.older, this.newer, this.newerProducts] = [this.newer, this.older, complementarity];
      for (let k = 0; k < slack.length; k++) this.newer[k] = dual[k] / slack[k];
    }
    for (let k = 0; k < slack.length; k++) this.binds[k] = Number(dual[k] > this.older[k] * slack[k]);
    chargeLoop(2 * slack.length);
  }
}

/** Gives a point for each guess at the bounds that bind. The first is `binds`, and each mends the one before. */
export function* polish(
  form: StandardForm,
  system: NewtonSystem,
  near: Iterate,
  binds: Uint8Array,
  take: (point: Iterate) => void,
): Steps<void> {
  const { column, value } = form.bounds;
  const point = new Iterate(form);
  const step = new Float64Array(point.both.length);
  point.copyFrom(near);
  point.measure();
  const typical = point.typicalStiffness();
  const origin = point.both.slice();
  for (let guess = 0, changes = 1; guess < GUESSES && changes > 0; guess++) {
    system.leastStiffness.fill(0);
    system.stiffness.fill(STIFFNESS.free * typical);
    for (let k = 0; k < binds.length; k++) if (binds[k]) system.stiffness[column[k]] = STIFFNESS.held * typical;
    yield* system.factorize(typical);
    point.both.set(origin);
    for (let count = 0; ; count++) {
      for (let k = 0; k < binds.length; k++) if (binds[k]) point.x[column[k]] = value[k];
      complete(form, point, binds);
      const error = Math.max(point.errors.primal, point.errors.dual);
      if (count === STEPS || error < EXACT / 10) break;
      for (let k = 0; k < step.length; k++) system.allowed[k] = point.sizes[k] * Math.max(EXACT, LEFT * error);
      system.solve(point.miss, step);
      addTimes(point.both, 1, step);
      yield;
    }
    changes = mend(form, point, binds);
    point.measure();
    take(point);
  }
}

/** Sets the slacks and the bounds' duals to what the values and the rows' duals make them, of any sign, and measures. */
function complete({ bounds: { column, sign, value } }: StandardForm, point: Iterate, binds: Uint8Array): void {
  const { x, slack, dual, miss } = point;
  for (let k = 0; k < binds.length; k++) slack[k] = sign[k] * (x[column[k]] - value[k]);
  dual.fill(0);
  point.measure();
  for (let k = 0; k < binds.length; k++) {
    if (binds[k] && slack[k] === 0) dual[k] = -sign[k] * miss[column[k]];
  }
  point.measure();
}

/** Clears the slacks and duals that are negative, and changes the guess where that is more than rounding error. */
function mend({ bounds: { column, value } }: StandardForm, { slack, dual, sizes }: Iterate, binds: Uint8Array): number {
  let changes = 0;
  for (let k = 0; k < binds.length; k++) {
    const isWrong = binds[k] ? dual[k] < -EXACT * sizes[column[k]] : slack[k] < -EXACT * (1 + Math.abs(value[k]));
    if (isWrong) binds[k] ^= 1;
    changes += Number(isWrong);
    slack[k] = Math.max(0, slack[k]);
    dual[k] = Math.max(0, dual[k]);
  }
  return changes;
}
