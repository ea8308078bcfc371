// The left-looking supernodal factorization L D Lᵀ (Ng and Peyton) of a quasi-definite matrix, which needs no pivoting
// (Vanderbei).
import { fewer, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { dot, subtractProducts, subtractTimes } from "./blocks.ts";
import type { EliminationTree } from "./elimination-tree.ts";
import { type Panels, WIDEST } from "./panels.ts";
import type { System } from "./system.ts";

/** Within a panel, so many columns are finished at a time. */
const STRIP = 8;

export class Numeric {
  /** The right-hand side of `solve`, and its result, by node. */
  readonly vector: Float64Array;
  /** A pivot below `noise` times the size of its terms is replaced by `remedy` times that. */
  noise: number = 0.5;
  remedy: number = 0.5;

  private readonly system: System;
  private readonly tree: EliminationTree;
  private readonly panels: Panels;
  /** The panels, and then room for products to read and write beyond their last row. */
  private readonly entries: Float64Array;
  private readonly base: Int32Array;
  private readonly pivot: Float64Array;
  private readonly inversePivot: Float64Array;
  private readonly pivotTerms: Float64Array;
  private done: int = 0;
  private work: number = 0;
  /** Each finished panel waits in the list of the next one that it updates, with the first of its rows for that. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly cursor: Int32Array;
  /** Where each row of the panel at hand begins. */
  private readonly slotOf: Int32Array;
  private readonly rowSlot: Int32Array;
  private readonly columnSlot: Int32Array = new Int32Array(WIDEST);
  private readonly packed: Float64Array = new Float64Array(WIDEST * WIDEST);
  private readonly ordered: Float64Array;

  constructor(system: System, tree: EliminationTree, panels: Panels) {
    const { size } = system;
    const { count, first, rowStart } = panels;
    this.system = system;
    this.tree = tree;
    this.panels = panels;
    const base = new Int32Array(count + 1);
    for (let k = 0; k < count; k++) base[k + 1] = base[k] + (first[k + 1] - first[k]) * (rowStart[k + 1] - rowStart[k]);
    this.base = base;
    this.entries = new Float64Array(base[count] + 4 * WIDEST);
    this.vector = new Float64Array(size);
    this.pivot = new Float64Array(size);
    this.inversePivot = new Float64Array(size);
    this.pivotTerms = new Float64Array(size);
    this.firstWaiting = new Int32Array(count);
    this.nextWaiting = new Int32Array(count);
    this.cursor = new Int32Array(count);
    this.slotOf = new Int32Array(size);
    this.rowSlot = new Int32Array(size + 4);
    this.ordered = new Float64Array(size);
    charge(Work.Copy, base[count]);
  }

  begin(noise: number, remedy: number): void {
    this.noise = noise;
    this.remedy = remedy;
    this.done = 0;
    this.firstWaiting.fill(-1);
  }

  /** Goes on for about so many multiplications. Says whether the factorization is complete. */
  advance(multiplications: number): boolean {
    for (this.work = 0; this.done < this.panels.count && this.work < multiplications; this.done++) {
      const panel = this.done;
      this.assemble(panel);
      for (let earlier = this.firstWaiting[panel]; earlier >= 0; ) {
        const next = this.nextWaiting[earlier];
        this.update(panel, earlier);
        earlier = next;
      }
      this.finish(panel);
    }
    charge(Work.Dense, this.work);
    return this.done === this.panels.count;
  }

  /** Writes the system's own entries into a panel. */
  private assemble(panel: int): void {
    const { entries, slotOf, base } = this;
    const { first, rowStart, rows } = this.panels;
    const { order, placeOf } = this.tree;
    const { links, byNode, twin, weight, diagonal } = this.system;
    const { start, index, value } = this.system.byTerm;
    const width = first[panel + 1] - first[panel];
    for (let p = rowStart[panel], slot = base[panel]; p < rowStart[panel + 1]; p++, slot += width)
      slotOf[rows[p]] = slot;
    for (let slot = base[panel], last = base[panel + 1]; slot < last; slot++) entries[slot] = 0;
    let looks = ((base[panel + 1] - base[panel]) >> 1) + 20;
    for (let k = 0; k < width; k++) {
      const column = first[panel] + k;
      const node = order[column];
      entries[slotOf[column] + k] = diagonal[node];
      for (let p = links.start[node], last = links.start[node + 1]; p < last; p++) {
        const row = placeOf[links.index[p]];
        if (row > column) entries[slotOf[row] + k] = links.value[p];
      }
      looks += links.start[node + 1] - links.start[node];
      for (let p = byNode.start[node]; p < byNode.start[node + 1]; p++) {
        const term = byNode.index[p];
        const times = weight[term] * byNode.value[p];
        const last = start[term + 1];
        for (let q = twin[p]; q < last; q++) entries[slotOf[index[q]] + k] += times * value[q];
        looks += last - twin[p] + 4;
      }
      this.pivotTerms[column] = Math.abs(entries[slotOf[column] + k]);
    }
    charge(Work.Stream, looks);
  }

  private update(panel: int, earlier: int): void {
    const { first, rowStart, rows } = this.panels;
    const from = this.cursor[earlier];
    let to = from + 1;
    while (to < rowStart[earlier + 1] && rows[to] < first[panel + 1]) to++;
    this.subtract(panel, earlier, first[earlier + 1] - first[earlier], from, to);
    this.wait(earlier, to);
  }

  private wait(panel: int, cursor: int): void {
    const { rowStart, rows, panelOf } = this.panels;
    if (cursor === rowStart[panel + 1]) return;
    const next = panelOf[rows[cursor]];
    this.cursor[panel] = cursor;
    this.nextWaiting[panel] = this.firstWaiting[next];
    this.firstWaiting[next] = panel;
  }

  /** Takes from `panel` what the first `depth` columns of `source` add to the columns that are its rows `from` to `to`. */
  private subtract(panel: int, source: int, depth: int, from: int, to: int): void {
    const { entries, packed, pivot, rowSlot, columnSlot, slotOf } = this;
    const { first, rowStart, rows } = this.panels;
    const left = first[source];
    const stride = first[source + 1] - left;
    const origin = this.base[source] + (from - rowStart[source]) * stride;
    const evenDepth = (depth + 1) & ~1;
    let columns = to - from;
    for (let j = 0; j < columns; j++) {
      let terms: number = 0;
      packed[(j + 1) * evenDepth - 1] = 0;
      for (let k = 0, p = origin + j * stride, q = j * evenDepth; k < depth; k++) {
        const scaled = entries[p + k] * pivot[left + k];
        packed[q + k] = scaled;
        terms += Math.abs(scaled * entries[p + k]);
      }
      this.pivotTerms[rows[from + j]] += terms;
      columnSlot[j] = rows[from + j] - first[panel];
    }
    if ((columns & 1) === 1) {
      for (let k = 0; k < evenDepth; k++) packed[columns * evenDepth + k] = 0;
      columnSlot[columns] = columnSlot[columns - 1];
      columns++;
    }
    let height = rowStart[source + 1] - from;
    for (let i = 0; i < height; i++) rowSlot[i] = slotOf[rows[from + i]];
    while ((height & 3) !== 0) rowSlot[height++] = entries.length - WIDEST;
    subtractProducts(entries, origin, stride, evenDepth, height, columns, packed, rowSlot, columnSlot);
    const results: number = (height - (columns >> 1)) * columns;
    this.work += results * evenDepth;
    charge(Work.Stream, 0.6 * results + height + columns * depth + 15);
  }

  /** Factorizes a panel that has had all its updates. */
  private finish(panel: int): void {
    const { first, rowStart } = this.panels;
    const width = first[panel + 1] - first[panel];
    for (let from = 0; from < width; from += STRIP) {
      const to = fewer(width, from + STRIP);
      if (from > 0) this.subtract(panel, panel, from, rowStart[panel] + from, rowStart[panel] + to);
      this.finishStrip(panel, from, to);
    }
    this.wait(panel, rowStart[panel] + width);
  }

  private finishStrip(panel: int, from: int, to: int): void {
    const { entries, inversePivot, packed: scaled } = this;
    const { first, rowStart } = this.panels;
    const left = first[panel];
    const width = first[panel + 1] - left;
    const height = rowStart[panel + 1] - rowStart[panel];
    const base = this.base[panel];
    for (let i = from; i < height; i++) {
      const row = base + i * width;
      for (let j = from, last = fewer(i, to); j < last; j++) {
        let entry = entries[row + j];
        for (let k = from, above = base + j * width; k < j; k++) entry -= scaled[k] * entries[above + k];
        scaled[j] = entry;
        entries[row + j] = entry * inversePivot[left + j];
      }
      if (i >= to) continue;
      let pivot = entries[row + i];
      for (let k = from; k < i; k++) {
        pivot -= scaled[k] * entries[row + k];
        this.pivotTerms[left + i] += Math.abs(scaled[k] * entries[row + k]);
      }
      this.setPivot(left + i, pivot);
    }
    charge(Work.Stream, 3 * (height - from) * (to - from));
  }

  private setPivot(column: int, computed: number): void {
    const sign: number = this.system.sign[this.tree.order[column]];
    const terms = this.pivotTerms[column];
    let pivot = computed;
    if (!(sign * pivot > this.noise * terms)) {
      pivot = sign * (terms > 0 ? Math.max(this.remedy * terms, Math.abs(pivot)) : 1);
    }
    this.pivot[column] = pivot;
    this.inversePivot[column] = 1 / pivot;
  }

  solve(): void {
    const { entries, ordered, vector, inversePivot, base } = this;
    const { first, rowStart, rows, count } = this.panels;
    const { order } = this.tree;
    for (let place = 0; place < order.length; place++) ordered[place] = vector[order[place]];
    for (let panel = 0; panel < count; panel++) {
      const left = first[panel];
      const width = first[panel + 1] - left;
      for (let i = 1, top = rowStart[panel], height = rowStart[panel + 1] - top; i < height; i++) {
        ordered[rows[top + i]] -= dot(entries, base[panel] + i * width, ordered, left, fewer(i, width));
      }
    }
    for (let place = 0; place < order.length; place++) ordered[place] *= inversePivot[place];
    for (let panel = count - 1; panel >= 0; panel--) {
      const left = first[panel];
      const width = first[panel + 1] - left;
      for (let top = rowStart[panel], i = rowStart[panel + 1] - top - 1; i > 0; i--) {
        subtractTimes(entries, base[panel] + i * width, ordered, left, fewer(i, width), ordered[rows[top + i]]);
      }
    }
    for (let place = 0; place < order.length; place++) vector[order[place]] = ordered[place];
    charge(Work.Stream, 0.6 * base[count] + 4 * (rows.length + order.length));
  }
}
