import { now } from "../core/clock.ts";
import type { Root } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import type { Context, Recipe, Subsolver } from "../core/subsolver.ts";
import { addCuts } from "../cuts/cuts.ts";
import { rootOf } from "../lp/root/entrant.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { presolve } from "../presolve/presolve.ts";
import { presolvedStore } from "../presolve/presolved-store.ts";
import { NodeLp } from "./node-lp.ts";
import { Tree } from "./tree.ts";

/**
 * Cuts take up to `turns` turns of `rounds` rounds, and `afterRestart` more at each restart. The first `eager` turns
 * have a share of their own. They go on while a turn closes `paying` of the gap.
 */
const CUTS = { rounds: 6, turns: 5, afterRestart: 2, eager: 2, paying: 0.03 };
/** Such a turn may take this long, plus what the root took, plus this share of the age. */
const CUT_TURN = { milliseconds: 50, ofAge: 0.2 };
/** Cuts that double the non-zeros have to close this share of the gap. */
const LEAST_CUT_GAIN = 0.2;
/** A poor solution, or none, says nothing of what cuts could gain: at most this share of the bound, plus 1. */
const WIDEST_GAP = 0.1;
/**
 * Other subsolvers gain more at first than cuts do. So cuts wait until the search has been quiet for `quiet`
 * milliseconds more than it took to reach its best solution, or is `atMost` old.
 */
const CUT_WAIT = { quiet: 40, atMost: 1200 };
/** The walks have their chance first, for so many times what the root took. */
const WALKS_FIRST = 2;
/** Until there is a solution, a tree without cuts looks for one for this long. The real tree comes after it. */
const HURRIED_MILLISECONDS = 500;
/** Trial solves for each side of a variable, and the pivots that they may take before the nodes have earned any. */
const TRIALS = { reliability: 4, allowance: 5000 };
/**
 * The tree starts again on a presolved problem once `share` of its integers is fixed for good. After `nodes` nodes that
 * takes `lateShare`, and once `closed` of the tree is done it never does.
 */
const RESTART = { share: 0.2, nodes: 200, lateShare: 0.4, closed: 0.5 };
/** Cuts of a root that took longer than this get the smaller share. */
const SLOW_ROOT_MILLISECONDS = 200;
/** The tree's share grows by up to `stalled` as the search stalls, and is multiplied by `nearProof` near the end. */
const SHARES = { hurried: 14, cuts: 6, slowCuts: 2, tree: 3, stalled: 24, nearProof: 4 };
/** A search counts as stalled only against its age plus this. A tree is near its end within so many ages. */
const YOUTH_MILLISECONDS = 100;
const NEAR_AGES = 3;
/** Within this relative gap too, a proof is worth more than a better solution. */
const NARROW_GAP = 0.005;

/** Cuts, then branch-and-bound on the kernel: for the bound, the proof, and the solutions on the way. */
export class BranchAndCut implements Subsolver {
  readonly name = "tree";
  /** The context's store, or after a restart that of the problem reduced further. */
  private store: Store;
  private simplex: Simplex | undefined = undefined;
  private cutTurns = 0;
  tree: Tree | undefined = undefined;
  /** The tree's root, for fixing by reduced cost as the cutoff falls. */
  private root: Root | undefined = undefined;
  private uncut: Root | undefined = undefined;
  private cutoff = Infinity;
  finished = false;
  private hurried = true;
  private treeMilliseconds = 0.5;

  constructor(private readonly context: Context) {
    this.store = context.store;
  }

  share(): number {
    const { store } = this.context;
    const { milliseconds } = store.relaxation;
    if (!store.root || this.finished || now() < store.relaxedAt + WALKS_FIRST * milliseconds) return 0;
    if (this.isHurried()) return SHARES.hurried;
    const age = store.age();
    const quiet = now() - store.lastImproved;
    // Only the tree enforces branching rules, so with those it does not wait.
    const waits = !this.root && store.rules.length === 0;
    if (waits && quiet < CUT_WAIT.quiet + (age - quiet) && age < CUT_WAIT.atMost) return 0;
    if (!this.tree && this.cutTurns < CUTS.eager) {
      return milliseconds > SLOW_ROOT_MILLISECONDS ? SHARES.slowCuts : SHARES.cuts;
    }
    const closed = this.tree?.closed ?? 0;
    const nearlyDone = this.treeMilliseconds * (1 - closed) < NEAR_AGES * age * closed;
    const share = SHARES.tree + (SHARES.stalled * quiet) / (age + YOUTH_MILLISECONDS);
    return nearlyDone || store.gap() < NARROW_GAP ? SHARES.nearProof * share : share;
  }

  run(): void {
    if (this.hurried && !this.isHurried()) {
      this.hurried = false;
      this.simplex?.release();
      this.tree = this.simplex = undefined;
    }
    const { tree } = this;
    if (!tree) this.prepare();
    else if (tree.given < Infinity || !this.restartIfWorthIt(tree)) {
      const began = now();
      this.finished = tree.advance();
      this.treeMilliseconds += now() - began;
      this.store.raiseBound(tree.bound());
    }
  }

  private isHurried(): boolean {
    return this.hurried && this.context.store.pool.length === 0 && this.treeMilliseconds < HURRIED_MILLISECONDS;
  }

  /** Solves the root, and tightens it. */
  private prepare(): void {
    const { context, store } = this;
    const { problem, basis } = context.store.root as Root;
    let simplex = this.simplex ?? new Simplex(problem, basis);
    this.simplex = simplex;
    simplex.interrupted = context.interrupted;
    const status = simplex.solve();
    this.finished = status !== "limit" && status !== "optimal";
    if (status === "infeasible") store.raiseBound(Infinity);
    if (status !== "optimal") return;
    const before = simplex.objective();
    this.uncut ??= rootOf(simplex);
    if (!this.hurried) {
      const until =
        now() + CUT_TURN.milliseconds + context.store.relaxation.milliseconds + CUT_TURN.ofAge * context.store.age();
      const stopped = (): boolean => now() > until || store.stopped();
      const cut = addCuts(simplex.problem, simplex, { rounds: CUTS.rounds, stopped });
      if (cut.simplex !== simplex) simplex.release();
      simplex = this.simplex = cut.simplex;
      store.settings.counts.pivots += cut.pivots;
      store.raiseBound(simplex.objective());
      this.root = rootOf(simplex);
      store.fixByReducedCost(this.root);
      const gap = this.gapAbove(before);
      const paid = simplex.objective() - before > CUTS.paying * gap;
      if (store === context.store && paid) store.root = this.root;
      if (++this.cutTurns < CUTS.turns && gap > 0 && paid) return;
    }
    this.plant(simplex, this.uncut);
  }

  private gapAbove(bound: number): number {
    return Math.min(this.store.cutoff() - bound, WIDEST_GAP * Math.abs(bound) + 1);
  }

  /** Starts the tree, without the cuts where they cost more at each node than their bound is worth. */
  private plant(cut: Simplex, uncut: Root): void {
    const gap = this.gapAbove(uncut.objective);
    const growth = cut.problem.byRow.index.length / (1 + uncut.problem.byRow.index.length) - 1;
    const worthIt = cut.objective() - uncut.objective >= Math.min(1, growth) * LEAST_CUT_GAIN * gap;
    if (!worthIt) cut.release();
    this.simplex = worthIt ? cut : new Simplex(uncut.problem, uncut.basis);
    this.uncut = undefined;
    this.cutoff = Infinity;
    this.treeMilliseconds = 0.5;
    const node = new NodeLp(this.simplex, this.store, this.context.interrupted);
    const trials = { node, reliability: TRIALS.reliability, allowance: this.hurried ? 0 : TRIALS.allowance };
    this.tree = new Tree(node, { foundBy: "tree", trials });
  }

  private restartIfWorthIt(tree: Tree): boolean {
    const { store } = this;
    const { integers, lower, upper } = store;
    const { problem, domain } = tree.node;
    const cutoff = store.cutoff();
    // Presolve knows nothing of branching rules.
    if (!this.root || cutoff === this.cutoff || tree.closed > RESTART.closed || store.rules.length > 0) return false;
    this.cutoff = cutoff;
    store.fixByReducedCost(this.root);
    let fixed = 0;
    for (const j of integers) {
      store.tighten(j, domain.rootLower[j], domain.rootUpper[j]);
      if (lower[j] === upper[j]) fixed++;
    }
    if (store.ending) return true;
    if (fixed <= (tree.nodes < RESTART.nodes ? RESTART.share : RESTART.lateShare) * integers.length) return false;
    const reduced = presolve(problem, { lower, upper, effort: "full", stopped: store.stopped });
    if (reduced === "infeasible") store.raiseBound(Infinity);
    else {
      this.store = presolvedStore(store, reduced);
      this.simplex?.release();
      this.simplex = new Simplex(reduced.problem);
      this.tree = undefined;
      this.cutTurns = CUTS.turns - CUTS.afterRestart;
    }
    return true;
  }
}

export const branchAndCut: Recipe = (context) => new BranchAndCut(context);
