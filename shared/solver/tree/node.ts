import type { Restriction } from "../core/branching-rule.ts";
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import type { LpStatus } from "../lp/simplex/simplex.ts";
import { Propagator, SHARED_CONFLICT } from "../propagation/propagator.ts";
import { IMPLIED } from "../propagation/reasons.ts";
import type { TreeNode } from "./open-nodes.ts";

/** A relaxation under a stack of decisions: what the tree and the walk move through. Each kind of objective has one. */
export abstract class Node {
  readonly domain: Propagator;
  readonly integers: Int32Array;
  /** The continuous columns that branching rules restrict, with the bounds that the relaxation is to give them. */
  readonly ruled = new Map<number, [lower: number, upper: number]>();
  /** After `listFractional`, the integer variables that are not whole. */
  readonly fractional: Int32Array;
  fractionalCount = 0;
  /** After `analyse`, how many conditions the nogood has. */
  nogoodLength = 0;
  /** Set once no wanted solution can be left. */
  exhausted = false;
  /** Whether all that it rules out holds for the store's problem. Only then is it passed on. */
  sound = true;
  /** After a solve, the integer variables' values. */
  abstract readonly values: Float64Array;

  /** How much of the store's bounds and conflicts it has taken in, and how much of its own trail it has given. */
  private revision = 0;
  private conflicts = 0;
  private given = 0;

  constructor(
    readonly problem: Problem,
    readonly store: Store,
  ) {
    this.domain = new Propagator(problem);
    watcher?.node(this);
    this.integers = store.integers;
    this.fractional = new Int32Array(this.integers.length);
    this.exhausted = !this.domain.propagate();
  }

  /** Optimises under the current bounds. `first` is the variable whose bound has just cut the optimum off, or -1. */
  abstract solve(first: number): LpStatus;
  /** After `optimal` or `cutoff`, the bound that the solve gives. */
  abstract objective(): number;
  abstract listFractional(tolerance?: number): number;
  /** Every column's value. The array is used again. */
  abstract point(): Float64Array;
  /** Offers the point with its integers rounded. */
  abstract offer(foundBy: string): boolean;
  /** Analyses a dead end: one that the relaxation has proved, or propagation's. Says whether that gave a nogood. */
  abstract analyse(byRelaxation: boolean): boolean;
  abstract interrupted(): boolean;

  /** After `optimal`, may tighten the relaxation and solve it again. The subtree is `expected` to take so much work. */
  strengthen(_treeMilliseconds: number, _expected: number): LpStatus {
    return "optimal";
  }

  /** May keep the relaxation's optimum at a tree's node, and later start from it again for that node's second child. */
  remember(_at: TreeNode): void {}
  recall(_at: TreeNode | undefined): void {}

  /** After `infeasible` or `cutoff`, may keep the proof for other nodes. */
  keepProof(): void {}

  /** Tightens the integers that cannot move far before the objective passes the cutoff. False at a conflict. */
  fixByReducedCost(): boolean {
    return true;
  }

  /** Hands its memory on. Call it as the last thing, wherever many are made. */
  release(): void {
    this.domain.release();
  }

  /** Sets `ruled` from the branches alone. The domain's bounds would move the optimum by their margins. */
  setBranches(restrictions: readonly Restriction[]): void {
    const { ruled, problem } = this;
    charge(Work.Call, (ruled.size + restrictions.length) >> 2);
    for (const j of ruled.keys()) ruled.set(j, [problem.lower[j], problem.upper[j]]);
    for (const [j, lower, upper] of restrictions) {
      const [least, most] = ruled.get(j) ?? [problem.lower[j], problem.upper[j]];
      if (!problem.integer[j]) ruled.set(j, [Math.max(least, lower), Math.min(most, upper)]);
    }
  }

  /** Keeps the nogood that `analyse` gave, and returns its number. */
  learn(): number {
    if (this.sound && this.nogoodLength <= SHARED_CONFLICT) {
      const isCurrent = this.conflicts === this.store.conflicts.length;
      this.store.addConflict(this.domain.learned());
      if (isCurrent) this.conflicts = this.store.conflicts.length;
    }
    return this.domain.keepLearned();
  }

  /** Takes back every decision, and exchanges bounds and conflicts with the store. False where nothing is left. */
  returnToRoot(): boolean {
    const { domain, store } = this;
    domain.backtrackTo(0);
    this.exhausted ||= !(this.takeNews() && domain.settleNogoods() && domain.propagate());
    for (; this.sound && !this.exhausted && this.given < domain.trailSize; this.given++) {
      const j = domain.columnAt(this.given);
      if (this.problem.integer[j]) store.tighten(j, domain.lower[j], domain.upper[j]);
    }
    return !this.exhausted;
  }

  private takeNews(): boolean {
    const { domain, store, integers } = this;
    if (this.revision === store.revision) return true;
    this.revision = store.revision;
    charge(Work.Pass, integers.length);
    for (const j of integers) {
      if (store.lower[j] <= domain.lower[j] && store.upper[j] >= domain.upper[j]) continue;
      if (!domain.tighten(2 * j, store.lower[j], IMPLIED) || !domain.tighten(2 * j + 1, store.upper[j], IMPLIED))
        return false;
    }
    if (!store.conflicts.slice(this.conflicts).every((conflict) => domain.keep(conflict))) return false;
    this.conflicts = store.conflicts.length;
    return true;
  }
}
