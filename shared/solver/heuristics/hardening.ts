import { now } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import { Chains } from "./local/chains.ts";
import { Diver } from "./local/diver.ts";
import { Exchanges } from "./local/exchanges.ts";
import type { Goal } from "./local/goal.ts";
import { Jumps } from "./local/jumps.ts";
import { type Claim, DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import type { LocalSearch } from "./local/search.ts";
import { SoftPoint } from "./local/soft-point.ts";
import type { StyleKind } from "./local/style.ts";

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
  mixed: { delay: 10, unsolved: 0.3, solved: 0.3 },
};
const POLISH_STYLES = [Chains, Exchanges, Jumps];
/** In a guide, the weight of the rough relaxation against its rounding. */
const RELAXED_WEIGHT = 0.3;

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
export class Hardening {
  readonly point: SoftPoint;
  /** The wished values just before the latest pull began: a rough optimum of the relaxation, with reduced costs. */
  readonly relaxed: Float64Array;
  rounds = 0;

  private sweeps = 0;
  private hardSweeps = FIRST_HARD_SWEEPS;
  private recipe = FIRST_RECIPE;
  private champion = { recipe: FIRST_RECIPE, violations: Infinity, cost: Infinity };

  constructor(
    problem: Problem,
    private readonly random: Random,
    private readonly goal: Goal,
  ) {
    this.point = new SoftPoint(problem);
    this.relaxed = new Float64Array(problem.columns);
  }

  /** Goes on until the time is up or the round ends. */
  run(until: number): void {
    const { point, goal } = this;
    let going = this.sweep();
    while (going && now() < until) going = this.sweep();
    if (point.bestViolations === 0 && point.bestCost <= goal.target) goal.offer(point.best, "hardening");
    if (!going) this.nextRound();
  }

  /** False at the end of the round. */
  private sweep(): boolean {
    const { point } = this;
    const { costs, fade, rate, pull } = this.recipe;
    const progress = Math.max(0, this.sweeps - SOFT_SWEEPS) / this.hardSweeps;
    if (this.sweeps++ === SOFT_SWEEPS) {
      this.relaxed.set(point.wished);
      point.forgetBest();
    }
    point.weighCosts(costs / fade ** progress);
    point.updateMultipliers(rate * FINAL_RATE ** progress);
    point.sweep(pull * progress);
    return progress === 0 || (progress < 1 && (point.violations > 0 || point.moved > 0));
  }

  private nextRound(): void {
    const { bestViolations: violations, bestCost: cost } = this.point;
    const { champion, random } = this;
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
  const { goal, problem, context } = kit;
  const { store } = context;
  const hardening = new Hardening(problem, context.random, goal);
  const polishers = new Map<StyleKind, LocalSearch>();
  let diver: Diver | undefined;
  for (let round = 0; ; round++) {
    const took = yield* kit.repeat(() => {
      hardening.run(context.until);
      return hardening.rounds === round;
    });
    const { best, bestViolations } = hardening.point;
    store.rough = { wished: hardening.relaxed, rounded: best };
    let start = best;
    if (bestViolations > 0 && (round % 2 === 0 || store.integers.length < problem.columns)) {
      diver ??= new Diver(problem, false);
      const guide = best.map((whole, j) => whole + RELAXED_WEIGHT * (hardening.relaxed[j] - whole));
      yield* kit.dive(diver, kit.planner.byGuide(guide), DIVE_PATIENCE, "guided-propagation");
      if (diver.state === "assigned") start = diver.values;
    }
    yield* kit.polish(polishers, POLISH_STYLES[round % POLISH_STYLES.length], start, POLISH_SHARE * took);
  }
}

function claimOf({ isMixed, context }: Kit): Claim {
  if (isMixed) return CLAIMS.mixed;
  return context.store.rough ? CLAIMS.later : CLAIMS.first;
}

export const hardening = withoutLp("hardening", claimOf, rounds);
