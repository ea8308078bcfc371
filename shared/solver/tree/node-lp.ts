import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { LpStatus, Simplex } from "../lp/simplex/simplex.ts";
import { IMPLIED } from "../propagation/reasons.ts";
import { Node } from "./node.ts";

/** In the kernel's units: reduced-cost fixing allows for this error in the objective, and needs this reduced cost. */
const FIXING = { margin: 1e-6, leastRate: 1e-5 };
/** What a node or a step costs in calls, beyond its pivots. */
const NODE_CALLS = 3;

/** The linear relaxation under a stack of decisions, on the kernel. */
export class NodeLp extends Node {
  simplex: Simplex;
  values: Float64Array;
  private readonly columnValues: Float64Array;

  constructor(simplex: Simplex, store: Store, interrupted: () => boolean) {
    super(simplex.problem, store);
    simplex.interrupted = interrupted;
    this.simplex = simplex;
    this.values = simplex.tableau.value;
    this.columnValues = new Float64Array(this.problem.columns);
  }

  /** Goes on with another LP of the same columns, such as one with more cuts, and releases the last. */
  protected replace(simplex: Simplex): void {
    simplex.interrupted = this.simplex.interrupted;
    this.simplex.release();
    this.simplex = simplex;
    this.values = simplex.tableau.value;
    this.takeBounds();
  }

  objective(): number {
    return this.simplex.objective();
  }

  interrupted(): boolean {
    return this.simplex.interrupted();
  }

  point(): Float64Array {
    return this.simplex.readValues(this.columnValues);
  }

  /** `infeasible` and `cutoff` leave the simplex's `proof`. */
  solve(first: number): LpStatus {
    const { domain, simplex } = this;
    const { touched, lower, upper } = domain;
    const { tableau } = simplex;
    const count = domain.takeTouched();
    for (let k = 0; k < count; k++) {
      const j = touched[k];
      if (lower[j] !== tableau.lower[j] || upper[j] !== tableau.upper[j]) simplex.setBounds(j, lower[j], upper[j]);
    }
    charge(Work.Pass, count);
    charge(Work.Call, NODE_CALLS);
    if (this.ruled.size > 0) for (const [j, bounds] of this.ruled) simplex.setBounds(j, ...bounds);
    return this.solveAsBounded(Infinity, first);
  }

  /** Like `solve`, for a trial that has set bounds on the simplex itself. */
  solveAsBounded(maxPivots: number, first: number): LpStatus {
    const { simplex } = this;
    const before = simplex.tableau.pivots;
    const cutoff = this.store.cutoff();
    let status = simplex.solve(cutoff, maxPivots, first);
    if (status === "cutoff") {
      simplex.proof.ofCutoff(cutoff);
      if (!(simplex.proof.violation() > 0)) status = simplex.solve(Infinity, maxPivots);
    }
    if (status === "failed") {
      simplex.setBasis(undefined);
      status = simplex.solve(Infinity, maxPivots);
    }
    this.store.settings.counts.pivots += simplex.tableau.pivots - before;
    return status;
  }

  /** Returns the simplex to a saved state, but for the bounds, which are the domain's. */
  restoreSaved(slot = 0): void {
    this.simplex.restore(slot);
    this.takeBounds();
  }

  private takeBounds(): void {
    const { integers, simplex } = this;
    const { lower, upper } = this.domain;
    const { tableau } = simplex;
    charge(Work.Copy, integers.length);
    for (let k = 0; k < integers.length; k++) {
      const j = integers[k];
      if (lower[j] !== tableau.lower[j] || upper[j] !== tableau.upper[j]) simplex.setBounds(j, lower[j], upper[j]);
    }
  }

  listFractional(tolerance = INTEGER_TOLERANCE): number {
    const { basic, value, columns, fineness } = this.simplex.tableau;
    const { integer } = this.problem;
    const { lower, upper } = this.domain;
    const variables = this.integers.length < basic.length ? this.integers : basic;
    let count = 0;
    for (let k = 0; k < variables.length; k++) {
      const j = variables[k];
      if (j >= columns || integer[j] === 0) continue;
      const x = value[j];
      const fraction = Math.abs(x - Math.floor(x + 0.5));
      if (fraction > tolerance * fineness[j] && x > lower[j] && x < upper[j]) this.fractional[count++] = j;
    }
    charge(Work.Pass, variables.length + 8 * count);
    this.fractionalCount = count;
    return count;
  }

  offer(foundBy: string): boolean {
    const { integers } = this;
    const point = this.point();
    for (let k = 0; k < integers.length; k++) point[integers[k]] = Math.round(point[integers[k]]);
    return this.store.offer(point, foundBy);
  }

  override fixByReducedCost(): boolean {
    const { simplex, domain } = this;
    const { reducedCost, move, active, activeCount, scaling } = simplex.tableau;
    const room = (this.store.cutoff() - simplex.objective()) * scaling.cost + FIXING.margin;
    if (!(room < Infinity && room > 0)) return true;
    const { integer } = this.problem;
    const { lower, upper } = simplex.tableau;
    charge(Work.Pass, activeCount);
    for (let k = 0; k < activeCount; k++) {
      const j = active[k];
      const rate = Math.abs(reducedCost[j]);
      if (integer[j] === 0 || rate < FIXING.leastRate || rate * (upper[j] - lower[j]) <= room) continue;
      const reach = Math.floor(room / rate);
      if (move[j] === 1) domain.tighten(2 * j + 1, Math.max(domain.lower[j], lower[j] + reach), IMPLIED);
      else if (move[j] === -1) domain.tighten(2 * j, Math.min(domain.upper[j], upper[j] - reach), IMPLIED);
    }
    return domain.propagate();
  }

  analyse(byLp: boolean): boolean {
    this.nogoodLength = this.domain.analyse(byLp ? this.simplex.proof : undefined);
    if (this.nogoodLength === 0) this.exhausted = true;
    return this.nogoodLength > 0;
  }

  override keepProof(): void {
    this.domain.keepProof(this.simplex.proof);
  }

  override release(): void {
    this.simplex.release();
    super.release();
  }

  /** Rules out the current decisions without proof, as a conflict that `analyse` can read. */
  abandon(): void {
    this.sound = false;
    this.domain.conflict = IMPLIED;
  }
}
