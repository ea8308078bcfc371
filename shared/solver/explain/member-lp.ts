import { transpose } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import { BasisStatus, type LpStatus, Simplex } from "../lp/simplex/simplex.ts";

/**
 * One side of a bound or a row: `2v` is the lower side of variable `v` and `2v + 1` the upper, where the variables are
 * the columns and then the rows.
 */
export type Member = number;

/** A term of a proof below this share of the largest is what is left of a cancellation. */
const CANCELLED = 1e-11;

export function sideOf({ columns, lower, upper, rowLower, rowUpper }: Problem, member: Member): number {
  const variable = member >> 1;
  if (variable < columns) return (member & 1 ? upper : lower)[variable];
  return (member & 1 ? rowUpper : rowLower)[variable - columns];
}

/**
 * The LP of some members alone, which can be switched off and on between warm solves. Each row gets a column for its
 * activity, so that every member is a bound.
 */
export class MemberLp {
  readonly on: Set<Member>;
  private readonly simplex: Simplex;
  /** The variable behind each of the LP's columns, and the way back. */
  private readonly variables: number[] = [];
  private readonly columnOf = new Map<number, number>();

  constructor(
    private readonly problem: Problem,
    members: readonly Member[],
    interrupted: () => boolean,
  ) {
    this.on = new Set(members);
    const { columns, byRow } = problem;
    const [start, index, value]: number[][] = [[0], [], []];
    for (const variable of new Set(members.map((member) => member >> 1))) {
      const column = this.place(variable);
      if (variable < columns) continue;
      for (let p = byRow.start[variable - columns]; p < byRow.start[variable - columns + 1]; p++) {
        index.push(this.place(byRow.index[p]));
        value.push(byRow.value[p]);
      }
      index.push(column);
      value.push(-1);
      start.push(index.length);
    }
    const { variables } = this;
    const rows = start.length - 1;
    const matrix = { start: Int32Array.from(start), index: Int32Array.from(index), value: Float64Array.from(value) };
    const basis = new Uint8Array(variables.length + rows);
    basis.set(variables.map((variable) => (variable < columns ? BasisStatus.lower : BasisStatus.basic)));
    this.simplex = new Simplex(
      createProblem({
        offset: 0,
        cost: new Float64Array(variables.length),
        lower: Float64Array.from(variables, (variable) => this.inForce(2 * variable)),
        upper: Float64Array.from(variables, (variable) => this.inForce(2 * variable + 1)),
        integer: new Uint8Array(variables.length),
        rowLower: new Float64Array(rows),
        rowUpper: new Float64Array(rows),
        byColumn: transpose(matrix, variables.length),
      }),
      basis,
    );
    this.simplex.interrupted = interrupted;
  }

  switch(members: readonly Member[], on: boolean): void {
    for (const member of members) {
      if (on) this.on.add(member);
      else this.on.delete(member);
      const variable = member >> 1;
      this.simplex.setBounds(this.place(variable), this.inForce(2 * variable), this.inForce(2 * variable + 1));
    }
  }

  solve(): LpStatus {
    return this.simplex.solve();
  }

  /** After `infeasible`: the members that the proof uses. */
  blamed(): Member[] {
    const { values, index, count } = this.simplex.proof.coefficients;
    const used = Array.from(index.subarray(0, count));
    const largest = used.reduce((most, column) => Math.max(most, Math.abs(values[column])), 0);
    return used
      .filter((column) => Math.abs(values[column]) > CANCELLED * largest)
      .map((column) => 2 * this.variables[column] + (values[column] > 0 ? 0 : 1))
      .filter((member) => this.on.has(member));
  }

  private place(variable: number): number {
    const column = this.columnOf.get(variable) ?? this.variables.push(variable) - 1;
    this.columnOf.set(variable, column);
    return column;
  }

  private inForce(member: Member): number {
    if (this.on.has(member)) return sideOf(this.problem, member);
    return member & 1 ? Infinity : -Infinity;
  }
}
