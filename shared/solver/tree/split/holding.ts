// One worker's search of one subtree: a branch-and-cut of its own, after ParaSCIP's layered presolving (Shinano and others).
import { now } from "../../core/clock.ts";
import { createProblem } from "../../core/problem.ts";
import type { Store } from "../../core/store.ts";
import { Context, type Subsolver } from "../../core/subsolver.ts";
import { reducedStore } from "../../core/views.ts";
import { rootLp } from "../../lp/root-lp.ts";
import { presolve } from "../../presolve/presolve.ts";
import { partStore } from "../../presolve/presolved-store.ts";
import { BranchAndCut } from "../branch-and-cut.ts";
import type { TreeNode } from "../open-nodes.ts";
import type { Tree } from "../tree.ts";
import type { Cover, Part } from "./covers.ts";
import { type Branch, frontierOf, openNodesOf } from "./frontier.ts";
import { type Lessons, lessonsOf, pseudocostsOf } from "./lessons.ts";
import { boxOf, change, type Subtree, WHOLE } from "./subtree.ts";

/** A subtree is presolved, which loses the root's basis, only where the root took less than this. */
const QUICK_ROOT_MILLISECONDS = 300;
/** A cover lists one kept part for so much work, within these counts. Whoever takes one up has to set up a search. */
const KEPT = { milliseconds: 2000, least: 2, most: 128 };
/** A gift comes from a frontier with so many branches for each one given, so that the holder keeps the most. */
const BRANCHES_PER_GIFT = 2;
/** A tree gives nothing before it has grown for this long since it last did, plus this share of what it took to set up. */
const LEAST_GROWTH = { milliseconds: 100, ofSetUp: 0.25 };

/** The store of a subtree, which proves nothing of the whole. Nothing where it plainly holds no wanted solution. */
function storeOf(whole: Store, subtree: Subtree): Store | undefined {
  const box = boxOf(subtree, whole);
  if (!box) return undefined;
  const { problem, relaxation } = whole;
  if (relaxation.milliseconds < QUICK_ROOT_MILLISECONDS) {
    const reduced = presolve(problem, { ...box, effort: "quick", stopped: whole.stopped });
    if (reduced === "infeasible") return undefined;
    return partStore(whole, reduced, { origin: { store: whole, columns: reduced.map.columns } });
  }
  const same = (values: Float64Array): Float64Array => values;
  const origin = { store: whole, columns: Int32Array.from(problem.cost.keys()) };
  const subject = { problem: createProblem({ ...problem, ...box }, problem.byRow) };
  const store = reducedStore(whole, subject, { up: same, down: same }, { origin });
  store.merge({ relaxation: { milliseconds: 0, basis: whole.plainRoot?.basis } });
  return store;
}

export class Holding {
  /** The work that it has had, and how much of that went by before its present tree. */
  work = 0;
  private setUp = 0;
  /** The tree that the gifts came from, the nodes above those, and its state at the last look for more. */
  private tree: Tree | undefined;
  private given: Part[] = [];
  private aboveGiven = new Set<TreeNode>();
  private looked = { work: 0, weight: 0 };
  private readonly search: { context: Context; relaxation: Subsolver; prover: BranchAndCut } | undefined;

  /** `least` is the bound that it came with. `prover` is for the whole problem, which is searched in the worker's own store. */
  constructor(
    private readonly whole: Context,
    readonly subtree: Subtree,
    readonly least: number,
    readonly attempt: number,
    { prover, lessons }: { readonly prover?: BranchAndCut; readonly lessons?: Lessons },
  ) {
    const began = now();
    const store = prover ? whole.store : storeOf(whole.store, subtree);
    const context = store && (prover ? whole : new Context(store, whole.portfolio));
    const kept = store?.upstream.origin?.columns;
    const taught = lessons && kept && pseudocostsOf(lessons, whole.store.problem.columns, kept);
    this.search = context && {
      context,
      relaxation: rootLp(context),
      prover: prover ?? new BranchAndCut(context, taught),
    };
    this.work = now() - began;
  }

  /** What it has proved by itself. Its box leaves out solutions beyond the cutoff, so that is the most. */
  get bound(): number {
    return Math.min(this.search?.context.store.bound ?? Infinity, this.whole.store.cutoff());
  }

  /** Whether it can do no more: what it kept is searched, or its relaxation has failed. */
  get isOver(): boolean {
    if (!this.search) return true;
    const { ending, relaxedAt, root } = this.search.context.store;
    return ending !== undefined || this.search.prover.finished || (relaxedAt < Infinity && !root);
  }

  run(): void {
    if (!this.search) return;
    const { context, relaxation, prover } = this.search;
    const began = now();
    context.until = this.whole.until;
    (context.store.root ? prover : relaxation).run();
    this.work += now() - began;
    if (prover.tree === this.tree) return;
    // A new tree covers the whole subtree again.
    this.tree = prover.tree;
    this.given = [];
    this.aboveGiven = new Set();
    this.setUp = this.work;
    this.looked = { work: this.work, weight: 0 };
  }

  /** The work that it is expected to need still. None, until it has a tree to tell by. */
  remaining(): number {
    return this.tree?.remaining() ?? 0;
  }

  release(): void {
    const { search } = this;
    if (!search || search.context === this.whole) return;
    search.prover.release();
    for (const release of search.context.releases.splice(0)) release();
  }

  /** How many nodes a cover has to look at. */
  size(): number {
    return this.tree?.remainder().nodes.length ?? 0;
  }

  cover(): Pick<Cover, "closed" | "given" | "kept"> {
    const { tree, bound, isOver } = this;
    const isSettled = isOver && (this.given.length === 0 || this.search?.context.store.ending !== undefined);
    if (isSettled) return { closed: bound, given: [], kept: [] };
    if (!tree || !this.columnsOf(tree)) return { closed: Infinity, given: [], kept: [{ changes: WHOLE, bound }] };
    const count = Math.min(KEPT.most, Math.max(KEPT.least, this.work / KEPT.milliseconds));
    const closed = Math.min(tree.remainder().dropped, this.whole.store.cutoff());
    return { closed, given: this.given, kept: this.partsOf(tree, this.frontier(tree, count)) };
  }

  /** Hands out up to so many parts, if what is left here is worth more than setting up elsewhere. */
  give(most: number): Part[] {
    const { tree, work, looked } = this;
    const growth = work - looked.work;
    const hasGrown = growth > LEAST_GROWTH.milliseconds + LEAST_GROWTH.ofSetUp * this.setUp;
    if (!tree || this.isOver || !hasGrown || !this.columnsOf(tree)) return [];
    const frontier = this.frontier(tree, 1 + BRANCHES_PER_GIFT * most);
    const weightOf = (branches: readonly Branch[]): number => branches.reduce((sum, each) => sum + each.weight, 0);
    const weight = weightOf(frontier);
    // The taker repeats the work above a branch's open nodes, which a tree that is dwindling may not repay.
    const left = weight < looked.weight ? (growth * weight) / (looked.weight - weight) : Infinity;
    const gifts = left > work ? frontier.slice(1, 1 + most) : [];
    this.looked = { work, weight: weight - weightOf(gifts) };
    if (gifts.length === 0) return [];
    tree.giveAway(openNodesOf(gifts));
    for (const { node } of gifts) for (let at = node.parent; at; at = at.parent) this.aboveGiven.add(at);
    const parts = this.partsOf(tree, gifts);
    this.given = [...this.given, ...parts];
    return parts;
  }

  /** What goes with the parts that it has just given. */
  lessons(): Lessons | undefined {
    const { tree } = this;
    return tree && lessonsOf(tree.branching.pseudocosts, this.sharedBounds(tree));
  }

  private sharedBounds(tree: Tree): (bound: number) => number {
    const maps = this.columnsOf(tree) as Int32Array[];
    return (bound) => 2 * maps.reduce((j, columns) => columns[j], bound >> 1) + (bound & 1);
  }

  private frontier(tree: Tree, count: number): Branch[] {
    return frontierOf(tree.remainder().nodes, this.whole.store.cutoff(), count, this.aboveGiven);
  }

  /** The maps that lead from a tree's columns to the shared problem's, in order. */
  private columnsOf(tree: Tree): Int32Array[] | undefined {
    const maps: Int32Array[] = [];
    for (let { store } = tree.node; store !== this.whole.store; ) {
      const { origin } = store.upstream;
      if (!origin) return undefined;
      maps.push(origin.columns);
      store = origin.store;
    }
    return maps;
  }

  private partsOf(tree: Tree, branches: readonly Branch[]): Part[] {
    const shared = this.sharedBounds(tree);
    return branches.map(({ node, bound }) => {
      let changes = WHOLE;
      for (let at = node; at.parent; at = at.parent) changes = change(shared(at.bound), at.value) + changes;
      return { changes, bound: Math.max(bound, this.bound) };
    });
  }
}
