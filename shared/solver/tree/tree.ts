import type { Box, BranchingRule, Restriction } from "../core/branching-rule.ts";
import { now } from "../core/clock.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";
import { watcher } from "../core/watch.ts";
import { DECISION, IMPLIED } from "../propagation/reasons.ts";
import { Branching, type Trials } from "./branching.ts";
import type { Node } from "./node.ts";
import { OpenNodes, type TreeNode } from "./open-nodes.ts";
import { Pace } from "./pace.ts";
import { Pseudocosts } from "./pseudocosts.ts";
import type { OrbitalFixing } from "./symmetry/orbital-fixing.ts";

/** Past this many open nodes the search goes depth first, which keeps its memory bounded. */
const MAX_OPEN = 300_000;
/** A nogood seldom prunes anything again past `most` conditions, or past this share of the decisions. */
const NOGOOD = { most: 24, ofLevel: 0.7 };
/** While less than `least` of the dead ends teach one, as a running mean at this `pace`, only some are analysed. */
const LEARNING = { least: 0.05, pace: 0.02, everyNode: 8 };
/**
 * A jump to another part of the tree costs many pivots. So a plunge lasts for so many `nodes`, and then for as long as a
 * `child` lies within this share of the gap, or a `sibling` within the smaller one.
 */
const PLUNGE = { child: 0.7, sibling: 0.4, nodes: 200 };
/** The weight of a node's estimate, against its bound, in the order of the open nodes. */
const ESTIMATE_WEIGHT = 0.3;
/** The fraction from which the upper branch goes first: with no solution, or with the best one above or below. */
const UPWARDS = { unguided: 0.2, towards: 0.1, against: 0.6 };
/** Where the checker has refused a point, a rule that it breaks by more than this may be why. */
const RULE_NOISE = 1e-9;

export interface TreeOptions {
  readonly foundBy: string;
  readonly trials?: Trials;
  /** Only where the store's problem says all there is to say: it has no rules, and no further objective. */
  readonly orbits?: OrbitalFixing;
  /** Otherwise it goes depth first: nodes are cheapest that way, but the bound stays where it is until the end. */
  readonly isBestFirst?: boolean;
  /** An earlier tree's, to go on with. */
  readonly pseudocosts?: Pseudocosts;
  /** Settles a node that is unbounded with every rule decided. Says whether it is proved to hold no solution. */
  readonly followRay?: (box: Box) => boolean;
}

const ROOT: TreeNode = {
  parent: undefined,
  depth: 0,
  bound: -1,
  value: 0,
  restrictions: undefined,
  distance: 0.5,
  parentObjective: -Infinity,
  least: -Infinity,
  priority: -Infinity,
  share: 1,
  born: 0,
};

/** Branch-and-bound on any relaxation: best node first, and from each a plunge for as long as it stays promising. */
export class Tree {
  nodes = 0;
  /** The share of the tree that is done. */
  closed = 0.5;
  /** The least bound of a node that was left to another worker. */
  given = Infinity;

  /** The work that it has had. */
  milliseconds = 0.5;

  readonly branching: Branching;
  private readonly pace = new Pace();
  private readonly open = new OpenNodes();
  /** The nodes that the current plunge has made and not yet solved. */
  private readonly plunge: TreeNode[] = [];
  /** The node behind each of the domain's levels. */
  private readonly path: TreeNode[] = [];
  private nodePivots = 0;
  private plungeLength = 0;
  /** The last node that was solved, and the cutoff then. */
  private latest: TreeNode | undefined;
  private cutoff = Infinity;
  /** The least bound of a node that was dropped without proof. */
  private dropped = Infinity;
  /** How often analysing a dead end gave a nogood worth keeping. */
  private learningRate = 0.99;

  constructor(
    readonly node: Node,
    private readonly options: TreeOptions,
  ) {
    this.closed = 0;
    this.branching = new Branching(node, options.pseudocosts ?? new Pseudocosts(node.problem.columns), options.trials);
    this.open.push(ROOT);
  }

  /** Searches until the node is interrupted, and can then be called again. True once no node is left. */
  advance(maxNodes = Infinity): boolean {
    const { node } = this;
    while (!node.exhausted && this.plunge.length + this.open.size > 0) {
      if (this.nodes >= maxNodes || node.interrupted()) return false;
      const began = now();
      charge(Work.Call, 1);
      const next = this.select();
      if (next.least > node.store.cutoff() || !this.enter(next)) this.close(next);
      else this.solve(next);
      this.milliseconds += now() - began;
    }
    return true;
  }

  /** The work that it is expected to need still. */
  remaining(): number {
    return this.pace.remaining(this.milliseconds, this.closed);
  }

  /** No wanted solution is better. */
  bound(): number {
    if (this.node.exhausted) return this.dropped;
    const waiting = Math.min(this.dropped, this.given, this.open.least());
    return this.plunge.reduce((least, next) => Math.min(least, next.least), waiting);
  }

  /** A best wanted solution, if better than `dropped`, lies in one of these nodes or in one that was given away. */
  remainder(): { nodes: TreeNode[]; dropped: number } {
    return { nodes: this.node.exhausted ? [] : [...this.plunge, ...this.open.items], dropped: this.dropped };
  }

  /** Leaves these open nodes to another worker. */
  giveAway(nodes: ReadonlySet<TreeNode>): void {
    for (const next of [...this.open.items.splice(0), ...this.plunge.splice(0)]) {
      if (nodes.has(next)) this.given = Math.min(this.given, next.least);
      else this.open.push(next);
    }
  }

  private close(done: TreeNode): void {
    watcher?.closed(this.node.domain, done, this.dropped);
    this.closed += done.share;
  }

  private select(): TreeNode {
    const { plunge, open } = this;
    const next = plunge.pop();
    const least = Math.min(open.items.at(0)?.least ?? Infinity, plunge.at(0)?.least ?? Infinity);
    if (next) {
      const cutoff = this.node.store.cutoff();
      if (!this.options.isBestFirst || least === Infinity || open.size > MAX_OPEN || next.least > cutoff) return next;
      const isChild = next.parent === this.path[this.node.domain.level - 1];
      const reach = (isChild ? PLUNGE.child : PLUNGE.sibling) * (cutoff - least);
      if (this.plungeLength++ < PLUNGE.nodes || next.least <= least + reach) return next;
      open.push(next);
      for (const waiting of plunge) open.push(waiting);
    }
    plunge.length = this.plungeLength = 0;
    this.node.recall(undefined);
    return open.pop();
  }

  /** Brings the domain to a node. False where propagation rules it out. */
  private enter(target: TreeNode): boolean {
    const { node, path } = this;
    const { domain } = node;
    // A lower cutoff may narrow the root.
    if (node.store.cutoff() < this.cutoff) domain.backtrackTo(0);
    this.cutoff = node.store.cutoff();
    let common = target;
    while (common.parent && !(common.depth <= domain.level && path[common.depth - 1] === common)) {
      path[common.depth - 1] = common;
      common = common.parent;
    }
    if (common.depth > 0 && !domain.hasTooManyNogoods()) domain.backtrackTo(common.depth);
    else if (!node.returnToRoot()) return false;
    while (domain.level < target.depth) {
      const at = path[domain.level];
      const { bound, value, restrictions } = at;
      const holds = restrictions ? this.restrict(restrictions) : domain.decide(bound, value);
      if (holds && (this.options.orbits?.apply(at, this.milliseconds) ?? true)) continue;
      if (bound >= 0) this.branching.pseudocosts.recordDeadEnd(bound);
      if (domain.conflict === DECISION) domain.backtrackTo(domain.level - 1);
      else this.leaveDeadEnd(false);
      return false;
    }
    if (target.depth > 0 && !domain.propagateProofs()) {
      if (target.bound >= 0) this.branching.pseudocosts.recordDeadEnd(target.bound);
      domain.backtrackTo(domain.level - 1);
      return false;
    }
    if (node.store.rules.length > 0)
      node.setBranches(path.slice(0, target.depth).flatMap((at) => at.restrictions ?? []));
    return true;
  }

  /** Opens one level for all the bounds of a rule's branch. */
  private restrict(restrictions: readonly Restriction[]): boolean {
    const { domain } = this.node;
    const holds = ([j, lower, upper]: Restriction): boolean =>
      domain.tighten(2 * j, lower, DECISION) && domain.tighten(2 * j + 1, upper, DECISION);
    return domain.decide(0, -Infinity) && restrictions.every(holds) && domain.propagate();
  }

  private solve(current: TreeNode): void {
    const { node } = this;
    const { pseudocosts } = this.branching;
    const { counts } = node.store.settings;
    const before = counts.pivots;
    if (current.parent && current.parent !== this.latest && current !== this.latest) node.recall(current.parent);
    this.latest = current;
    let status = node.solve(current.bound >> 1);
    this.nodePivots += counts.pivots - before + 1;
    if (status === "limit") {
      this.plunge.push(current);
      return;
    }
    this.nodes++;
    if (current.bound >= 0 && status === "infeasible") pseudocosts.recordDeadEnd(current.bound);
    else if (current.bound >= 0 && (status === "optimal" || status === "cutoff")) {
      pseudocosts.record(current.bound, node.objective() - current.parentObjective, current.distance);
    }
    // A subtree is likely to take as long as its sibling's did.
    if (status === "optimal") status = node.strengthen(this.milliseconds, this.milliseconds - current.born);
    if (status === "limit") {
      this.plunge.push(current);
      return;
    }
    const objective = node.objective();
    let branched = false;
    if (status === "infeasible" || status === "cutoff") this.leaveDeadEnd(true);
    else if (status === "optimal") branched = this.branch(current, Math.max(objective, current.least));
    else if (status === "unbounded") branched = this.branchOnRay(current);
    else this.dropped = Math.min(this.dropped, current.least);
    if (!branched) this.close(current);
  }

  /** Branches on a rule or a variable that the optimum breaks, and otherwise offers it. False where the node is done. */
  private branch(current: TreeNode, objective: number): boolean {
    const { node } = this;
    if (objective > node.store.cutoff()) return false;
    if (this.branchOnRule(current, objective, ROW_TOLERANCE)) return true;
    if (node.listFractional() > 0) return this.branchOnVariable(current, objective);
    node.offer(this.options.foundBy);
    if (objective > node.store.cutoff()) return false;
    // Rounding has cost something, or the checker refused it: what nearly holds has to hold.
    if (node.listFractional(0) > 0) return this.branchOnVariable(current, objective);
    if (this.branchOnRule(current, objective, RULE_NOISE)) return true;
    this.dropped = Math.min(this.dropped, objective);
    return false;
  }

  private branchOnRule(current: TreeNode, objective: number, tolerance: number): boolean {
    const { store, domain } = this.node;
    if (store.rules.length === 0) return false;
    const point = this.node.point();
    charge(Work.Call, store.rules.length);
    let worst: BranchingRule | undefined;
    let largest = tolerance;
    for (const rule of store.rules) {
      const violation = rule.isDecided(domain) ? 0 : rule.violation(domain, point);
      if (violation > largest) [worst, largest] = [rule, violation];
    }
    if (worst) this.split(current, worst.split(domain, point), objective);
    return worst !== undefined;
  }

  private branchOnRay(current: TreeNode): boolean {
    const { store, domain } = this.node;
    const rule = store.rules.find((each) => !each.isDecided(domain));
    if (rule) this.split(current, rule.split(domain), current.least);
    else if (!this.options.followRay?.(domain)) this.dropped = Math.min(this.dropped, current.least);
    return rule !== undefined;
  }

  private split(parent: TreeNode, parts: Restriction[][], least: number): void {
    const share = parent.share / parts.length;
    for (const restrictions of parts.reverse()) {
      this.plunge.push({ ...ROOT, parent, depth: parent.depth + 1, restrictions, least, priority: least, share });
    }
  }

  private branchOnVariable(current: TreeNode, objective: number): boolean {
    const { node, branching } = this;
    const column = branching.choose(objective, this.nodePivots, this.nodes);
    const value = node.values[column];
    const { downBound, upBound, expectedLoss, pseudocosts } = branching;
    if (downBound === Infinity && upBound === Infinity) return false;
    if (!node.fixByReducedCost()) {
      this.leaveDeadEnd(false);
      return false;
    }
    const only = downBound === Infinity || upBound === Infinity;
    if (!only) node.remember(current);
    const child = (bound: number, target: number, least: number): TreeNode => {
      const distance = Math.abs(target - value);
      const estimate = Math.max(least, objective + expectedLoss + distance * pseudocosts.rate(bound));
      return {
        parent: current,
        depth: current.depth + 1,
        bound,
        value: target,
        restrictions: undefined,
        distance,
        parentObjective: objective,
        least,
        priority: (1 - ESTIMATE_WEIGHT) * least + ESTIMATE_WEIGHT * estimate,
        share: only ? current.share : current.share / 2,
        born: this.milliseconds,
      };
    };
    const down = child(2 * column + 1, Math.floor(value), downBound);
    const up = child(2 * column, Math.ceil(value), upBound);
    const left = downBound === Infinity ? up : down;
    if (only && current.depth === 0) {
      // At the root, the one side that is left holds for the whole tree.
      if (!node.domain.tighten(left.bound, left.value, IMPLIED)) return false;
      this.plunge.push({ ...current, least: objective });
    } else if (only) {
      watcher?.bound(node.domain, left.bound, left.value, IMPLIED);
      this.plunge.push(left);
    } else if (this.prefersUp(column, value)) this.plunge.push(down, up);
    else this.plunge.push(up, down);
    return true;
  }

  private prefersUp(column: number, value: number): boolean {
    const guide = this.node.store.best()?.values[column];
    const fraction = value - Math.floor(value);
    return fraction > (guide === undefined ? UPWARDS.unguided : guide > value ? UPWARDS.towards : UPWARDS.against);
  }

  private leaveDeadEnd(byRelaxation: boolean): void {
    const { node } = this;
    const { domain } = node;
    const isWorthIt = this.learningRate > LEARNING.least || this.nodes % LEARNING.everyNode === 0;
    if (byRelaxation) node.keepProof();
    if (domain.level === 0) node.exhausted = true;
    // A nogood can deny only an integer's bound, and a rule decides on others too.
    else if (isWorthIt && node.store.rules.length === 0) {
      const longest = Math.min(NOGOOD.most, 1 + NOGOOD.ofLevel * domain.level);
      const useful = node.analyse(byRelaxation) && node.nogoodLength <= longest;
      if (useful) node.learn();
      this.learningRate += LEARNING.pace * (Number(useful) - this.learningRate);
    }
    domain.backtrackTo(Math.max(0, domain.level - 1));
  }
}
