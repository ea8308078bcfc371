import { charge, Work } from "../core/tally.ts";
import type { Assignment } from "./assignment.ts";
import type { Context } from "./context.ts";

/** One integer variable up or down by one, or two of them. Changes of the objective are estimated to second order. */
export interface Move {
  readonly variable: number;
  readonly by: number;
  readonly second?: Move;
  /** The likely change of the objective. */
  readonly estimate: number;
  /** The change is at least this; -Infinity where nothing is known. */
  readonly least: number;
}

const byEstimate = (a: Move, b: Move): number => a.estimate - b.estimate;

/** Lists the neighbours of an assignment whose continuous variables are optimal, the most promising first. */
export class Moves {
  /** Whether the tangent plane bounds what the continuous variables can gain. */
  private readonly bounded: boolean;
  /** Whether the integers' own curvature can be added to that bound: no quadratic term ties them to the others. */
  private readonly apart: boolean;
  private readonly seen: Float64Array;
  private stamp = 0;
  private readonly listed: Uint8Array;
  /** The first variable's column of Q, while its partners are listed. */
  private readonly coupling: Float64Array;
  private estimate = 0;
  private least = 0;

  constructor(
    private readonly context: Context,
    private readonly assignment: Assignment,
  ) {
    const { problem, objective, convex } = context;
    const { start, index } = objective.quadratic;
    let apart = true;
    let linearRest = true;
    for (let j = 0; j < problem.columns; j++) {
      if (problem.integer[j]) continue;
      linearRest &&= start[j] === start[j + 1];
      for (let p = start[j]; p < start[j + 1]; p++) apart &&= !problem.integer[index[p]];
    }
    this.apart = apart;
    this.bounded = convex || (linearRest && !objective.smooth);
    this.seen = new Float64Array(problem.columns);
    this.listed = new Uint8Array(problem.columns);
    this.coupling = new Float64Array(problem.columns);
  }

  /** Every move of one variable within its bounds, whether or not the rows allow it. */
  singles(): Move[] {
    const moves: Move[] = [];
    for (const variable of this.context.integers) {
      for (let by = -1; by <= 1; by += 2) {
        if (!this.allows(variable, by)) continue;
        this.assignment.shift(variable, by);
        this.assess(variable, -1, 0);
        this.assignment.shift(variable, -by);
        moves.push({ variable, by, estimate: this.estimate, least: this.least });
      }
    }
    return moves.sort(byEstimate);
  }

  /**
   * The move itself and its pairs with a variable that shares a row or a quadratic term: those that pass the checks and
   * could change the objective by less than `limit`.
   */
  around(variable: number, by: number, limit: number, skip?: (variable: number, by: number) => boolean): Move[] {
    const { assignment, coupling } = this;
    if (!this.allows(variable, by)) return [];
    const { start, index, value } = this.context.objective.quadratic;
    for (let p = start[variable]; p < start[variable + 1]; p++) coupling[index[p]] = value[p];
    assignment.shift(variable, by);
    const pairs: Move[] = [];
    for (const other of this.partnersOf(variable)) {
      for (let otherBy = -1; otherBy <= 1; otherBy += 2) {
        if (!this.allows(other, otherBy) || skip?.(other, otherBy) || this.breaksCheck(other, otherBy)) continue;
        assignment.shift(other, otherBy);
        if (assignment.conflicts === 0 && this.assess(variable, other, by * otherBy * coupling[other]) < limit) {
          const { estimate, least } = this;
          pairs.push({ variable, by, estimate, least, second: { variable: other, by: otherBy, estimate, least } });
        }
        assignment.shift(other, -otherBy);
      }
    }
    if (assignment.conflicts === 0 && this.assess(variable, -1, 0) < limit) {
      pairs.push({ variable, by, estimate: this.estimate, least: this.least });
    }
    assignment.shift(variable, -by);
    for (let p = start[variable]; p < start[variable + 1]; p++) coupling[index[p]] = 0;
    return pairs.sort(byEstimate);
  }

  private allows(variable: number, by: number): boolean {
    const { lower, upper } = this.context.problem;
    const target = this.assignment.lower[variable] + by;
    return target >= lower[variable] && target <= upper[variable];
  }

  private breaksCheck(variable: number, by: number): boolean {
    const { start, index, value } = this.context.problem.byColumn;
    for (let p = start[variable]; p < start[variable + 1]; p++) {
      if (this.assignment.fails(index[p], by * value[p])) return true;
    }
    return false;
  }

  /** Where the variable's move has broken a check, only that row's variables can mend it. */
  private partnersOf(variable: number): number[] {
    const { problem, objective } = this.context;
    const { byColumn, byRow, integer } = problem;
    const { listed } = this;
    const partners: number[] = [];
    const list = (index: Int32Array, from: number, to: number): void => {
      for (let p = from; p < to; p++) {
        if (listed[index[p]] || !integer[index[p]] || index[p] === variable) continue;
        listed[index[p]] = 1;
        partners.push(index[p]);
      }
    };
    const rows = byColumn.index.subarray(byColumn.start[variable], byColumn.start[variable + 1]);
    const broken = rows.find((i) => this.assignment.fails(i));
    for (const i of broken === undefined ? rows : [broken]) list(byRow.index, byRow.start[i], byRow.start[i + 1]);
    const { start, index } = objective.quadratic;
    if (broken === undefined) list(index, start[variable], start[variable + 1]);
    for (const j of partners) listed[j] = 0;
    charge(Work.Move, 6 * partners.length);
    return partners;
  }

  /** Sets `estimate` and `least` for the bounds as they are now, after a shift of one or two variables. */
  private assess(first: number, second: number, crossTerm: number): number {
    charge(Work.Move, 20);
    this.stamp++;
    this.estimate = crossTerm;
    this.least = this.apart ? crossTerm : 0;
    this.addShift(first);
    if (second >= 0) this.addShift(second);
    if (!this.bounded) this.least = -Infinity;
    return this.least;
  }

  private addShift(variable: number): void {
    const { start, index } = this.context.problem.byColumn;
    const { lower, upper, link, relaxation } = this.assignment;
    const { x, reduced } = relaxation.partition;
    const { diagonal } = this.context.objective;
    const slope = reduced[variable] * (lower[variable] - x[variable]);
    this.estimate += slope + 0.5 * diagonal[variable];
    this.least += slope + (this.apart ? 0.5 * diagonal[variable] : 0);
    for (let p = start[variable]; p < start[variable + 1]; p++) {
      const j = link[index[p]];
      if (j < 0 || this.seen[j] === this.stamp) continue;
      this.seen[j] = this.stamp;
      const farthest = reduced[j] === 0 ? 0 : (reduced[j] > 0 ? lower[j] : upper[j]) - x[j];
      this.least += reduced[j] * farthest;
      const wanted = diagonal[j] > 0 ? -reduced[j] / diagonal[j] : Number.isFinite(farthest) ? farthest : 0;
      const move = Math.min(Math.max(wanted, lower[j] - x[j]), upper[j] - x[j]);
      this.estimate += move * (reduced[j] + 0.5 * diagonal[j] * move);
    }
  }
}
