// The rounds of cuts before a tree: for how long they go on, and whether the tree keeps them.
import { now } from "../core/clock.ts";
import type { Root } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import type { Cut } from "../cuts/cut.ts";
import { CutLoop } from "../cuts/cut-loop.ts";
import { NO_GAIN } from "../cuts/cuts.ts";
import { findIntegral, findIntegralAtBest } from "../cuts/integral.ts";
import type { Relaxation } from "../cuts/relaxation.ts";
import { Separators } from "../cuts/separators.ts";
import { rootOf } from "../lp/root/entrant.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";

/**
 * Rounds go on while the last `rounds` have closed `ofGap` of the gap, and as much again for each `milliseconds` that
 * they took. A separator that pays may have `effort` times its work. Most trees are over before deep cuts would be.
 */
const DEPTHS = {
  quick: { rounds: 4, ofGap: 0.04, milliseconds: 100, effort: 1 },
  deep: { rounds: 6, ofGap: 0.01, milliseconds: 150, effort: 4 },
};
/** Other subsolvers get the root with its cuts after these rounds, if those since have closed `paying` of the gap. */
const SHARED_ROOTS = { rounds: [4, 10], paying: 0.03 };
/** Cuts that double the non-zeros have to close this share of the gap. */
const LEAST_GAIN = 0.2;
/** A poor solution, or none, says nothing of what cuts could gain: at most this share of the bound, plus 1. */
export const WIDEST_GAP = 0.1;

export type Depth = keyof typeof DEPTHS;

export class RootCuts {
  readonly loop: CutLoop;
  /** The optimum before any cuts, and after the latest. */
  readonly plain: Root;
  root: Root;
  isOver = false;
  /** The work so far, and as it stood after each round. */
  milliseconds = 0;
  private readonly times = [0];

  /** Takes over a solved LP of the store's problem, and cuts that are known to hold for that. */
  constructor(
    private readonly store: Store,
    private readonly uncut: Simplex,
    private readonly depth: Depth,
    known: readonly Cut[],
  ) {
    const integral = (store.rules.length === 0 ? findIntegralAtBest : findIntegral)(uncut.problem);
    const separators = new Separators(uncut.problem, integral);
    separators.mostEffort = DEPTHS[depth].effort;
    separators.seed(known);
    this.root = this.plain = rootOf(uncut);
    this.loop = new CutLoop(separators, uncut);
  }

  /** A turn of rounds. `isShared`: other subsolvers search the same store. */
  advance(interrupted: () => boolean, isShared: boolean): void {
    const { store, loop } = this;
    const began = now() - this.milliseconds;
    const { pivots } = loop;
    while (!this.isOver && loop.advance(interrupted)) {
      this.times.push(now() - began);
      this.root = rootOf(loop.relaxation.simplex);
      store.raiseBound(this.root.objective);
      if (isShared && SHARED_ROOTS.rounds.includes(loop.bounds.length - 1)) this.share();
      this.isOver = this.isStalled();
      if (interrupted()) break;
    }
    this.isOver ||= loop.isSpent;
    this.milliseconds = now() - began;
    store.settings.counts.pivots += loop.pivots - pivots;
  }

  /** The share of the gap that the rounds have closed. */
  closed(): number {
    return (this.root.objective - this.plain.objective) / this.gapAbove(this.plain.objective);
  }

  /** What a round has taken on average. */
  roundMilliseconds(): number {
    return this.milliseconds / Math.max(1, this.times.length - 1);
  }

  /** The LP for the tree: without the cuts where they cost more at each node than their bound is worth. */
  finish(): Relaxation {
    const { loop, uncut } = this;
    const cut = loop.finish();
    const growth = cut.simplex.problem.byRow.index.length / (1 + uncut.problem.byRow.index.length) - 1;
    loop.separators.mostEffort = 1;
    if (!(this.closed() > Math.min(1, growth) * LEAST_GAIN)) {
      loop.abandon();
      return { cuts: [], simplex: uncut };
    }
    if (cut.simplex !== uncut) uncut.release();
    return cut;
  }

  abandon(): void {
    this.loop.abandon();
    this.uncut.release();
  }

  private share(): void {
    const { store, root } = this;
    const before = (store.root as Root).objective;
    if (root.objective - before > SHARED_ROOTS.paying * this.gapAbove(before)) store.root = root;
  }

  private isStalled(): boolean {
    const { bounds } = this.loop;
    const { rounds, ofGap, milliseconds } = DEPTHS[this.depth];
    const last = bounds.length - 1;
    const since = last - rounds;
    if (since < 0) return false;
    const gap = this.gapAbove(bounds[since]);
    const wanted = ofGap * (1 + (this.times[last] - this.times[since]) / milliseconds) * gap;
    return bounds[last] - bounds[since] <= Math.max(wanted, NO_GAIN * (1 + Math.abs(bounds[last])));
  }

  private gapAbove(bound: number): number {
    return Math.min(this.store.cutoff() - bound, WIDEST_GAP * Math.abs(bound) + 1);
  }
}
