import { copy, type int } from "../../../model/portable.ts";
import { FINER, Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { StandardForm } from "./standard-form.ts";
import { lift, start } from "./start.ts";
import { Stepper } from "./stepper.ts";
import { Trend } from "./trend.ts";

/** It gives up after so many iterations in all, or after so many in which no error has fallen to this share. */
const MOST_ITERATIONS = 300;
const MOST_IDLE = 25;
const PROGRESS = 0.8;
/** Within this error it is near the end, and gives up after fewer. */
const NEAR = 1e-6;
const MOST_IDLE_NEAR = 4;
/** An error below this share of the largest has no say in that. */
const MINOR = 1e-3;
/** A point is lifted after so many steps in a row that are shorter than this, and at most so often. */
const TRAP_STEPS = 3;
const TRAP_LENGTH = 0.1;
const MOST_LIFTS = 4;
/** An objective has run away once it is this many times what the other side's point and data can account for. */
const RUNAWAY: number = 1e9;

/** What comes of a move, in the order of `ENDINGS`. */
const GOES_ON = 0;
const INFEASIBLE = 1;
const UNBOUNDED = 2;
const STALLED = 3;

/** The iterates' way to the optimum. */
export class Path {
  readonly stepper: Stepper;
  readonly trend: Trend;
  iterations: int = 0;
  /** The values and duals of the best point so far, and its error. */
  readonly best: Float64Array;
  error: number = Infinity;

  private readonly form: StandardForm;
  private readonly system: NewtonSystem;
  private readonly point: Iterate;
  /** The least primal error, dual error and complementarity so far, and the iterations since one of them fell. */
  private readonly records: Float64Array = new Float64Array(3).fill(Infinity);
  private idle: int = 0;
  private shortSteps: int = 0;
  private lifts: int = 0;

  /** Leaves the system ready for the factorization that `begin` needs. */
  constructor(form: StandardForm, system: NewtonSystem) {
    const point = new Iterate(form);
    this.form = form;
    this.system = system;
    this.point = point;
    this.stepper = new Stepper(form, system, point);
    this.trend = new Trend(form.bounds.count);
    this.best = new Float64Array(point.both.length);
    system.stiffness.fill(1);
    system.prepare(1);
  }

  begin(): int {
    start(this.form, this.system, this.point, this.best);
    return this.judge();
  }

  /** Takes the stepper's step. */
  move(): int {
    this.shortSteps = this.stepper.move() < TRAP_LENGTH ? this.shortSteps + 1 : 0;
    this.iterations++;
    return this.judge();
  }

  /** Says whether a measured point is the best so far. */
  offer(point: Iterate): boolean {
    if (!(point.error() < this.error)) return false;
    this.error = point.error();
    copy(this.best, point.both);
    return true;
  }

  private judge(): int {
    const { point } = this;
    const { cost, side, offset, columns, rows } = this.form;
    point.measure();
    const { objective, dualObjective } = point;
    if (this.offer(point)) this.trend.note(point);
    if (this.hasRun(dualObjective - Math.max(offset, objective), cost, 0, columns)) return INFEASIBLE;
    if (this.hasRun(Math.min(offset, dualObjective) - objective, side, columns, rows)) return UNBOUNDED;
    if (this.hasStalled()) return STALLED;
    const isTrapped = this.shortSteps >= TRAP_STEPS && dualObjective - objective > point.complementarity;
    if (isTrapped && this.error > NEAR && this.lifts++ < MOST_LIFTS) {
      lift(point.slack);
      lift(point.dual);
      point.measure();
      this.records.fill(Infinity);
      this.shortSteps = 0;
    }
    return GOES_ON;
  }

  /** Whether the duals have become Farkas multipliers, or the values a ray, but for rounding. */
  private hasRun(distance: number, data: Float64Array, from: int, count: int): boolean {
    const { both, miss } = this.point;
    if (!(distance > RUNAWAY)) return false;
    let size: number = 1;
    let weight: number = 1;
    for (let k = 0; k < count; k++) {
      size = Math.max(size, Math.abs(data[k]) + Math.abs(miss[from + k]));
      weight += Math.abs(both[from + k]);
    }
    return distance > RUNAWAY * size * weight;
  }

  private hasStalled(): boolean {
    const { point } = this;
    this.idle++;
    this.note(0, point.primalError, FINER * point.primalError);
    this.note(1, point.dualError, FINER * point.dualError);
    this.note(2, point.complementarity, point.gap);
    const patience = this.error < NEAR ? MOST_IDLE_NEAR : MOST_IDLE;
    return point.error() === Infinity || this.idle > patience || this.iterations === MOST_ITERATIONS;
  }

  private note(record: int, measure: number, error: number): void {
    if (!(measure < PROGRESS * this.records[record]) || error < MINOR * this.point.error()) return;
    this.records[record] = measure;
    this.idle = 0;
  }
}
