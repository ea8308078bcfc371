import { type int, more } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { System } from "./system.ts";

/** A node is crowded with this many times the root of their number as neighbours, and the mean number as well. */
const CROWDED: number = 10;

/** The neighbours of each node of a system, with room for an ordering to work in. */
export class Graph {
  readonly start: Int32Array;
  readonly length: Int32Array;
  /** Crowded nodes would make every step of an ordering slow. They are left out, and come last. */
  readonly isCrowded: Uint8Array;
  list: Int32Array = new Int32Array(0);
  used: int = 0;

  private readonly system: System;
  private readonly seenBy: Int32Array;

  constructor(system: System) {
    const { size } = system;
    this.system = system;
    this.start = new Int32Array(size);
    this.length = new Int32Array(size);
    this.isCrowded = new Uint8Array(size);
    this.seenBy = new Int32Array(size);
  }

  /** False, with nothing allocated, where the system has more entries than `most`. */
  build(most: number): boolean {
    const { start, length, isCrowded, seenBy } = this;
    const { size } = this.system;
    for (let node = 0; node < size; node++) start[node] = node;
    this.system.sortTerms(start);
    seenBy.fill(-1);
    const scratch = new Int32Array(size + 1);
    let entries = 0;
    for (let node = 0; node < size; node++) {
      length[node] = this.gather(node, scratch, 0);
      entries += length[node];
      if (entries > most) return false;
    }
    const nodes: number = more(1, size);
    const limit = CROWDED * Math.max(Math.sqrt(nodes), entries / nodes);
    for (let node = 0; node < size; node++) {
      isCrowded[node] = length[node] > limit ? 1 : 0;
      seenBy[node] = length[node] > limit ? size : -1;
    }
    this.list = new Int32Array(entries + (entries >> 2) + 3 * size + 1);
    for (let node = 0; node < size; node++) {
      start[node] = this.used;
      if (isCrowded[node] === 0) this.used = this.gather(node, this.list, this.used);
      length[node] = this.used - start[node];
    }
    return true;
  }

  /** Writes a node's neighbours from `at` on, and returns where they end. */
  private gather(node: int, into: Int32Array, at: int): int {
    const { seenBy } = this;
    const { links, byNode, byTerm } = this.system;
    const { start, index } = byTerm;
    let end = at;
    let looks = 0;
    seenBy[node] = node;
    for (let p = links.start[node]; p < links.start[node + 1]; p++) {
      if (seenBy[links.index[p]] >= node) continue;
      seenBy[links.index[p]] = node;
      into[end++] = links.index[p];
    }
    for (let p = byNode.start[node]; p < byNode.start[node + 1]; p++) {
      const term = byNode.index[p];
      looks += start[term + 1] - start[term];
      for (let q = start[term], last = start[term + 1]; q < last; q++) {
        const other = index[q];
        const seen = seenBy[other];
        into[end] = other;
        end += +(seen < node);
        seenBy[other] = more(seen, node);
      }
    }
    charge(Work.Stream, looks + 2 * (end - at) + 10);
    return end;
  }

  /** Moves the lists together. One that is no longer needed must have no length. */
  compact(): void {
    const { start, length, list } = this;
    for (let node = 0; node < start.length; node++) {
      if (length[node] === 0) continue;
      const first = start[node];
      start[node] = list[first];
      list[first] = -1 - node;
    }
    let kept = 0;
    for (let p = 0; p < this.used; p++) {
      if (list[p] >= 0) continue;
      const node = -1 - list[p];
      list[p] = start[node];
      start[node] = kept;
      for (let k = 0; k < length[node]; k++) list[kept++] = list[p + k];
      p += length[node] - 1;
    }
    charge(Work.Copy, this.used);
    this.used = kept;
  }
}
