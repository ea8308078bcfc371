import type { Approximate } from "../../core/findings.ts";
import type { Problem } from "../../core/problem.ts";
import { makeRoom } from "../../core/room.ts";
import { charge, Work } from "../../core/tally.ts";
import { Instance, type Kernel, never } from "./instance.ts";
import { AT_LOWER, AT_UPPER, BASIC } from "./status.ts";
import { arraysAt, load } from "./transfer.ts";
import { ProofView, TableauView } from "./views.ts";

export const BasisStatus = { lower: AT_LOWER, basic: BASIC, upper: AT_UPPER } as const;

const LP_STATUSES = ["optimal", "infeasible", "cutoff", "unbounded", "limit", "failed"] as const;

/** `infeasible` comes with a confirmed `proof`. `limit` can be resumed. `failed` is numerical trouble. */
export type LpStatus = (typeof LP_STATUSES)[number];

/** The LP relaxation of a problem under changing bounds, in the problem's own units. It runs as WebAssembly. */
export class Simplex {
  readonly problem: Problem;
  readonly tableau: TableauView;
  readonly proof: ProofView;
  /** Asked every few pivots. */
  interrupted: () => boolean = never;
  /** Whether a perturbation that ends a stall stays, as after `perturb`. */
  keepsPerturbation = false;

  private isReleased = false;
  private readonly instance: Instance;
  private readonly kernel: Kernel;
  /** Where a basis, and a value for each column, pass in and out. */
  private readonly statuses: Uint8Array;
  private readonly numbers: Float64Array;

  /** Starts from `basis`, or from that of the logicals. */
  constructor(problem: Problem, basis?: Uint8Array) {
    const { columns, rows } = problem;
    const nonzeros = problem.byColumn.start[columns];
    makeRoom(problem);
    const instance = Instance.take();
    const { kernel } = instance;
    load(
      problem,
      [problem.byColumn, problem.byRow],
      arraysAt(kernel.memory, kernel.allocate(columns, rows, nonzeros, problem.offset)),
    );
    const next = arraysAt(kernel.memory, kernel.create());
    this.problem = problem;
    this.instance = instance;
    this.kernel = kernel;
    this.statuses = next(Uint8Array, columns + rows);
    this.numbers = next(Float64Array, columns);
    this.tableau = new TableauView(kernel, problem, next);
    this.proof = new ProofView(kernel, columns, next);
    charge(Work.Load, 3 * (columns + rows) + nonzeros);
    this.setBasis(basis);
  }

  /** Hands its memory to the next `Simplex`. Call it as the last thing, wherever many are made. */
  release(): void {
    if (!this.isReleased) this.instance.release();
    this.isReleased = true;
  }

  /** One `BasisStatus` for each column, then each row. */
  getBasis(): Uint8Array {
    this.kernel.getBasis();
    return this.statuses.slice();
  }

  /** Takes any statuses: logicals make up for too few basic variables, and for dependent ones. */
  setBasis(basis: Uint8Array | undefined): void {
    if (basis) this.statuses.set(basis);
    else this.statuses.fill(AT_LOWER);
    this.kernel.setBasis();
  }

  /** On a new `Simplex` with no basis: the first solve begins by crossing over from a point near the optimum. */
  crossOverFrom({ values, duals }: Pick<Approximate, "values" | "duals">): void {
    const { kernel } = this;
    const next = arraysAt(kernel.memory, kernel.newCrossover());
    for (const array of [values, duals]) next(Float64Array, array.length).set(array);
    kernel.beginCrossover();
  }

  /** Takes effect at the next solve, and costs nothing if it is undone before. */
  setBounds(column: number, lower: number, upper: number): void {
    this.kernel.setBounds(column, lower, upper);
  }

  /** Replaces the objective for the solves that follow. */
  setCosts(cost: Float64Array): void {
    this.numbers.set(cost);
    this.kernel.setCosts();
  }

  /** Perturbs the costs for good. Solves get quicker, and optimal only to about a millionth: not for proofs. */
  perturb(): void {
    this.kernel.perturb();
  }

  /**
   * Optimises, unless the objective passes `cutoff` or `maxPivots` are used first.
   * Where the basic variable `first` is out of bounds, the first pivot is on its row.
   */
  solve(cutoff = Infinity, maxPivots = Infinity, first = -1): LpStatus {
    this.instance.interrupted = this.interrupted;
    const status = this.kernel.solve(cutoff, maxPivots, first, this.keepsPerturbation);
    charge(Work.Call, 2);
    this.instance.settle();
    return LP_STATUSES[status];
  }

  /** The variable that the first pivot of the last solve released, or -1. */
  get released(): number {
    return this.kernel.released();
  }

  /** The objective at the basic point, under the costs in use. */
  objective(): number {
    return this.kernel.objective() / this.tableau.scaling.cost + this.problem.offset;
  }

  /** Whether `objective` is a lower bound although the solve has not ended. */
  hasBound(): boolean {
    return this.kernel.hasBound() === 1;
  }

  columnValue(column: number): number {
    return this.tableau.value[column] * this.tableau.scaling.column[column];
  }

  readValues(values: Float64Array): Float64Array {
    charge(Work.Copy, values.length);
    this.kernel.readValues();
    values.set(this.numbers);
    return values;
  }

  reducedCostOf(column: number): number {
    return this.kernel.reducedCostOf(column);
  }

  reducedCosts(): Float64Array {
    this.kernel.readReducedCosts();
    return this.numbers.slice();
  }

  /** The objective's rate of change with the row's side. */
  dualOf(row: number): number {
    const { columns, cost, reducedCost, scaling } = this.tableau;
    return ((cost[columns + row] - reducedCost[columns + row]) * scaling.row[row]) / scaling.cost;
  }

  /** Those of all the rows. A basic row's is exactly zero. */
  duals(): Float64Array {
    const { columns, rows, positionOf } = this.tableau;
    const duals = new Float64Array(rows);
    for (let i = 0; i < rows; i++) if (positionOf[columns + i] < 0) duals[i] = this.dualOf(i);
    return duals;
  }

  /** Remembers the state, bounds included, after a solve. Each slot holds one, and takes memory once it is used. */
  save(slot = 0): void {
    this.kernel.save(slot);
  }

  /** States that were saved after this one are then lost. */
  restore(slot = 0): void {
    this.kernel.restore(slot);
  }
}
