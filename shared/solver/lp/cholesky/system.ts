import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { emptyMatrix, type Matrix } from "../simplex/lp.ts";

/** The symmetric matrix `diag(diagonal) + links + A diag(weight) Aᵀ`. Its lines are "nodes", and A's columns "terms". */
export class System {
  readonly size: int;
  /** Both triangles, without the diagonal. */
  readonly links: Matrix;
  readonly byNode: Matrix;
  /** As of the last `sortTerms`, with where each entry of `byNode` lies in it. */
  readonly byTerm: Matrix;
  readonly twin: Int32Array;
  readonly diagonal: Float64Array;
  readonly weight: Float64Array;
  /** The sign that each node's pivot must have. */
  readonly sign: Int8Array;

  constructor(size: int, links: int, terms: int, entries: int) {
    this.size = size;
    this.links = emptyMatrix(size, links);
    this.byNode = emptyMatrix(size, entries);
    this.byTerm = emptyMatrix(terms, entries);
    this.twin = new Int32Array(entries);
    this.diagonal = new Float64Array(size);
    this.weight = new Float64Array(terms);
    this.sign = new Int8Array(size);
  }

  /** Writes `byTerm`, with each node's place in `order` as its index, ascending. */
  sortTerms(order: Int32Array): void {
    const { byNode, twin } = this;
    const { start, index, value } = this.byTerm;
    start.fill(0);
    for (let p = 0; p < twin.length; p++) start[byNode.index[p]]++;
    for (let term = 1; term < start.length; term++) start[term] += start[term - 1];
    for (let place = this.size - 1; place >= 0; place--) {
      for (let p = byNode.start[order[place]], last = byNode.start[order[place] + 1]; p < last; p++) {
        const q = --start[byNode.index[p]];
        index[q] = place;
        value[q] = byNode.value[p];
        twin[p] = q;
      }
    }
    charge(Work.Copy, 2 * twin.length + start.length);
  }
}
