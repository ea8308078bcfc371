import type { int } from "../../model/portable.ts";

/** A set of places on the trail, which gives them up latest first. A binary heap. */
export class Places {
  size: int = 0;
  private heap: Int32Array = new Int32Array(0);
  private held: Uint8Array = new Uint8Array(0);

  /** Only while it is empty. */
  resize(capacity: int): void {
    this.heap = new Int32Array(capacity);
    this.held = new Uint8Array(capacity);
  }

  has(place: int): boolean {
    return this.held[place] === 1;
  }

  /** -1 where it is empty. */
  latest(): int {
    return this.size > 0 ? this.heap[0] : -1;
  }

  add(place: int): void {
    const { heap, held } = this;
    if (held[place] === 1) return;
    held[place] = 1;
    let at = this.size++;
    for (; at > 0 && heap[(at - 1) >> 1] < place; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = place;
  }

  takeLatest(): int {
    const { heap } = this;
    const latest = heap[0];
    const size = --this.size;
    const last = heap[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && heap[child + 1] > heap[child]) child++;
      if (heap[child] < last) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    this.held[latest] = 0;
    return latest;
  }
}
