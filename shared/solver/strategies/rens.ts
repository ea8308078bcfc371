import { Domain } from "../propagation/domain.ts";
import type { Context, Root } from "./context.ts";
import { searchPart } from "./part.ts";
import type { Strategy } from "./scheduler.ts";

/** Its first search around an optimum pays far more often than the later ones. */
const SHARES = { newRoot: 10, unsolved: 2, solved: 0.5 };

/** Searches the roundings of the relaxation's optimum. It needs no solution to start from. */
export class Rens implements Strategy {
  readonly name = "rens";
  private readonly context: Context;
  private domain: Domain | undefined = undefined;
  /** The share of the whole-valued variables to hold. */
  private held = 1;
  private searched: Root | undefined = undefined;

  constructor(context: Context) {
    this.context = context;
  }

  share(): number {
    const { root, pool } = this.context;
    if (!root) return 0;
    if (root !== this.searched) return SHARES.newRoot;
    return pool.length === 0 ? SHARES.unsolved : SHARES.solved;
  }

  run(): void {
    const { context } = this;
    const root = context.root as Root;
    if (root !== this.searched) this.held = 1;
    this.searched = root;
    this.domain ??= new Domain(context.problem);
    const { domain } = this;
    domain.backtrackTo(0);
    if (!domain.propagate()) {
      context.exhaust();
      return;
    }
    // What is dearest to move is held first.
    const dearness = root.reducedCosts.map((rate) => (Math.abs(rate) + 1e-6) * (0.3 + context.random.next()));
    const whole = context.integers.filter((j) => Math.abs(root.values[j] - Math.round(root.values[j])) < 1e-6);
    if (this.held < 1) whole.sort((a, b) => dearness[b] - dearness[a]);
    for (const j of whole.subarray(0, this.held * whole.length)) {
      const value = Math.round(root.values[j]);
      if (value < domain.lower[j] || value > domain.upper[j] || domain.lower[j] === domain.upper[j]) continue;
      if (!domain.fix(j, value)) domain.backtrackTo(domain.level - 1);
    }
    const lower = root.problem.lower.slice();
    const upper = root.problem.upper.slice();
    for (const j of context.integers) {
      lower[j] = domain.lower[j];
      upper[j] = domain.upper[j];
    }
    const milliseconds = 20 + context.rootMilliseconds / 2 + 0.03 * (performance.now() - context.began);
    const cuts = root !== context.plainRoot;
    const complete = searchPart(context, {
      problem: root.problem,
      lower,
      upper,
      foundBy: this.name,
      milliseconds,
      cuts,
    });
    const free = (1 - this.held) * (complete ? 1.6 : 0.7) + (complete ? 0.03 : 0);
    this.held = Math.max(0.05, 1 - free);
  }
}
