import { copy, type int } from "../../../model/portable.ts";

/** Growing storage for the entries of sparse lines. */
export class Entries {
  index: Int32Array;
  value: Float64Array;
  used: int = 0;

  constructor(capacity: int) {
    this.index = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
  }

  /** Makes room for `count` more. The arrays may be new ones afterwards. */
  reserve(count: int): void {
    if (this.used + count > this.index.length) this.grow(2 * (this.used + count));
  }

  /** Moves a line to the end, with room for `room` entries in all, and returns where it now starts. */
  relocate(from: int, count: int, room: int): int {
    this.reserve(room);
    const { index, value, used } = this;
    for (let k = 0; k < count; k++) {
      index[used + k] = index[from + k];
      value[used + k] = value[from + k];
    }
    this.used += room;
    return used;
  }

  private grow(capacity: int): void {
    const { index, value } = this;
    this.index = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
    copy(this.index, index);
    copy(this.value, value);
  }
}
