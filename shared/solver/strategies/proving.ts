import { addCuts } from "../cuts/cuts.ts";
import { type Aim, reducedAim } from "../linear/aim.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { presolve } from "../presolve/presolve.ts";
import { NodeLp } from "../tree/node-lp.ts";
import { Tree } from "../tree/tree.ts";
import { type Context, NARROW_GAP, narrowByReducedCost, type Root, rootOf } from "./context.ts";
import type { Strategy } from "./scheduler.ts";

/** Rounds of cuts in one turn, and the turns that they may take. */
const CUT_ROUNDS = 6;
const CUT_TURNS = 5;
const HURRIED_MILLISECONDS = 500;
/** Cuts that double the non-zeros have to close this share of the gap. */
const LEAST_CUT_GAIN = 0.2;
/** The tree starts again on a presolved problem once this share of its integers is fixed for good. */
const RESTART_SHARE = 0.2;
/**
 * Cuts take long in a cold process, and other strategies gain more in that time. So cuts wait until the search has been
 * quiet for `quiet` milliseconds more than it took to reach its best solution, or is `atMost` old.
 */
const CUT_WAIT = { quiet: 40, atMost: 1200 };
/** Cuts of a root that took longer than this get the smaller share. */
const SLOW_ROOT_MILLISECONDS = 200;
/** The tree's share grows by up to `stalled` as the search stalls, and is multiplied by `nearProof` near the end. */
const SHARES = { hurried: 14, cuts: 6, slowCuts: 2, tree: 2, stalled: 12, nearProof: 4 };

/** Cuts, then branch-and-bound on the kernel: for the bound, the proof, and the solutions on the way. */
export class Proving implements Strategy {
  readonly name = "tree";
  /** Whether HiGHS is at work on the same proof. */
  hasRival = false;
  private readonly context: Context;
  private aim: Aim;
  private simplex: Simplex | undefined = undefined;
  private cutTurns = 0;
  private tree: Tree | undefined = undefined;
  /** The tree's root, for fixing by reduced cost as the cutoff falls. */
  private root: Root | undefined = undefined;
  private uncut: Root | undefined = undefined;
  private cutoff = Infinity;
  private finished = false;
  private hurried = true;
  private treeMilliseconds = 0.5;

  constructor(context: Context) {
    this.context = context;
    this.aim = context.aim;
  }

  share(): number {
    const { context } = this;
    if (!context.root || this.finished) return 0;
    const now = performance.now();
    // The walks have their chance first.
    if (now < context.rootSolved + 2 * context.rootMilliseconds) return 0;
    if (this.isHurried()) return SHARES.hurried;
    const age = now - context.began;
    const quiet = now - context.lastImproved;
    if (!this.root && quiet < CUT_WAIT.quiet + (age - quiet) && age < CUT_WAIT.atMost) return 0;
    if (!this.tree && this.cutTurns < 2) {
      return context.rootMilliseconds > SLOW_ROOT_MILLISECONDS ? SHARES.slowCuts : SHARES.cuts;
    }
    const nearlyDone = this.remaining() < 3 * age;
    if (this.hasRival && !nearlyDone) return SHARES.tree;
    const share = SHARES.tree + (SHARES.stalled * quiet) / (age + 100);
    return nearlyDone || context.gap() < NARROW_GAP ? SHARES.nearProof * share : share;
  }

  /** A guess at the milliseconds that the tree still needs. */
  remaining(): number {
    const closed = this.finished ? 0 : (this.tree?.closed ?? 0);
    return (this.treeMilliseconds * (1 - closed)) / closed;
  }

  run(): void {
    const { context } = this;
    if (this.hurried && !this.isHurried()) {
      this.hurried = false;
      this.tree?.node.simplex.release();
      this.tree = this.simplex = undefined;
    }
    if (!this.tree) {
      this.prepare();
      return;
    }
    const began = performance.now();
    if (this.restartIfWorthIt(this.tree)) return;
    const done = this.tree.advance();
    this.treeMilliseconds += performance.now() - began;
    const bound = this.tree.bound();
    context.raiseBound(bound, this.aim);
    this.finished = done;
    if (done && bound > this.aim.cutoff()) context.ending = "exhausted";
    else if (done && bound === Infinity) context.exhaust();
  }

  /** Until there is a solution, a tree without cuts looks for one. The real tree comes after it. */
  private isHurried(): boolean {
    return this.hurried && this.context.pool.length === 0 && this.treeMilliseconds < HURRIED_MILLISECONDS;
  }

  /** Solves the root, and tightens it. */
  private prepare(): void {
    const { context } = this;
    const { problem, basis } = context.root as Root;
    let simplex = this.simplex ?? new Simplex(problem, basis);
    this.simplex = simplex;
    simplex.interrupted = context.interrupted;
    const status = simplex.solve();
    if (status === "limit") return;
    if (status !== "optimal") {
      this.finished = true;
      if (status === "infeasible") context.exhaust();
      return;
    }
    const before = simplex.objective();
    this.uncut ??= rootOf(simplex);
    const { uncut } = this;
    if (this.hurried) {
      this.plant(simplex, uncut);
      return;
    }
    const began = performance.now();
    const until = began + 50 + context.rootMilliseconds + 0.2 * (began - context.began);
    const stopped = (): boolean => performance.now() > until || context.aim.stopped();
    const cut = addCuts(simplex.problem, simplex, { rounds: CUT_ROUNDS, stopped });
    if (cut.simplex !== simplex) simplex.release();
    simplex = this.simplex = cut.simplex;
    context.aim.work.pivots += cut.pivots;
    context.raiseBound(simplex.objective(), this.aim);
    this.root = rootOf(simplex);
    const gap = this.gapAbove(before);
    const paid = simplex.objective() - before > 0.03 * gap;
    if (this.aim === context.aim && paid) context.root = this.root;
    if (++this.cutTurns < CUT_TURNS && gap > 0 && paid) return;
    this.plant(simplex, uncut);
  }

  /** What cuts could gain on a bound. A poor solution, or none, says nothing of that, so it is capped. */
  private gapAbove(bound: number): number {
    return Math.min(this.aim.cutoff() - bound, 0.1 * Math.abs(bound) + 1);
  }

  /** Starts the tree, without the cuts where they cost more at each node than their bound is worth. */
  private plant(cut: Simplex, uncut: Root): void {
    const gap = this.gapAbove(uncut.objective);
    const growth = cut.problem.byRow.index.length / (1 + uncut.problem.byRow.index.length) - 1;
    const worthIt = cut.objective() - uncut.objective >= Math.min(1, growth) * LEAST_CUT_GAIN * gap;
    if (!worthIt) cut.release();
    const simplex = worthIt ? cut : new Simplex(uncut.problem, uncut.basis);
    simplex.interrupted = this.context.interrupted;
    this.uncut = undefined;
    this.cutoff = Infinity;
    this.treeMilliseconds = 0.5;
    this.tree = new Tree(new NodeLp(simplex, this.aim), {
      foundBy: "tree",
      reliability: 4,
      trialAllowance: this.hurried ? 0 : 5000,
    });
  }

  private restartIfWorthIt(tree: Tree): boolean {
    const { context } = this;
    const { problem, domain, integers } = tree.node;
    const cutoff = this.aim.cutoff();
    if (!this.root || cutoff === this.cutoff || tree.closed > 0.5) return false;
    this.cutoff = cutoff;
    const lower = problem.lower.slice();
    const upper = problem.upper.slice();
    let fixed = 0;
    for (const j of integers) {
      lower[j] = domain.rootLower[j];
      upper[j] = domain.rootUpper[j];
      narrowByReducedCost(this.root, cutoff, j, lower, upper);
      if (lower[j] >= upper[j]) fixed++;
    }
    if (fixed <= (tree.nodes < 200 ? 1 : 2) * RESTART_SHARE * integers.length) return false;
    const crossed = integers.some((j) => lower[j] > upper[j]);
    const reduced = crossed
      ? "infeasible"
      : presolve(problem, { lower, upper, effort: "full", stopped: context.aim.stopped });
    if (reduced === "infeasible") {
      this.aim.raiseBound(Infinity);
      context.ending = "exhausted";
      return true;
    }
    this.aim = reducedAim(reduced, this.aim);
    tree.node.simplex.release();
    this.simplex = new Simplex(reduced.problem);
    this.tree = undefined;
    this.cutTurns = CUT_TURNS - 2;
    return true;
  }
}
