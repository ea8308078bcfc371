import type { Box } from "../core/branching-rule.ts";
import { now } from "../core/clock.ts";
import type { Root } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import type { Context, Recipe, Subsolver } from "../core/subsolver.ts";
import type { Cut } from "../cuts/cut.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { type Presolved, presolve } from "../presolve/presolve.ts";
import { presolvedStore } from "../presolve/presolved-store.ts";
import { claimOf } from "./claim.ts";
import { CuttingNode } from "./cutting-node.ts";
import { NodeLp } from "./node-lp.ts";
import type { Pseudocosts } from "./pseudocosts.ts";
import { capsMakespan, carriedCuts, losesSymmetry, narrowedBox } from "./restart.ts";
import { type Depth, RootCuts } from "./root-cuts.ts";
import { OrbitalFixing } from "./symmetry/orbital-fixing.ts";
import { Tree } from "./tree.ts";

/** Until there is a solution, a tree without cuts looks for one for this long. The real tree comes after it. */
const HURRIED_MILLISECONDS = 500;
/** Trial solves for each side of a variable, and the pivots that they may take before the nodes have earned any. */
const TRIALS = { reliability: 4, allowance: 5000, ifTaught: 2000 };
/**
 * The search starts again on a presolved problem once `share` of its integers is fixed for good. Amid the cuts, and
 * after `nodes` nodes, that takes `lateShare`. A tree goes on that has less than `left` times its work still to do.
 */
const RESTART = { share: 0.15, nodes: 200, lateShare: 0.3, left: 2 };
/**
 * It also starts again, once and with deep cuts, where the quick ones have `closed` this share of the gap, and the tree
 * has had `milliseconds` and `ofCuts` times what they took, and has `left` times that still to do.
 */
const DEEPER = { closed: 0.2, milliseconds: 400, ofCuts: 2, left: 15 };

/** Cuts, then branch-and-bound on the kernel: for the bound, the proof, and the solutions on the way. */
export class BranchAndCut implements Subsolver {
  readonly name = "tree";
  tree: Tree | undefined = undefined;
  finished = false;
  /** The context's store, or after a restart that of the problem reduced further. */
  private store: Store;
  /** That problem's LP, until it is solved. */
  private simplex: Simplex | undefined = undefined;
  private cuts: RootCuts | undefined = undefined;
  private depth: Depth = "quick";
  private inherited: { cuts: readonly Cut[]; pseudocosts?: Pseudocosts };
  /** Set once presolve has been seen to break the symmetry. */
  private keepsProblem = false;
  private hurried = true;
  private work = 0;

  /** A part of another tree has that one's pseudocosts. */
  constructor(
    private readonly context: Context,
    private readonly taught?: Pseudocosts,
  ) {
    this.inherited = { cuts: [], pseudocosts: taught };
    this.store = context.store;
  }

  share(): number {
    const { context, tree } = this;
    if (this.finished) return 0;
    const hasBegun = this.cuts !== undefined || this.depth === "deep" || this.store !== context.store;
    const stage = this.isHurried() ? "hurried" : hasBegun ? "begun" : "waiting";
    return claimOf(context.store, { stage, remaining: tree?.remaining() ?? Infinity });
  }

  run(): void {
    const began = now();
    if (this.hurried && !this.isHurried()) {
      this.hurried = false;
      this.release();
    }
    const { tree, cuts } = this;
    if (tree) this.branch(tree);
    else if (cuts) this.cut(cuts);
    else this.solveRoot();
    this.work += now() - began;
  }

  private isHurried(): boolean {
    return this.hurried && this.context.store.pool.length === 0 && this.work < HURRIED_MILLISECONDS;
  }

  release(): void {
    if (this.tree) this.tree.node.release();
    else this.cuts?.abandon();
    this.cuts?.loop.separators.release();
    this.simplex?.release();
    this.tree = this.cuts = this.simplex = undefined;
  }

  private solveRoot(): void {
    const { context, store } = this;
    const { problem, basis } = context.store.plainRoot ?? (context.store.root as Root);
    const simplex = this.simplex ?? new Simplex(problem, basis);
    simplex.interrupted = context.interrupted;
    const status = simplex.solve();
    this.simplex = status === "optimal" ? undefined : simplex;
    this.finished = status !== "limit" && status !== "optimal";
    if (status === "infeasible") store.raiseBound(Infinity);
    if (status !== "optimal") return;
    if (this.hurried) this.plant(new NodeLp(simplex, store, context.interrupted));
    else this.cuts = new RootCuts(store, simplex, this.depth, this.inherited.cuts);
  }

  private cut(cuts: RootCuts): void {
    const { context, store } = this;
    cuts.advance(context.interrupted, store === context.store && this.depth === "quick");
    if (this.restartIfWorthIt(cuts, cuts.isOver) || !cuts.isOver) return;
    this.plant(new CuttingNode(cuts, store, context.interrupted));
  }

  private plant(node: NodeLp): void {
    const { hurried } = this;
    const allowance = hurried ? 0 : this.taught ? TRIALS.ifTaught : TRIALS.allowance;
    const trials = { node, reliability: TRIALS.reliability, allowance };
    const { pseudocosts } = this.inherited;
    const orbits = hurried || this.store.rules.length > 0 ? undefined : new OrbitalFixing(node);
    this.tree = new Tree(node, { foundBy: "tree", isBestFirst: !hurried, trials, orbits, pseudocosts });
  }

  private branch(tree: Tree): void {
    const { cuts } = this;
    const isFar = tree.given === Infinity && tree.remaining() > RESTART.left * tree.milliseconds;
    if (cuts && isFar && this.restartIfWorthIt(cuts, tree.nodes < RESTART.nodes)) return;
    this.finished = tree.advance();
    this.store.raiseBound(tree.bound());
    if (this.store === this.context.store) this.store.addLead(tree.node.point().slice());
  }

  private needsDeeperCuts(cuts: RootCuts): boolean {
    const { tree } = this;
    if (!tree || this.depth === "deep" || !(cuts.closed() > DEEPER.closed)) return false;
    const isTried = tree.milliseconds > Math.max(DEEPER.milliseconds, DEEPER.ofCuts * cuts.milliseconds);
    return isTried && tree.remaining() > DEEPER.left * tree.milliseconds;
  }

  private restartIfWorthIt(cuts: RootCuts, isEager: boolean): boolean {
    const { store, tree } = this;
    // Presolve knows nothing of branching rules.
    if (store.rules.length > 0) return false;
    store.fixByReducedCost(cuts.root);
    if (store.ending) return true;
    const node = tree?.node as CuttingNode | undefined;
    // What symmetry has ruled out would leave the next tree with none to use.
    const within = node?.sound ? { lower: node.domain.rootLower, upper: node.domain.rootUpper } : undefined;
    const box = narrowedBox(store, cuts.loop.separators.integral, within);
    const fixed = store.integers.filter((j) => box.lower[j] >= box.upper[j]).length;
    const isSmaller = fixed > (isEager ? RESTART.share : RESTART.lateShare) * store.integers.length;
    const goesDeeper = this.needsDeeperCuts(cuts);
    const isWorthPresolving = isSmaller || (isEager && capsMakespan(store.problem, box)) || (goesDeeper && fixed > 0);
    const reduced = isWorthPresolving && !this.keepsProblem ? this.reduce(box) : undefined;
    if (store.ending) return true;
    if (!reduced && !goesDeeper) return false;
    if (goesDeeper) this.depth = "deep";
    const known = (node ?? cuts.loop).relaxation.cuts;
    const pseudocosts = tree?.branching.pseudocosts ?? this.inherited.pseudocosts;
    this.release();
    this.inherited = reduced
      ? { cuts: carriedCuts(known, reduced), pseudocosts: pseudocosts?.carriedTo(reduced.map.columns) }
      : { cuts: known, pseudocosts };
    if (reduced) this.store = presolvedStore(store, reduced);
    this.simplex = reduced ? new Simplex(reduced.problem) : new Simplex(cuts.plain.problem, cuts.plain.basis);
    return true;
  }

  private reduce(box: Box): Presolved | undefined {
    const { store } = this;
    const reduced = presolve(store.problem, { ...box, effort: "full", stopped: store.stopped });
    if (reduced === "infeasible") return void store.raiseBound(Infinity);
    this.keepsProblem = losesSymmetry(store.problem, reduced.problem);
    return this.keepsProblem ? undefined : reduced;
  }
}

export const branchAndCut: Recipe = (context) => {
  const search = new BranchAndCut(context);
  context.releases.push(() => search.release());
  return search;
};
