import type { Restriction } from "../core/branching-rule.ts";
import { Heap } from "../core/heap.ts";
import { charge, Work } from "../core/tally.ts";

/** A bound to decide on, below a parent's. */
export interface TreeNode {
  readonly parent: TreeNode | undefined;
  readonly depth: number;
  /** Numbered as in `Domain`; -1 at the root, and on the branch of a rule. */
  readonly bound: number;
  readonly value: number;
  /** In place of those, the branch of a rule. */
  readonly restrictions: readonly Restriction[] | undefined;
  /** How far the parent's optimum lay from `value`, and its objective. */
  readonly distance: number;
  readonly parentObjective: number;
  /** No solution in the node is better. */
  readonly least: number;
  /** Lower goes first. */
  readonly priority: number;
  /** The node's share of the whole tree. */
  readonly share: number;
}

/** The nodes yet to be solved. */
export class OpenNodes extends Heap<TreeNode> {
  constructor() {
    super((node) => node.priority, { passesEquals: true });
  }

  least(): number {
    let least = Infinity;
    for (const node of this.items) if (node.least < least) least = node.least;
    charge(Work.Pass, 2 * this.size);
    return least;
  }
}
