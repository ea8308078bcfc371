// A worker's part in one search: its line-up, and the news that it takes in and gives out between turns.
import { extentOf, now } from "../../core/clock.ts";
import type { Relaxed } from "../../core/findings.ts";
import type { Store } from "../../core/store.ts";
import type { Context, Recipe, Subsolver } from "../../core/subsolver.ts";
import { crossByParts } from "../../heuristics/partition-crossover.ts";
import { rootLp } from "../../lp/root-lp.ts";
import { branchAndCut } from "../../tree/branch-and-cut.ts";
import { type Queue, SharedTree } from "../../tree/split/shared-tree.ts";
import { adopt, type Bulletin, type Deductions, deductionsOf, fingerprintOf } from "./bulletin.ts";
import type { Crew } from "./crew.ts";
import { weightOf } from "./roles.ts";

/** From this extent, a worker leaves the relaxation to the first. It starts on it after all if none has come by then. */
const WAITING = { extent: 10_000, milliseconds: 30_000 };
/** Bounds and conflicts go out this often, plus this share of the age. */
const DEDUCING = { milliseconds: 300, ofAge: 0.02 };
/** The first worker's bulletins, which go to every other, are this far apart. */
const RELAYING_MILLISECONDS = 50;

export class Exchange {
  private readonly worker: number;
  private tree: SharedTree | undefined;
  private fingerprint: string | undefined;
  /** What has been taken in from each worker. */
  private readonly read = new Map<number, Bulletin>();
  private readonly adopted = new Map<number, number>();
  private deductions: Deductions | undefined;
  private nextDeductions: number;
  /** What the last bulletin was made of, and when. */
  private written: { readonly parts: readonly unknown[]; readonly at: number } | undefined;
  private waitsUntil = 0;

  constructor(
    private readonly crew: Crew,
    private readonly store: Store,
  ) {
    this.worker = store.settings.worker;
    this.nextDeductions = now() + DEDUCING.milliseconds;
    const waits = this.worker > 0 && crew.plan && !store.relaxation.basis;
    if (waits && extentOf(store.problem) >= WAITING.extent) this.waitsUntil = now() + WAITING.milliseconds;
  }

  private get problem(): string {
    this.fingerprint ??= fingerprintOf(this.store.problem);
    return this.fingerprint;
  }

  lineUp(recipes: readonly Recipe[]): Recipe[] {
    return recipes.map((recipe, place) => (context) => {
      const { crew, worker, store } = this;
      const role = crew.workers === 1 ? 1 : weightOf(recipe, place, worker, crew.workers);
      // Until it hears of another worker the first is on its own, and so has its first solution as soon as one would.
      const weight = (): number => (worker > 0 || crew.bulletins.size > 0 ? role : 1);
      if (recipe === branchAndCut && store.rules.length === 0) {
        this.tree = new SharedTree(context, crew.workers, this.queue(), weight);
        return this.attended(context, this.tree, () => 1);
      }
      const isLeft = (): boolean => recipe === rootLp && now() < this.waitsUntil;
      return this.attended(context, recipe(context), () => (isLeft() ? 0 : weight()));
    });
  }

  leave(): void {
    this.tree?.record();
    this.write(true);
  }

  /** The subsolver with its share weighted, and the exchange after each of its turns. */
  private attended(context: Context, subsolver: Subsolver, weight: () => number): Subsolver {
    const { crew, store } = this;
    const [share, run] = [subsolver.share.bind(subsolver), subsolver.run.bind(subsolver)];
    subsolver.share = () => share() * weight();
    subsolver.run = () => {
      crew.isBusy = store.pool.length > 0;
      run();
      const own = store.best();
      crew.isBusy = false;
      if (crew.workers > 1 && store.stopped()) return;
      const best = store.best();
      if (own && best && best !== own) crossByParts(context, best.values, own.values);
      for (const bulletin of crew.bulletins.values()) if (bulletin.problem === this.problem) this.takeIn(bulletin);
      this.tree?.attend();
      this.write(false);
    };
    return subsolver;
  }

  private takeIn(bulletin: Bulletin): void {
    const { store } = this;
    const { worker, deductions, relaxation, covers } = bulletin;
    if (deductions && this.adopted.get(worker) !== deductions.revision && adopt(store, deductions)) {
      this.adopted.set(worker, deductions.revision);
    }
    if (this.read.get(worker) === bulletin) return;
    this.read.set(worker, bulletin);
    for (const cover of covers) this.tree?.covers.add(cover);
    if (relaxation && now() < this.waitsUntil) this.follow(relaxation);
  }

  private follow(theirs: Relaxed): void {
    const { store } = this;
    const known = store.relaxation.approximate;
    const isSame = known !== undefined && known.error === theirs.approximate?.error;
    store.relaxation = isSame ? { ...theirs, approximate: known } : theirs;
    if (theirs.basis) this.waitsUntil = 0;
  }

  private write(isLast: boolean): void {
    const { crew, store, worker, tree, written } = this;
    const isAlone = crew.workers === 1;
    if (isAlone && !tree?.covers.size) return;
    if (!isAlone && now() >= this.nextDeductions && store.revision !== (this.deductions?.revision ?? 0)) {
      this.deductions = deductionsOf(store);
      this.nextDeductions = now() + DEDUCING.milliseconds + DEDUCING.ofAge * store.age();
    }
    const { milliseconds, approximate, basis } = store.relaxation;
    const isSolved = store.relaxedAt < Infinity;
    const leads = worker === 0 && !isAlone;
    // Others wait on how long the relaxation has taken too, so each doubling of that is news.
    const progress = isSolved || Math.floor(Math.log2(Math.max(milliseconds, RELAYING_MILLISECONDS)));
    const parts = [leads && isSolved, this.deductions, tree?.covers.revision, leads && progress, leads && approximate];
    if (written && parts.every((part, k) => part === written.parts[k])) return;
    const mayWait = written !== undefined && leads && !isLast && parts[0] === written.parts[0];
    if (mayWait && now() < written.at + RELAYING_MILLISECONDS) return;
    this.written = { parts, at: now() };
    const covers = tree?.covers.all().filter(({ holder }) => worker === 0 || holder === worker) ?? [];
    const relaxation = leads ? { milliseconds, ...(isSolved ? { basis } : { approximate }) } : undefined;
    const bulletin = { worker, problem: this.problem, deductions: this.deductions, relaxation, covers };
    crew.send({ kind: "bulletin", bulletin });
  }

  private queue(): Queue {
    const { crew } = this;
    return {
      put: (parcels) => {
        crew.send({ kind: "subtrees", subtrees: parcels.map((parcel) => ({ ...parcel, problem: this.problem })) });
      },
      // A busy stack may not have started them all.
      takers: () => (this.worker > 0 ? crew.workers : new Set([0, ...this.read.keys()]).size),
      ask: () => crew.send({ kind: "idle" }),
      take: () => {
        const next = crew.subtrees.shift();
        // One of another problem counts as finished here, so that the worker asks again.
        return next && (next.problem === this.problem ? next : { ...next, bound: Infinity });
      },
    };
  }
}
