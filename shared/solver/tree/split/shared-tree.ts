// Branch-and-cut among several workers, or across invocations. The first worker holds the whole tree. Once a proof is in
// sight it puts subtrees on a queue, and so does whoever takes one, for as long as others have none.
import { now } from "../../core/clock.ts";
import { gapClosed } from "../../core/gap.ts";
import type { Context, Subsolver } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import { BranchAndCut } from "../branch-and-cut.ts";
import { claimOf } from "../claim.ts";
import { type Cover, Covers, type Judge, type Survey, type Waiting } from "./covers.ts";
import { Holding } from "./holding.ts";
import type { Lessons } from "./lessons.ts";
import { type Subtree, WHOLE } from "./subtree.ts";

/** A subtree on its way to whichever worker takes it. */
export interface Parcel {
  readonly subtree: Subtree;
  readonly bound: number;
  readonly lessons?: Lessons;
}

/** The job's queue of subtrees. It may lose them, repeat them and hold them back. */
export interface Queue {
  put(parcels: readonly Parcel[]): void;
  /** Asks for one, which a later `take` may give. */
  ask(): void;
  take(): Parcel | undefined;
  /** How many workers take from it, as far as this one knows. */
  takers(): number;
}

/** A proof is in sight once the tree has had `milliseconds`, if it would end within so many `ages` for each of up to `workers`. */
const IN_SIGHT = { milliseconds: 300, ages: 20, workers: 8 };
/**
 * A young tree's pace is often far off. So it is also split once nothing has been gained for this share of an age of
 * `milliseconds` or more, if it has closed `ofGap` of the gap that it began with, or many workers are within this `gap`.
 */
const STALLED = { ofAge: 0.4, milliseconds: 3000, ofGap: 0.1, gap: 0.1 };
/** From so many workers on, the heuristics lose little by half of their work. */
const MANY = 4;
/** A subtree has so many times a whole tree's claim, since every worker runs the heuristics and few need to. */
const SPLIT_WEIGHT = 2;
/** Among many it has about as much as all the heuristics, at least. */
const LEAST_SHARE = 30;
/** Until it has had this much work, its pace says little, and it is taken to be near its end. Most are over by then. */
const UNTRIED_MILLISECONDS = 1200;
/** The subtrees kept waiting for each worker, so that one who finishes need not wait for news to travel. */
const STOCK = 0.25;
/** A subtree that has waited this long, plus a share of the age, while this worker asked in vain for so long, is lost. */
const LOST = { waited: 2500, ofAge: 0.03, asked: 500 };
/** A subtree that was asked for is expected for this long. */
const EXPECTING_MILLISECONDS = 1000;
/** A holder that is silent for this long, plus this share of the age, is taken for dead. */
const SILENCE = { milliseconds: 4000, ofAge: 0.1 };
/** One that has waited for this long, plus this share of the age, holds the bound back. A worker takes so many at most. */
const OVERDUE = { milliseconds: 5000, ofAge: 0.25, held: 3 };
/** Covers are news while the tree is split, and otherwise a record that is made ever less often. Open nodes slow both. */
const COVERING = { split: 100, whole: 5000, ofAge: 0.05, perNode: 0.01 };
/** What making a cover costs for each open node, and a survey for each cover, in entries. */
const LOOKING_WORK = { node: 20, cover: 100 };

const remainingOf = (holding: Holding): number => (holding.work < UNTRIED_MILLISECONDS ? 0 : holding.remaining());
const boundOf = ({ least, bound }: Holding): number => Math.max(least, bound);

export class SharedTree implements Subsolver, Judge {
  readonly name = "tree";
  readonly covers = new Covers();
  /** The search of the whole problem. The first worker's is the root of the split tree, and the others' end at a split. */
  private own: BranchAndCut | undefined;
  private held: Holding[] = [];
  private survey: Survey = { bound: -Infinity, waiting: [], holders: new Set() };
  private nextCover: number;
  private askedAt = Infinity;
  /** The whole tree's bound when it was planted. */
  private firstBound: number | undefined;

  /** `inRole` scales the share of the worker's own tree. */
  constructor(
    private readonly context: Context,
    private readonly workers: number,
    private readonly queue: Queue,
    private readonly inRole: (share: number) => number,
  ) {
    this.own = new BranchAndCut(context);
    this.nextCover = now() + COVERING.whole;
  }

  private get worker(): number {
    return this.context.store.settings.worker;
  }

  /** Whether its work is on subtrees. */
  get isSplit(): boolean {
    return this.covers.isSplit || !this.own;
  }

  /** Whether it has just asked for a subtree. */
  isExpecting(): boolean {
    return now() >= this.askedAt && now() < this.askedAt + EXPECTING_MILLISECONDS;
  }

  isFinished(bound: number): boolean {
    const { store } = this.context;
    const best = store.best();
    return bound >= store.cutoff() || (best !== undefined && gapClosed(best.objective, bound, store.settings.gap));
  }

  isAbandoned({ holder, subtree }: Cover, silence: number): boolean {
    if (holder === this.worker) return !this.held.some((holding) => holding.subtree === subtree);
    return silence > SILENCE.milliseconds + SILENCE.ofAge * this.context.store.age();
  }

  share(): number {
    const { store } = this.context;
    if (this.own && !this.covers.isSplit) return this.own.finished ? 0 : this.inRole(this.own.share());
    if (this.held.length === 0) return 0;
    // Whatever the worker's role, a subtree in hand holds up all the rest. What is left of it can be shared out.
    // With no solution to prune by, its end is anyone's guess, and the heuristics keep their share.
    const remaining = store.pool.length > 0 ? Math.min(...this.held.map(remainingOf)) / this.workers : Infinity;
    const claim = SPLIT_WEIGHT * claimOf(store, { stage: "begun", remaining });
    return this.workers >= MANY ? Math.max(LEAST_SHARE, claim) : claim;
  }

  run(): void {
    if (this.held.length === 0) this.own?.run();
    else this.advance(this.held.reduce((first, other) => (boundOf(other) < boundOf(first) ? other : first)));
  }

  private advance(holding: Holding): void {
    holding.run();
    const gifts = this.mayGive() ? holding.give(this.shortfall()) : [];
    if (gifts.length > 0) {
      const lessons = holding.lessons();
      this.queue.put(gifts.map(({ changes, bound }) => ({ subtree: holding.subtree + changes, bound, lessons })));
    }
    if (gifts.length > 0 || holding.isOver) this.nextCover = now();
  }

  /** Between turns: brings the covers and the bound up to date, and finds the next subtree. */
  attend(): void {
    const { covers, context } = this;
    if (!context.store.root) return;
    if (this.own && this.held.length === 0) this.begin(this.own);
    if (now() >= this.nextCover) this.record();
    if (this.own && !covers.isSplit) return;
    for (let next = this.next(); next; next = this.next()) {
      const attempt = 1 + (covers.get(next.subtree)?.attempt ?? -1);
      this.held.push(new Holding(context, next.subtree, next.bound, attempt, next));
      this.askedAt = Infinity;
      this.record();
    }
  }

  /** Makes a cover of each subtree in hand, and lets go of those that need no more of this worker. */
  record(): void {
    const { covers, context, worker } = this;
    let nodes = 0;
    this.held = this.held.filter((holding) => {
      const { subtree, attempt } = holding;
      const beat = 1 + (covers.get(subtree)?.beat ?? 0);
      const cover = { ...holding.cover(), subtree, holder: worker, attempt, beat };
      nodes += holding.size();
      covers.add(cover);
      const goesOn = covers.get(subtree) === cover && cover.kept.length > 0 && !covers.finishedAbove(subtree);
      if (!goesOn) holding.release();
      return goesOn;
    });
    const isShared = this.isSplit;
    const pause = isShared ? COVERING.split : COVERING.whole + COVERING.ofAge * context.store.age();
    this.nextCover = now() + pause + COVERING.perNode * nodes;
    // A lone search must go the same way whether or not it keeps a record.
    if (!isShared) return;
    charge(Work.Pass, LOOKING_WORK.node * nodes + LOOKING_WORK.cover * covers.size);
    this.survey = covers.survey(this);
    context.store.raiseBound(this.survey.bound);
  }

  /** The first worker takes the whole tree, unless an earlier invocation has left it in parts. */
  private begin(own: BranchAndCut): void {
    const earlier = this.covers.get(WHOLE);
    const isInParts = this.worker === 0 && earlier?.kept.some(({ changes }) => changes !== WHOLE);
    if (this.covers.isSplit || isInParts) {
      own.release();
      this.own = undefined;
      this.record();
    } else if (this.worker === 0 && !own.finished) {
      this.held.push(new Holding(this.context, WHOLE, -Infinity, 1 + (earlier?.attempt ?? -1), { prover: own }));
    }
  }

  private mayGive(): boolean {
    if (this.queue.takers() === 1) return false;
    return this.isSplit ? this.shortfall() > 0 : this.isInSight();
  }

  private isInSight(): boolean {
    const { store } = this.context;
    const tree = this.own?.tree;
    this.firstBound = tree && (this.firstBound ?? store.bound);
    if (!tree || this.firstBound === undefined || tree.milliseconds < IN_SIGHT.milliseconds) return false;
    const hasRisen = store.bound - this.firstBound > STALLED.ofGap * (store.cutoff() - this.firstBound);
    const age = store.age();
    const isQuiet = age > STALLED.milliseconds && now() - store.lastImproved > STALLED.ofAge * age;
    const isWorthTrying = hasRisen || (this.workers >= MANY && store.gap() < STALLED.gap);
    const ages = IN_SIGHT.ages * Math.min(IN_SIGHT.workers, this.workers);
    return (isQuiet && isWorthTrying) || tree.remaining() < ages * age;
  }

  /** How many subtrees this worker should give, as its share of what the others lack. */
  private shortfall(): number {
    const { waiting, holders } = this.survey;
    const busy = Math.max(1, holders.size);
    const takers = this.queue.takers();
    return Math.ceil((takers + Math.floor(STOCK * takers) - busy - waiting.length) / busy);
  }

  /** The subtree to take now, if any. */
  private next(): Parcel | undefined {
    const { held, queue, covers, context } = this;
    if (held.length > 0) {
      const patience = OVERDUE.milliseconds + OVERDUE.ofAge * context.store.age();
      const isBehind = ({ bound }: Waiting): boolean => held.every((holding) => bound < boundOf(holding));
      const mayHoldMore = this.workers > 1 && held.length < OVERDUE.held;
      return mayHoldMore ? this.choose((each) => now() - each.since > patience && isBehind(each)) : undefined;
    }
    if (this.workers === 1) return this.choose(() => true);
    for (let parcel = queue.take(); parcel; parcel = queue.take()) {
      this.askedAt = Infinity;
      const { subtree, bound } = parcel;
      if (!covers.get(subtree) && !this.isFinished(bound) && !covers.finishedAbove(subtree)) return parcel;
    }
    if (this.askedAt === Infinity) {
      this.askedAt = now();
      queue.ask();
    }
    const lostSince = now() - LOST.waited - LOST.ofAge * context.store.age();
    const mayBeLost = now() - this.askedAt > LOST.asked;
    return this.choose(({ since, wasGiven }) => !wasGiven || (mayBeLost && since < lostSince));
  }

  /** One of the waiting subtrees with the least bounds, by chance, since other workers choose from the same. */
  private choose(isFit: (waiting: Waiting) => boolean): Waiting | undefined {
    const fit = this.survey.waiting.filter(isFit).sort((a, b) => a.bound - b.bound);
    return fit.length === 0 ? undefined : fit[this.context.random.below(Math.min(fit.length, this.workers))];
  }
}
