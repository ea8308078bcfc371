// Restarted PDHG, for LPs too large to factorize: PDLP (Applegate and others) with the reflected Halpern steps of Lu
// and Yang. It only multiplies by the matrix, so a rough optimum comes early and an exact one late or never.

import { BINARY } from "#wasm/first-order";
import type { Approximate } from "../../core/findings.ts";
import type { Problem } from "../../core/problem.ts";
import { makeRoom } from "../../core/room.ts";
import { charge, Work } from "../../core/tally.ts";
import { type Exports, type Lease, ModulePool } from "../module-pool.ts";
import { never } from "../simplex/instance.ts";
import { arraysAt, load } from "../simplex/transfer.ts";

/** Just under the reciprocal of the scaled matrix's norm. */
const STEP = 0.998;
/** Steps between looks at the errors. A look costs one step. */
const LOOK_EVERY = 24;
/** It restarts once a step has shrunk to `enough` of the first, or to `some` and grows again, or after `ofAll` steps. */
const RESTART = { enough: 0.2, some: 0.6, ofAll: 0.36 };
/** How far a restart moves the weight towards the ratio of the distances gone, and the most that it changes it by. */
const WEIGHT = { pace: 0.7, leap: 100 };
/** A distance below this is rounding error. */
const STILL = 1e-14;

/** The exports of scripts/build/wasm/first-order.as. `Iterates` describes them. */
interface Kernel extends Exports {
  allocate(columns: number, rows: number, nonzeros: number, offset: number): number;
  create(): number;
  anchor(): void;
  step(primalStep: number, dualStep: number, pull: number): void;
  measure(): void;
  primalDistance(): number;
  dualDistance(): number;
  objective(): number;
  dualObjective(): number;
  primalResidual(): number;
  dualResidual(): number;
  primalMove(): number;
  dualMove(): number;
  interaction(): number;
}

const pool = new ModulePool<Kernel>(() => BINARY);

function normOf(length: number, entry: (k: number) => number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += entry(k) ** 2;
  return Math.sqrt(sum);
}

function finiteSize(side: number): number {
  return Number.isFinite(side) ? Math.abs(side) : 0;
}

/**
 * The LP relaxation of a problem under changing bounds and costs, in the problem's own units. Each solve goes on from
 * the last point. It proves nothing: on an infeasible or unbounded LP the error just stays large.
 */
export class FirstOrder {
  /** Asked after every step. */
  interrupted: () => boolean = never;
  steps = 0;
  /** The relative errors at the last look: in the rows, in the reduced costs' signs, and between the two objectives. */
  readonly errors = { primal: Infinity, dual: Infinity, gap: Infinity };

  private readonly lease: Lease<Kernel>;
  /** In scaled units. */
  private readonly cost: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly columnScale: Float64Array;
  private readonly x: Float64Array;
  private readonly reducedCost: Float64Array;
  private readonly rowScale: Float64Array;
  private readonly y: Float64Array;
  private readonly sideNorm: number;
  private costNorm = 0;
  /** The dual step over the primal one is its square. */
  private weight = 1;
  private scaledCostNorm = 0;
  /** Whether the problem or the point has changed since the last step. */
  private isStale = true;
  /** The steps since that, and since the last restart. */
  private sinceChange = 0;
  private sinceRestart = 0;
  private firstMove = Infinity;
  private lastMove = Infinity;

  constructor(
    readonly problem: Problem,
    start?: Pick<Approximate, "values" | "duals">,
  ) {
    const { columns, rows, rowLower, rowUpper } = problem;
    const nonzeros = problem.byColumn.start[columns];
    makeRoom(problem);
    this.lease = pool.take();
    const { kernel } = this.lease;
    const matrices = [problem.byColumn, problem.byRow];
    load(problem, matrices, arraysAt(kernel.memory, kernel.allocate(columns, rows, nonzeros, problem.offset)));
    const next = arraysAt(kernel.memory, kernel.create());
    this.cost = next(Float64Array, columns);
    this.lower = next(Float64Array, columns);
    this.upper = next(Float64Array, columns);
    this.columnScale = next(Float64Array, columns);
    this.x = next(Float64Array, columns);
    this.reducedCost = next(Float64Array, columns);
    this.rowScale = next(Float64Array, rows);
    this.y = next(Float64Array, rows);
    charge(Work.Load, 2 * (columns + rows) + nonzeros / 2);
    const side = (i: number): number => Math.max(finiteSize(rowLower[i]), finiteSize(rowUpper[i]));
    this.sideNorm = normOf(rows, side);
    this.weight = 1 / (normOf(rows, (i) => side(i) * this.rowScale[i]) || 1);
    this.setCosts(problem.cost);
    for (let j = 0; j < columns; j++) this.setBounds(j, problem.lower[j], problem.upper[j]);
    if (start) this.setPoint(start.values, start.duals);
    this.lease.settle();
  }

  /** Hands its memory to the next one. Call it once, as the last thing. */
  release(): void {
    this.lease.release();
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.lower[column] = lower / this.columnScale[column];
    this.upper[column] = upper / this.columnScale[column];
    this.isStale = true;
  }

  setCosts(cost: Float64Array): void {
    for (let j = 0; j < cost.length; j++) this.cost[j] = cost[j] * this.columnScale[j];
    this.costNorm = normOf(cost.length, (j) => cost[j]);
    const scaled = normOf(cost.length, (j) => this.cost[j]) || 1;
    this.weight *= scaled / (this.scaledCostNorm || 1);
    this.scaledCostNorm = scaled;
    charge(Work.Copy, 3 * cost.length);
    this.isStale = true;
  }

  /** Where the next solve starts. Without duals, the last ones stay. */
  setPoint(values: Float64Array, duals?: Float64Array): void {
    const { x, y, columnScale, rowScale } = this;
    for (let j = 0; j < x.length; j++) x[j] = values[j] / columnScale[j];
    for (let i = 0; duals && i < y.length; i++) y[i] = duals[i] / rowScale[i];
    charge(Work.Copy, x.length + y.length);
    this.isStale = true;
  }

  /** The largest of `errors`. */
  get error(): number {
    return Math.max(this.errors.primal, this.errors.dual, this.errors.gap);
  }

  /** Steps until the error is within the tolerance, and says whether it is. Otherwise it can be called again. */
  solve(tolerance: number, maxSteps = Infinity): boolean {
    const { kernel } = this.lease;
    if (this.isStale) {
      this.isStale = false;
      this.sinceChange = this.sinceRestart = 0;
      kernel.anchor();
    } else if (this.error <= tolerance) return true;
    for (let left = maxSteps; ; ) {
      kernel.step(STEP / this.weight, STEP * this.weight, 1 / (this.sinceRestart + 2));
      this.steps++;
      this.sinceChange++;
      this.sinceRestart++;
      this.lease.settle();
      const ends = --left <= 0 || this.interrupted();
      const isDue = this.sinceRestart === 1 || this.sinceRestart % LOOK_EVERY === 0;
      if (isDue || ends) this.look();
      if (isDue) this.considerRestart();
      if ((isDue || ends) && this.error <= tolerance) return true;
      if (ends) return false;
    }
  }

  /** The values of the last solve. They lie within their bounds. */
  readValues(values: Float64Array): Float64Array {
    const { x, columnScale } = this;
    for (let j = 0; j < x.length; j++) values[j] = x[j] * columnScale[j];
    charge(Work.Copy, x.length);
    return values;
  }

  objective(): number {
    return this.lease.kernel.objective();
  }

  /** A copy of all that the last solve found. */
  point(): Approximate {
    const { x, y, reducedCost, columnScale, rowScale } = this;
    const [duals, reducedCosts] = [new Float64Array(y.length), new Float64Array(x.length)];
    for (let i = 0; i < y.length; i++) duals[i] = y[i] * rowScale[i];
    for (let j = 0; j < x.length; j++) reducedCosts[j] = reducedCost[j] / columnScale[j];
    charge(Work.Copy, x.length + y.length);
    const values = this.readValues(new Float64Array(x.length));
    return { values, duals, reducedCosts, objective: this.objective(), error: this.error };
  }

  private look(): void {
    const { errors } = this;
    const { kernel } = this.lease;
    kernel.measure();
    this.lease.settle();
    const [primal, dual] = [kernel.objective(), kernel.dualObjective()];
    errors.primal = kernel.primalResidual() / (1 + this.sideNorm);
    errors.dual = kernel.dualResidual() / (1 + this.costNorm);
    errors.gap = Math.abs(primal - dual) / (1 + Math.abs(primal) + Math.abs(dual));
  }

  private considerRestart(): void {
    const { kernel } = this.lease;
    const { weight, firstMove, lastMove } = this;
    const squared = weight * kernel.primalMove() + kernel.dualMove() / weight + 2 * STEP * kernel.interaction();
    const move = Math.sqrt(Math.max(0, squared));
    this.lastMove = move;
    if (this.sinceRestart === 1) {
      this.firstMove = move;
      return;
    }
    const hasShrunk = move <= RESTART.enough * firstMove || (move <= RESTART.some * firstMove && move > lastMove);
    if (!hasShrunk && this.sinceRestart < RESTART.ofAll * this.sinceChange) return;
    const [primal, dual] = [kernel.primalDistance(), kernel.dualDistance()];
    const change = ((dual + STILL * weight) / (primal + STILL) / weight) ** WEIGHT.pace;
    if (change > 0) this.weight *= Math.min(WEIGHT.leap, Math.max(1 / WEIGHT.leap, change));
    kernel.anchor();
    this.sinceRestart = 0;
  }
}
