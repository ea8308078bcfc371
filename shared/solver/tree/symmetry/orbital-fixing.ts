// Orbital fixing (Margot; Ostrowski, Linderoth, Rossi and Smriglio). Of solutions that are images of each other, the tree
// needs only the one that takes an upward branch soonest. So an upper bound that a branch has set holds for its column's
// whole orbit, under the symmetries that keep the lower bounds that branches have set.
import { now } from "../../core/clock.ts";
import { charge, Work } from "../../core/tally.ts";
import { IMPLIED } from "../../propagation/reasons.ts";
import type { Node } from "../node.ts";
import type { TreeNode } from "../open-nodes.ts";
import { Group } from "./group.ts";
import { MAX_VERTICES } from "./partition.ts";

/** It may take `milliseconds`, and of the tree's work the share `idle`, or up to `paying` as more of its tries fix something. */
const WORK = { milliseconds: 30, idle: 0.02, paying: 0.5 };
/** A column's candidates are given up after so many that are not in its orbit. */
const MOST_MISSES = 3;
/** The symmetries of a problem are looked for once its tree has had a millisecond for so many non-zeros. */
const NONZEROS_PER_MILLISECOND = 500;

export class OrbitalFixing {
  private group: Group | undefined;
  /** The upper bounds that a node has gained, as pairs of a column and a value. */
  private readonly gains = new WeakMap<TreeNode, number[]>();
  /** The nodes below which no symmetry is expected. */
  private readonly rigid = new WeakSet<TreeNode>();
  private isRigid: boolean;
  private milliseconds = 0;
  private tries = 0;
  private successes = 0;

  constructor(private readonly node: Node) {
    const { columns, rows } = node.store.problem;
    this.isRigid = columns + rows >= MAX_VERTICES;
  }

  /** Call it where the domain has just decided on a node's bound. False at a conflict. */
  apply(at: TreeNode, treeMilliseconds: number): boolean {
    if (this.isRigid) return true;
    const { domain } = this.node;
    if (at.parent && this.rigid.has(at.parent)) this.rigid.add(at);
    if (this.rigid.has(at) && !this.gains.has(at)) return true;
    const gains = this.gains.get(at) ?? (at.bound & 1 ? this.find(at, treeMilliseconds) : []);
    if (gains.length === 0) return true;
    // From here on the domain leaves out solutions whose images it keeps, and another tree might choose otherwise.
    this.node.sound = false;
    for (let k = 0; k < gains.length; k += 2)
      if (!domain.tighten(2 * gains[k] + 1, gains[k + 1], IMPLIED)) return false;
    return domain.propagate();
  }

  private find(at: TreeNode, treeMilliseconds: number): number[] {
    const { store } = this.node;
    const gains: number[] = [];
    const share = WORK.idle + (WORK.paying * this.successes) / (1 + this.tries);
    const began = now();
    const until = began + WORK.milliseconds + share * treeMilliseconds - this.milliseconds;
    const isDue = store.problem.byRow.index.length < NONZEROS_PER_MILLISECOND * (treeMilliseconds + WORK.milliseconds);
    if (until <= began || !isDue) return gains;
    if (!this.group) {
      this.group = new Group(store.problem);
      this.isRigid = store.integers.every((j) => this.group?.isAlone(j));
      return this.isRigid ? gains : this.find(at, treeMilliseconds);
    }
    const { group } = this;
    const raised = new Map<number, number>();
    const lowered: TreeNode[] = [];
    for (let step = at; step.parent; step = step.parent) {
      if (step.bound & 1) lowered.push(step);
      else if (!raised.has(step.bound >> 1)) raised.set(step.bound >> 1, step.value);
    }
    charge(Work.Call, 1 + (at.depth >> 4));
    group.stabilise(raised);
    if (this.hasNoCandidates(group)) this.rigid.add(at);
    else for (const step of lowered) this.spread(group, step, until, gains);
    this.gains.set(at, gains);
    this.tries++;
    this.successes += Number(gains.length > 0);
    this.milliseconds += now() - began;
    return gains;
  }

  private hasNoCandidates(group: Group): boolean {
    const { integers, domain } = this.node;
    charge(Work.Copy, integers.length);
    return integers.every((j) => group.isAlone(j) || domain.lower[j] === domain.upper[j]);
  }

  private spread(group: Group, { bound, value }: TreeNode, until: number, gains: number[]): void {
    const { upper } = this.node.domain;
    if (group.isAlone(bound >> 1)) return;
    const candidates = group.candidatesFor(bound >> 1);
    let misses = 0;
    charge(Work.Pass, candidates.length);
    for (const other of candidates.filter((j) => upper[j] > value)) {
      if (misses === MOST_MISSES || now() > until) return;
      if (group.relates(bound >> 1, other)) gains.push(other, value);
      else misses++;
    }
  }
}
