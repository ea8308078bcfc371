// From near the optimum to the optimum itself: the bounds that seem to bind are met exactly, the others are ignored, and
// what is left of the conditions of optimality is a linear system.
import { copy } from "../../../model/portable.ts";
import type { Bounds } from "./bounds.ts";
import { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes } from "./vectors.ts";

/** The stiffness of a held and of a free column, over the typical one. Being finite, they keep a step near its start. */
const HELD: number = 1e9;
const FREE = 1e-7;
/** The steps for one guess. */
const STEPS = 4;
/** A relative error that is all rounding, and the share of a step's own that it may leave. */
const EXACT = 1e-14;
const LEFT = 1e-3;

/** For each guess at the bounds that bind, call `prepare`, factorize, and call `solve`. */
export class Polish {
  readonly point: Iterate;

  private readonly bounds: Bounds;
  private readonly system: NewtonSystem;
  private readonly binds: Uint8Array;
  private readonly origin: Float64Array;
  private readonly step: Float64Array;

  /** `binds` is the first guess. Each one mends it for the next. */
  constructor(form: StandardForm, system: NewtonSystem, near: Float64Array, binds: Uint8Array) {
    this.point = new Iterate(form);
    this.bounds = form.bounds;
    this.system = system;
    this.binds = binds;
    this.origin = new Float64Array(near.length);
    this.step = new Float64Array(near.length);
    copy(this.origin, near);
  }

  prepare(): void {
    const { system, binds, point } = this;
    copy(point.both, this.origin);
    this.complete();
    const typical = point.typicalStiffness();
    system.leastStiffness.fill(0);
    system.stiffness.fill(FREE * typical);
    for (let k = 0; k < binds.length; k++) if (binds[k] === 1) system.stiffness[this.bounds.column[k]] = HELD * typical;
    system.prepare(typical);
  }

  /** Leaves `point` measured. Says whether the guess has changed. */
  solve(): boolean {
    const { system, point, step } = this;
    for (let count = 0; count < STEPS; count++) {
      const error = Math.max(point.primalError, point.dualError);
      if (error < EXACT / 10) break;
      for (let k = 0; k < step.length; k++) system.allowed[k] = point.sizes[k] * Math.max(EXACT, LEFT * error);
      system.solve(point.miss, step);
      addTimes(point.both, 1, step, 0, step.length);
      this.complete();
    }
    const hasChanged = this.mend();
    point.measure();
    return hasChanged;
  }

  /** Meets the binding bounds, sets the slacks and the bounds' duals to what that makes them, of any sign, and measures. */
  private complete(): void {
    const { point, binds } = this;
    const { column, sign, value } = this.bounds;
    const { both, slack, dual, miss } = point;
    for (let k = 0; k < binds.length; k++) if (binds[k] === 1) both[column[k]] = value[k];
    for (let k = 0; k < binds.length; k++) slack[k] = sign[k] * (both[column[k]] - value[k]);
    dual.fill(0);
    point.measure();
    for (let k = 0; k < binds.length; k++) if (binds[k] === 1 && slack[k] === 0) dual[k] = -miss[column[k]] * sign[k];
    point.measure();
  }

  /** Clears the slacks and duals that are negative, and changes the guess where that is more than rounding error. */
  private mend(): boolean {
    const { binds } = this;
    const { column, value } = this.bounds;
    const { slack, dual, sizes } = this.point;
    let hasChanged = false;
    for (let k = 0; k < binds.length; k++) {
      if (binds[k] === 1 ? dual[k] < -EXACT * sizes[column[k]] : slack[k] < -EXACT * (1 + Math.abs(value[k]))) {
        binds[k] ^= 1;
        hasChanged = true;
      }
      slack[k] = Math.max(0, slack[k]);
      dual[k] = Math.max(0, dual[k]);
    }
    return hasChanged;
  }
}
