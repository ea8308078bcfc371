import { commonParts, PARTS } from "./common-parts.ts";
import { ImpliedSteps } from "./implied-steps.ts";
import type { Problem } from "./problem.ts";

/** What allows for an LP's error: this share of a step, and this share of the objective. */
const MARGIN = { ofStep: 1e-3, ofObjective: 1e-9 };
/** Where that is more than this share of a step, steps tell nothing. */
const WIDEST_MARGIN = 0.25;
/** Keeps an objective that is on the lattice from being rounded to the step below. */
const ROUNDING = 1e-11;

function stepOf(problem: Problem, integersOnly: boolean): number {
  const { cost, integer, lower, upper } = problem;
  let implied: ImpliedSteps | undefined;
  let step = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0 || (lower[j] === 0 && upper[j] === 0)) continue;
    if (integer[j] === 1) step = commonParts(step, cost[j]);
    else if (integersOnly) return 0;
    else {
      implied ??= new ImpliedSteps(problem);
      step = commonParts(step, cost[j] * (implied.partsOf(j) / PARTS));
    }
    if (Number.isNaN(step)) return 0;
  }
  // A constant objective moves in steps of any size.
  return step / PARTS || 1;
}

/** The objectives that the best solution for given integers can have, if they lie whole steps apart. Otherwise it changes nothing. */
export class Lattice {
  private readonly step: number;
  private readonly offset: number;

  /** `integersOnly`: the rows are not to be asked for the steps of continuous columns. */
  constructor(problem: Problem, isLinear: boolean, integersOnly = false) {
    this.step = isLinear ? stepOf(problem, integersOnly) : 0;
    this.offset = problem.offset;
  }

  /** Whether steps tell anything near this objective. */
  holdsAt(objective: number): boolean {
    return this.margin(objective) < WIDEST_MARGIN;
  }

  /** The tightest cutoff that keeps every objective up to `cutoff`. */
  cutoff(cutoff: number): number {
    if (!this.holdsAt(cutoff)) return cutoff;
    return Math.min(cutoff, this.offset + this.step * (this.steps(cutoff) + this.margin(cutoff)));
  }

  /** The least objective beyond a cutoff. */
  beyond(cutoff: number): number {
    return this.holdsAt(cutoff) ? this.offset + this.step * (this.steps(cutoff) + 1) : cutoff;
  }

  /** The least objective that a bound allows. */
  atLeast(bound: number): number {
    const { offset, step } = this;
    return this.holdsAt(bound) ? offset + step * Math.ceil((bound - offset) / step - this.margin(bound)) : bound;
  }

  private steps(objective: number): number {
    return Math.floor((objective - this.offset) / this.step + ROUNDING);
  }

  private margin(objective: number): number {
    return MARGIN.ofStep + (MARGIN.ofObjective * Math.abs(objective)) / this.step;
  }
}
