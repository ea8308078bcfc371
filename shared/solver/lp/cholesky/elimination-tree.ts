// The elimination tree of an ordered system (Liu), and how many entries each column of its factor has.
import { copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { System } from "./system.ts";

/** All is numbered by place in `order`, in which each subtree lies together, the child with the longest column last. */
export class EliminationTree {
  readonly order: Int32Array;
  readonly placeOf: Int32Array;
  /** -1 for a root. */
  readonly parent: Int32Array;
  /** With the diagonal. */
  readonly count: Int32Array;
  /** For each row, earlier columns from which the paths up the tree reach all of its entries. */
  readonly seedStart: Int32Array;
  readonly seeds: Int32Array;

  private readonly system: System;
  private readonly work: Int32Array;

  /** Changes `order` to one with the same fill. */
  constructor(system: System, order: Int32Array) {
    const { size } = system;
    this.system = system;
    this.order = order;
    this.placeOf = new Int32Array(size);
    this.parent = new Int32Array(size);
    this.count = new Int32Array(size);
    this.seedStart = new Int32Array(size + 1);
    this.seeds = new Int32Array((system.links.index.length >> 1) + system.twin.length);
    this.work = new Int32Array(size);
    this.findSeeds();
    this.findParents();
    this.countEntries();
    this.postorder();
    this.findSeeds();
    this.findParents();
  }

  /** A term's clique fills in from its first node alone. */
  private findSeeds(): void {
    const { system, order, placeOf, seeds } = this;
    const { links, byNode, byTerm, size } = system;
    system.sortTerms(order);
    for (let place = 0; place < size; place++) placeOf[order[place]] = place;
    let used = 0;
    for (let row = 0; row < size; row++) {
      const node = order[row];
      for (let p = links.start[node]; p < links.start[node + 1]; p++) {
        if (placeOf[links.index[p]] < row) seeds[used++] = placeOf[links.index[p]];
      }
      for (let p = byNode.start[node]; p < byNode.start[node + 1]; p++) {
        const first = byTerm.index[byTerm.start[byNode.index[p]]];
        if (first < row) seeds[used++] = first;
      }
      this.seedStart[row + 1] = used;
    }
    charge(Work.Copy, 3 * (seeds.length + size));
  }

  private findParents(): void {
    const { parent, seedStart, seeds, work: ancestor } = this;
    for (let row = 0; row < parent.length; row++) {
      parent[row] = ancestor[row] = -1;
      for (let p = seedStart[row]; p < seedStart[row + 1]; p++) {
        for (let column = seeds[p]; column >= 0 && column < row; ) {
          const next = ancestor[column];
          ancestor[column] = row;
          if (next < 0) parent[column] = row;
          column = next;
        }
      }
    }
  }

  private countEntries(): void {
    const { parent, count, seedStart, seeds, work: metBy } = this;
    let entries: number = 0;
    for (let row = 0; row < parent.length; row++) {
      metBy[row] = row;
      count[row] = 1;
      for (let p = seedStart[row]; p < seedStart[row + 1]; p++) {
        for (let column = seeds[p]; metBy[column] !== row; column = parent[column]) {
          metBy[column] = row;
          count[column]++;
        }
      }
    }
    for (let column = 0; column < count.length; column++) entries += count[column];
    charge(Work.Stream, entries);
  }

  private postorder(): void {
    const { parent, count, order, work, placeOf: place } = this;
    const size = parent.length;
    const nodes = new Int32Array(size).fill(1);
    const heir = new Int32Array(size).fill(-1);
    for (let column = 0; column < size; column++) {
      const above: int = parent[column];
      if (above < 0) continue;
      nodes[above] += nodes[column];
      if (heir[above] < 0 || count[column] >= count[heir[above]]) heir[above] = column;
    }
    // `work` has where the subtree of each column's next child ends.
    for (let column = size - 1, end = size; column >= 0; column--) {
      const above = parent[column];
      if (above < 0) {
        place[column] = end - 1;
        end -= nodes[column];
      } else if (heir[above] === column) place[column] = place[above] - 1;
      else {
        place[column] = work[above] - 1;
        work[above] -= nodes[column];
      }
      work[column] = place[column] - (heir[column] < 0 ? 0 : nodes[heir[column]]);
    }
    this.renumber(order);
    this.renumber(count);
  }

  private renumber(array: Int32Array): void {
    for (let column = 0; column < array.length; column++) this.work[this.placeOf[column]] = array[column];
    copy(array, this.work);
  }
}
