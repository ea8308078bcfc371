import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import { Entries } from "../lp/simplex/entries.ts";
import type { ProofView } from "../lp/simplex/views.ts";
import type { Domain } from "./domain.ts";
import { DECISION, IMPLIED, NOGOOD } from "./reasons.ts";

/** What a shortened explanation must keep of its violation, so that it still explains beyond rounding error. */
const MARGIN = 1e-5;
/** Entries read for one dead end. Past it, the decisions themselves are the lesson. */
const MAX_EFFORT = 200_000;
/** The rounding error of an LP's proof, relative to its side. */
const PROOF_ERROR = 1e-9;
/** Each dead end counts this much more than the one before, so that about the last fifty matter. */
const BUMP_GROWTH = 1.02;
/** Activities are scaled down when the bump passes this, long before they could overflow. */
const MAX_BUMP = 1e50;
/** Terms are left out in passes, the smallest first. Each pass admits terms this many times as large. */
const PASS_GROWTH = 3;

/** Traces a dead end back to a nogood with one condition from its last level (the first unique implication point). */
export class Analysis {
  /** The nogood, latest condition first. Empty where the dead end needs no decision at all. */
  readonly learned = new Entries(64);
  /** The level on which its first condition came to hold, and the one on which all the others do. */
  conflictLevel = 0;
  backjumpLevel = 0;
  /** How often, and how lately, each column had a part in a dead end. */
  readonly activity: Float64Array;

  private readonly domain: Domain;
  /** What the next dead end adds to an activity. Only its growth matters. */
  private bump = 1.5;
  /** By place on the trail: whether that change is part of the explanation, and the value that it set. */
  private marked = new Uint8Array(256);
  private reached = new Float64Array(256);
  private readonly inNogood: Uint8Array;
  /** Changes that a row could do without: their places, and what each adds to its activity. */
  private readonly terms = new Entries(64);
  private effort = 0;
  private decisionsUpTo = 0;

  constructor(domain: Domain) {
    this.domain = domain;
    this.activity = new Float64Array(domain.problem.columns);
    this.inNogood = new Uint8Array(2 * domain.problem.columns);
  }

  /** Analyses the domain's own conflict, or with `proof`, the LP's. */
  analyse(proof?: ProofView): void {
    const { domain } = this;
    this.learned.used = this.backjumpLevel = this.effort = this.decisionsUpTo = 0;
    if (domain.level === 0) return;
    if (this.marked.length < domain.trailBound.length) {
      this.marked = new Uint8Array(domain.trailBound.length);
      this.reached = new Float64Array(domain.trailBound.length);
    }
    if (proof) this.explainProof(proof);
    else this.explain(domain.conflict, domain.trailSize, -1);
    this.resolve();
    watcher?.nogood(domain, this.learned, this.learned.used);
    charge(Work.Propagate, 2 * this.effort + domain.trailSize - domain.levelStart[0]);
    this.bump *= BUMP_GROWTH;
    if (this.bump < MAX_BUMP) return;
    for (let j = 0; j < this.activity.length; j++) this.activity[j] /= this.bump;
    this.bump = 1;
  }

  /** About how many of the last fifty dead ends the column had a part in. */
  recentActivity(column: number): number {
    return this.activity[column] / this.bump;
  }

  /** Goes down the trail, replacing changes by their reasons until one is left on the last level. */
  private resolve(): void {
    const { domain, marked, learned, inNogood } = this;
    const { trailBound, trailReason, levelStart } = domain;
    let level = domain.level;
    for (let place = domain.trailSize - 1; place >= levelStart[0]; place--) {
      while (levelStart[level - 1] > place) level--;
      const isDecision = trailReason[place] === DECISION;
      const bound = trailBound[place];
      if (isDecision && place < this.decisionsUpTo) this.mark(place, bound);
      if (marked[place] === 0) continue;
      marked[place] = 0;
      if (inNogood[bound] === 1) continue;
      const whole = domain.problem.integer[bound >> 1] === 1;
      if (whole) this.activity[bound >> 1] += this.bump;
      if (isDecision || (whole && (learned.used > 0 || this.isAlone(place, levelStart[level - 1])))) {
        if (learned.used === 0) this.conflictLevel = level;
        if (learned.used === 1) this.backjumpLevel = level;
        learned.reserve(1);
        learned.index[learned.used] = bound;
        learned.value[learned.used++] = this.reached[place];
        inNogood[bound] = 1;
      } else this.explain(this.effort > MAX_EFFORT ? IMPLIED : trailReason[place], place, bound);
    }
    for (let k = 0; k < learned.used; k++) inNogood[learned.index[k]] = 0;
  }

  private isAlone(place: number, levelStart: number): boolean {
    if (this.decisionsUpTo > levelStart) return false;
    for (let before = place - 1; before >= levelStart; before--) if (this.marked[before] === 1) return false;
    return true;
  }

  /** Marks the changes before `time` that made `reason` tighten `bound`, or fail where that is -1. */
  private explain(reason: number, time: number, bound: number): void {
    if (reason === IMPLIED) this.decisionsUpTo = Math.max(this.decisionsUpTo, time);
    else if (reason > NOGOOD) this.explainRow(reason, time, bound);
    else {
      const { start, conditions } = this.domain.nogoods;
      for (let p = start[NOGOOD - reason]; p < start[NOGOOD - reason + 1]; p++) {
        if (conditions.index[p] !== (bound ^ 1)) this.markFirstToReach(conditions.index[p], conditions.value[p]);
      }
    }
  }

  private markFirstToReach(bound: number, value: number): void {
    const { latest, trailOld, trailPrevious } = this.domain;
    let place = latest[bound];
    while (place >= 0 && (bound & 1 ? trailOld[place] <= value : trailOld[place] >= value))
      place = trailPrevious[place];
    if (place >= this.domain.levelStart[0]) this.mark(place, bound);
  }

  private mark(place: number, bound: number): void {
    const { latest, trailOld, trailPrevious, lower, upper } = this.domain;
    let value = bound & 1 ? upper[bound >> 1] : lower[bound >> 1];
    for (let later = latest[bound]; later > place; later = trailPrevious[later]) value = trailOld[later];
    this.marked[place] = 1;
    this.reached[place] = value;
  }

  private explainRow(half: number, time: number, bound: number): void {
    const { problem } = this.domain;
    const { start, index, value } = problem.byRow;
    const sign = half & 1 ? -1 : 1;
    const last = start[(half >> 1) + 1];
    let violation = -this.domain.sideOf(half);
    this.terms.used = 0;
    this.terms.reserve(last - start[half >> 1]);
    this.effort += last - start[half >> 1];
    for (let p = start[half >> 1]; p < last; p++) {
      const entry = sign * value[p];
      if (index[p] !== bound >> 1) violation += this.addTerm(index[p], entry, time);
      else violation += entry * (this.reached[time] + problem.integer[index[p]] * Math.sign(entry));
    }
    this.markNeededTerms(violation);
  }

  private explainProof(proof: ProofView): void {
    const { values, index, count } = proof.coefficients;
    const { integer } = this.domain.problem;
    this.terms.used = 0;
    charge(Work.Propagate, 2 * count);
    this.terms.reserve(count);
    for (let k = 0; k < count; k++) {
      // The LP knows only the integers' bounds.
      if (integer[index[k]] === 1) this.addTerm(index[k], values[index[k]], this.domain.trailSize);
    }
    this.markNeededTerms(proof.violation() - PROOF_ERROR * Math.abs(proof.side));
  }

  /** Returns a term's least value at `time`, and lists the change behind it unless that is marked already. */
  private addTerm(column: number, entry: number, time: number): number {
    const { domain, terms } = this;
    let value = entry > 0 ? domain.lower[column] : domain.upper[column];
    let place = domain.latest[2 * column + (entry > 0 ? 0 : 1)];
    for (; place >= time; place = domain.trailPrevious[place]) value = domain.trailOld[place];
    if (place >= domain.levelStart[0] && this.marked[place] === 0) {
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
      charge(Work.Pass, count);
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
