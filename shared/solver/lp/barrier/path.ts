import type { Steps } from "../cholesky/cholesky.ts";
import type { Elimination } from "./elimination.ts";
import { Iterate } from "./iterate.ts";
import { NewtonSystem } from "./newton-system.ts";
import { polish, Trend } from "./polish.ts";
import type { StandardForm } from "./standard-form.ts";
import { lift, start } from "./start.ts";
import { Stepper } from "./stepper.ts";

/** The rows and the reduced costs have to be this much more accurate than the gap: duals can be huge. */
const FINER = 100;
/** It gives up after so many iterations in all, or in which no error has fallen to this share. Near the end, after fewer. */
const PATIENCE = { iterations: 300, idle: 25, share: 0.8, near: 1e-6, idleNear: 4 };
/** An error below this share of the largest has no say in that. */
const MINOR = 1e-3;
/** A point is lifted after so many steps in a row that are shorter than this, and at most so often. */
const TRAP = { steps: 3, length: 0.1, lifts: 4 };
/** An objective has run away once it is this many times what the other side's point and data can account for. */
const RUNAWAY = 1e9;
/** Each doubling of a factorization's cost, beside the rest of an iteration, is worth one more corrector. */
const MOST_CORRECTORS = 5;

export type Ending = "infeasible" | "unbounded" | "stalled";

function errorsOf({ errors }: Iterate): number[] {
  return [FINER * errors.primal, FINER * errors.dual, errors.gap];
}

/** The iterates' way to the optimum. */
export class Path {
  iterations = 0;
  /** The best point so far, and the largest of its relative errors. */
  readonly best: Iterate;
  error = Infinity;

  private readonly system: NewtonSystem;
  private readonly point: Iterate;
  private readonly stepper: Stepper;
  private readonly trend: Trend;
  /** The least primal error, dual error and complementarity so far, and the iterations since one of them fell. */
  private readonly records = [Infinity, Infinity, Infinity];
  private idle = 0;

  constructor(
    private readonly form: StandardForm,
    elimination: Elimination,
  ) {
    const doublings = Math.floor(Math.log2(1 + (2 * elimination.factorMilliseconds) / elimination.restMilliseconds));
    this.best = new Iterate(form);
    this.point = new Iterate(form);
    this.system = new NewtonSystem(form, elimination);
    this.stepper = new Stepper(form, this.system, this.point, Math.min(MOST_CORRECTORS, 1 + doublings));
    this.trend = new Trend(form.bounds.column.length);
  }

  /** Goes on for as long as it is asked to, or until it can get no further. */
  *follow(): Steps<Ending> {
    const { form, point } = this;
    yield* start(form, this.system, point);
    for (let shortSteps = 0, lifts = 0; ; this.iterations++) {
      point.measure();
      if (this.offer(point)) this.trend.note(point);
      const ending = runawayOf(form, point) ?? (this.hasStalled() ? "stalled" : undefined);
      if (ending) return ending;
      const isTrapped = shortSteps >= TRAP.steps && point.dualObjective - point.objective > point.complementarity;
      if (isTrapped && this.error > PATIENCE.near && lifts++ < TRAP.lifts) {
        lift(point);
        point.measure();
        this.records.fill(Infinity);
        shortSteps = 0;
      }
      yield;
      shortSteps = (yield* this.stepper.step()) < TRAP.length ? shortSteps + 1 : 0;
    }
  }

  /** Looks for the exact optimum near the best point. Not for the middle of an iteration. */
  polish(): Steps<void> {
    return polish(this.form, this.system, this.best, this.trend.binds, (point) => this.offer(point));
  }

  private offer(point: Iterate): boolean {
    const error = Math.max(...errorsOf(point));
    if (!(error < this.error)) return false;
    this.error = error;
    this.best.copyFrom(point);
    return true;
  }

  private hasStalled(): boolean {
    const { point, records } = this;
    const errors = errorsOf(point);
    const largest = Math.max(...errors);
    this.idle++;
    for (const [k, measure] of [errors[0], errors[1], point.complementarity].entries()) {
      if (!(measure < PATIENCE.share * records[k]) || errors[k] < MINOR * largest) continue;
      records[k] = measure;
      this.idle = 0;
    }
    const patience = this.error < PATIENCE.near ? PATIENCE.idleNear : PATIENCE.idle;
    return Number.isNaN(largest) || this.idle > patience || this.iterations === PATIENCE.iterations;
  }
}

/** Whether the duals have become Farkas multipliers, or the values a ray, but for rounding. */
function runawayOf({ cost, offset, side }: StandardForm, point: Iterate): Ending | undefined {
  const { x, y, miss, objective, dualObjective } = point;
  const hasRun = (distance: number, data: Float64Array, from: number, other: Float64Array): boolean => {
    if (!(distance > RUNAWAY)) return false;
    const size = data.reduce((most, entry, k) => Math.max(most, Math.abs(entry) + Math.abs(miss[from + k])), 1);
    return distance > RUNAWAY * size * other.reduce((sum, entry) => sum + Math.abs(entry), 1);
  };
  if (hasRun(dualObjective - Math.max(offset, objective), cost, 0, x)) return "infeasible";
  return hasRun(Math.min(offset, dualObjective) - objective, side, x.length, y) ? "unbounded" : undefined;
}
