import { charge, Work } from "../core/tally.ts";
import type { Node } from "./node.ts";
import type { NodeLp } from "./node-lp.ts";
import type { Pseudocosts } from "./pseudocosts.ts";

/** Trials end after this many in a row that do not beat the best candidate. */
const LOOKAHEAD = 6;
/** A trial gets `base` pivots and `perNode` times those of a mean node, up to `most`. */
const TRIAL_PIVOTS = { base: 10, perNode: 2, most: 60 };
/** All trials together may take this share of the nodes' pivots. Each is charged `overhead` more than it takes. */
const TRIAL_COST = { share: 0.5, overhead: 2 };
/** Losses are measured in this share of the mean one, and a side counts for at least `least` of that. */
const LOSS = { unit: 0.3, least: 1e-4 };
/** In a score below 1, conflicts add up to `weight`, and half of it at `half` of them. Dead ends add `failure` a side. */
const TIE_BREAK = { weight: 0.02, half: 5, failure: 0.01 };

/** Strong branching, where the relaxation is an LP. */
export interface Trials {
  readonly node: NodeLp;
  /** Trial solves that each side of a variable gets before its pseudocosts are trusted. */
  readonly reliability: number;
  /** Pivots that trials may take before the nodes have earned them any. */
  readonly allowance: number;
}

/** Reliability branching (Achterberg, Koch and Martin): pseudocosts choose, once trial solves have given a variable enough of them. */
export class Branching {
  /** Proved bounds on the objective below and above the chosen variable's value. */
  downBound = 0.5;
  upBound = 0.5;
  /** What making every fractional variable whole is expected to cost. */
  expectedLoss = 0.5;

  private readonly scores: Float64Array;
  private trialPivots = 0;
  private trialObjective = 0.5;

  constructor(
    private readonly node: Node,
    readonly pseudocosts: Pseudocosts,
    private readonly trials?: Trials,
  ) {
    this.scores = new Float64Array(node.integers.length);
  }

  /** Chooses among the node's listed fractional variables, given its bound and the tree's pivots and nodes so far. */
  choose(objective: number, nodePivots: number, nodes: number): number {
    const { node, scores, pseudocosts, trials } = this;
    const { fractional, fractionalCount } = node;
    const budget = (trials?.allowance ?? 0) + TRIAL_COST.share * nodePivots;
    const maxPivots = Math.min(TRIAL_PIVOTS.most, TRIAL_PIVOTS.base + (TRIAL_PIVOTS.perNode * nodePivots) / nodes);
    this.downBound = this.upBound = objective;
    this.rateAll();
    let chosen = -1;
    let best = -1;
    let saved = false;
    for (let stale = 0, taken = 0; taken < fractionalCount && stale < LOOKAHEAD; taken++) {
      let top = 0;
      for (let k = 1; k < fractionalCount; k++) if (scores[k] > scores[top]) top = k;
      const column = fractional[top];
      const tried = Math.min(pseudocosts.count[2 * column], pseudocosts.count[2 * column + 1]);
      if (
        !trials ||
        tried >= trials.reliability ||
        this.trialPivots >= budget ||
        fractionalCount === 1 ||
        node.interrupted()
      ) {
        if (scores[top] <= best) break;
        this.downBound = this.upBound = objective;
        return column;
      }
      scores[top] = -1;
      if (!saved) trials.node.simplex.save();
      saved = true;
      const downBound = this.trial(trials.node, 2 * column + 1, objective, maxPivots);
      const downLoss = this.trialObjective - objective;
      const upBound = this.trial(trials.node, 2 * column, objective, maxPivots);
      const score = this.score(column, downLoss, this.trialObjective - objective);
      const settled = downBound === Infinity || upBound === Infinity;
      stale++;
      if (score <= best && !settled) continue;
      best = score;
      chosen = column;
      stale = 0;
      this.downBound = downBound;
      this.upBound = upBound;
      if (settled) break;
    }
    return chosen;
  }

  private rateAll(): void {
    const { fractional, fractionalCount, values: value } = this.node;
    charge(Work.Pass, 4 * fractionalCount);
    let expected = 0;
    for (let k = 0; k < fractionalCount; k++) {
      const column = fractional[k];
      const fraction = value[column] - Math.floor(value[column]);
      const down = fraction * this.pseudocosts.rate(2 * column + 1);
      const up = (1 - fraction) * this.pseudocosts.rate(2 * column);
      expected += Math.min(down, up);
      this.scores[k] = this.score(column, down, up);
    }
    this.expectedLoss = expected;
  }

  /** The product of the two losses, brought into [0, 1). Dead ends decide where the objective says little. */
  private score(column: number, down: number, up: number): number {
    const { pseudocosts } = this;
    const unit = LOSS.unit * pseudocosts.mean() + this.node.store.leastGain;
    const product = Math.max(down / unit, LOSS.least) * Math.max(up / unit, LOSS.least);
    const conflicts = this.node.domain.recentActivity(column);
    const failure = pseudocosts.failure(2 * column) + pseudocosts.failure(2 * column + 1);
    return (
      product / (1 + product) +
      (TIE_BREAK.weight * conflicts) / (TIE_BREAK.half + conflicts) +
      TIE_BREAK.failure * failure
    );
  }

  /** Solves one side for a few pivots and returns what that proves: Infinity for a dead end. */
  private trial(node: NodeLp, bound: number, objective: number, maxPivots: number): number {
    const { simplex, domain } = node;
    const column = bound >> 1;
    const value = simplex.tableau.value[column];
    const target = bound & 1 ? Math.floor(value) : Math.ceil(value);
    const before = simplex.tableau.pivots;
    if (bound & 1) simplex.setBounds(column, domain.lower[column], target);
    else simplex.setBounds(column, target, domain.upper[column]);
    const status = node.solveAsBounded(maxPivots, column);
    this.trialPivots += simplex.tableau.pivots - before + TRIAL_COST.overhead;
    this.trialObjective = Math.max(objective, simplex.objective());
    let proved = objective;
    if (status === "infeasible" || status === "cutoff") {
      proved = Infinity;
      this.pseudocosts.recordDeadEnd(bound);
    } else if ((status === "optimal" || status === "limit") && simplex.hasBound()) proved = this.trialObjective;
    if (status !== "infeasible")
      this.pseudocosts.record(bound, this.trialObjective - objective, Math.abs(target - value));
    simplex.restore();
    return proved;
  }
}
