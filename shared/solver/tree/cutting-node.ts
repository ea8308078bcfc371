import { now } from "../core/clock.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { ageCuts, type Relaxation, renew } from "../cuts/relaxation.ts";
import type { Separators } from "../cuts/separators.ts";
import type { LpStatus } from "../lp/simplex/simplex.ts";
import { IMPLIED } from "../propagation/reasons.ts";
import { NodeLp } from "./node-lp.ts";
import { propagateObjective } from "./objective.ts";
import type { TreeNode } from "./open-nodes.ts";

/** Rounds of cuts may take this share of the tree's work. */
const SHARE = 0.1;
/** A node gets a round where its subtree is expected to take so many times as long. */
const WORTH = 10;
/** The optima of so many of a node's nearest ancestors are kept. */
const SLOTS = 8;
/** A cut leaves the LP once it has been slack at so many nodes in a row. */
const PATIENCE = 50;

/** A node whose LP takes in new cuts now and then, and drops the idle ones. All of them hold for the whole tree. */
export class CuttingNode extends NodeLp {
  private cutting = 0;
  /** What the last round took. */
  private round = 1;
  private cutoff = Infinity;
  /** The tree's node whose optimum each slot of the simplex holds. Slot 0 is for trials. */
  private readonly owners: (TreeNode | undefined)[] = [];

  constructor(
    public relaxation: Relaxation,
    readonly separators: Separators,
    store: Store,
    interrupted: () => boolean,
  ) {
    super(relaxation.simplex, store, interrupted);
  }

  override returnToRoot(): boolean {
    const { domain, store } = this;
    if (store.cutoff() < this.cutoff) {
      this.cutoff = store.cutoff();
      domain.backtrackTo(0);
      propagateObjective(store, domain, this.separators.integral, (bound, value) => {
        this.exhausted ||= !domain.tighten(bound, value, IMPLIED);
      });
    }
    return super.returnToRoot();
  }

  override remember(at: TreeNode): void {
    const slot = 1 + (at.depth % SLOTS);
    this.owners[slot] = at;
    this.simplex.save(slot);
  }

  override recall(at: TreeNode | undefined): void {
    if (!at) this.owners.length = 0;
    else if (this.owners[1 + (at.depth % SLOTS)] === at) this.restoreSaved(1 + (at.depth % SLOTS));
  }

  override strengthen(treeMilliseconds: number, expected: number): LpStatus {
    const { relaxation, separators } = this;
    ageCuts(relaxation);
    charge(Work.Copy, relaxation.cuts.length);
    if (expected < WORTH * this.round || this.cutting >= SHARE * treeMilliseconds || this.listFractional() === 0)
      return "optimal";
    const began = now();
    const added = separators.separate(relaxation, PATIENCE);
    let status: LpStatus = "optimal";
    if (added.length > 0) {
      this.relaxation = renew(separators.problem, relaxation, added, PATIENCE);
      this.owners.length = 0;
      this.replace(this.relaxation.simplex);
      status = this.solveAsBounded(Infinity, -1);
      if (status === "optimal") ageCuts(this.relaxation);
    }
    this.round = now() - began;
    this.cutting += this.round;
    return status;
  }
}
