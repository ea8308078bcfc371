// The symmetries of a problem, found on demand by individualization and refinement. As in saucy (Darga, Sakallah and
// Markov), a search ends once all that is undecided can stay where it is. It never backtracks, so it may miss some.
import { integerColumns, type Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";
import { watcher } from "../../core/watch.ts";
import { Graph, hashOf } from "./graph.ts";
import { Partition } from "./partition.ts";

/** The permutations of a problem's columns that keep it as it is, and keep some columns' labels too. */
export class Group {
  private readonly graph: Graph;
  /** A search maps the cells of one to those of the other. The second is brought up to date only for a search. */
  private readonly left: Partition;
  private right: Partition | undefined;
  private isRightLabelled = false;
  private labels: ReadonlyMap<number, number> = new Map();
  /** A forest of the columns that are known to share an orbit. */
  private readonly parent: Int32Array;
  private readonly joined: number[] = [];
  private readonly image: Int32Array;

  constructor(problem: Problem) {
    this.graph = new Graph(problem);
    this.left = new Partition(this.graph);
    this.image = new Int32Array(this.graph.size).map((_, vertex) => vertex);
    this.parent = this.image.slice(0, problem.columns);
  }

  /** From here on, only those count that keep each column's label. */
  stabilise(labels: ReadonlyMap<number, number>): void {
    this.labels = labels;
    this.label(this.left);
    this.isRightLabelled = false;
    for (const column of this.joined) this.parent[column] = column;
    this.joined.length = 0;
  }

  /** The columns among which a column's orbit lies. The array is a view, whose order a search changes. */
  candidatesFor(column: number): Int32Array {
    const { order, cellOf, length } = this.left;
    return order.subarray(cellOf[column], cellOf[column] + length[cellOf[column]]);
  }

  /** The geometric mean of how many candidates an integer has. */
  meanCandidates(): number {
    const integers = integerColumns(this.graph.problem);
    const { cellOf, length } = this.left;
    return Math.exp(integers.reduce((sum, j) => sum + Math.log(length[cellOf[j]]), 0) / Math.max(1, integers.length));
  }

  isAlone(column: number): boolean {
    return this.left.isAlone(column);
  }

  /** True only where a symmetry takes one of two candidates to the other. */
  relates(from: number, to: number): boolean {
    if (this.rootOf(from) === this.rootOf(to)) return true;
    const { left } = this;
    this.right ??= new Partition(this.graph);
    if (!this.isRightLabelled) this.label(this.right);
    this.isRightLabelled = true;
    const base = left.splits.length;
    const isFound = this.search(this.right, base, from, to);
    left.undoTo(base);
    this.right.undoTo(base);
    return isFound && this.rootOf(from) === this.rootOf(to);
  }

  private label(partition: Partition): void {
    partition.undoTo(0);
    for (const [column, label] of this.labels) partition.mark(column, hashOf(label));
    partition.refine();
  }

  private rootOf(column: number): number {
    const { parent } = this;
    let root = column;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  }

  private search(right: Partition, base: number, from: number, to: number): boolean {
    const { left } = this;
    const changed = new Set<number>();
    for (let ours = from, theirs = to, seen = base; theirs >= 0; ) {
      left.trace = right.trace = 0;
      left.mark(ours, 1);
      right.mark(theirs, 1);
      left.refine();
      right.refine();
      if (left.trace !== right.trace || left.splits.length !== right.splits.length) return false;
      for (; seen < left.splits.length; seen++) {
        const cell = left.splits[seen];
        for (let at = cell; at < cell + left.length[cell]; at++) changed.add(left.order[at]).add(right.order[at]);
        charge(Work.Pass, 4 * left.length[cell]);
      }
      ours = this.unsettled(right, changed);
      if (ours < 0) return this.adopt(right, changed);
      theirs = this.partnerOf(right, changed, ours);
    }
    return false;
  }

  /** A vertex that has to move, and has yet to be told where. Or -1. */
  private unsettled(right: Partition, changed: Set<number>): number {
    const { left } = this;
    charge(Work.Pass, changed.size);
    for (const vertex of changed) {
      if (left.cellOf[vertex] !== right.cellOf[vertex] && !left.isAlone(vertex)) return vertex;
    }
    return -1;
  }

  /** Where to send it: so as to close a cycle, if that can be. */
  private partnerOf(right: Partition, changed: Set<number>, vertex: number): number {
    const { left } = this;
    const cell = left.cellOf[vertex];
    let source = vertex;
    while (right.isAlone(source)) source = left.order[right.cellOf[source]];
    if (right.cellOf[source] === cell) return source;
    for (const other of changed) if (right.cellOf[other] === cell && left.cellOf[other] !== cell) return other;
    return -1;
  }

  /** Checks the permutation that the two partitions give, and joins the orbits that it does. */
  private adopt(right: Partition, changed: Set<number>): boolean {
    const { left, image, labels, graph } = this;
    const moved = [...changed].filter((vertex) => left.cellOf[vertex] !== right.cellOf[vertex]);
    for (const vertex of moved) image[vertex] = right.order[left.cellOf[vertex]];
    const sources = new Set(moved);
    const isPermutation = moved.every((vertex) => sources.delete(image[vertex]));
    const keepsLabels = moved.every((vertex) => labels.get(vertex) === labels.get(image[vertex]));
    const isSymmetry = isPermutation && keepsLabels && graph.isKeptBy(image, moved);
    if (isSymmetry) watcher?.symmetry(graph.problem, image);
    charge(Work.Pass, 8 * moved.length);
    for (const vertex of moved) {
      if (isSymmetry && vertex < this.parent.length) this.join(this.rootOf(vertex), this.rootOf(image[vertex]));
      image[vertex] = vertex;
    }
    return isSymmetry;
  }

  private join(root: number, other: number): void {
    if (root === other) return;
    this.parent[other] = root;
    this.joined.push(other);
  }
}
