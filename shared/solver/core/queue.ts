import type { int } from "../../model/portable.ts";

/** A first-in, first-out queue of the numbers below a limit, each held at most once. */
export class Queue {
  size: int = 0;
  private head: int = 0;
  private readonly items: Int32Array;
  private readonly held: Uint8Array;

  constructor(limit: int) {
    this.items = new Int32Array(limit);
    this.held = new Uint8Array(limit);
  }

  // @inline
  push(item: int): void {
    if (this.held[item] === 1) return;
    this.held[item] = 1;
    const at = this.head + this.size++;
    this.items[at < this.items.length ? at : at - this.items.length] = item;
  }

  // @inline
  pop(): int {
    const item = this.items[this.head++];
    if (this.head === this.items.length) this.head = 0;
    this.size--;
    this.held[item] = 0;
    return item;
  }
}
