import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { EliminationTree } from "./elimination-tree.ts";

/** The widest panel. Two of its square blocks fit in a second-level cache. */
export const WIDEST = 120;
/** A panel takes in another column while at most this share of it is zeros, and so many more for each column. */
const ZEROS_SHARE = 0.08;
const ZEROS_EACH: number = 3;

/** The factor's supernodes: runs of columns that are stored as one dense block, by rows. */
export class Panels {
  count: int = 0;
  /** Each panel's first column, and each column's panel. */
  readonly first: Int32Array;
  readonly panelOf: Int32Array;
  /** A panel's rows are its own columns, and then the others in ascending order. */
  readonly rowStart: Int32Array;
  rows: Int32Array = new Int32Array(0);
  /** What the factor takes, zeros included. */
  entries: number = 0;
  multiplications: number = 0;
  /** How many results of those go to scattered places. */
  scattered: number = 0;

  constructor(tree: EliminationTree) {
    const size = tree.parent.length;
    this.first = new Int32Array(size + 1);
    this.panelOf = new Int32Array(size);
    this.rowStart = new Int32Array(size + 1);
    for (let column = 0; column < size; ) column = this.open(tree, column);
    this.listRows(tree);
  }

  /** Makes the panel that begins at a column, and returns where it ends. */
  private open(tree: EliminationTree, from: int): int {
    const { parent, count } = tree;
    let end = from + 1;
    let filled: number = count[from];
    while (parent[end - 1] === end && end - from < WIDEST) {
      const wider: number = end + 1 - from;
      const stored = wider * (count[end] + 0.5 * (wider - 1));
      if (stored - filled - count[end] > ZEROS_SHARE * stored + ZEROS_EACH * wider) break;
      filled += count[end++];
    }
    this.panelOf.fill(this.count, from, end);
    this.rowStart[this.count + 1] = this.rowStart[this.count] + end - from + count[end - 1] - 1;
    this.first[++this.count] = end;
    const width: number = end - from;
    const below: number = count[end - 1] - 1;
    this.entries += width * (width + below);
    this.multiplications += 0.5 * width * (below * (below + width) + (width * width) / 3);
    this.scattered += 0.5 * below * below;
    return end;
  }

  private listRows(tree: EliminationTree): void {
    const { first, panelOf, rowStart } = this;
    const { parent, seedStart, seeds } = tree;
    const rows = new Int32Array(rowStart[this.count]);
    const end = new Int32Array(this.count);
    for (let row = 0; row < parent.length; row++) {
      const own = panelOf[row];
      if (row === first[own]) end[own] = rowStart[own];
      rows[end[own]++] = row;
      for (let p = seedStart[row]; p < seedStart[row + 1]; p++) {
        let panel = panelOf[seeds[p]];
        for (; rows[end[panel] - 1] !== row; panel = panelOf[parent[first[panel + 1] - 1]]) rows[end[panel]++] = row;
      }
    }
    this.rows = rows;
    charge(Work.Copy, 2 * (rows.length + seeds.length));
  }
}
