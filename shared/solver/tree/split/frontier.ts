// A tree's many open nodes as a few branches, each of which can be searched without the others.
import type { TreeNode } from "../open-nodes.ts";

export interface Branch {
  /** All of the branch's open nodes lie at or below this one. */
  readonly node: TreeNode;
  readonly children: Branch[];
  /** The least bound of its open nodes, and a guess at the work that is left in them. */
  bound: number;
  weight: number;
}

/** The work left in a node is taken to grow with this power of its distance from the cutoff. */
const WORK_POWER = 2;

function joined(nodes: readonly TreeNode[], cutoff: number): Branch[] {
  const branches = new Map<TreeNode, Branch>();
  const least = nodes.reduce((lowest, node) => Math.min(lowest, node.least), Infinity);
  const tops: Branch[] = [];
  for (const open of nodes) {
    const room = (cutoff - open.least) / (cutoff - least);
    let below: Branch = { node: open, children: [], bound: open.least, weight: room >= 0 ? room ** WORK_POWER : 1 };
    for (let isNew = true; isNew; ) {
      const { parent } = below.node;
      if (!parent) {
        tops.push(below);
        break;
      }
      const above = branches.get(parent) ?? { node: parent, children: [], bound: Infinity, weight: 0 };
      isNew = above.children.length === 0;
      if (isNew) branches.set(parent, above);
      above.children.push(below);
      below = above;
    }
  }
  for (const branch of within(tops).reverse()) {
    for (const { bound, weight } of branch.children) {
      branch.bound = Math.min(branch.bound, bound);
      branch.weight += weight;
    }
  }
  return tops;
}

/** These branches and all below them, each before its children. */
function within(tops: readonly Branch[]): Branch[] {
  const all = [...tops];
  for (const branch of all) all.push(...branch.children);
  return all;
}

/** The lowest branch with the same open nodes. */
function narrowed(branch: Branch): Branch {
  let lowest = branch;
  while (lowest.children.length === 1) lowest = lowest.children[0];
  return lowest;
}

/** About `count` branches that hold every node up to the cutoff, the heaviest first. None is at a node in `mustSplit`. */
export function frontierOf(
  nodes: readonly TreeNode[],
  cutoff: number,
  count: number,
  mustSplit: ReadonlySet<TreeNode>,
): Branch[] {
  const wanted = nodes.filter((node) => node.least <= cutoff);
  const frontier = joined(wanted, cutoff).map(narrowed);
  for (;;) {
    frontier.sort((a, b) => b.weight - a.weight);
    const next = frontier.findIndex(
      ({ node, children }) => children.length > 0 && (frontier.length < count || mustSplit.has(node)),
    );
    if (next < 0) return frontier;
    frontier.splice(next, 1, ...frontier[next].children.map(narrowed));
  }
}

export function openNodesOf(branches: readonly Branch[]): Set<TreeNode> {
  return new Set(within(branches).flatMap(({ node, children }) => (children.length === 0 ? [node] : [])));
}
