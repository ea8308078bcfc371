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
import { solvesRelaxation, weightOf } from "./roles.ts";

/** From this extent, a worker leaves the relaxation to those who solve it. It starts on it after all if none has come by then. */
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
  /** Another worker's solved relaxation, until it is taken up, and whether there has been one. */
  private solved: Relaxed | undefined;
  private hasHeardSolved = false;

  constructor(
    private readonly crew: Crew,
    private readonly store: Store,
  ) {
    this.worker = store.settings.worker;
    this.nextDeductions = now() + DEDUCING.milliseconds;
    const waits = !solvesRelaxation(this.worker, crew.workers) && crew.plan && !store.relaxation.basis;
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
      const isShared = recipe === rootLp && crew.workers > 1;
      return this.attended(context, isShared ? this.relaxing(context) : recipe(context), weight);
    });
  }

  leave(): void {
    this.tree?.record();
    this.write(true);
  }

  /** The root LP, which waits its turn, and begins again from the basis of a worker that has solved it. */
  private relaxing(context: Context): Subsolver {
    let own = rootLp(context);
    return {
      ...own,
      share: () => (now() < this.waitsUntil ? 0 : own.share()),
      run: () => {
        if (this.solved) {
          this.store.relaxation = this.solved;
          own = rootLp(context);
          this.solved = undefined;
        }
        own.run();
      },
    };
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
    if (relaxation && store.relaxedAt === Infinity && !this.hasHeardSolved) this.follow(relaxation);
  }

  private follow(theirs: Relaxed): void {
    const { store } = this;
    const { approximate, milliseconds } = store.relaxation;
    if (theirs.basis) {
      this.solved = theirs;
      this.hasHeardSolved = true;
      this.waitsUntil = 0;
      return;
    }
    const isNearer = (theirs.approximate?.error ?? Infinity) < (approximate?.error ?? Infinity);
    store.relaxation = {
      ...store.relaxation,
      milliseconds: Math.max(milliseconds, theirs.milliseconds),
      approximate: isNearer ? theirs.approximate : approximate,
    };
  }

  private write(isLast: boolean): void {
    const { crew, store, worker, tree, written } = this;
    const isAlone = crew.workers === 1;
    if (isAlone && !tree?.covers.size) return;
    if (!isAlone && now() >= this.nextDeductions && store.revision !== (this.deductions?.revision ?? 0)) {
      this.deductions = deductionsOf(store);
      this.nextDeductions = now() + DEDUCING.milliseconds + DEDUCING.ofAge * store.age();
    }
    const { milliseconds, approximate } = store.relaxation;
    const basis = store.plainRoot?.basis ?? store.relaxation.basis;
    const tells = !isAlone && solvesRelaxation(worker, crew.workers);
    const isSolved = tells && store.relaxedAt < Infinity;
    // Others wait on how long the relaxation has taken too, so each doubling of that is news.
    const progress = tells && !isSolved && Math.floor(Math.log2(Math.max(milliseconds, RELAYING_MILLISECONDS)));
    const parts = [isSolved, this.deductions, tree?.covers.revision, progress, tells && approximate];
    if (written && parts.every((part, k) => part === written.parts[k])) return;
    const mayWait = written !== undefined && worker === 0 && !isAlone && !isLast && isSolved === written.parts[0];
    if (mayWait && now() < written.at + RELAYING_MILLISECONDS) return;
    this.written = { parts, at: now() };
    const covers = tree?.covers.all().filter(({ holder }) => worker === 0 || holder === worker) ?? [];
    const relaxation = tells ? { milliseconds, ...(isSolved ? { basis } : { approximate }) } : undefined;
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
