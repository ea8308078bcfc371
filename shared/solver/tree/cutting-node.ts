import { now } from "../core/clock.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import type { Cut } from "../cuts/cut.ts";
import { ageCuts, type Relaxation, renew } from "../cuts/relaxation.ts";
import type { Separators } from "../cuts/separators.ts";
import type { LpStatus } from "../lp/simplex/simplex.ts";
import { IMPLIED } from "../propagation/reasons.ts";
import { NodeLp } from "./node-lp.ts";
import { propagateObjective } from "./objective.ts";
import type { TreeNode } from "./open-nodes.ts";
import { type RootCuts, WIDEST_GAP } from "./root-cuts.ts";

/** Rounds of cuts may take this share of the tree's work: the `usual` one where they just pay. */
const SHARE = { usual: 0.1, least: 0.002, most: 0.3 };
/** They are `paying` while they close this share of a node's gap: a running mean at this `pace`, of gains up to `most`. */
const GAIN = { paying: 0.15, pace: 0.2, most: 0.5 };
/** The cuts in the LP may have as many entries as the root's had, and this share of the problem's more. */
const MORE_ENTRIES = 0.5;
/** A node gets a round where its subtree is expected to take so many times as long. */
const WORTH = 4;
/** The optima of so many of a node's nearest ancestors are kept. */
const SLOTS = 8;
/** A cut leaves the LP once it has been slack at so many nodes in a row. */
const PATIENCE = 50;

/** A node whose LP takes in new cuts now and then, and drops the idle ones. All of them hold for the whole tree. */
export class CuttingNode extends NodeLp {
  relaxation: Relaxation;
  private readonly separators: Separators;
  private cutting = 0;
  /** What the last round took. */
  private round: number;
  private gain = GAIN.paying;
  private readonly entries: number;
  private cutoff = Infinity;
  /** The tree's node whose optimum each slot of the simplex holds. Slot 0 is for trials. */
  private readonly owners: (TreeNode | undefined)[] = [];

  constructor(root: RootCuts, store: Store, interrupted: () => boolean) {
    const relaxation = root.finish();
    const { separators } = root.loop;
    super(relaxation.simplex, store, interrupted);
    this.relaxation = relaxation;
    this.separators = separators;
    this.round = root.roundMilliseconds();
    const own = separators.problem.byRow.index.length;
    this.entries = relaxation.simplex.problem.byRow.index.length - own + MORE_ENTRIES * own;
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
    const share = Math.max(SHARE.least, Math.min(SHARE.most, SHARE.usual * (this.gain / GAIN.paying) ** 2));
    const isDue = expected >= WORTH * this.round && this.cutting + this.round < share * treeMilliseconds;
    const began = now();
    if (!isDue || this.listFractional() === 0) return "optimal";
    const before = this.objective();
    const status = this.renewWith(separators.separate(relaxation, PATIENCE, this.entries));
    const room = Math.min(this.store.cutoff() - before, WIDEST_GAP * (1 + Math.abs(before)));
    const gain = status === "infeasible" || status === "cutoff" ? 1 : (this.objective() - before) / room;
    if (gain >= 0) this.gain += GAIN.pace * (Math.min(GAIN.most, gain) - this.gain);
    this.round = now() - began;
    this.cutting += this.round;
    return status;
  }

  private renewWith(added: readonly Cut[]): LpStatus {
    if (added.length === 0 && this.relaxation.cuts.every(({ idle }) => idle <= PATIENCE)) return "optimal";
    this.relaxation = renew(this.separators.problem, this.relaxation, added, PATIENCE);
    this.owners.length = 0;
    this.replace(this.relaxation.simplex);
    const status = this.solveAsBounded(Infinity, -1);
    if (status === "optimal") ageCuts(this.relaxation);
    return status;
  }
}
