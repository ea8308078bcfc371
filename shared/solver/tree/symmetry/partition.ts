import { Queue } from "../../core/queue.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Graph } from "./graph.ts";

/** A key and a vertex are sorted as one number, which has room for so many vertices. */
export const MAX_VERTICES = 2 ** 20;

/**
 * An ordered partition of a graph's vertices, refined until all in a cell have the same edges into every other cell.
 * A cell is known by where it begins, which does not depend on how the vertices are numbered.
 */
export class Partition {
  /** The vertices, cell by cell. */
  readonly order: Int32Array;
  readonly cellOf: Int32Array;
  readonly length: Int32Array;
  /** The cells that have been split off, and from which. */
  readonly splits: number[] = [];
  private readonly parents: number[] = [];
  /** A hash of the splits since it was last cleared. */
  trace = 0;

  private readonly place: Int32Array;
  /** What `mark` has added up for a vertex, how many of a cell's it has moved to its end, and those cells. */
  private readonly key: Int32Array;
  private readonly hits: Int32Array;
  private readonly marked: number[] = [];
  private readonly waiting: Queue;
  private readonly isWaiting: Uint8Array;
  private readonly sorted: Float64Array;

  constructor(private readonly graph: Graph) {
    const { size } = graph;
    const { columns } = graph.problem;
    this.order = new Int32Array(size).map((_, vertex) => vertex);
    this.place = this.order.slice();
    this.cellOf = new Int32Array(size).fill(columns, columns);
    this.length = new Int32Array(size + 1);
    this.length[0] = columns;
    this.length[columns] = size - columns;
    this.key = new Int32Array(size);
    this.hits = new Int32Array(size);
    this.waiting = new Queue(size + 1);
    this.isWaiting = new Uint8Array(size + 1);
    this.sorted = new Float64Array(size);
    this.enqueue(0);
    this.enqueue(columns);
    for (let vertex = 0; vertex < size; vertex++) this.mark(vertex, graph.colourOf(vertex));
    this.refine();
    this.splits.length = this.parents.length = 0;
  }

  isAlone(vertex: number): boolean {
    return this.length[this.cellOf[vertex]] === 1;
  }

  /** Adds to a vertex's key. The next `refine` parts those of different keys, and those from the unmarked. */
  mark(vertex: number, weight: number): void {
    const { order, place, hits } = this;
    const cell = this.cellOf[vertex];
    if (this.length[cell] === 1) return;
    const last = cell + this.length[cell] - hits[cell] - 1;
    if (place[vertex] > last) {
      this.key[vertex] += weight;
      return;
    }
    if (hits[cell]++ === 0) this.marked.push(cell);
    this.key[vertex] = weight;
    const other = order[last];
    order[place[vertex]] = other;
    place[other] = place[vertex];
    order[last] = vertex;
    place[vertex] = last;
  }

  refine(): void {
    const { start, neighbour, weight } = this.graph;
    const { order, length, waiting } = this;
    for (this.splitMarked(); waiting.size > 0; this.splitMarked()) {
      const cell = waiting.pop();
      let edges = 0;
      this.isWaiting[cell] = 0;
      for (let at = cell; at < cell + length[cell]; at++) {
        const vertex = order[at];
        for (let p = start[vertex]; p < start[vertex + 1]; p++) this.mark(neighbour[p], weight[p]);
        edges += start[vertex + 1] - start[vertex];
      }
      charge(Work.Pass, 2 + (edges >> 1));
    }
  }

  /** Takes back all but the first `count` splits. */
  undoTo(count: number): void {
    const { order, cellOf, length } = this;
    while (this.splits.length > count) {
      const cell = this.splits.pop() as number;
      const parent = this.parents.pop() as number;
      for (let at = cell; at < cell + length[cell]; at++) cellOf[order[at]] = parent;
      length[parent] += length[cell];
    }
  }

  private enqueue(cell: number): void {
    this.isWaiting[cell] = 1;
    this.waiting.push(cell);
  }

  private splitMarked(): void {
    const { marked } = this;
    if (marked.length > 1) marked.sort((a, b) => a - b);
    for (const cell of marked) this.split(cell);
    marked.length = 0;
  }

  private split(cell: number): void {
    const { order, key, length, cellOf } = this;
    const end = cell + length[cell];
    const from = end - this.hits[cell];
    this.hits[cell] = 0;
    this.sortByKey(from, end);
    charge(Work.Pass, 3 + end - from);
    const first = this.splits.length;
    let largest = cell;
    let piece = cell;
    for (let at = from; at < end; at++) {
      if (at > cell && (at === from || key[order[at]] !== key[order[at - 1]])) {
        length[piece] = at - piece;
        if (length[piece] > length[largest]) largest = piece;
        piece = at;
        this.splits.push(piece);
        this.parents.push(cell);
        this.trace = Math.imul(this.trace ^ piece, 0x9e3779b1) + key[order[at]];
      }
      cellOf[order[at]] = piece;
    }
    length[piece] = end - piece;
    if (length[piece] > length[largest]) largest = piece;
    // What the largest piece would split follows from the others (Hopcroft).
    const spared = this.isWaiting[cell] === 1 ? cell : largest;
    if (spared !== cell) this.enqueue(cell);
    for (let k = first; k < this.splits.length; k++) if (this.splits[k] !== spared) this.enqueue(this.splits[k]);
  }

  private sortByKey(from: number, end: number): void {
    const { order, key, place, sorted } = this;
    let at = from + 1;
    while (at < end && key[order[at]] >>> 0 >= key[order[at - 1]] >>> 0) at++;
    if (at >= end) return;
    for (at = from; at < end; at++) sorted[at] = (key[order[at]] >>> 0) * MAX_VERTICES + order[at];
    sorted.subarray(from, end).sort();
    charge(Work.Pass, 10 + 2 * (end - from));
    for (at = from; at < end; at++) {
      order[at] = sorted[at] % MAX_VERTICES;
      place[order[at]] = at;
    }
  }
}
