import { Heap } from "../core/heap.ts";

/** A part of the problem: its parent's, with one variable on one side of a fractional value. */
export interface Node {
  readonly parent: Node | undefined;
  /** -1 at the root. */
  readonly variable: number;
  readonly from: number;
  readonly up: boolean;
  /** The parent's bound. */
  readonly bound: number;
}

/** Past this many nodes (some 200 MB with their ancestors) the search goes depth first, which needs no more memory. */
const HEAP_LIMIT = 1_000_000;

/** The nodes still to be solved, least bound first. */
export class OpenNodes {
  private readonly heap = new Heap<Node>((node) => node.bound, { passesEquals: false });
  private readonly overflow: Node[] = [];

  leastBound(): number {
    return this.overflow.reduce((least, node) => Math.min(least, node.bound), this.heap.peek()?.bound ?? Infinity);
  }

  push(node: Node): void {
    if (this.heap.size >= HEAP_LIMIT) this.overflow.push(node);
    else this.heap.push(node);
  }

  pop(): Node | undefined {
    return this.overflow.pop() ?? this.heap.pop();
  }
}
