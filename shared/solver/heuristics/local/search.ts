import { now } from "../../core/clock.ts";
import type { Random } from "../../core/random.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Goal } from "./goal.ts";
import type { Layout } from "./layout.ts";
import { Moves } from "./moves.ts";
import type { Style, StyleKind } from "./style.ts";
import { WeightedPoint } from "./weighted-point.ts";

/** Work between looks at the clock: some tens of microseconds. */
const CLOCK_WORK = 5000;
/** What a step costs beyond the entries that it visits. */
const STEP_WORK = 10;
/** Moves jump about in memory: each so many rows and columns add as much again to their cost, up to `slowest` times. */
const CACHE = { lines: 150_000, slowest: 3 };
/** A report costs its receiver several passes over the matrix, so this many passes' work lies between two. */
const PASSES_BETWEEN_REPORTS = 20;

/** A weighted local search in one style. It wanders through infeasible points, and keeps each better feasible one. */
export class LocalSearch {
  private readonly point: WeightedPoint;
  private readonly moves: Moves;
  private readonly style: Style;
  private readonly best: Float64Array;
  /** The work of one pass over the problem. */
  private readonly pass: number;
  /** Runs ahead of the goal's while a better point is unreported. */
  private target = Infinity;
  private unreported = false;
  private reportAt = 0;
  private liftAt = 0;
  /** How much of the point's work is on the clock. */
  private charged = 0;
  private readonly slowness: number;

  constructor(
    layout: Layout,
    random: Random,
    private readonly goal: Goal,
    Kind: StyleKind,
    start: Float64Array,
  ) {
    const { problem } = layout;
    this.point = new WeightedPoint(layout);
    this.moves = new Moves(this.point, random);
    this.style = new Kind(this.point, this.moves, random);
    this.best = new Float64Array(problem.columns);
    this.pass = problem.columns + problem.rows + problem.byColumn.start[problem.columns];
    this.slowness = Math.min(CACHE.slowest, 1 + (problem.columns + problem.rows) / CACHE.lines);
    this.moveTo(start);
  }

  /** Goes on from another snapped point, feasible or not, with fresh weights. */
  moveTo(values: Float64Array): void {
    this.point.reset(values);
    this.best.set(this.point.values);
    this.point.moved.clear();
    this.style.begin();
  }

  /** Goes on from where it left off until the clock reaches `until`. */
  run(until: number): void {
    const { point } = this;
    do {
      this.target = Math.min(this.target, this.goal.target);
      this.advance(point.work + CLOCK_WORK);
      charge(Work.Move, this.slowness * (point.work - this.charged));
      this.charged = point.work;
      if (this.unreported && point.work >= this.reportAt) this.report();
    } while (now() < until);
    if (this.unreported) this.report();
  }

  private advance(stopAt: number): void {
    const { point } = this;
    while (point.work < stopAt) {
      if (point.violated.size === 0 && point.objective <= this.target) this.keep();
      this.style.step(this.target);
      point.work += STEP_WORK;
      if (this.style.worn) {
        point.reset(point.values);
        this.style.begin();
      }
    }
  }

  private keep(): void {
    const { point, best } = this;
    if (point.work >= this.liftAt) {
      this.moves.lift();
      this.liftAt = point.work + this.pass;
    }
    const { moved, values } = point;
    for (let k = 0; k < moved.size; k++) best[moved.items[k]] = values[moved.items[k]];
    moved.clear();
    this.target = this.goal.targetBelow(point.objective);
    this.unreported = true;
  }

  private report(): void {
    this.unreported = false;
    this.reportAt = this.point.work + PASSES_BETWEEN_REPORTS * this.pass;
    // A point is refused where rounding errors have built up in the sums, which starting afresh clears.
    if (!this.goal.offer(this.best, this.style.name)) this.moveTo(this.point.values);
    this.target = this.goal.target;
  }
}
