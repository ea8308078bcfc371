import type { Restriction } from "../core/branching-rule.ts";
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
  /** The tree's work when the node was made. */
  readonly born: number;
}

/** The nodes yet to be solved: a binary heap, in which a new node rises past those of the same priority. */
export class OpenNodes {
  /** In no order, but for the first. */
  readonly items: TreeNode[] = [];

  get size(): number {
    return this.items.length;
  }

  push(node: TreeNode): void {
    const { items } = this;
    let place = items.length;
    for (; place > 0 && items[(place - 1) >> 1].priority >= node.priority; place = (place - 1) >> 1) {
      items[place] = items[(place - 1) >> 1];
    }
    items[place] = node;
  }

  pop(): TreeNode {
    const { items } = this;
    const top = items[0];
    const last = items.pop() as TreeNode;
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && items[child + 1].priority < items[child].priority) child++;
      if (items[child].priority >= last.priority) break;
      items[place] = items[child];
      place = child;
    }
    if (items.length > 0) items[place] = last;
    return top;
  }

  least(): number {
    charge(Work.Copy, this.size);
    return this.items.reduce((least, node) => Math.min(least, node.least), Infinity);
  }
}
