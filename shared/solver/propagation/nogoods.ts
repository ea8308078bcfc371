import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { Entries } from "../lp/simplex/entries.ts";
import type { Domain } from "./domain.ts";
import { NOGOOD } from "./reasons.ts";

/** With more nogoods than this, watching them costs more than they prune. */
const CAPACITY = 4000;
/** What a look at a watch costs, in entries. */
const WATCH_WORK = 3;

/**
 * Sets of integer bounds that cannot all hold: what dead ends have taught. The first two conditions of each are
 * watched, and only a change to one of them makes it worth a look.
 */
export class Nogoods {
  /** Nogood `k` has the conditions from `start[k]`: a bound, and the value that it must reach. */
  readonly conditions: Entries = new Entries(256);
  readonly start: int[] = [0];

  private readonly domain: Domain;
  /** Linked lists by bound, of watches `2k` and `2k + 1`. */
  private readonly firstWatch: Int32Array;
  private readonly nextWatch: int[] = [];
  private readonly lastUse: number[] = [];
  /** Where each one's last search for an open condition ended, from its start. The next goes on from there (Gent). */
  private readonly resume: int[] = [];
  private uses: number = 0;
  /** Nogoods from here on have not been tried at the root. */
  private fresh: int = 0;

  constructor(domain: Domain, columns: int) {
    this.domain = domain;
    this.firstWatch = new Int32Array(2 * columns).fill(-1);
  }

  /** Stores a nogood whose conditions come latest first, and returns its number. */
  add(learned: Entries): int {
    const { conditions } = this;
    const nogood = this.start.length - 1;
    conditions.reserve(learned.used);
    charge(Work.Propagate, learned.used + WATCH_WORK);
    for (let k = 0; k < learned.used; k++) {
      conditions.index[conditions.used] = learned.index[k];
      conditions.value[conditions.used++] = learned.value[k];
    }
    this.start.push(conditions.used);
    for (let k = 0; k < 2; k++) this.nextWatch.push(-1);
    this.lastUse.push(this.uses++);
    this.resume.push(2);
    this.watch(nogood);
    return nogood;
  }

  /** Denies a nogood's first condition, given that the others hold. */
  enforce(nogood: int, place: int = this.start[nogood]): boolean {
    const bound = this.conditions.index[place];
    this.lastUse[nogood] = this.uses++;
    return this.domain.tighten(bound ^ 1, this.conditions.value[place] + (bound & 1 ? 1 : -1), NOGOOD - nogood);
  }

  /** Reacts to a tighter bound. False at a conflict. */
  notify(bound: int): boolean {
    const { firstWatch, nextWatch, start } = this;
    const { index, value } = this.conditions;
    let previous = -1;
    for (let watch = firstWatch[bound]; watch >= 0; ) {
      const next = nextWatch[watch];
      const nogood = watch >> 1;
      const place = start[nogood] + (watch & 1);
      const other = start[nogood] + (~watch & 1);
      let open = -1;
      if (this.holds(place) && !this.isDenied(other)) {
        open = this.findOpen(nogood);
        if (open < 0 && !this.enforce(nogood, other)) return false;
      }
      this.domain.spend(WATCH_WORK);
      if (open < 0) previous = watch;
      else {
        const reached = value[place];
        index[place] = index[open];
        value[place] = value[open];
        index[open] = bound;
        value[open] = reached;
        if (previous < 0) firstWatch[bound] = next;
        else nextWatch[previous] = next;
        nextWatch[watch] = firstWatch[index[place]];
        firstWatch[index[place]] = watch;
      }
      watch = next;
    }
    return true;
  }

  /** The place of an unwatched condition that does not hold, or -1. */
  private findOpen(nogood: int): int {
    const first = this.start[nogood];
    const length = this.start[nogood + 1] - first;
    let at = this.resume[nogood];
    let tried = 2;
    for (; tried < length && this.holds(first + at); tried++) at = at + 1 < length ? at + 1 : 2;
    this.domain.spend(tried);
    this.resume[nogood] = at;
    return tried < length ? first + at : -1;
  }

  /** At the root: enforces the new nogoods of one condition, and forgets those long unused. False at a conflict. */
  settle(): boolean {
    const { start } = this;
    for (; this.fresh < start.length - 1; this.fresh++) {
      if (start[this.fresh + 1] - start[this.fresh] === 1 && !this.enforce(this.fresh)) return false;
    }
    if (this.isFull()) this.forget();
    return true;
  }

  isFull(): boolean {
    return this.start.length > CAPACITY;
  }

  private forget(): void {
    const { start, conditions, lastUse } = this;
    const median = this.medianUse();
    this.firstWatch.fill(-1);
    charge(Work.Propagate, conditions.used + lastUse.length * Math.log2(lastUse.length));
    conditions.used = 0;
    let kept = 0;
    for (let nogood = 0, from = 0; nogood < lastUse.length; nogood++) {
      const to = start[nogood + 1];
      if (lastUse[nogood] >= median && to - from > 1) {
        conditions.index.copyWithin(conditions.used, from, to);
        conditions.value.copyWithin(conditions.used, from, to);
        conditions.used += to - from;
        lastUse[kept] = lastUse[nogood];
        start[kept + 1] = conditions.used;
        this.watch(kept++);
      }
      from = to;
    }
    start.length = kept + 1;
    lastUse.length = this.fresh = kept;
    this.resume.length = kept;
    this.resume.fill(2);
    this.nextWatch.length = 2 * kept;
  }

  /** By bisection, since a module that never frees cannot afford a sorted copy each time. */
  private medianUse(): number {
    const { lastUse } = this;
    let low: number = 0;
    let high = this.uses;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      let older = 0;
      for (let nogood = 0; nogood < lastUse.length; nogood++) older += +(lastUse[nogood] < middle);
      if (older > lastUse.length >> 1) high = middle;
      else low = middle;
    }
    return low;
  }

  private watch(nogood: int): void {
    if (this.start[nogood + 1] - this.start[nogood] < 2) return;
    for (let k = 0; k < 2; k++) {
      const bound = this.conditions.index[this.start[nogood] + k];
      this.nextWatch[2 * nogood + k] = this.firstWatch[bound];
      this.firstWatch[bound] = 2 * nogood + k;
    }
  }

  private holds(place: int): boolean {
    const bound = this.conditions.index[place];
    const value = this.conditions.value[place];
    return bound & 1 ? this.domain.upper[bound >> 1] <= value : this.domain.lower[bound >> 1] >= value;
  }

  private isDenied(place: int): boolean {
    const bound = this.conditions.index[place];
    const value = this.conditions.value[place];
    return bound & 1 ? this.domain.lower[bound >> 1] > value : this.domain.upper[bound >> 1] < value;
  }
}
