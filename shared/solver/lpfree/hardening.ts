import type { Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import type { Found, Goal } from "./goal.ts";
import { SoftPoint } from "./soft-point.ts";

/** A round has this many sweeps with no pull, and then more in which the pull grows. Later rounds take longer. */
const SOFT_SWEEPS = 50;
const FIRST_HARD_SWEEPS = 200;
const MOST_HARD_SWEEPS = 5000;
const GROWTH = 1.15;
/** The multipliers' rate falls to this share during a round, so that the point can settle. */
const FINAL_RATE = 0.25;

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
  run(until: number, found: Found): void {
    const { point, goal } = this;
    let going = this.sweep();
    while (going && performance.now() < until) going = this.sweep();
    if (point.bestViolations === 0 && point.bestCost <= goal.target) goal.offer(point.best, "hardening", found);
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
    const vary = (value: number, factor: number, least: number, most: number): number =>
      Math.min(most, Math.max(least, value * factor ** (2 * random.next() - 1)));
    this.recipe = {
      costs: vary(recipe.costs, 3, 0.003, 30),
      fade: vary(recipe.fade, 3, 1, 100),
      rate: vary(recipe.rate, 2, 0.03, 1),
      pull: vary(recipe.pull, 1.6, 0.3, 4),
    };
    this.sweeps = 0;
    this.rounds++;
    this.hardSweeps = Math.min(MOST_HARD_SWEEPS, this.hardSweeps * GROWTH);
  }
}
