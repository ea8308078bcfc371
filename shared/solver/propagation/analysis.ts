import { fewer, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import { Entries } from "../lp/simplex/entries.ts";
import type { Domain } from "./domain.ts";
import { Places } from "./places.ts";
import { DECISION, IMPLIED, NOGOOD } from "./reasons.ts";

/** What a shortened explanation must keep of its violation, so that it still explains beyond rounding error. */
const MARGIN = 1e-5;
/** Entries read for one dead end. Past it, the decisions themselves are the lesson. */
const MAX_EFFORT = 200_000;
/** What taking a change from the explanation costs, in entries. */
const PLACE_EFFORT = 3;
/** The rounding error of an LP's proof, relative to its side. */
const PROOF_ERROR = 1e-9;
/** Each dead end counts this much more than the one before, so that about the last fifty matter. */
const BUMP_GROWTH = 1.02;
/** Activities are scaled down when the bump passes this, long before they could overflow. */
const MAX_BUMP = 1e50;
/** Terms are left out in passes, the smallest first. Each pass admits terms this many times as large. */
const PASS_GROWTH: number = 3;

/** Traces a dead end back to a nogood with one condition from its last level (the first unique implication point). */
export class Analysis {
  /** The nogood, latest condition first. Empty where the dead end needs no decision at all. */
  readonly learned: Entries = new Entries(64);
  /** The integer columns that had a part in the dead end, latest first. Only the indices are set. */
  readonly involved: Entries = new Entries(64);
  /** The level on which its first condition came to hold, and the one on which all the others do. */
  conflictLevel: int = 0;
  backjumpLevel: int = 0;
  /** How often, and how lately, each column had a part in a dead end. */
  readonly activity: Float64Array;

  private readonly domain: Domain;
  /** What the next dead end adds to an activity. Only its growth matters. */
  bump: number = 1.5;
  /** The changes on the trail that are part of the explanation, and by place, the value that each set. */
  private readonly marked: Places = new Places();
  private reached: Float64Array = new Float64Array(0);
  private readonly inNogood: Uint8Array;
  /** Changes that a row could do without: their places, and what each adds to its activity. */
  private readonly terms: Entries = new Entries(64);
  private effort: int = 0;
  /** So many decisions are marked already. */
  private decisions: int = 0;

  constructor(domain: Domain) {
    this.domain = domain;
    this.activity = new Float64Array(domain.problem.columns);
    this.inNogood = new Uint8Array(2 * domain.problem.columns);
  }

  /** Analyses the domain's own conflict. */
  analyse(): void {
    if (!this.begin()) return;
    this.explain(this.domain.conflict, this.domain.trailSize, -1);
    this.resolve();
  }

  /** Analyses an LP's proof: a row with `count` entries, whose least activity passes its `side` by `violation`. */
  analyseProof(index: Int32Array, byColumn: Float64Array, count: int, side: number, violation: number): void {
    if (!this.begin()) return;
    const { integer } = this.domain.problem;
    this.terms.used = 0;
    this.terms.reserve(count);
    this.effort += count;
    for (let k = 0; k < count; k++) {
      // The LP knows only the integers' bounds.
      if (integer[index[k]] === 1) this.addTerm(index[k], byColumn[index[k]], this.domain.trailSize);
    }
    this.markNeededTerms(violation - PROOF_ERROR * Math.abs(side));
    this.resolve();
  }

  /** About how many of the last fifty dead ends the column had a part in. */
  recentActivity(column: int): number {
    return this.activity[column] / this.bump;
  }

  /** False where there is no decision to blame. */
  private begin(): boolean {
    const { level, trailBound } = this.domain;
    this.learned.used = this.involved.used = this.backjumpLevel = this.effort = this.decisions = 0;
    if (this.reached.length < trailBound.length) {
      this.marked.resize(trailBound.length);
      this.reached = new Float64Array(trailBound.length);
    }
    return level > 0;
  }

  /** Goes down the trail, replacing changes by their reasons until one is left on the last level. */
  private resolve(): void {
    const { domain, marked, learned, inNogood } = this;
    const { trailBound, trailReason, levelStart } = domain;
    let level = domain.level;
    while (marked.size > 0) {
      const place = marked.takeLatest();
      while (levelStart[level - 1] > place) level--;
      const bound = trailBound[place];
      this.effort += PLACE_EFFORT;
      if (inNogood[bound] === 1) continue;
      const whole = domain.problem.integer[bound >> 1] === 1;
      if (whole) this.involve(bound >> 1);
      const isAlone = learned.used > 0 || marked.latest() < levelStart[level - 1];
      if (trailReason[place] === DECISION || (whole && isAlone)) {
        if (learned.used === 0) this.conflictLevel = level;
        if (learned.used === 1) this.backjumpLevel = level;
        learned.reserve(1);
        learned.index[learned.used] = bound;
        learned.value[learned.used++] = this.reached[place];
        inNogood[bound] = 1;
      } else this.explain(this.effort > MAX_EFFORT ? IMPLIED : trailReason[place], place, bound);
    }
    for (let k = 0; k < learned.used; k++) inNogood[learned.index[k]] = 0;
    watcher?.nogood(domain, learned, learned.used);
    domain.spend(2 * this.effort);
    this.bump *= BUMP_GROWTH;
    if (this.bump < MAX_BUMP) return;
    for (let j = 0; j < this.activity.length; j++) this.activity[j] /= this.bump;
    this.bump = 1;
  }

  private involve(column: int): void {
    const { involved } = this;
    this.activity[column] += this.bump;
    involved.reserve(1);
    involved.index[involved.used++] = column;
  }

  /** Marks the changes before `time` that made `reason` tighten `bound`, or fail where that is -1. */
  private explain(reason: int, time: int, bound: int): void {
    if (reason === IMPLIED) this.markDecisions(time);
    else if (reason > NOGOOD) this.explainRow(reason, time, bound);
    else {
      const { start, conditions } = this.domain.nogoods;
      for (let p = start[NOGOOD - reason]; p < start[NOGOOD - reason + 1]; p++) {
        if (conditions.index[p] !== (bound ^ 1)) this.markFirstToReach(conditions.index[p], conditions.value[p]);
      }
      this.effort += start[NOGOOD - reason + 1] - start[NOGOOD - reason];
    }
  }

  private markDecisions(time: int): void {
    const { level, levelStart, trailReason, trailBound } = this.domain;
    for (; this.decisions < level && levelStart[this.decisions] < time; this.decisions++) {
      const end = this.decisions + 1 < level ? fewer(time, levelStart[this.decisions + 1]) : time;
      let place = levelStart[this.decisions];
      for (; place < end && trailReason[place] === DECISION; place++) this.mark(place, trailBound[place]);
    }
  }

  private markFirstToReach(bound: int, value: number): void {
    const { latest, trailOld, trailPrevious } = this.domain;
    let place = latest[bound];
    while (place >= 0 && (bound & 1 ? trailOld[place] <= value : trailOld[place] >= value))
      place = trailPrevious[place];
    if (place >= this.domain.levelStart[0]) this.mark(place, bound);
  }

  private mark(place: int, bound: int): void {
    const { latest, trailOld, trailPrevious, lower, upper } = this.domain;
    let value = bound & 1 ? upper[bound >> 1] : lower[bound >> 1];
    for (let later = latest[bound]; later > place; later = trailPrevious[later]) value = trailOld[later];
    this.marked.add(place);
    this.reached[place] = value;
  }

  private explainRow(half: int, time: int, bound: int): void {
    const { problem } = this.domain;
    const { start, index, value } = problem.byRow;
    const sign: number = half & 1 ? -1 : 1;
    const last = start[(half >> 1) + 1];
    let violation = -this.domain.sideOf(half);
    this.terms.used = 0;
    this.terms.reserve(last - start[half >> 1]);
    this.effort += last - start[half >> 1];
    for (let p = start[half >> 1]; p < last; p++) {
      const entry = sign * value[p];
      if (index[p] !== bound >> 1) violation += this.addTerm(index[p], entry, time);
      else violation += entry * this.reached[time] + (problem.integer[index[p]] === 1 ? Math.abs(entry) : 0);
    }
    this.markNeededTerms(violation);
  }

  /** Returns a term's least value at `time`, and lists the change behind it unless that is marked already. */
  private addTerm(column: int, entry: number, time: int): number {
    const { domain, terms } = this;
    let value = entry > 0 ? domain.lower[column] : domain.upper[column];
    let place = domain.latest[2 * column + (entry > 0 ? 0 : 1)];
    for (; place >= time; place = domain.trailPrevious[place]) value = domain.trailOld[place];
    if (place >= domain.levelStart[0] && !this.marked.has(place)) {
      terms.index[terms.used] = place;
      terms.value[terms.used++] = entry * (value - (entry > 0 ? domain.rootLower[column] : domain.rootUpper[column]));
    }
    return entry * value;
  }

  /** Leaves out the small terms for as long as the violation can spare them, and marks the rest. */
  private markNeededTerms(violation: number): void {
    const { index, value } = this.terms;
    let count = this.terms.used;
    let spare = violation - MARGIN;
    for (let share = Math.max(1, count); spare > 0 && count > 0 && share * PASS_GROWTH >= 1; share /= PASS_GROWTH) {
      charge(Work.Propagate, count);
      const small = spare / Math.max(1, share);
      for (let k = count - 1; k >= 0; k--) {
        if (value[k] > small || value[k] > spare) continue;
        spare -= value[k];
        index[k] = index[--count];
        value[k] = value[count];
      }
    }
    for (let k = 0; k < count; k++) this.mark(index[k], this.domain.trailBound[index[k]]);
  }
}
