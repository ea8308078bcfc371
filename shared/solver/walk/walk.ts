import type { Step } from "../core/findings.ts";
import type { Random } from "../core/random.ts";
import type { LpStatus } from "../lp/simplex/simplex.ts";
import type { NodeLp } from "../tree/node-lp.ts";
import { createRules, type Rule, type RuleName } from "./rules.ts";

export interface Plan {
  readonly rule: RuleName;
  /** The walk gives up at this many dead ends. */
  readonly deadEnds: number;
  /** It also gives up after this many steps in a row that reach no new low in the number of fractional variables. */
  readonly idleSteps?: number;
  /** By what share a rating may be changed at random, so that walks with one rule differ. */
  readonly noise: number;
  /** The share of the fractional variables that one step makes whole. At 0 it is the paper's single one. */
  readonly stride: number;
}

/** The `noise` of the first round of the rules only breaks ties. Later rounds have to differ from it. */
export const NOISE = { first: 0.001, later: 0.3 };

/** A walk's point is copied each time that its fractional variables have fallen to this share. */
const LEAD_PROGRESS = 0.7;

export type WalkOutcome = "solution" | "gave-up" | "paused";

/** Leads from the relaxation's optimum to an integer solution, one integer step after another. */
export class Walk {
  readonly node: NodeLp;
  /** Sees every solve of a walk. */
  observe: ((status: LpStatus) => void) | undefined = undefined;
  /** About the nearest that this walk has come to a solution. */
  lead: { readonly values: Float64Array; readonly fractional: number } | undefined = undefined;

  private readonly random: Random;
  private readonly relaxation: number;
  private readonly rules: Record<RuleName, () => Rule>;
  private readonly ratings: Float64Array;
  /** The steps that still stand, each with the level of its last decision. */
  private readonly steps: (Step & { level: number })[] = [];
  private plan: Plan = { rule: "up", deadEnds: 0, noise: 0, stride: 0 };
  private rule: Rule;
  private deadEnds = 0;
  private fewestFractional = Infinity;
  private idleSteps = 0;

  /** The node's simplex must have been solved at the root. */
  constructor(node: NodeLp, random: Random) {
    this.node = node;
    this.random = random;
    this.relaxation = node.simplex.objective();
    this.rules = createRules(node, node.simplex.readValues(new Float64Array(node.problem.columns)), random);
    this.rule = this.rules.up();
    this.ratings = new Float64Array(node.problem.columns);
    node.simplex.keepsPerturbation = true;
    node.simplex.save();
  }

  /** Returns to the optimal basis, for a new walk. */
  restart(plan: Plan): void {
    this.plan = plan;
    this.rule = this.rules[plan.rule]();
    this.steps.length = this.deadEnds = this.idleSteps = 0;
    this.fewestFractional = Infinity;
    this.lead = undefined;
    this.node.returnToRoot();
    this.node.restoreSaved();
  }

  /** Walks on. It pauses when the simplex is interrupted, and can then be called again. */
  advance(): WalkOutcome {
    const { node } = this;
    let status = node.exhausted ? "infeasible" : this.solve(-1);
    while (!node.exhausted) {
      if (status === "limit" || node.simplex.interrupted()) return "paused";
      let outcome: LpStatus | "conflict" = status;
      if (status === "optimal" && node.simplex.objective() <= node.store.cutoff()) {
        if (node.listFractional() === 0 && this.finish()) return "solution";
        // Rounding may be what the checker refused: then what is nearly whole has to become whole.
        if (node.fractionalCount > 0 || node.listFractional(0) > 0) {
          if (this.isAdrift()) break;
          this.keepLead();
          outcome = this.step();
          if (outcome === "optimal" || outcome === "limit") {
            status = outcome;
            continue;
          }
        }
      }
      if (!this.backtrack(outcome)) break;
      status = this.solve(-1);
    }
    return "gave-up";
  }

  /** Whether the steps only pass a fraction on, from one variable to the next. */
  private isAdrift(): boolean {
    const { fractionalCount } = this.node;
    this.idleSteps = fractionalCount < this.fewestFractional ? 0 : this.idleSteps + 1;
    this.fewestFractional = Math.min(this.fewestFractional, fractionalCount);
    return this.idleSteps > (this.plan.idleSteps ?? Infinity);
  }

  private keepLead(): void {
    const { node, lead } = this;
    if (this.steps.length === 0 || (lead && node.fractionalCount > LEAD_PROGRESS * lead.fractional)) return;
    const values = node.simplex.readValues(lead?.values ?? new Float64Array(node.problem.columns));
    this.lead = { values, fractional: node.fractionalCount };
  }

  /** Takes a fractional variable to its target, where it stays as a super-basic. */
  private step(): LpStatus | "conflict" {
    const { node } = this;
    const { domain, simplex } = node;
    const { value } = simplex.tableau;
    const variable = this.choose();
    const from = value[variable];
    node.store.settings.counts.steps++;
    if (!this.hold(variable)) return "conflict";
    const { level } = domain;
    if (!this.holdMore()) return "conflict";
    const pivots = simplex.tableau.pivots;
    // The first pivot is the paper's: price the variable's row, release the cheapest, exchange. Where another basic
    // variable then lies past a bound, the step is blocked, and the pivots that follow bring it back.
    const status = this.solve(variable);
    if (status !== "optimal") return status;
    const blocked = simplex.tableau.pivots > pivots + 1;
    const { released } = simplex;
    const to = Math.round(value[variable]);
    this.steps.push({
      variable,
      from,
      to,
      released,
      blocked,
      objective: simplex.objective(),
      level,
    });
    return status;
  }

  private choose(): number {
    const { fractional, fractionalCount, simplex } = this.node;
    const { value } = simplex.tableau;
    const { ratings, rule, random } = this;
    const { noise } = this.plan;
    let chosen = fractional[0];
    for (let k = 0; k < fractionalCount; k++) {
      const j = fractional[k];
      ratings[j] = rule(j, value[j] - Math.floor(value[j])) * (1 + noise * random.next());
      if (Math.abs(ratings[j]) > Math.abs(ratings[chosen])) chosen = j;
    }
    return chosen;
  }

  /** Holds a variable at its target. Each side is a decision of its own, so that a dead end can deny it. */
  private hold(variable: number): boolean {
    const { domain, simplex } = this.node;
    const up = this.ratings[variable] > 0;
    const target = Math.floor(simplex.tableau.value[variable]) + (up ? 1 : 0);
    if (target < domain.lower[variable] || target > domain.upper[variable]) return true;
    if (!domain.decide(2 * variable + (up ? 0 : 1), target)) return false;
    // What follows from the first side may have fixed the variable, or pushed it past the target.
    const reached = up ? domain.lower[variable] : domain.upper[variable];
    return domain.lower[variable] === domain.upper[variable] || domain.decide(2 * variable + (up ? 1 : 0), reached);
  }

  /** Holds the next best rated variables too, as far as the plan's stride goes. */
  private holdMore(): boolean {
    const { fractional, fractionalCount, domain } = this.node;
    const { ratings } = this;
    const count = Math.floor((this.plan.stride * fractionalCount) / (1 + this.deadEnds));
    if (count < 2) return true;
    const order = fractional.subarray(0, fractionalCount).sort((a, b) => Math.abs(ratings[b]) - Math.abs(ratings[a]));
    for (let k = 1; k < count; k++) {
      if (domain.lower[order[k]] < domain.upper[order[k]] && !this.hold(order[k])) return false;
    }
    return true;
  }

  private solve(first: number): LpStatus {
    const status = this.node.solve(first);
    this.observe?.(status);
    return status;
  }

  /** Learns from a dead end, takes back the last decision to blame, and goes the other way. False to give up. */
  private backtrack(cause: LpStatus | "conflict"): boolean {
    const { node, steps } = this;
    const { domain } = node;
    let byLp = cause === "infeasible" || cause === "cutoff";
    if (!byLp && cause !== "conflict") node.abandon();
    do {
      if (!node.analyse(byLp)) return false;
      const nogood = node.learn();
      if (++this.deadEnds > this.plan.deadEnds) return false;
      domain.backtrackTo(domain.conflictLevel - 1);
      while (steps.length > 0 && steps[steps.length - 1].level > domain.level) steps.pop();
      domain.enforce(nogood);
      byLp = false;
    } while (!domain.propagate());
    return true;
  }

  private finish(): boolean {
    if (!this.node.offer("pivot")) return false;
    const steps = this.steps.map(({ level: _, ...step }) => step);
    this.node.store.upstream.walked?.(this.relaxation, steps);
    return true;
  }
}
