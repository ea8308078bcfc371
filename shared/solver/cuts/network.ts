import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";

/** In place of a node, where an arc has only one end. */
export const OUTSIDE = -1;

/**
 * The rows that conserve a flow. Each is a node, and each of their columns but the binaries is an arc. It is a greedy
 * guess, and only says which rows to add up: no cut's validity rests on it.
 */
export class Network {
  readonly nodes: int[] = [];
  /** By row: the multiplier that makes it "inflow less outflow", or 0 for a row that is no node. */
  readonly scale: Float64Array;
  /** By column. Both are `OUTSIDE` for one that is no arc. */
  readonly head: Int32Array;
  readonly tail: Int32Array;
  /** By row: the size that all its flows' coefficients have, or 0 where it cannot be a node, or has been tried. */
  private readonly unit: Float64Array;
  private readonly problem: Lp;

  constructor(problem: Lp) {
    this.problem = problem;
    const { rows, columns, rowLower, rowUpper } = problem;
    this.scale = new Float64Array(rows);
    this.head = new Int32Array(columns).fill(OUTSIDE);
    this.tail = new Int32Array(columns).fill(OUTSIDE);
    this.unit = new Float64Array(rows);
    charge(Work.Hop, problem.byRow.start[rows]);
    for (let i = 0; i < rows; i++) this.unit[i] = this.unitOf(i);
    for (let i = 0; i < rows; i++) {
      if (rowLower[i] === rowUpper[i] && this.take(i, 1)) this.grow(this.nodes.length - 1, true);
    }
    this.grow(0, false);
  }

  private isFlow(column: int): boolean {
    return this.problem.integer[column] === 0 || this.problem.upper[column] - this.problem.lower[column] > 1;
  }

  private unitOf(row: int): number {
    const { byRow, rowLower, rowUpper } = this.problem;
    if (byRow.start[row + 1] - byRow.start[row] <= 2 && rowLower[row] < rowUpper[row]) return 0;
    let unit: number = 0;
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      if (!this.isFlow(byRow.index[p])) continue;
      if (unit !== 0 && unit !== Math.abs(byRow.value[p])) return 0;
      unit = Math.abs(byRow.value[p]);
    }
    return unit;
  }

  /** Makes a node of a row with this sign, if none of its arcs has that end yet. */
  private take(row: int, sign: number): boolean {
    const { start, index, value } = this.problem.byRow;
    const unit = this.unit[row];
    if (unit === 0) return false;
    this.unit[row] = 0;
    for (let p = start[row]; p < start[row + 1]; p++)
      if (this.endsOf(sign * value[p])[index[p]] !== OUTSIDE) return false;
    for (let p = start[row]; p < start[row + 1]; p++)
      if (this.isFlow(index[p])) this.endsOf(sign * value[p])[index[p]] = row;
    this.scale[row] = sign / unit;
    this.nodes.push(row);
    return true;
  }

  private endsOf(inflow: number): Int32Array {
    return inflow > 0 ? this.head : this.tail;
  }

  /** Looks for the other end of each arc of the nodes from `first` on, and of those that this finds. */
  private grow(first: int, equationsOnly: boolean): void {
    const { byRow, byColumn, rowLower, rowUpper } = this.problem;
    const { nodes, head, tail } = this;
    for (let k = first; k < nodes.length; k++) {
      for (let p = byRow.start[nodes[k]]; p < byRow.start[nodes[k] + 1]; p++) {
        const j = byRow.index[p];
        for (let q = byColumn.start[j]; q < byColumn.start[j + 1]; q++) {
          if ((head[j] === OUTSIDE) === (tail[j] === OUTSIDE)) break;
          const row = byColumn.index[q];
          charge(Work.Hop, 1);
          if (equationsOnly && rowLower[row] < rowUpper[row]) continue;
          this.take(row, byColumn.value[q] > 0 === (head[j] === OUTSIDE) ? 1 : -1);
        }
      }
    }
  }
}
