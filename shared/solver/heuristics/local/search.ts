import { copy } from "../../../model/portable.ts";
import type { Random } from "../../core/random.ts";
import { charge, Work } from "../../core/tally.ts";
import { Chains } from "./chains.ts";
import { Exchanges } from "./exchanges.ts";
import { Jumps } from "./jumps.ts";
import type { Layout } from "./layout.ts";
import { Moves } from "./moves.ts";
import type { Style } from "./style.ts";
import { StyleKind } from "./terms.ts";
import { WeightedPoint } from "./weighted-point.ts";

/** What a step costs beyond the entries that it visits. */
const STEP_WORK = 10;
/** Moves jump about in memory: each so many rows and columns add as much again to their cost, up to so many times. */
const CACHED_LINES: number = 100_000;
const SLOWEST = 3;
/** A report costs its receiver as much as many passes over the matrix here, so this many lie between two. */
const PASSES_BETWEEN_REPORTS = 100;

function createStyle(kind: StyleKind, point: WeightedPoint, moves: Moves, random: Random): Style {
  if (kind === StyleKind.Jumps) return new Jumps(point, moves, random);
  if (kind === StyleKind.Exchanges) return new Exchanges(point, moves, random);
  const chains = new Chains(point, moves, random);
  chains.repairsOnly = kind === StyleKind.Repairs;
  return chains;
}

/** A weighted local search in one style. It wanders through infeasible points, and keeps each better feasible one. */
export class LocalSearch {
  readonly best: Float64Array;
  /** Whether `best` is a point that its owner has yet to take. */
  unreported: boolean = false;

  readonly point: WeightedPoint;
  private readonly moves: Moves;
  private readonly style: Style;
  /** The work of one pass over the problem. */
  private readonly pass: number;
  /** Runs ahead of the owner's while a better point is unreported. */
  private target: number = Infinity;
  private reportAt: number = 0;
  private liftAt: number = 0;
  /** How much of the point's work is on the clock. */
  private charged: number = 0;
  private readonly slowness: number;

  constructor(layout: Layout, random: Random, kind: StyleKind) {
    const { columns, rows, byColumn } = layout.problem;
    const point = new WeightedPoint(layout);
    const moves = new Moves(point, random);
    this.point = point;
    this.moves = moves;
    this.style = createStyle(kind, point, moves, random);
    this.best = new Float64Array(columns);
    this.pass = columns + rows + byColumn.start[columns];
    this.slowness = Math.min(SLOWEST, 1 + (columns + rows) / CACHED_LINES);
  }

  /** Goes on from another snapped point, feasible or not, with fresh weights. */
  moveTo(values: Float64Array): void {
    this.point.reset(values);
    copy(this.best, this.point.values);
    this.point.moved.clear();
    this.style.begin();
    this.reportAt = 0;
  }

  /** Looks for points within the target, each `least` better than the last. True where one is due to be reported. */
  advance(work: number, target: number, least: number): boolean {
    const { point, style } = this;
    const stopAt = point.work + work / this.slowness;
    this.target = Math.min(this.target, target);
    while (point.work < stopAt) {
      if (point.violated.size === 0 && point.objective <= this.target) this.keep(least);
      if (this.unreported && point.work >= this.reportAt) break;
      style.step(this.target);
      point.work += STEP_WORK;
      if (style.worn) {
        point.reset(point.values);
        style.begin();
      }
    }
    charge(Work.Hop, this.slowness * (point.work - this.charged));
    this.charged = point.work;
    return this.unreported && point.work >= this.reportAt;
  }

  /** A point is refused where rounding errors have built up in the sums, which starting afresh clears. */
  reported(accepted: boolean): void {
    this.unreported = false;
    this.reportAt = this.point.work + PASSES_BETWEEN_REPORTS * this.pass;
    this.target = Infinity;
    if (!accepted) this.moveTo(this.point.values);
  }

  private keep(least: number): void {
    const { point, best } = this;
    if (point.work >= this.liftAt) {
      this.moves.lift();
      this.liftAt = point.work + this.pass;
    }
    const { moved, values } = point;
    for (let k = 0; k < moved.size; k++) best[moved.items[k]] = values[moved.items[k]];
    moved.clear();
    this.target = point.objective - least;
    this.unreported = true;
  }
}
