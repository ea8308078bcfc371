import type { Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import { Context } from "./context.ts";
import { type Found, type Goal, snapped } from "./goal.ts";
import { Chains } from "./local/chains.ts";
import { Exchanges } from "./local/exchanges.ts";
import { Jumps } from "./local/jumps.ts";
import { cores, dives, roundings, type Task, wander } from "./tasks.ts";

/** Hardening and cores pay where at most this share of the variables is continuous. */
const MOSTLY_INTEGER = 0.1;
/** A cap on the objective propagates well where at most this share of the variables has a cost. */
const FEW_COSTS = 0.05;
/** A turn lasts a beat, plus this share of the time spent so far, up to a limit in milliseconds. */
const TURN_SHARE = 0.05;
const LONGEST_EXTRA = 10;
/** A gain multiplies a task's share of the time by the first. The factor fades with each turn, down to the last. */
const MERIT_OF_GAIN = 3;
const MERIT_FADE = 0.9;
const LEAST_MERIT = 0.5;
/** It fades less for the task that made the latest gain. */
const LEADER_MERIT = 1.5;
/** A turn counts for at least this many milliseconds, so that a coarse clock cannot give one task every turn. */
const SHORTEST_TURN = 0.001;

/** A task's share of the time before and after the first solution, and the beats that it waits before it sets up. */
interface Claim {
  readonly delay: number;
  readonly unsolved: number;
  readonly solved: number;
}

const CLAIMS = {
  chains: { delay: 0, unsolved: 3, solved: 1.5 },
  jumps: { delay: 1, unsolved: 1.5, solved: 1 },
  dives: { delay: 1, unsolved: 2, solved: 0.5 },
  divesWithFewCosts: { delay: 1, unsolved: 2, solved: 2 },
  exchanges: { delay: 4, unsolved: 1, solved: 1 },
  // Hardening shows its worth only at the end of its first round.
  firstRounding: { delay: 3, unsolved: 3, solved: 12 },
  roundings: { delay: 3, unsolved: 3, solved: 3 },
  mixedRoundings: { delay: 10, unsolved: 0.3, solved: 0.3 },
  cores: { delay: 4, unsolved: 2, solved: 3 },
} satisfies Record<string, Claim>;

interface Arm {
  readonly task: Task;
  readonly claim: () => Claim;
  merit: number;
  /** Its time so far, over its share. The arm that has used least goes next. */
  used: number;
}

/** All the searches that need no LP, taking turns. Those that find better solutions get more of the time. */
export class LpFreeSearch {
  readonly goal: Goal;
  private readonly context: Context;
  private readonly arms: Arm[] = [];
  /** The arm that made the latest gain. */
  private leader: Arm | undefined;
  private spent = 0;

  constructor(problem: Problem, random: Random, isCore = false) {
    const context = new Context(problem, random);
    const { goal } = context;
    this.context = context;
    this.goal = goal;
    const integral = context.continuous <= MOSTLY_INTEGER * problem.columns;
    const fewCosts = problem.cost.reduce((count, cost) => count + Number(cost !== 0), 0) <= FEW_COSTS * problem.columns;
    const add = (task: Task, claim: () => Claim): void => {
      this.arms.push({ task, claim, merit: 1, used: claim().delay * context.beat });
    };
    add(wander(context, Chains), () => CLAIMS.chains);
    add(wander(context, Jumps), () => CLAIMS.jumps);
    add(dives(context), () => (fewCosts ? CLAIMS.divesWithFewCosts : CLAIMS.dives));
    add(wander(context, Exchanges), () => CLAIMS.exchanges);
    add(roundings(context), () => {
      if (!integral) return CLAIMS.mixedRoundings;
      return context.hardening ? CLAIMS.roundings : CLAIMS.firstRounding;
    });
    if (!integral || isCore) return;
    const searchCore = (core: Problem): LpFreeSearch => new LpFreeSearch(core, random, true);
    add(cores(context, searchCore), () => CLAIMS.cores);
  }

  /** Whether it is proved that no point is feasible and better than every one reported or required. */
  get exhausted(): boolean {
    return this.context.exhausted;
  }

  /** From now on, reports only points with a lower objective than this. */
  requireBelow(objective: number): void {
    this.goal.requireBelow(objective);
  }

  /** Takes a point found elsewhere as the one to improve. It need not be feasible. */
  moveTo(values: Float64Array): void {
    const point = snapped(this.context.problem, values);
    // Moving costs the local searches their weights, which one of their own points should not.
    if (!this.goal.incumbent?.every((value, j) => value === point[j])) this.goal.incumbent = point;
  }

  /** New values for the integers that propagation has nothing against. An LP may find the continuous ones. */
  takeAssignment(): Float64Array | undefined {
    const { assignment } = this.context;
    this.context.assignment = undefined;
    return assignment;
  }

  /** Goes on from where it left off until `performance.now()` reaches `until`, or the search is exhausted. */
  run(until: number, found: Found): void {
    const { context, goal } = this;
    context.found = found;
    let now = performance.now();
    while (!context.exhausted) {
      const arm = this.arms.reduce((best, other) => (other.used < best.used ? other : best));
      const { target } = goal;
      const turn = context.beat + Math.min(LONGEST_EXTRA, TURN_SHARE * this.spent);
      context.until = Math.min(until, now + turn);
      const idle = arm.task.next().value === "idle";
      const took = performance.now() - now;
      now += took;
      this.spent += took;
      if (goal.target < target) {
        arm.merit = MERIT_OF_GAIN;
        this.leader = arm;
      } else if (!idle) {
        const least = arm === this.leader ? LEADER_MERIT : LEAST_MERIT;
        arm.merit = Math.max(least, arm.merit * MERIT_FADE ** (took / turn));
      }
      const share = goal.target === Infinity ? arm.claim().unsolved : arm.claim().solved;
      arm.used += Math.max(took, idle ? turn : SHORTEST_TURN) / (share * arm.merit);
      if (now >= until) return;
    }
  }
}
