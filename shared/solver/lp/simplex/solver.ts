import { copy, type int } from "../../../model/portable.ts";
import { DUAL_TOLERANCE } from "../../core/tolerances.ts";
import { Checkpoint } from "./checkpoint.ts";
import { Crossover } from "./crossover.ts";
import { Dual } from "./dual.ts";
import type { Lp } from "./lp.ts";
import { Primal } from "./primal.ts";
import { Proof } from "./proof.ts";
import { AT_LOWER, AT_UPPER, BASIC, CUTOFF, FAILED, INFEASIBLE, LIMIT, MOVED, OPTIMAL, RETRY } from "./status.ts";
import { Tableau } from "./tableau.ts";

/** After this many pivots that leave the objective where it was, the costs are perturbed, which ends a cycle. */
const STALL = 25;
/** With more variables out of bounds than this in a new basis, they are perturbed at once. */
const FAR = 30;
/** Changes between the dual and the primal method in one solve, beyond which they are undoing each other's work. */
const MAX_ROUNDS = 12;
/** Pivots between looks at `interrupted`. */
const LOOK_EVERY = 16;
/** The least pivots between tries to prove a cutoff under shifted costs. */
const PROOF_EVERY = 8;
/** A relative rise of the objective below this is rounding error. */
const LEAST_RISE = 1e-13;
/** Past so many retries, or primal iterations for each variable, a solve is going round in circles. */
const MAX_RETRIES = 100;
const PRIMAL_PASSES = 20;

/** What `Simplex` does inside WebAssembly. Its methods are described there. */
export class Solver {
  readonly problem: Lp;
  readonly tableau: Tableau;
  readonly proof: Proof;
  private readonly interrupted: () => boolean;
  released: int = -1;
  keepsPerturbation: boolean = false;

  private readonly dual: Dual;
  private readonly primal: Primal;
  private crossover: Crossover | null = null;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount: int = 0;
  private factorized: boolean = false;
  /** Whether the primal method is under way, so that reduced costs may have the wrong sign. */
  private cleaning: boolean = false;
  /** Whether a limit has cut it short. It then goes on, for the dual method would undo its work. */
  private paused: boolean = false;

  /** Call `setBasis` first. */
  constructor(problem: Lp, interrupted: () => boolean) {
    this.interrupted = interrupted;
    this.problem = problem;
    this.tableau = new Tableau(problem);
    this.proof = new Proof(problem, this.tableau);
    this.dual = new Dual(this.tableau, this.proof);
    this.primal = new Primal(this.tableau);
    this.changed = new Int32Array(problem.columns);
    this.isChanged = new Uint8Array(problem.columns);
  }

  getBasis(basis: Uint8Array): void {
    const { positionOf, move, columns } = this.tableau;
    for (let variable = 0; variable < basis.length; variable++) {
      if (positionOf[variable] >= 0) basis[variable] = BASIC;
      else if (move[variable] === (variable < columns ? -1 : 1)) basis[variable] = AT_UPPER;
      else basis[variable] = AT_LOWER;
    }
  }

  setBasis(basis: Uint8Array): void {
    const { tableau } = this;
    const { basic, positionOf, columns, rows } = tableau;
    positionOf.fill(-1);
    let count = 0;
    for (let variable = basis.length - 1; variable >= 0 && count < rows; variable--) {
      if (basis[variable] === BASIC) positionOf[variable] = count++;
    }
    for (let variable = columns; count < rows; variable++) if (positionOf[variable] < 0) positionOf[variable] = count++;
    for (let variable = 0; variable < basis.length; variable++) {
      if (positionOf[variable] < 0) tableau.place(variable, (basis[variable] === AT_UPPER) === variable < columns);
      else {
        basic[positionOf[variable]] = variable;
        tableau.move[variable] = 0;
        if (variable < columns) tableau.pricing.setActive(variable, false);
      }
    }
    tableau.weight.fill(1);
    this.factorized = this.cleaning = this.paused = tableau.shifted = false;
  }

  setBounds(column: int, lower: number, upper: number): void {
    const { tableau } = this;
    const factor = tableau.scaling.column[column];
    tableau.lower[column] = lower / factor;
    tableau.upper[column] = upper / factor;
    if (this.isChanged[column] === 1) return;
    this.isChanged[column] = 1;
    this.changed[this.changedCount++] = column;
  }

  setCosts(cost: Float64Array): void {
    const { tableau } = this;
    const { scaling } = tableau;
    for (let j = 0; j < cost.length; j++) tableau.baseCost[j] = cost[j] * scaling.column[j] * scaling.cost;
    this.prepare();
    this.startCleaning();
  }

  perturb(): void {
    const { tableau } = this;
    this.prepare();
    if (tableau.shifted) return;
    tableau.perturbCosts();
    copy(tableau.baseCost, tableau.cost);
  }

  /** Fill in its point and call its `begin`. The next solve then starts with its pushes. */
  newCrossover(): Crossover {
    const crossover = new Crossover(this.tableau);
    this.crossover = crossover;
    return crossover;
  }

  solve(cutoff: number, maxPivots: number, first: int): int {
    for (let pushes = 1; this.crossover; pushes++) {
      if (!(this.crossover as Crossover).push()) this.crossover = null;
      else if (pushes % LOOK_EVERY === 0 && this.interrupted()) return LIMIT;
    }
    const { tableau, dual } = this;
    const resumes = this.paused && this.changedCount === 0;
    this.prepare();
    this.released = -1;
    const pivotLimit = maxPivots + tableau.pivots;
    const scaledCutoff = (cutoff - this.problem.offset) * tableau.scaling.cost;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (this.cleaning) {
        const status = dual.chooseRow() < 0 || round > 0 || resumes ? this.runPrimal(pivotLimit) : OPTIMAL;
        this.paused = status === LIMIT;
        if (status !== OPTIMAL) return status;
        this.cleaning = false;
        dual.makeFeasible();
      }
      const status = this.runDual(scaledCutoff, pivotLimit, round === 0 ? first : -1);
      if (status !== OPTIMAL || !tableau.shifted) return status;
      this.startCleaning();
    }
    return FAILED;
  }

  hasBound(): boolean {
    return !this.crossover && !this.tableau.shifted && !this.cleaning;
  }

  readValues(values: Float64Array): void {
    const { value, scaling } = this.tableau;
    for (let j = 0; j < values.length; j++) values[j] = value[j] * scaling.column[j];
  }

  reducedCostOf(column: int): number {
    const { tableau } = this;
    if (tableau.positionOf[column] >= 0) return 0;
    const scaled = tableau.move[column] === 0 ? tableau.priceColumn(column) : tableau.reducedCost[column];
    return scaled / (tableau.scaling.column[column] * tableau.scaling.cost);
  }

  save(slot: int): void {
    while (this.checkpoints.length <= slot) this.checkpoints.push(new Checkpoint(this.tableau));
    this.checkpoints[slot].save();
  }

  restore(slot: int): void {
    while (this.changedCount > 0) this.isChanged[this.changed[--this.changedCount]] = 0;
    this.checkpoints[slot].restore();
    this.cleaning = this.paused = false;
  }

  /** Brings the basic point in line with the bounds as they now are. */
  private prepare(): void {
    const { tableau, changed } = this;
    const { positionOf, move, reducedCost, lower, upper, value } = tableau;
    if (!this.factorized) {
      this.dual.refresh();
      this.factorized = true;
      // A long way from the optimum, ties are certain to come.
      if (tableau.suspectCount > FAR) {
        tableau.perturbCosts();
        tableau.shifted = true;
      }
    }
    for (let k = 0; k < this.changedCount; k++) {
      const column = changed[k];
      this.isChanged[column] = 0;
      if (positionOf[column] >= 0) tableau.suspect(positionOf[column]);
      else if (lower[column] === upper[column]) tableau.moveTo(column, false);
      else {
        if (move[column] === 0) reducedCost[column] = tableau.priceColumn(column);
        const tied = Math.abs(reducedCost[column]) <= DUAL_TOLERANCE;
        const nearerUpper = upper[column] - value[column] < value[column] - lower[column];
        tableau.moveTo(column, tied ? nearerUpper : reducedCost[column] < 0);
        if (!this.cleaning) tableau.makeDualFeasible(column);
      }
    }
    this.changedCount = 0;
    tableau.follow();
  }

  private startCleaning(): void {
    const { tableau } = this;
    copy(tableau.cost, tableau.baseCost);
    tableau.shifted = false;
    tableau.computeDuals();
    this.primal.reset();
    this.cleaning = true;
  }

  private runDual(cutoff: number, pivotLimit: number, first: int): int {
    const { tableau, dual } = this;
    let stalled = 0;
    let retries = 0;
    let forced = first >= 0 && tableau.isOutOfBounds(first) ? tableau.positionOf[first] : -1;
    let iteration = 0;
    let nextProof = 0;
    while (true) {
      iteration++;
      if (tableau.objective > cutoff) {
        if (!tableau.shifted) return CUTOFF;
        if (iteration >= nextProof) {
          if (this.provesCutoff(cutoff)) return CUTOFF;
          nextProof = iteration + PROOF_EVERY + (iteration >> 2);
        }
      }
      const position = forced >= 0 ? forced : dual.chooseRow();
      if (position < 0 && !tableau.blurred) return OPTIMAL;
      if (position < 0) {
        tableau.sharpen();
        continue;
      }
      if (tableau.pivots >= pivotLimit || (iteration % LOOK_EVERY === 0 && this.interrupted())) return LIMIT;
      const before = tableau.objective;
      const outcome = dual.iterate(position);
      forced = -1;
      if (outcome === INFEASIBLE || outcome === FAILED) return outcome;
      if (outcome === RETRY) {
        if (++retries > MAX_RETRIES + (iteration >> 1)) return FAILED;
        continue;
      }
      if (this.released < 0) this.released = dual.entering;
      stalled = tableau.objective > before + LEAST_RISE * (1 + Math.abs(before)) ? 0 : stalled + 1;
      if (stalled >= (tableau.shifted ? 20 * STALL : STALL)) {
        tableau.perturbCosts();
        if (this.keepsPerturbation && !tableau.shifted) copy(tableau.baseCost, tableau.cost);
        else tableau.shifted = true;
        stalled = 0;
      }
    }
  }

  /** Shifted costs bound nothing, but their duals may still make a proof. `cutoff` is in the tableau's units. */
  private provesCutoff(cutoff: number): boolean {
    const { proof } = this;
    proof.ofCutoff(cutoff / this.tableau.scaling.cost + this.problem.offset);
    return proof.violation() > 0;
  }

  private runPrimal(pivotLimit: number): int {
    const { tableau } = this;
    for (let iteration = 1; iteration < PRIMAL_PASSES * (tableau.value.length + 50); iteration++) {
      const outcome = this.primal.iterate();
      if (outcome !== MOVED) return outcome;
      if (tableau.pivots >= pivotLimit || (iteration % LOOK_EVERY === 0 && this.interrupted())) return LIMIT;
    }
    return FAILED;
  }
}
