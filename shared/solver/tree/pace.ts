/** How fast a tree has lately been closing, after the tree weight of Kilby, Slaney, Thiébaux and Walsh. */
export class Pace {
  /** Two earlier states. The older lies back by between a half and three quarters of the work. */
  private older = { milliseconds: 0, closed: 0 };
  private newer = this.older;

  /** The work that is left at that pace, given the tree's so far, and the share of it that is done. */
  remaining(milliseconds: number, closed: number): number {
    if (milliseconds > 2 * this.newer.milliseconds) {
      this.older = this.newer;
      this.newer = { milliseconds, closed };
    }
    const gain = closed - this.older.closed;
    return gain > 0 ? ((1 - closed) * (milliseconds - this.older.milliseconds)) / gain : Infinity;
  }
}
