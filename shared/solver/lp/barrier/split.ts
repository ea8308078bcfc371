import { type int, more } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { emptyMatrix, type Matrix } from "../simplex/lp.ts";
import type { StandardForm } from "./standard-form.ts";

/** The columns, split into those that the Newton system keeps and those eliminated from it. Its nodes are the rows, then the kept. */
export class Split {
  keptCount: int = 0;
  readonly kept: Int32Array;
  /** The multiplications that the eliminated columns take, and the most entries that one has. */
  products: number = 0;
  clique: int = 0;
  /** By node: the kept columns' entries of `[0 A; Aᵀ −Q]` off the diagonal, and the eliminated columns' entries. */
  links: Matrix = emptyMatrix(0, 0);
  readonly byNode: Matrix;

  private readonly form: StandardForm;
  private readonly nodeOf: Int32Array;

  constructor(form: StandardForm) {
    this.form = form;
    this.kept = new Int32Array(form.columns);
    this.nodeOf = new Int32Array(form.columns);
    this.byNode = emptyMatrix(form.rows + form.columns, form.matrix.start[form.columns]);
  }

  /** How many columns have more entries than this. */
  countOver(length: number): int {
    const { start } = this.form.matrix;
    let count = 0;
    for (let j = 0; j < this.form.columns; j++) if (start[j + 1] - start[j] > length) count++;
    return count;
  }

  /** Keeps the columns with more entries than `longest`, and those that the objective links. */
  choose(longest: number): void {
    const { matrix, links, rows, columns } = this.form;
    this.keptCount = this.clique = 0;
    this.products = 0;
    for (let j = 0; j < columns; j++) {
      const length = matrix.start[j + 1] - matrix.start[j];
      const isKept = length > longest || links.start[j + 1] > links.start[j];
      this.nodeOf[j] = isKept ? rows + this.keptCount : -1;
      if (isKept) this.kept[this.keptCount++] = j;
      else {
        this.products += 0.5 * length * length;
        this.clique = more(this.clique, length);
      }
    }
    charge(Work.Copy, columns);
  }

  /** Writes `links` and `byNode` for the last choice. */
  write(): void {
    const { nodeOf, byNode, form } = this;
    const { start, index } = form.matrix;
    let entries = form.links.start[form.columns];
    for (let k = 0; k < this.keptCount; k++) entries += 2 * (start[this.kept[k] + 1] - start[this.kept[k]]);
    const links = emptyMatrix(form.rows + this.keptCount, entries);
    this.links = links;
    byNode.start.fill(0);
    for (let j = 0; j < form.columns; j++) {
      const counts = nodeOf[j] < 0 ? byNode.start : links.start;
      for (let p = start[j]; p < start[j + 1]; p++) counts[index[p]]++;
      if (nodeOf[j] >= 0) counts[nodeOf[j]] = start[j + 1] - start[j] + form.links.start[j + 1] - form.links.start[j];
    }
    for (let node = 1; node < links.start.length; node++) {
      links.start[node] += links.start[node - 1];
      byNode.start[node] += byNode.start[node - 1];
    }
    for (let j = form.columns - 1; j >= 0; j--) this.writeColumn(j);
    charge(Work.Copy, 2 * start[form.columns] + entries + form.columns);
  }

  private writeColumn(j: int): void {
    const { nodeOf, links } = this;
    const { start, index, value } = this.form.matrix;
    const linked = this.form.links;
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (nodeOf[j] < 0) prepend(this.byNode, index[p], j, value[p]);
      else {
        prepend(links, nodeOf[j], index[p], value[p]);
        prepend(links, index[p], nodeOf[j], value[p]);
      }
    }
    for (let p = linked.start[j]; p < linked.start[j + 1]; p++) {
      prepend(links, nodeOf[j], nodeOf[linked.index[p]], -linked.value[p]);
    }
  }
}

function prepend(matrix: Matrix, line: int, index: int, value: number): void {
  const at = --matrix.start[line];
  matrix.index[at] = index;
  matrix.value[at] = value;
}
