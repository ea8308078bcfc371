import { copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp } from "../../lp/simplex/lp.ts";
import { Analysis } from "../../propagation/analysis.ts";
import { Domain } from "../../propagation/domain.ts";
import { IMPLIED } from "../../propagation/reasons.ts";
import { Agenda } from "./agenda.ts";
import { withObjectiveCap } from "./capped.ts";
import type { Plan } from "./plans.ts";
import { DiveState, Manner } from "./terms.ts";

/** A restart comes after this many dead ends, times the next number of Luby's sequence. */
const RESTART_DEAD_ENDS = 50;
/** A dive that finishes has the work of a pass for each dead end that it may meet, and then so many to go on past them. */
const PASSES_CARELESS = 20;
/** A pass over the problem counts for at least so many entries. */
const LEAST_PASS = 50_000;
/** A nogood that is longer than the list of all decisions by this much gives way to that. */
const LONG_NOGOOD = 500;
/** A hasty dive makes no jump back over more levels, and such a dead end takes only this much of its patience. */
const FAR_JUMP = 20;
const HASTY_COST = 0.2;
/** What a decision costs beyond its propagation, in entries. */
const DECISION_WORK = 6;

/** Conflict-driven search: fixes one variable after another and propagates. Each dead end teaches a nogood, for good. */
export class Diver {
  state: DiveState = DiveState.GaveUp;
  /** Where the last dive ended: within the bounds, and whole in the integers. */
  readonly values: Float64Array;

  private readonly problem: Lp;
  private readonly domain: Domain;
  private readonly analysis: Analysis;
  private readonly agenda: Agenda;
  private readonly aim: Float64Array;
  private manner: Manner = Manner.Steady;
  private patience: number = 0;
  private finishes: boolean = false;
  /** The work of a pass, and the domain's work at which patience ends, and after that the dive. */
  private readonly pass: number;
  private carefulUntil: number = 0;
  private carelessUntil: number = 0;
  /** The next continuous variable to be given a value, once the integers have theirs. */
  private completing: int = -1;
  /** The dead ends until a restart, and the state of the sequence (Knuth's reluctant doubling). */
  private untilRestart: int = 0;
  private doubling: int = 1;
  private luby: int = 1;

  /** Only dives that are `capped` can be held to an objective, which costs them a dense row. */
  constructor(problem: Lp, capped: boolean) {
    const domain = new Domain(capped ? withObjectiveCap(problem) : problem);
    this.problem = problem;
    this.values = new Float64Array(problem.columns);
    this.aim = new Float64Array(problem.columns);
    this.agenda = new Agenda(problem.columns);
    this.pass = Math.max(LEAST_PASS, problem.columns + problem.byRow.index.length);
    this.domain = domain;
    this.analysis = new Analysis(domain);
  }

  /** Sets the plan of the next dives. Without a new `order`, they keep the one that dead ends have shaped. */
  follow(plan: Plan, order: boolean): void {
    this.backtrackTo(0);
    copy(this.aim, plan.aim);
    if (order) this.agenda.load(plan.order);
  }

  /** Starts a dive that gives up after `patience` dead ends. One that `finishes` then fixes what it still can. */
  begin(manner: Manner, patience: number, finishes: boolean, target: number): void {
    if (this.state === DiveState.Exhausted) return;
    const { domain } = this;
    const cap = this.problem.columns;
    this.backtrackTo(0);
    this.manner = manner;
    this.patience = patience;
    this.finishes = finishes;
    this.carefulUntil = domain.work + patience * this.pass;
    this.completing = -1;
    this.untilRestart = RESTART_DEAD_ENDS;
    this.doubling = this.luby = 1;
    const holds = domain.problem.columns === cap || domain.tighten(2 * cap + 1, target, IMPLIED);
    this.state = holds && domain.nogoods.settle() && domain.propagate() ? DiveState.Running : DiveState.Exhausted;
  }

  /** Goes on until the dive ends, or for about so much work. */
  advance(work: number): DiveState {
    const { domain } = this;
    const until = domain.work + work;
    while (this.state === DiveState.Running && domain.work < until) {
      if (this.completing < 0) this.decide();
      else this.complete();
      domain.spend(DECISION_WORK);
    }
    return this.state;
  }

  private decide(): void {
    const { domain, agenda } = this;
    const { lower, upper } = domain;
    let passed = 0;
    for (; agenda.current >= 0 && lower[agenda.current] === upper[agenda.current]; passed++) agenda.advance();
    domain.spend(passed);
    const column = agenda.current;
    if (column < 0) {
      this.completing = 0;
      return;
    }
    const aim = this.aimFor(column);
    const bound = aim > lower[column] ? 2 * column : 2 * column + 1;
    let consistent = domain.decide(bound, aim);
    if (this.patience < 0) {
      if (!consistent) this.sidestep(bound, aim);
      if (domain.work > this.carelessUntil) this.end(DiveState.GaveUp);
      return;
    }
    while (!consistent && this.state === DiveState.Running) consistent = this.backjump();
  }

  /** Tries the other side of a decision that failed, and otherwise leaves the variable open. */
  private sidestep(bound: int, value: number): void {
    const { domain } = this;
    domain.backtrackTo(domain.level - 1);
    if (domain.decide(bound ^ 1, bound & 1 ? value + 1 : value - 1)) return;
    domain.backtrackTo(domain.level - 1);
    this.agenda.advance();
  }

  /** Learns from a dead end, and goes back to where the lesson applies. False if that is a dead end too. */
  private backjump(): boolean {
    const { domain, analysis } = this;
    const { nogoods } = domain;
    analysis.analyse();
    if (analysis.learned.used > LONG_NOGOOD + domain.level) {
      domain.conflict = IMPLIED;
      analysis.analyse();
    }
    const { learned, involved, backjumpLevel } = analysis;
    if (learned.used === 0) {
      this.state = DiveState.Exhausted;
      return false;
    }
    if (this.finishes && domain.work > this.carefulUntil) this.patience = 0;
    const isHasty = this.manner === Manner.Hasty && analysis.conflictLevel - backjumpLevel > FAR_JUMP;
    this.patience -= isHasty ? HASTY_COST : 1;
    if (this.patience < 0) {
      this.backtrackTo(analysis.conflictLevel - 1);
      this.carelessUntil = domain.work + PASSES_CARELESS * this.pass;
      if (!this.finishes) this.end(DiveState.GaveUp);
      return true;
    }
    this.backtrackTo(isHasty ? analysis.conflictLevel - 1 : backjumpLevel);
    if (this.manner >= Manner.Adapting)
      for (let k = involved.used - 1; k >= 0; k--) this.agenda.promote(involved.index[k]);
    const nogood = nogoods.add(learned);
    const restarts = nogoods.isFull() || (this.manner === Manner.Roaming && --this.untilRestart <= 0);
    return (restarts && domain.level > 0 ? this.restart() : nogoods.enforce(nogood)) && domain.propagate();
  }

  private restart(): boolean {
    this.backtrackTo(0);
    if ((this.doubling & -this.doubling) === this.luby) {
      this.doubling++;
      this.luby = 1;
    } else this.luby *= 2;
    this.untilRestart = RESTART_DEAD_ENDS * this.luby;
    return this.domain.nogoods.settle();
  }

  private backtrackTo(level: int): void {
    const { domain, agenda, aim } = this;
    if (level >= domain.level) return;
    const { trailBound, lower, upper } = domain;
    const { integer } = domain.problem;
    const saves = this.manner === Manner.Roaming;
    for (let place = domain.levelStart[level]; place < domain.trailSize; place++) {
      const j = trailBound[place] >> 1;
      if (integer[j] === 0) continue;
      agenda.reopen(j);
      if (saves && lower[j] === upper[j]) aim[j] = lower[j];
    }
    domain.backtrackTo(level);
  }

  /** Fixes the next continuous variable. A conflict here proves nothing about the integers, so they stand. */
  private complete(): void {
    const { domain } = this;
    const { columns, cost, integer } = this.problem;
    let j = this.completing;
    while (j < columns && (integer[j] === 1 || domain.lower[j] === domain.upper[j])) j++;
    this.completing = j + 1;
    if (j < columns) {
      const cheap = cost[j] < 0 ? domain.upper[j] : domain.lower[j];
      if (domain.fix(j, Math.abs(cheap) < Infinity ? cheap : this.aimFor(j))) return;
      domain.backtrackTo(domain.level - 1);
    }
    this.end(this.patience < 0 ? DiveState.GaveUp : DiveState.Assigned);
  }

  private aimFor(column: int): number {
    return Math.min(this.domain.upper[column], Math.max(this.domain.lower[column], this.aim[column]));
  }

  private end(state: DiveState): void {
    charge(Work.Sweep, 2 * this.problem.columns);
    for (let j = 0; j < this.problem.columns; j++) this.values[j] = this.aimFor(j);
    this.state = state;
  }
}
