// A fill-reducing order: the quotient graph and approximate degrees of Amestoy, Davis and Duff, with Rothberg and
// Eisenstat's choice of the least approximate mean fill. An eliminated node is an "element": the clique that it leaves.
import { fewer, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { CountLists } from "../simplex/count-lists.ts";
import type { Graph } from "./graph.ts";

/** Nodes wait in lists by the root of their fill, with this many lists to a unit of it. */
const FINENESS = 2;

export class Ordering {
  /** The nodes in the order of elimination. */
  readonly order: Int32Array;
  /** What the factor has, and takes, for the nodes eliminated so far. */
  entries: number = 0;
  multiplications: number = 0;

  private readonly graph: Graph;
  private placed: int = 0;
  private left: int = 0;
  /** How many of a node's list are elements. They come first. */
  private readonly elements: Int32Array;
  /** How many nodes a node stands for. 0 for an element, and for a node that another stands for. */
  private readonly weight: Int32Array;
  /** A bound on a node's neighbours, and an element's size. That is 0 once a larger element has absorbed it. */
  private readonly degree: Int32Array;
  /** A ring through the nodes that one node stands for. */
  private readonly nextMember: Int32Array;
  /** The last pivot that met a node or an element, and how much of the element lies outside that pivot's. */
  private readonly metBy: Int32Array;
  private readonly outside: Int32Array;
  private readonly hashOf: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly comparedIn: Int32Array;
  private comparisons: int = 0;
  private readonly waiting: CountLists;
  private lowest: int = 0;
  private looks: int = 0;

  constructor(graph: Graph) {
    const size = graph.start.length;
    this.graph = graph;
    this.order = new Int32Array(size);
    this.elements = new Int32Array(size);
    this.weight = new Int32Array(size);
    this.degree = new Int32Array(size);
    this.nextMember = new Int32Array(size);
    this.metBy = new Int32Array(size).fill(-1);
    this.outside = new Int32Array(size);
    this.hashOf = new Int32Array(size);
    this.firstOfHash = new Int32Array(size).fill(-1);
    this.nextOfHash = new Int32Array(size);
    this.comparedIn = new Int32Array(size);
    this.waiting = new CountLists(FINENESS * size);
    this.waiting.first.fill(-1);
    for (let node = size - 1, last = size; node >= 0; node--) {
      this.nextMember[node] = node;
      if (graph.isCrowded[node] === 1) this.order[--last] = node;
      else {
        this.weight[node] = 1;
        this.degree[node] = graph.length[node];
        this.enlist(node, 0);
        this.left++;
      }
    }
    charge(Work.Copy, 4 * size);
  }

  /** Eliminates nodes for about so many looks at an entry. Says whether the order is complete. */
  advance(looks: int): boolean {
    const { waiting } = this;
    for (this.looks = 0; this.left > 0 && this.looks < looks; ) {
      while (waiting.first[this.lowest] < 0) this.lowest++;
      this.eliminate(waiting.first[this.lowest]);
    }
    charge(Work.Price, this.looks);
    return this.left === 0;
  }

  /** `joined` of its neighbours are a clique already. Dividing by the whole weight, or by none, gave more fill. */
  private enlist(node: int, joined: number): void {
    const degree: number = this.degree[node];
    const fill = Math.max(0, degree * (degree - 1) - joined * (joined - 1)) / Math.sqrt(this.weight[node]);
    const rank = ((FINENESS * Math.sqrt(fill)) as int) | 0;
    this.waiting.add(node, rank);
    this.lowest = fewer(this.lowest, rank);
  }

  private eliminate(pivot: int): void {
    const { graph, weight, degree, nextMember } = this;
    const { start, length, list } = graph;
    this.waiting.remove(pivot);
    if (graph.used + this.left > list.length) graph.compact();
    this.formElement(pivot);
    const first = start[pivot];
    const last = first + length[pivot];
    for (let p = first; p < last; p++) this.measureElements(list[p], pivot);
    for (let p = first; p < last; p++) this.prune(list[p], pivot);
    for (let p = first; p < last; p++) if (weight[list[p]] > 0) this.mergeTwins(this.hashOf[list[p]]);
    const size = degree[pivot];
    let height: number = size + this.order.length - this.placed - this.left;
    for (let member = pivot, count = weight[pivot]; count > 0; count--, member = nextMember[member]) {
      this.order[this.placed++] = member;
      height++;
      this.entries += height;
      this.multiplications += 0.5 * height * height;
    }
    this.left -= weight[pivot];
    weight[pivot] = 0;
    let kept = first;
    for (let p = first; p < last; p++) {
      const node = list[p];
      if (weight[node] === 0) continue;
      list[kept++] = node;
      degree[node] = fewer(degree[node] + size, this.left) - weight[node];
      this.enlist(node, size - weight[node]);
    }
    length[pivot] = kept - first;
    graph.used = kept;
    this.looks += 12 * (last - first) + 20;
  }

  /** Lists the pivot's neighbours as a new element, which absorbs those that the pivot was in. */
  private formElement(pivot: int): void {
    const { graph, degree } = this;
    const { start, length, list } = graph;
    const first = graph.used;
    const split = start[pivot] + this.elements[pivot];
    this.metBy[pivot] = pivot;
    degree[pivot] = 0;
    for (let p = start[pivot]; p < split; p++) {
      const element = list[p];
      this.join(pivot, start[element], start[element] + length[element]);
      degree[element] = length[element] = 0;
    }
    this.join(pivot, split, start[pivot] + length[pivot]);
    start[pivot] = first;
    length[pivot] = graph.used - first;
  }

  private join(pivot: int, from: int, to: int): void {
    const { graph, weight, metBy } = this;
    const { list } = graph;
    for (let p = from; p < to; p++) {
      const node = list[p];
      if (weight[node] === 0 || metBy[node] === pivot) continue;
      metBy[node] = pivot;
      list[graph.used++] = node;
      this.degree[pivot] += weight[node];
      this.waiting.remove(node);
    }
    this.looks += to - from;
  }

  private measureElements(node: int, pivot: int): void {
    const { metBy, outside, degree } = this;
    const { start, list } = this.graph;
    const own = this.weight[node];
    for (let p = start[node], last = p + this.elements[node]; p < last; p++) {
      const element = list[p];
      outside[element] = (metBy[element] === pivot ? outside[element] : degree[element]) - own;
      metBy[element] = pivot;
    }
  }

  /** Drops from a node's list all that the new element covers, and adds that. A node with nothing else goes with the pivot. */
  private prune(node: int, pivot: int): void {
    const { weight, degree, metBy, outside, elements } = this;
    const { start, length, list } = this.graph;
    const first = start[node];
    let kept = first;
    let beyond = 0;
    let hash = 0;
    for (let p = first, last = first + elements[node]; p < last; p++) {
      const element = list[p];
      if (outside[element] <= 0) degree[element] = length[element] = 0;
      else {
        beyond = fewer(beyond + outside[element], this.left);
        hash += element;
        list[kept++] = element;
      }
    }
    const split = kept;
    for (let p = first + elements[node], last = first + length[node]; p < last; p++) {
      const other = list[p];
      if (weight[other] === 0 || metBy[other] === pivot) continue;
      beyond += weight[other];
      hash += other;
      list[kept++] = other;
    }
    this.looks += length[node] + elements[node];
    if (kept === first) {
      degree[pivot] -= weight[node];
      this.absorb(pivot, node);
      return;
    }
    list[kept] = list[split];
    list[split] = pivot;
    elements[node] = split - first + 1;
    length[node] = kept - first + 1;
    degree[node] = fewer(degree[node], beyond);
    hash = (hash & 0x7fffffff) % weight.length;
    this.hashOf[node] = hash;
    this.nextOfHash[node] = this.firstOfHash[hash];
    this.firstOfHash[hash] = node;
  }

  /** Among the nodes with one hash, lets one stand for all that have the same list. */
  private mergeTwins(hash: int): void {
    const { nextOfHash, weight, comparedIn, elements } = this;
    const { start, length, list } = this.graph;
    for (let node = this.firstOfHash[hash]; node >= 0 && nextOfHash[node] >= 0; node = nextOfHash[node]) {
      if (weight[node] === 0) continue;
      const stamp = ++this.comparisons;
      for (let p = start[node], last = p + length[node]; p < last; p++) comparedIn[list[p]] = stamp;
      for (let other = nextOfHash[node]; other >= 0; other = nextOfHash[other]) {
        this.looks++;
        if (length[other] !== length[node] || elements[other] !== elements[node]) continue;
        let p = start[other];
        const last = p + length[other];
        while (p < last && comparedIn[list[p]] === stamp) p++;
        if (p === last) this.absorb(node, other);
      }
    }
    this.firstOfHash[hash] = -1;
  }

  private absorb(node: int, other: int): void {
    const { weight, nextMember } = this;
    const next = nextMember[node];
    nextMember[node] = nextMember[other];
    nextMember[other] = next;
    weight[node] += weight[other];
    weight[other] = this.graph.length[other] = 0;
  }
}
