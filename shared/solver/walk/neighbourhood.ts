import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";
import type { NodeLp } from "../tree/node-lp.ts";

/** A smaller relative gain is rounding error, and following it might never end. */
const LEAST_GAIN = 1e-9;

/**
 * The paper's neighbourhood search (II.D). Every integer variable is super-basic. One moves by ±1, or two that share
 * a row, and the continuous variables are optimised again.
 *
 * Two tests spare nearly all of the solves and miss no better neighbour: a move must leave every row within reach of
 * the continuous variables, and it gains no more than its reduced costs promise.
 */
export class Neighbourhood {
  private readonly node: NodeLp;
  private readonly problem: Problem;
  private readonly point: Float64Array;
  private readonly reducedCost: Float64Array;
  /** How far the integers' part of each row can rise and fall. */
  private readonly roomUp: Float64Array;
  private readonly roomDown: Float64Array;
  private objective = 0.5;

  /** Leaves the node's simplex with other bounds than its domain has, until `restoreSaved`. */
  constructor(node: NodeLp, start: Float64Array) {
    const { problem } = node;
    this.node = node;
    this.problem = problem;
    this.point = start.slice();
    this.reducedCost = new Float64Array(problem.columns);
    this.roomUp = problem.rowUpper.slice();
    this.roomDown = problem.rowLower.map((side) => -side);
    const { start: from, index, value } = problem.byColumn;
    for (let j = 0; j < problem.columns; j++) {
      const lower = problem.integer[j] ? start[j] : problem.lower[j];
      const upper = problem.integer[j] ? start[j] : problem.upper[j];
      if (problem.integer[j]) node.simplex.setBounds(j, lower, upper);
      for (let p = from[j]; p < from[j + 1]; p++) {
        this.roomUp[index[p]] -= value[p] * (value[p] > 0 ? lower : upper);
        this.roomDown[index[p]] += value[p] * (value[p] > 0 ? upper : lower);
      }
    }
  }

  /** Takes better neighbours until a complete scan finds none. */
  descend(): void {
    const { integers, simplex, store } = this.node;
    if (simplex.solve() !== "optimal") return;
    this.settle();
    for (let k = 0, unchanged = 0; unchanged < integers.length; k = (k + 1) % integers.length) {
      const column = integers[k];
      const way = this.reducedCost[column] < 0 ? 1 : -1;
      const promising = this.gains(way * this.reducedCost[column]) && this.allows(column, way);
      if (promising && store.stopped()) return;
      unchanged = promising && this.tryMoves(column, way) ? 0 : unchanged + 1;
    }
  }

  private settle(): void {
    const { simplex, integers } = this.node;
    this.objective = simplex.objective();
    for (const column of integers) this.reducedCost[column] = simplex.reducedCostOf(column);
    this.node.offer("neighbourhood");
  }

  private gains(change: number): boolean {
    return change < -LEAST_GAIN * (1 + Math.abs(this.objective));
  }

  private allows(column: number, way: number): boolean {
    const moved = this.point[column] + way;
    return (
      this.problem.integer[column] === 1 && moved >= this.problem.lower[column] && moved <= this.problem.upper[column]
    );
  }

  private tryMoves(column: number, way: number): boolean {
    const { start, index } = this.problem.byColumn;
    this.move(column, way);
    const broken = this.brokenRow(column);
    let improved = broken < 0 ? this.improves() : this.tryPartners(column, way, broken);
    for (let p = start[column]; p < start[column + 1] && broken < 0 && !improved; p++) {
      improved = this.tryPartners(column, way, index[p]);
    }
    if (!improved) this.move(column, -way);
    return improved;
  }

  private tryPartners(column: number, way: number, row: number): boolean {
    const { start, index } = this.problem.byRow;
    charge(Work.Move, start[row + 1] - start[row]);
    const promised = way * this.reducedCost[column];
    for (let p = start[row]; p < start[row + 1]; p++) {
      const partner = index[p];
      for (let other = -1; other <= 1 && partner !== column; other += 2) {
        if (!this.allows(partner, other) || !this.gains(promised + other * this.reducedCost[partner])) continue;
        this.move(partner, other);
        if (this.brokenRow(partner) < 0 && this.brokenRow(column) < 0 && this.improves()) return true;
        this.move(partner, -other);
      }
    }
    return false;
  }

  private move(column: number, way: number): void {
    const { start, index, value } = this.problem.byColumn;
    charge(Work.Move, 2 * (start[column + 1] - start[column]) + 10);
    this.point[column] += way;
    this.node.simplex.setBounds(column, this.point[column], this.point[column]);
    for (let p = start[column]; p < start[column + 1]; p++) {
      this.roomUp[index[p]] -= way * value[p];
      this.roomDown[index[p]] += way * value[p];
    }
  }

  private brokenRow(column: number): number {
    const { start, index } = this.problem.byColumn;
    for (let p = start[column]; p < start[column + 1]; p++) {
      if (this.roomUp[index[p]] < -ROW_TOLERANCE || this.roomDown[index[p]] < -ROW_TOLERANCE) return index[p];
    }
    return -1;
  }

  private improves(): boolean {
    const { simplex, store } = this.node;
    if (store.stopped()) return false;
    const before = simplex.tableau.pivots;
    const status = simplex.solve(this.objective);
    store.settings.counts.pivots += simplex.tableau.pivots - before;
    if (status !== "optimal" || !this.gains(simplex.objective() - this.objective)) return false;
    this.settle();
    return true;
  }
}
