import { DECISION, IMPLIED } from "../propagation/reasons.ts";
import { Branching } from "./branching.ts";
import type { NodeLp } from "./node-lp.ts";
import { OpenNodes, type TreeNode } from "./open-nodes.ts";

/** Past this many open nodes the search goes depth first, which keeps its memory bounded. */
const MAX_OPEN = 300_000;
/** A longer nogood seldom prunes anything again. */
const MAX_NOGOOD = 24;

export interface TreeOptions {
  readonly foundBy: string;
  /** Trial solves that each side of a variable gets before its pseudocosts are trusted. */
  readonly reliability: number;
  /** Pivots that trials may take, beyond half of those of the nodes. */
  readonly trialAllowance: number;
}

/** Branch-and-bound on the kernel: best node first, and from each a plunge for as long as it stays promising. */
export class Tree {
  readonly node: NodeLp;
  nodes = 0;
  /** The share of the tree that is done. */
  closed = 0.5;

  private readonly options: TreeOptions;
  private readonly branching: Branching;
  private readonly open = new OpenNodes();
  /** The nodes that the current plunge has made and not yet solved. */
  private readonly plunge: TreeNode[] = [];
  /** The node behind each of the domain's levels. */
  private readonly path: TreeNode[] = [];
  private nodePivots = 0;
  private plungeLength = 0;
  /** The least bound of a node that was dropped without proof. */
  private dropped = Infinity;
  /** How often analysing a dead end gave a nogood worth keeping, as a running mean. */
  private learningRate = 0.99;

  constructor(node: NodeLp, options: TreeOptions) {
    this.node = node;
    this.options = options;
    this.closed = 0;
    this.branching = new Branching(node, options.reliability);
    const least = -Infinity;
    const root = { parent: undefined, depth: 0, bound: -1, value: 0, distance: 0.5, parentObjective: least };
    this.open.push({ ...root, least, priority: least, share: 1 });
  }

  /** Searches until the simplex is interrupted, and can then be called again. True once no node is left. */
  advance(maxNodes = Infinity): boolean {
    const { node } = this;
    while (!node.exhausted) {
      if (this.plunge.length + this.open.size === 0) return true;
      if (this.nodes >= maxNodes || node.simplex.interrupted()) return false;
      const next = this.select();
      if (next.least > node.aim.cutoff() || !this.enter(next)) this.closed += next.share;
      else this.solve(next);
    }
    return true;
  }

  /** No wanted solution is better. */
  bound(): number {
    if (this.node.exhausted) return this.dropped;
    return this.plunge.reduce(
      (least, { least: next }) => Math.min(least, next),
      Math.min(this.dropped, this.open.least()),
    );
  }

  private select(): TreeNode {
    const { plunge, open } = this;
    const next = plunge.pop();
    const best = open.peek();
    const cutoff = this.node.aim.cutoff();
    if (next) {
      if (
        !best ||
        open.size > MAX_OPEN ||
        next.least > cutoff ||
        next.parent === this.path[this.node.domain.level - 1]
      ) {
        if (!best || open.size > MAX_OPEN || next.least > cutoff || this.isPromising(next, best, cutoff, 0.7))
          return next;
      } else if (this.plungeLength++ < 50 && this.isPromising(next, best, cutoff, 0.4)) return next;
      open.push(next);
      for (const waiting of plunge) open.push(waiting);
    }
    plunge.length = this.plungeLength = 0;
    return open.pop() as TreeNode;
  }

  private isPromising(next: TreeNode, best: TreeNode, cutoff: number, share: number): boolean {
    return next.least <= best.least + share * (cutoff - best.least);
  }

  /** Brings the domain to a node. False where propagation rules it out. */
  private enter(target: TreeNode): boolean {
    const { node, path } = this;
    const { domain } = node;
    let common = target;
    while (common.parent && !(common.depth <= domain.level && path[common.depth - 1] === common)) {
      path[common.depth - 1] = common;
      common = common.parent;
    }
    if (common.depth > 0 && !domain.nogoods.isFull()) domain.backtrackTo(common.depth);
    else if (!node.returnToRoot()) return false;
    while (domain.level < target.depth) {
      const { bound, value } = path[domain.level];
      if (domain.decide(bound, value)) continue;
      this.branching.pseudocosts.recordDeadEnd(bound);
      if (domain.conflict === DECISION) domain.backtrackTo(domain.level - 1);
      else this.leaveDeadEnd(false);
      return false;
    }
    return true;
  }

  private solve(current: TreeNode): void {
    const { node, branching } = this;
    const { simplex } = node;
    const before = simplex.tableau.pivots;
    const status = node.solve(Infinity, current.bound >> 1);
    this.nodePivots += simplex.tableau.pivots - before + 1;
    if (status === "limit") {
      this.plunge.push(current);
      return;
    }
    this.nodes++;
    const objective = simplex.objective();
    if (current.bound >= 0 && status === "infeasible") branching.pseudocosts.recordDeadEnd(current.bound);
    else if (current.bound >= 0 && (status === "optimal" || status === "cutoff")) {
      branching.pseudocosts.record(current.bound, objective - current.parentObjective, current.distance);
    }
    if (status === "infeasible" || status === "cutoff") this.leaveDeadEnd(true);
    else if (status !== "optimal") this.dropped = Math.min(this.dropped, current.least);
    else if (this.needsBranching(objective) && this.branch(current, objective)) return;
    this.closed += current.share;
  }

  private needsBranching(objective: number): boolean {
    const { node } = this;
    if (objective > node.aim.cutoff()) return false;
    if (node.listFractional() > 0) return true;
    node.offer(this.options.foundBy);
    if (objective > node.aim.cutoff()) return false;
    // Rounding has cost something, or the checker refused it: what is nearly whole has to become whole.
    if (node.listFractional(0) > 0) return true;
    this.dropped = Math.min(this.dropped, objective);
    return false;
  }

  private branch(current: TreeNode, objective: number): boolean {
    const { node, branching } = this;
    const { domain, simplex } = node;
    const budget = this.options.trialAllowance + this.nodePivots / 2;
    const column = branching.choose(budget, Math.min(60, 10 + (2 * this.nodePivots) / this.nodes));
    const value = simplex.tableau.value[column];
    const { downBound, upBound, expectedLoss, pseudocosts } = branching;
    if (downBound === Infinity && upBound === Infinity) return false;
    if (!node.fixByReducedCost()) {
      this.leaveDeadEnd(false);
      return false;
    }
    const only = downBound === Infinity || upBound === Infinity;
    const child = (bound: number, target: number, least: number): TreeNode => {
      const distance = Math.abs(target - value);
      const estimate = objective + expectedLoss + distance * pseudocosts.rate(bound);
      const share = only ? current.share : current.share / 2;
      const priority = 0.7 * least + 0.3 * Math.max(least, estimate);
      return {
        parent: current,
        depth: current.depth + 1,
        bound,
        value: target,
        distance,
        parentObjective: objective,
        least,
        priority,
        share,
      };
    };
    const down = child(2 * column + 1, Math.floor(value), downBound);
    const up = child(2 * column, Math.ceil(value), upBound);
    if (only && current.depth === 0) {
      // At the root, the one side that is left holds for the whole tree.
      const { bound, value: target } = downBound === Infinity ? up : down;
      if (!domain.tighten(bound, target, IMPLIED)) return false;
      this.plunge.push({ ...current, least: objective });
    } else if (only) this.plunge.push(downBound === Infinity ? up : down);
    else if (this.prefersUp(column, value)) this.plunge.push(down, up);
    else this.plunge.push(up, down);
    return true;
  }

  private prefersUp(column: number, value: number): boolean {
    const guide = this.node.aim.best()?.values[column];
    const fraction = value - Math.floor(value);
    return fraction > (guide === undefined ? 0.2 : guide > value ? 0.1 : 0.6);
  }

  private leaveDeadEnd(byLp: boolean): void {
    const { node } = this;
    const { domain, analysis } = node;
    if (domain.level === 0) node.exhausted = true;
    else if (this.learningRate > 0.05 || this.nodes % 8 === 0) {
      const length = node.analyse(byLp);
      const useful = length > 0 && length <= Math.min(MAX_NOGOOD, 1 + 0.7 * domain.level);
      if (useful) domain.nogoods.add(analysis.learned);
      this.learningRate += 0.02 * (+useful - this.learningRate);
    }
    domain.backtrackTo(Math.max(0, domain.level - 1));
  }
}
