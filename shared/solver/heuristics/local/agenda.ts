import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";

/** The columns in the order in which they are to be decided, with a cursor. A move-to-front list (Biere and Fröhlich). */
export class Agenda {
  /** No column ahead of this one is open. -1 past the last. */
  current: int = -1;

  private front: int = -1;
  private readonly behind: Int32Array;
  private readonly ahead: Int32Array;
  /** Higher towards the front. */
  private readonly rank: Float64Array;
  private topRank: number = 0;

  constructor(columns: int) {
    this.behind = new Int32Array(columns);
    this.ahead = new Int32Array(columns);
    this.rank = new Float64Array(columns);
  }

  load(order: Int32Array): void {
    this.front = -1;
    for (let k = order.length - 1; k >= 0; k--) this.prepend(order[k]);
    this.current = this.front;
    charge(Work.Sweep, 2 * order.length);
  }

  advance(): void {
    this.current = this.behind[this.current];
  }

  /** Takes note that a column is open again. */
  reopen(column: int): void {
    if (this.current < 0 || this.rank[column] > this.rank[this.current]) this.current = column;
  }

  promote(column: int): void {
    const { behind, ahead } = this;
    if (column !== this.front) {
      behind[ahead[column]] = behind[column];
      if (behind[column] >= 0) ahead[behind[column]] = ahead[column];
      this.prepend(column);
    }
    this.current = column;
  }

  private prepend(column: int): void {
    this.behind[column] = this.front;
    if (this.front >= 0) this.ahead[this.front] = column;
    this.front = column;
    this.rank[column] = ++this.topRank;
  }
}
