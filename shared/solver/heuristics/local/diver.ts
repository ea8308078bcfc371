import { now } from "../../core/clock.ts";
import { extended, joined } from "../../core/extend.ts";
import type { Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";
import { Analysis } from "../../propagation/analysis.ts";
import { Domain } from "../../propagation/domain.ts";
import { IMPLIED } from "../../propagation/reasons.ts";
import type { Plan } from "./plans.ts";

/** Decisions between looks at the clock. */
const CLOCK_STEPS = 8;
/** How many of the variables in the latest dead ends are decided ahead of the plan. */
const SUSPECTS = 64;

/**
 * `assigned`: every integer has a value, and propagation has nothing against them.
 * `exhausted`: no point is feasible, or with a cap, none is within it.
 */
type DiveState = "running" | "assigned" | "gave-up" | "exhausted";

/** The problem with one more row and one more column, whose upper bound caps the objective. */
function withObjectiveCap(problem: Problem): Problem {
  const factors = joined(problem.cost, [-1]);
  const index = Int32Array.from(factors.keys()).filter((j) => factors[j] !== 0);
  const row = { index, value: factors.filter((factor) => factor !== 0), lower: -Infinity, upper: -problem.offset };
  return extended(problem, [row], [{ cost: 0, lower: -Infinity, upper: Infinity, integer: 0 }]);
}

/** Dives that fix one variable after another and propagate. Each dead end teaches a nogood, which later dives keep. */
export class Diver {
  state: DiveState = "gave-up";
  /** Where the last dive ended: within the bounds, and whole in the integers. */
  readonly values: Float64Array;

  private readonly domain: Domain;
  private readonly analysis: Analysis;
  private plan: Plan = { order: new Int32Array(0), aim: new Float64Array(0), adapts: false };
  /** The place in the plan's order, now and when each level was opened. */
  private cursor = 0;
  private readonly cursors: number[] = [];
  private readonly suspects: number[] = [];
  private patience = 0;
  /** The next continuous variable to be given a value, once the integers have theirs. */
  private completing = -1;

  /** Only dives that are `capped` can be held to an objective, which costs them a dense row. */
  constructor(
    private readonly problem: Problem,
    readonly capped: boolean,
  ) {
    this.values = new Float64Array(problem.columns);
    this.domain = new Domain(capped ? withObjectiveCap(problem) : problem);
    this.analysis = new Analysis(this.domain);
  }

  /** Starts a dive that gives up after `patience` dead ends. */
  begin(plan: Plan, patience: number, target: number): void {
    if (this.state === "exhausted") return;
    const { domain } = this;
    domain.backtrackTo(0);
    this.plan = plan;
    this.patience = patience;
    this.cursor = 0;
    this.completing = -1;
    this.suspects.length = 0;
    if (this.capped) domain.tighten(2 * this.problem.columns + 1, target, IMPLIED);
    const crossed = this.capped && domain.upper[this.problem.columns] > target;
    this.state = !crossed && domain.nogoods.settle() && domain.propagate() ? "running" : "exhausted";
  }

  /** Goes on until the dive ends or the time is up. */
  run(until: number): void {
    for (let steps = 1; this.state === "running"; steps++) {
      if (this.completing < 0) this.decide();
      else this.complete();
      if (steps % CLOCK_STEPS === 0 && now() >= until) return;
    }
  }

  private decide(): void {
    const { domain } = this;
    const column = this.nextOpen();
    if (column < 0) {
      this.completing = 0;
      return;
    }
    const aim = this.aimFor(column);
    this.cursors[domain.level] = this.cursor;
    let consistent = domain.decide(aim > domain.lower[column] ? 2 * column : 2 * column + 1, aim);
    while (!consistent && this.state === "running") consistent = this.backjump();
  }

  /** Learns from a dead end, and goes back to where the lesson applies. False if that is a dead end too. */
  private backjump(): boolean {
    const { domain, analysis, suspects } = this;
    analysis.analyse();
    const { learned, backjumpLevel } = analysis;
    if (learned.used === 0) {
      this.state = "exhausted";
      return false;
    }
    if (--this.patience < 0 || domain.nogoods.isFull()) {
      domain.backtrackTo(domain.level - 1);
      this.end("gave-up");
      return false;
    }
    for (let k = (this.plan.adapts ? Math.min(learned.used, SUSPECTS) : 0) - 1; k >= 0; k--)
      suspects.push(learned.index[k] >> 1);
    domain.backtrackTo(backjumpLevel);
    this.cursor = this.cursors[backjumpLevel];
    return domain.nogoods.enforce(domain.nogoods.add(learned)) && domain.propagate();
  }

  private nextOpen(): number {
    const { suspects } = this;
    const { lower, upper } = this.domain;
    const { order } = this.plan;
    for (; suspects.length > 0; suspects.pop()) {
      const column = suspects[suspects.length - 1];
      if (lower[column] < upper[column]) return column;
    }
    for (; this.cursor < order.length; this.cursor++) {
      const column = order[this.cursor];
      if (lower[column] < upper[column]) return column;
    }
    return -1;
  }

  /** Fixes the next continuous variable. A conflict here proves nothing about the integers, so they stand. */
  private complete(): void {
    const { domain } = this;
    const { columns, cost } = this.problem;
    let j = this.completing;
    while (j < columns && domain.lower[j] === domain.upper[j]) j++;
    this.completing = j + 1;
    if (j < columns) {
      const cheap = cost[j] < 0 ? domain.upper[j] : domain.lower[j];
      if (domain.fix(j, Number.isFinite(cheap) ? cheap : this.aimFor(j))) return;
      domain.backtrackTo(domain.level - 1);
    }
    this.end("assigned");
  }

  private aimFor(column: number): number {
    return Math.min(this.domain.upper[column], Math.max(this.domain.lower[column], this.plan.aim[column]));
  }

  private end(state: DiveState): void {
    charge(Work.Pass, 3 * this.problem.columns);
    for (let j = 0; j < this.problem.columns; j++) this.values[j] = this.aimFor(j);
    this.state = state;
  }
}
