import type { Problem } from "../core/problem.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Aim } from "../linear/aim.ts";
import type { LpStatus, Simplex } from "../lp/simplex/simplex.ts";
import { Analysis } from "../propagation/analysis.ts";
import { Domain } from "../propagation/domain.ts";
import { IMPLIED } from "../propagation/reasons.ts";

export function integerColumns({ integer }: Problem): Int32Array {
  const columns = new Int32Array(integer.length);
  let count = 0;
  for (let j = 0; j < integer.length; j++) if (integer[j] === 1) columns[count++] = j;
  return columns.subarray(0, count);
}

/** The relaxation under a stack of decisions: the kernel, the propagated bounds, and what dead ends have taught. */
export class NodeLp {
  readonly problem: Problem;
  readonly simplex: Simplex;
  readonly aim: Aim;
  readonly domain: Domain;
  readonly analysis: Analysis;
  readonly integers: Int32Array;
  /** After `listFractional`, the integer variables that are not whole. */
  readonly fractional: Int32Array;
  fractionalCount = 0;
  /** Set once no wanted solution can be left. */
  exhausted = false;
  /** False once anything was ruled out without proof, so that being exhausted proves nothing. */
  sound = true;

  private readonly point: Float64Array;

  constructor(simplex: Simplex, aim: Aim) {
    this.problem = simplex.problem;
    this.simplex = simplex;
    this.aim = aim;
    this.domain = new Domain(this.problem);
    this.analysis = new Analysis(this.domain);
    this.integers = integerColumns(this.problem);
    this.fractional = new Int32Array(this.integers.length);
    this.point = new Float64Array(this.problem.columns);
    this.exhausted = !this.domain.propagate();
  }

  /** Takes back every decision. False where the problem is exhausted. */
  returnToRoot(): boolean {
    const { domain } = this;
    domain.backtrackTo(0);
    if (!this.exhausted && !(domain.nogoods.settle() && domain.propagate())) this.exhausted = true;
    return !this.exhausted;
  }

  /** Optimises under the current bounds. `infeasible` and `cutoff` leave the simplex's `proof`. */
  solve(maxPivots = Infinity, first = -1): LpStatus {
    const { domain, simplex } = this;
    const { touched, isTouched, lower, upper } = domain;
    const { tableau } = simplex;
    for (let k = 0; k < domain.touchedCount; k++) {
      const j = touched[k];
      isTouched[j] = 0;
      if (lower[j] !== tableau.lower[j] || upper[j] !== tableau.upper[j]) simplex.setBounds(j, lower[j], upper[j]);
    }
    domain.touchedCount = 0;
    return this.solveAsBounded(maxPivots, first);
  }

  /** Like `solve`, for a trial that has set bounds on the simplex itself. */
  solveAsBounded(maxPivots: number, first: number): LpStatus {
    const { simplex } = this;
    const before = simplex.tableau.pivots;
    const cutoff = this.aim.cutoff();
    let status = simplex.solve(cutoff, maxPivots, first);
    if (status === "cutoff") {
      simplex.proof.ofCutoff(cutoff);
      if (!(simplex.proof.violation() > 0)) status = simplex.solve(Infinity, maxPivots);
    }
    if (status === "failed") {
      simplex.setBasis(undefined);
      status = simplex.solve(Infinity, maxPivots);
    }
    this.aim.work.pivots += simplex.tableau.pivots - before;
    return status;
  }

  /** Returns the simplex to its saved state, and has the next solve bring every bound up to date. */
  restoreSaved(): void {
    const { domain, integers } = this;
    this.simplex.restore();
    domain.touched.set(integers);
    domain.touchedCount = integers.length;
    domain.isTouched.set(this.problem.integer);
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
    this.fractionalCount = count;
    return count;
  }

  /** Offers the basic point with its integers rounded. */
  offer(foundBy: string): boolean {
    const { point, integers } = this;
    this.simplex.readValues(point);
    for (let k = 0; k < integers.length; k++) point[integers[k]] = Math.round(point[integers[k]]);
    return this.aim.offer(point, foundBy);
  }

  /** Tightens the integers that cannot move far before the objective passes the cutoff. False at a conflict. */
  fixByReducedCost(): boolean {
    const { simplex, domain } = this;
    const { reducedCost, move, active, activeCount, scaling } = simplex.tableau;
    const room = (this.aim.cutoff() - simplex.objective()) * scaling.cost + 1e-6;
    if (!(room < Infinity && room > 0)) return true;
    const { integer } = this.problem;
    const { lower, upper } = simplex.tableau;
    for (let k = 0; k < activeCount; k++) {
      const j = active[k];
      const rate = Math.abs(reducedCost[j]);
      if (integer[j] === 0 || rate < 1e-5 || rate * (upper[j] - lower[j]) <= room) continue;
      const reach = Math.floor(room / rate);
      if (move[j] === 1) domain.tighten(2 * j + 1, Math.max(domain.lower[j], lower[j] + reach), IMPLIED);
      else if (move[j] === -1) domain.tighten(2 * j, Math.min(domain.upper[j], upper[j] - reach), IMPLIED);
    }
    return domain.propagate();
  }

  /** Analyses a dead end: one that the LP has proved, or propagation's. Returns the nogood's length. */
  analyse(byLp: boolean): number {
    this.analysis.analyse(byLp ? this.simplex.proof : undefined);
    if (this.analysis.learned.used === 0) this.exhausted = true;
    return this.analysis.learned.used;
  }

  /** Rules out the current decisions without proof, as a conflict that `analyse` can read. */
  abandon(): void {
    this.sound = false;
    this.domain.conflict = IMPLIED;
  }
}
