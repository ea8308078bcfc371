import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { Basis } from "./basis.ts";
import type { Objective } from "./objective.ts";
import { ReducedHessian } from "./reduced-hessian.ts";

/** A non-basic variable is usually at a bound. One that is held between its bounds is priced in both directions. */
export const Role = { nonbasic: 0, basic: 1, superbasic: 2 } as const;

/** The dense factor costs the square of this for each step. Past it, the variables are optimised a block at a time. */
const SUPERBASIC_LIMIT = 1000;
/** Curvature below this share of its terms is none. The Newton step then runs along the flat direction to a bound. */
const FLAT = 1e-12;
/** A non-basic variable this close to a bound is put on it. */
const SNAP = 1e-11;
/** About how often an iteration goes through a vector of all the variables. */
const VECTOR_PASSES = 10;
/** How far a row's activity may part from its logical variable: a tenth of what the checker allows. */
const DRIFT = 1e-7;
/** The least pivot for an exchange with a super-basic. */
const LEAST_PIVOT = 1e-11;

/** What the method minimises: the objective, or for a while the distance from its domain. */
type Goal = Pick<Objective, "evaluate" | "hessianTimes">;

/**
 * A point of `[A | I] x = 0` with its variables split into basic, super-basic and non-basic. Variables are numbered
 * columns first; the logical variable of a row is minus its activity.
 */
export class Partition {
  readonly x: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly role: Uint8Array;
  readonly basis: Basis;
  readonly basic: Int32Array;
  /** In the order of the reduced Hessian's columns. */
  readonly superbasic: number[] = [];
  readonly hessian = new ReducedHessian();
  goal: Goal;
  /** Set by `evaluate`. */
  value = Infinity;
  readonly gradient: Float64Array;
  /** Set by `price`: the gradient with the basics following each variable. */
  readonly reduced: Float64Array;
  /** Set by `priceRow`. */
  readonly row: Float64Array;
  /** Set by `aim`, with its non-zeros listed in `moving`. */
  readonly direction: Float64Array;
  readonly moving: Int32Array;
  movingCount = 0;
  private readonly work: Float64Array;
  private readonly packed = new Float64Array(SUPERBASIC_LIMIT);

  constructor(
    readonly problem: Problem,
    readonly objective: Objective,
    private readonly counts: { pivots: number },
  ) {
    const size = problem.columns + problem.rows;
    const vector = (): Float64Array => new Float64Array(size);
    [this.x, this.lower, this.upper, this.gradient] = [vector(), vector(), vector(), vector()];
    [this.reduced, this.row, this.direction, this.work] = [vector(), vector(), vector(), vector()];
    this.lower.set(problem.lower);
    this.upper.set(problem.upper);
    for (let i = 0; i < problem.rows; i++) {
      this.lower[problem.columns + i] = -problem.rowUpper[i];
      this.upper[problem.columns + i] = -problem.rowLower[i];
    }
    this.goal = objective;
    this.role = new Uint8Array(size);
    this.moving = new Int32Array(size);
    this.basis = new Basis(problem);
    this.basic = this.basis.basic;
    this.basis.factorize();
    this.assignRoles();
  }

  /** Goes to a point, with no super-basics, and with the basis as it is unless one is given. */
  load(values: Float64Array, basic?: Int32Array): void {
    const { columns, byColumn } = this.problem;
    const { x } = this;
    x.set(values.subarray(0, columns));
    x.fill(0, columns);
    for (let j = 0; j < columns; j++) {
      for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
        x[columns + byColumn.index[p]] -= byColumn.value[p] * x[j];
      }
    }
    charge(Work.Multiply, 4 * byColumn.index.length + 10 * x.length);
    if (basic) {
      this.basic.set(basic);
      this.basis.factorize();
    }
    this.holdSuperbasics();
  }

  /** Makes every super-basic non-basic where it stands. */
  holdSuperbasics(): void {
    this.superbasic.length = this.hessian.size = 0;
    this.assignRoles();
  }

  assignRoles(): void {
    this.role.fill(Role.nonbasic);
    for (const j of this.basic) this.role[j] = Role.basic;
    for (const j of this.superbasic) this.role[j] = Role.superbasic;
  }

  /** Moves the variables outside the basis into their bounds, and the basics with them. */
  enforceBounds(): void {
    const { x, lower, upper, role, superbasic } = this;
    for (let j = 0; j < x.length; j++) {
      if (role[j] === Role.basic || (x[j] > lower[j] + SNAP && x[j] < upper[j] - SNAP)) continue;
      x[j] = x[j] - lower[j] < upper[j] - x[j] ? lower[j] : upper[j];
      if (role[j] === Role.superbasic) this.dismiss(superbasic.indexOf(j));
    }
    charge(Work.Call, 5);
    charge(Work.Multiply, 12 * x.length);
    this.computeBasics();
  }

  refactor(): void {
    if (!this.basis.factorize()) this.holdSuperbasics();
    this.computeBasics();
  }

  /** Whether the rounding errors of many long steps have carried the point off the rows. */
  hasDrifted(): boolean {
    const { x, problem } = this;
    const { start, index, value } = problem.byRow;
    for (let i = 0; i < problem.rows; i++) {
      let sum = x[problem.columns + i];
      for (let p = start[i]; p < start[i + 1]; p++) sum += value[p] * x[index[p]];
      if (Math.abs(sum) > DRIFT * Math.max(1, Math.abs(x[problem.columns + i]))) return true;
    }
    return false;
  }

  evaluate(): void {
    const { x, lower, upper, work } = this;
    let point = x;
    if (this.objective.smooth) {
      // A basic variable may be a hair outside its bounds, where a root has no value.
      for (let j = 0; j < this.problem.columns; j++) work[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
      point = work;
    }
    this.value = this.goal.evaluate(point, this.gradient);
  }

  price(): void {
    this.basis.reduce(this.gradient, this.reduced);
  }

  priceRow(position: number): void {
    this.basis.priceRow(position, this.row);
  }

  /** Sets `direction = Z step` for a step of `variables`, and returns its largest component. */
  aim(step: ArrayLike<number>, variables: readonly number[] = this.superbasic): number {
    const { direction, moving, basis, basic } = this;
    for (let k = 0; k < this.movingCount; k++) direction[moving[k]] = 0;
    let scale = 0;
    for (let k = 0; k < variables.length; k++) scale = Math.max(scale, Math.abs(step[k]));
    this.movingCount = 0;
    if (!(scale > 0 && scale < Infinity)) return 0;
    let count = 0;
    basis.column.clear();
    for (let k = 0; k < variables.length; k++) {
      if (step[k] === 0) continue;
      direction[variables[k]] = step[k];
      moving[count++] = variables[k];
      basis.addColumn(variables[k], step[k] / scale);
    }
    charge(Work.Call, 2);
    charge(Work.Multiply, 20 * count + 2 * this.x.length);
    basis.solveColumns();
    const { index, values } = basis.column;
    let largest = 1;
    for (let k = 0; k < basis.column.count; k++) {
      direction[basic[index[k]]] = -scale * values[index[k]];
      moving[count++] = basic[index[k]];
      largest = Math.max(largest, Math.abs(values[index[k]]));
    }
    this.movingCount = count;
    return scale * largest;
  }

  /** About how many multiplications it takes to move `count` variables and price again. */
  productEffort(count: number): number {
    const { quadratic, tape } = this.objective;
    const products = (count * quadratic.index.length) / quadratic.start.length;
    return products + VECTOR_PASSES * (this.x.length + (tape?.op.length ?? 0));
  }

  isFull(): boolean {
    return this.superbasic.length === SUPERBASIC_LIMIT;
  }

  /**
   * Makes a non-basic variable super-basic, and borders the reduced Hessian. Says whether the objective curves upwards
   * along it. With `curvedOnly`, a variable along which it does not stays as it is.
   */
  release(variable: number, curvedOnly = false): boolean {
    if (this.isFull()) this.holdSuperbasics();
    const { superbasic, work, packed, direction, moving } = this;
    this.aim([1], [variable]);
    work.fill(0, this.problem.columns);
    this.goal.hessianTimes(direction, work);
    let own = 0;
    for (let k = 0; k < this.movingCount; k++) own += direction[moving[k]] * work[moving[k]];
    if (superbasic.length > 0) this.basis.reduce(work, work);
    for (let k = 0; k < superbasic.length; k++) packed[k] = work[superbasic[k]];
    this.hessian.solveTransposed(packed);
    let shared = 0;
    for (let k = 0; k < superbasic.length; k++) shared += packed[k] * packed[k];
    const flat = FLAT * (Math.abs(own) + Math.abs(this.reduced[variable]) / (1 + Math.abs(this.x[variable])));
    let curvature = own - shared;
    const curved = curvature > flat && curvature < Infinity;
    if (curvedOnly && !curved) return false;
    if (!Number.isFinite(curvature) || (curvature < -flat && this.objective.smooth)) {
      packed.fill(0, 0, superbasic.length);
      curvature = Number.isFinite(own) ? own : 1;
    }
    this.hessian.append(packed, Math.sqrt(Math.max(Math.abs(curvature), flat)));
    superbasic.push(variable);
    this.role[variable] = Role.superbasic;
    return curved;
  }

  /** Computes the reduced Hessian afresh. Super-basics along which it is not positive are held until priced again. */
  recomputeHessian(): void {
    const variables = [...this.superbasic];
    this.holdSuperbasics();
    for (const j of variables) this.release(j, true);
  }

  /** Makes a variable that has met `bound` non-basic. A super-basic takes the place of a basic one, if any can. */
  retire(variable: number, bound: number): boolean {
    const { superbasic, row } = this;
    this.x[variable] = bound;
    if (this.role[variable] === Role.superbasic) {
      this.dismiss(superbasic.indexOf(variable));
      return true;
    }
    const position = this.basic.indexOf(variable);
    this.priceRow(position);
    const entering = superbasic.reduce((a, b) => (Math.abs(row[b]) > Math.abs(row[a]) ? b : a));
    if (!(Math.abs(row[entering]) > LEAST_PIVOT)) return false;
    this.drive(position, entering, bound);
    return true;
  }

  /** Moves `entering` until the basic variable of the row last priced is at `target`, and exchanges the two. */
  drive(position: number, entering: number, target: number): void {
    const { superbasic, row, packed, basic, x, role } = this;
    const leaving = basic[position];
    if (role[entering] === Role.superbasic) {
      const place = superbasic.indexOf(entering);
      for (let k = 0; k < superbasic.length; k++) packed[k] = -row[superbasic[k]] / row[entering];
      this.hessian.substitute(place, packed);
      superbasic.splice(place, 1);
    }
    const fit = this.basis.exchange(position, entering, row[entering]);
    const move = (x[leaving] - target) / row[entering];
    const { index, values, count } = this.basis.column;
    for (let k = 0; k < count; k++) if (index[k] !== position) x[basic[index[k]]] -= move * values[index[k]];
    x[entering] += move;
    x[leaving] = target;
    role[entering] = Role.basic;
    role[leaving] = Role.nonbasic;
    this.counts.pivots++;
    if (!fit) this.refactor();
  }

  private dismiss(place: number): void {
    this.role[this.superbasic[place]] = Role.nonbasic;
    this.superbasic.splice(place, 1);
    this.hessian.remove(place);
  }

  /** `x_B = −B⁻¹(S x_S + N x_N)` (41). */
  private computeBasics(): void {
    const { x, role, basis, basic } = this;
    basis.column.clear();
    for (let j = 0; j < x.length; j++) if (x[j] !== 0 && role[j] !== Role.basic) basis.addColumn(j, -x[j]);
    basis.solveColumns();
    for (let i = 0; i < basic.length; i++) x[basic[i]] = basis.column.values[i];
  }
}
