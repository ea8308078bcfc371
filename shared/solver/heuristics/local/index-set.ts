import type { int } from "../../../model/portable.ts";

/** A set of small whole numbers that adds, deletes and draws a member in constant time. */
export class IndexSet {
  /** The first `size` items are the members, in no order. */
  readonly items: Int32Array;
  size: int = 0;
  /** One more than the place in `items`, or 0 for a non-member. */
  private readonly place: Int32Array;

  constructor(capacity: int) {
    this.items = new Int32Array(capacity);
    this.place = new Int32Array(capacity);
  }

  has(item: int): boolean {
    return this.place[item] !== 0;
  }

  add(item: int): void {
    if (this.place[item] !== 0) return;
    this.items[this.size++] = item;
    this.place[item] = this.size;
  }

  delete(item: int): void {
    const place = this.place[item];
    if (place === 0) return;
    const last = this.items[--this.size];
    this.items[place - 1] = last;
    this.place[last] = place;
    this.place[item] = 0;
  }

  clear(): void {
    while (this.size > 0) this.place[this.items[--this.size]] = 0;
  }
}
