import { now } from "../core/clock.ts";
import { Dives } from "./local/dives.ts";
import type { Address } from "./local/instance.ts";
import { type Claim, DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { DiveState, Manner, Rule, StyleKind } from "./local/terms.ts";

/** A round has this many sweeps with no pull, and then more in which the pull grows. Later rounds take longer. */
const SOFT_SWEEPS = 50;
const FIRST_HARD_SWEEPS = 200;
const MOST_HARD_SWEEPS = 5000;
const GROWTH = 1.15;
/** The multipliers' rate falls to this share during a round, so that the point can settle. */
const FINAL_RATE = 0.25;

/** It pays where nearly all variables are integers, and shows its worth only at the end of its first round. */
const CLAIMS = {
  first: { delay: 3, unsolved: 3, solved: 12 },
  later: { delay: 3, unsolved: 3, solved: 3 },
  mixed: { delay: 10, unsolved: 2, solved: 0.3 },
};
const POLISH_STYLES = [StyleKind.Chains, StyleKind.Exchanges, StyleKind.Jumps];
/** In a guide, the weight of the rough relaxation against its rounding. */
const RELAXED_WEIGHT = 0.3;
const GUIDED_DIVE = {
  rule: Rule.Rounding,
  manner: Manner.Steady,
  patience: DIVE_PATIENCE,
  foundBy: "guided-propagation",
};

interface Recipe {
  /** The weight of the costs at first, and the factor by which it falls. */
  readonly costs: number;
  readonly fade: number;
  /** The multipliers' rate at first. */
  readonly rate: number;
  /** The pull at the end. */
  readonly pull: number;
}

const FIRST_RECIPE: Recipe = { costs: 0.3, fade: 5, rate: 0.8, pull: 1.5 };
/** The most that a round multiplies or divides each part of the best recipe by, and the range that it keeps to. */
const VARIATION: Record<keyof Recipe, readonly [factor: number, least: number, most: number]> = {
  costs: [3, 0.003, 30],
  fade: [3, 1, 100],
  rate: [2, 0.03, 1],
  pull: [1.6, 0.3, 4],
};

/**
 * Solves the relaxation roughly by the method of multipliers, and then pulls the integers ever harder towards whole
 * values while the multipliers keep the rows in order. Each round varies the recipe of the best round so far.
 */
class Hardening {
  /** The best rounding of this round, or the last, and how many rows that violates. */
  readonly rounded: Float64Array;
  violations = Infinity;
  /** The wished values just before the latest pull began: a rough optimum of the relaxation, with reduced costs. */
  relaxed = new Float64Array(0);
  rounds = 0;

  private readonly point: Address;
  private sweeps = 0;
  private hardSweeps = FIRST_HARD_SWEEPS;
  private recipe = FIRST_RECIPE;
  private champion = { recipe: FIRST_RECIPE, violations: Infinity, cost: Infinity };

  constructor(private readonly kit: Kit) {
    const { instance } = kit;
    this.point = instance.kernels.createSoftPoint();
    this.rounded = instance.pointAt(instance.kernels.roundingOf(this.point));
  }

  /** Goes on until the time is up or the round ends. */
  run(until: number): void {
    const { point, kit } = this;
    const { kernels } = kit.instance;
    let going = this.sweep();
    while (going && now() < until) going = this.sweep();
    this.violations = kernels.bestViolations(point);
    const cost = kernels.bestCost(point);
    if (this.violations === 0 && cost <= kit.goal.target) kit.offer(kernels.roundingOf(point), "hardening");
    if (!going) this.nextRound(cost);
  }

  /** False at the end of the round. */
  private sweep(): boolean {
    const { point } = this;
    const { instance } = this.kit;
    const { kernels } = instance;
    const { costs, fade, rate, pull } = this.recipe;
    const progress = Math.max(0, this.sweeps - SOFT_SWEEPS) / this.hardSweeps;
    if (this.sweeps++ === SOFT_SWEEPS) {
      this.relaxed = instance.pointAt(kernels.wishedOf(point)).slice();
      kernels.forgetBest(point);
    }
    const moves = kernels.sweep(point, costs / fade ** progress, rate * FINAL_RATE ** progress, pull * progress);
    instance.settle();
    return progress === 0 || (progress < 1 && moves === 1);
  }

  private nextRound(cost: number): void {
    const { champion, violations } = this;
    const { random } = this.kit.context;
    if (violations < champion.violations || (violations === champion.violations && cost <= champion.cost)) {
      this.champion = { recipe: this.recipe, violations, cost };
    }
    const { recipe } = this.champion;
    const vary = (part: keyof Recipe): number => {
      const [factor, least, most] = VARIATION[part];
      return Math.min(most, Math.max(least, recipe[part] * factor ** (2 * random.next() - 1)));
    };
    this.recipe = { costs: vary("costs"), fade: vary("fade"), rate: vary("rate"), pull: vary("pull") };
    this.sweeps = 0;
    this.rounds++;
    this.hardSweeps = Math.min(MOST_HARD_SWEEPS, this.hardSweeps * GROWTH);
  }
}

/** A rounding that is not feasible guides a dive, and local search polishes the outcome. */
function* rounds(kit: Kit): Task {
  const { problem, context } = kit;
  const { store } = context;
  const hardening = new Hardening(kit);
  const polishers: Searcher[] = [];
  let diver: Dives | undefined;
  for (let round = 0; ; round++) {
    const took = yield* kit.repeat(() => {
      hardening.run(context.until);
      return hardening.rounds === round;
    });
    const { rounded, relaxed, violations } = hardening;
    store.rough = { wished: relaxed, rounded: rounded.slice() };
    let start = rounded;
    if (violations > 0 && (round % 2 === 0 || store.integers.length < problem.columns)) {
      diver ??= new Dives(kit, false);
      const guide = rounded.map((whole, j) => whole + RELAXED_WEIGHT * (relaxed[j] - whole));
      yield* diver.dive({ ...GUIDED_DIVE, guide });
      if (diver.state === DiveState.Assigned) start = diver.values;
    }
    const style = round % POLISH_STYLES.length;
    polishers[style] ??= new Searcher(kit, POLISH_STYLES[style]);
    yield* polishers[style].polish(start, POLISH_SHARE * took);
  }
}

function claimOf({ isMixed, context }: Kit): Claim {
  if (isMixed) return CLAIMS.mixed;
  return context.store.rough ? CLAIMS.later : CLAIMS.first;
}

export const hardening = withoutLp("hardening", claimOf, rounds);
