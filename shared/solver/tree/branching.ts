import type { NodeLp } from "./node-lp.ts";
import { Pseudocosts } from "./pseudocosts.ts";

/** Trials end after this many in a row that do not beat the best candidate. */
const LOOKAHEAD = 6;

/** Reliability branching: pseudocosts choose, once trial solves have given a variable enough of them. */
export class Branching {
  readonly pseudocosts: Pseudocosts;
  /** Proved bounds on the objective below and above the chosen variable's value. */
  downBound = 0.5;
  upBound = 0.5;
  /** What making every fractional variable whole is expected to cost. */
  expectedLoss = 0.5;
  trialPivots = 0;

  private readonly node: NodeLp;
  private readonly reliability: number;
  private readonly scores: Float64Array;
  private trialObjective = 0.5;

  constructor(node: NodeLp, reliability: number) {
    this.node = node;
    this.reliability = reliability;
    this.pseudocosts = new Pseudocosts(node.problem.columns);
    this.scores = new Float64Array(node.integers.length);
  }

  /** Chooses among the node's listed fractional variables, with trials while `trialPivots` is below `budget`. */
  choose(budget: number, pivotsPerTrial: number): number {
    const { node, scores, pseudocosts } = this;
    const { fractional, fractionalCount, simplex } = node;
    const objective = simplex.objective();
    this.downBound = this.upBound = objective;
    this.rateAll();
    let chosen = -1;
    let best = -1;
    let saved = false;
    for (let stale = 0, taken = 0; taken < fractionalCount && stale < LOOKAHEAD; taken++) {
      let top = 0;
      for (let k = 1; k < fractionalCount; k++) if (scores[k] > scores[top]) top = k;
      const column = fractional[top];
      const known = Math.min(pseudocosts.count[2 * column], pseudocosts.count[2 * column + 1]) >= this.reliability;
      if (known || this.trialPivots >= budget || fractionalCount === 1 || simplex.interrupted()) {
        if (scores[top] <= best) break;
        this.downBound = this.upBound = objective;
        return column;
      }
      scores[top] = -1;
      if (!saved) simplex.save();
      saved = true;
      const downBound = this.trial(2 * column + 1, objective, pivotsPerTrial);
      const downLoss = this.trialObjective - objective;
      const upBound = this.trial(2 * column, objective, pivotsPerTrial);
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
    const { fractional, fractionalCount, simplex } = this.node;
    const { value } = simplex.tableau;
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
    const unit = 0.3 * pseudocosts.mean() + 1e-6;
    const product = Math.max(down / unit, 1e-4) * Math.max(up / unit, 1e-4);
    const conflicts = this.node.analysis.recentActivity(column);
    const failure = pseudocosts.failure(2 * column) + pseudocosts.failure(2 * column + 1);
    return product / (1 + product) + (0.02 * conflicts) / (5 + conflicts) + 0.01 * failure;
  }

  /** Solves one side for a few pivots and returns what that proves: Infinity for a dead end. */
  private trial(bound: number, objective: number, maxPivots: number): number {
    const { simplex, domain } = this.node;
    const column = bound >> 1;
    const value = simplex.tableau.value[column];
    const target = bound & 1 ? Math.floor(value) : Math.ceil(value);
    const before = simplex.tableau.pivots;
    if (bound & 1) simplex.setBounds(column, domain.lower[column], target);
    else simplex.setBounds(column, target, domain.upper[column]);
    const status = this.node.solveAsBounded(maxPivots, column);
    this.trialPivots += simplex.tableau.pivots - before + 2;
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
