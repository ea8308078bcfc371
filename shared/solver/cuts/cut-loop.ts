import type { Simplex } from "../lp/simplex/simplex.ts";
import { ageCuts, type Relaxation, renew } from "./relaxation.ts";
import type { Separators } from "./separators.ts";

/** A round's LP gets this many pivots, and this many more for each cut. */
const BASE_PIVOTS = 1000;
const PIVOTS_PER_CUT = 20;

/**
 * Rounds of cuts at a root, which can be interrupted anywhere. The given simplex must be optimal under the problem's own
 * bounds and costs, and is left so. A round whose LP does not end optimal is thrown away.
 */
export class CutLoop {
  /** Solved to optimality. */
  relaxation: Relaxation;
  /** The bound before the first round, and after each. */
  readonly bounds: number[];
  pivots = 0;
  /** Whether a further round would find nothing. */
  isSpent = false;
  private pending: Relaxation | undefined;

  constructor(
    readonly separators: Separators,
    private readonly uncut: Simplex,
  ) {
    this.relaxation = { cuts: [], simplex: uncut };
    this.bounds = [uncut.objective()];
  }

  /** Goes on to the end of a round, and says whether it got there. */
  advance(interrupted: () => boolean): boolean {
    if (!this.pending) {
      const added = this.separators.separate(this.relaxation, 0);
      this.isSpent = added.length === 0;
      if (this.isSpent) return false;
      this.pending = renew(this.separators.problem, this.relaxation, added, 0);
    }
    const { simplex, cuts } = this.pending;
    const allowed = BASE_PIVOTS + PIVOTS_PER_CUT * cuts.length;
    simplex.interrupted = interrupted;
    const status = simplex.solve(Infinity, allowed - simplex.tableau.pivots);
    if (status === "limit" && simplex.tableau.pivots < allowed) return false;
    this.isSpent = !this.settle(status === "optimal");
    if (!this.isSpent) this.bounds.push(simplex.objective());
    return !this.isSpent;
  }

  /** Ends the loop with an LP of only the binding cuts. */
  finish(): Relaxation {
    if (this.pending) this.settle(false);
    if (this.relaxation.cuts.some(({ idle }) => idle > 0)) {
      this.pending = renew(this.separators.problem, this.relaxation, [], 0);
      const idle = this.relaxation.cuts.filter((cut) => cut.idle > 0);
      if (this.settle(this.pending.simplex.solve(Infinity, BASE_PIVOTS) === "optimal")) this.separators.seed(idle);
    }
    this.relaxation.simplex.interrupted = this.uncut.interrupted;
    return this.relaxation;
  }

  /** Ends the loop, and releases every LP that it made. */
  abandon(): void {
    if (this.pending) this.settle(false);
    if (this.relaxation.simplex !== this.uncut) this.relaxation.simplex.release();
  }

  private settle(isSolved: boolean): boolean {
    const next = this.pending as Relaxation;
    const spent = isSolved ? this.relaxation.simplex : next.simplex;
    this.pivots += next.simplex.tableau.pivots;
    this.pending = undefined;
    if (spent !== this.uncut) spent.release();
    if (isSolved) {
      this.relaxation = next;
      ageCuts(next);
    }
    return isSolved;
  }
}
