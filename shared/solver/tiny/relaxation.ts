import { copy, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Solver } from "../lp/simplex/solver.ts";

/** No relaxation of a tiny model needs more, unless it is going round in circles. */
const MOST_PIVOTS: number = 1000;

/** A tiny model's LP under changing bounds on its integers, and the best solution that it has given. */
export class Relaxation {
  readonly problem: Lp;
  readonly solver: Solver;
  /** The best solution, and its objective in the minimising sense. */
  readonly best: Float64Array;
  bestObjective: number = Infinity;

  private readonly values: Float64Array;
  /** The basis of the logicals, with every column at its lower bound. */
  private readonly logicals: Uint8Array;

  constructor(problem: Lp) {
    this.problem = problem;
    this.solver = new Solver(problem, (): boolean => false);
    this.best = new Float64Array(problem.columns);
    this.logicals = new Uint8Array(problem.columns + problem.rows);
    this.values = new Float64Array(problem.columns);
  }

  /** The first solve. Slot 0 then holds its optimum, if `saves`. */
  solveRoot(saves: boolean): int {
    const { solver, problem } = this;
    charge(Work.Load, 3 * (problem.columns + problem.rows) + problem.byRow.index.length);
    solver.setBasis(this.logicals);
    const status = this.solve(Infinity, -1);
    if (saves) solver.save(0);
    return status;
  }

  /** `first` is the variable whose bound has just cut the optimum off, or -1. */
  solve(cutoff: number, first: int): int {
    charge(Work.Call, 1);
    return this.solver.solve(cutoff, MOST_PIVOTS, first);
  }

  objective(): number {
    const { tableau } = this.solver;
    return tableau.objective / tableau.scaling.cost + this.problem.offset;
  }

  /** How far an integer variable lies above its floor. Zero for one that is whole, and for any other variable. */
  fractionOf(variable: int): number {
    const { value, lower, upper, fineness, columns } = this.solver.tableau;
    if (variable >= columns || this.problem.integer[variable] === 0) return 0;
    const x = value[variable];
    const fraction = x - Math.floor(x);
    const isWhole = Math.min(fraction, 1 - fraction) <= INTEGER_TOLERANCE * fineness[variable];
    return isWhole || x <= lower[variable] || x >= upper[variable] ? 0 : fraction;
  }

  /** Takes an optimum that has no fraction as the best solution, if it is better. */
  keepSolution(): void {
    const { values, problem } = this;
    this.solver.readValues(values);
    let objective = problem.offset;
    for (let j = 0; j < problem.columns; j++) {
      if (problem.integer[j] === 1) values[j] = Math.floor(values[j] + 0.5);
      objective += problem.cost[j] * values[j];
    }
    if (objective >= this.bestObjective) return;
    this.bestObjective = objective;
    copy(this.best, values);
  }

  /** Takes the best solution, if it is better, and the count of pivots from another relaxation of the same columns. */
  takeOver(other: Relaxation): void {
    this.solver.tableau.pivots += other.solver.tableau.pivots;
    if (other.bestObjective >= this.bestObjective) return;
    this.bestObjective = other.bestObjective;
    copy(this.best, other.best);
  }

  /** Solves the LP that is left when the integers are held at the best solution's values. */
  solveFixed(): int {
    const { solver, best, problem } = this;
    for (let j = 0; j < problem.columns; j++) if (problem.integer[j] === 1) solver.setBounds(j, best[j], best[j]);
    // No integer enters this basis, so a row that has only integers gets no dual.
    solver.setBasis(this.logicals);
    return this.solve(Infinity, -1);
  }
}
