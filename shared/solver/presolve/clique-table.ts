import type { byte, int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { FEASIBLE } from "./tolerances.ts";

// How a clique stands to the row side that it was found in.
/** It follows from the row. */
const IMPLIED: byte = 0;
/** It says all that the row says. */
export const WHOLE_ROW: byte = 1;
/** The row is an equation that makes exactly one member true. */
export const EXACTLY_ONE: byte = 2;

/**
 * Sets of literals of which at most one is true, as single rows state them. Literal `2 * column + 1` says that a binary
 * is 1, and `2 * column` that it is 0.
 */
export class CliqueTable {
  count: int = 0;
  /** Clique `c` holds `literal[start[c]]` to `literal[start[c + 1] - 1]`. */
  readonly start: Int32Array;
  readonly literal: Int32Array;
  readonly row: Int32Array;
  readonly kind: Uint8Array;
  /** Literal `l` is in `clique[cliqueStart[l]]` to `clique[cliqueStart[l + 1] - 1]`. */
  readonly cliqueStart: Int32Array;
  readonly clique: Int32Array;
  /** Beside `clique`: the other literal where the clique is a pair, or -1. It spares a look into each of a graph's edges. */
  readonly partner: Int32Array;

  constructor(problem: Lp) {
    this.start = new Int32Array(2 * problem.rows + 1);
    this.literal = new Int32Array(2 * problem.byRow.start[problem.rows]);
    this.row = new Int32Array(2 * problem.rows);
    this.kind = new Uint8Array(2 * problem.rows);
    for (let i = 0; i < problem.rows; i++) {
      if (problem.rowUpper[i] < Infinity) this.addSide(problem, i, 1);
      if (problem.rowLower[i] > -Infinity) this.addSide(problem, i, -1);
    }
    const members = this.start[this.count];
    charge(Work.Hop, 2 * (problem.byRow.start[problem.rows] + members) + problem.rows + problem.columns);
    this.cliqueStart = new Int32Array(2 * problem.columns + 2);
    this.clique = new Int32Array(members);
    this.partner = new Int32Array(members);
    for (let p = 0; p < members; p++) this.cliqueStart[this.literal[p] + 2]++;
    for (let l = 2; l < this.cliqueStart.length; l++) this.cliqueStart[l] += this.cliqueStart[l - 1];
    for (let c = 0; c < this.count; c++) this.indexClique(c);
  }

  private indexClique(c: int): void {
    const first = this.start[c];
    const end = this.start[c + 1];
    const { cliqueStart, literal, clique, partner } = this;
    for (let p = first; p < end; p++) {
      const q = cliqueStart[literal[p] + 1]++;
      clique[q] = c;
      partner[q] = end - first === 2 ? literal[2 * first + 1 - p] : -1;
    }
  }

  /** Adds the binaries that each take more than half of the side's slack, and one more that conflicts with them all. */
  private addSide(problem: Lp, row: int, sign: int): void {
    const { start, index, value } = problem.byRow;
    const { lower, upper, integer } = problem;
    let slack = sign > 0 ? problem.rowUpper[row] : -problem.rowLower[row];
    let magnitude: number = 0;
    let largest: number = 0;
    const last = start[row + 1];
    for (let p = start[row]; p < last; p++) {
      const a = sign * value[p];
      if (Math.abs(a) > largest) largest = Math.abs(a);
      const term = a * (a > 0 ? lower[index[p]] : upper[index[p]]);
      slack -= term;
      magnitude += Math.abs(term);
    }
    if (slack >= 2 * largest) return;
    const limit = slack + FEASIBLE + ROUNDING * magnitude;
    let end = this.start[this.count];
    let lightest = Infinity;
    let heaviest: number = 0;
    let extra = -1;
    let extraWeight: number = 0;
    for (let p = start[row]; p < last; p++) {
      const j = index[p];
      if (integer[j] === 0 || lower[j] !== 0 || upper[j] !== 1) continue;
      const weight = Math.abs(value[p]);
      const literal = sign * value[p] > 0 ? 2 * j + 1 : 2 * j;
      if (2 * weight > limit) {
        this.literal[end++] = literal;
        lightest = Math.min(lightest, weight);
        heaviest = Math.max(heaviest, weight);
      } else if (weight > extraWeight) {
        extra = literal;
        extraWeight = weight;
      }
    }
    if (extra >= 0 && lightest + extraWeight > limit) this.literal[end++] = extra;
    const size = end - this.start[this.count];
    if (size < 2) return;
    const isAll = size === start[row + 1] - start[row] && heaviest <= slack;
    const oneSided = problem.rowLower[row] === -Infinity || problem.rowUpper[row] === Infinity;
    const exact = isAll && slack > 0 && problem.rowLower[row] === problem.rowUpper[row];
    this.kind[this.count] = exact ? EXACTLY_ONE : isAll && oneSided ? WHOLE_ROW : IMPLIED;
    this.row[this.count++] = row;
    this.start[this.count] = end;
  }
}
