// A worker's part in one search: its line-up, and the news that it takes in and gives out between turns.
import { now } from "../../core/clock.ts";
import type { Store } from "../../core/store.ts";
import type { Context, Recipe, Subsolver } from "../../core/subsolver.ts";
import { crossByParts } from "../../heuristics/partition-crossover.ts";
import { rootLp } from "../../lp/root-lp.ts";
import { branchAndCut } from "../../tree/branch-and-cut.ts";
import { type Queue, SharedTree } from "../../tree/split/shared-tree.ts";
import { adopt, type Bulletin, type Deductions, deductionsOf, fingerprintOf } from "./bulletin.ts";
import type { Crew } from "./crew.ts";
import { Echo } from "./echo.ts";
import { MANY } from "./racers.ts";
import { echoWeightOf, isBrief, isEchoed, weightOf } from "./roles.ts";
import { SharedRoot } from "./shared-root.ts";

/** Bounds and conflicts go out this often, plus this share of the age. */
const DEDUCING = { milliseconds: 300, ofAge: 0.02 };
/** The first worker's bulletins, which go to every other, are this far apart, but for news of the relaxation. */
const RELAYING_MILLISECONDS = 50;
/** Among many, the first worker's tree does not wait for the heuristics to stall. It has at least this share. */
const LEAST_TREE_SHARE = 30;

const areSame = (some: readonly unknown[], others: readonly unknown[]): boolean =>
  some.length === others.length && some.every((each, k) => each === others[k]);

export class Exchange {
  private readonly worker: number;
  private readonly root: SharedRoot;
  private readonly echo: Echo;
  private tree: SharedTree | undefined;
  /** The shares of the subsolvers whose turns are brief. */
  private readonly briefShares: (() => number)[] = [];
  private fingerprint: string | undefined;
  /** What has been taken in from each worker. */
  private readonly read = new Map<number, Bulletin>();
  private readonly adopted = new Map<number, number>();
  private deductions: Deductions | undefined;
  private nextDeductions: number;
  /** What the last bulletin was made of, and when. */
  private written: { readonly urgent: readonly unknown[]; readonly rest: readonly unknown[]; at: number } | undefined;

  constructor(
    private readonly crew: Crew,
    private readonly store: Store,
  ) {
    this.worker = store.settings.worker;
    this.nextDeductions = now() + DEDUCING.milliseconds;
    this.root = new SharedRoot(crew, store);
    this.echo = new Echo(store);
  }

  private get problem(): string {
    this.fingerprint ??= fingerprintOf(this.store.problem);
    return this.fingerprint;
  }

  lineUp(recipes: readonly Recipe[]): Recipe[] {
    const own = recipes.flatMap((recipe, place): Recipe[] => {
      if (recipe === branchAndCut && this.store.rules.length === 0) return this.trees(place);
      if (this.crew.workers === 1) return [recipe];
      if (recipe === rootLp) return [(context) => this.root.racing(context), (context) => this.root.adopting(context)];
      return [(context) => this.inRole(recipe(context), recipe, place)];
    });
    if (this.crew.workers > 1) own.push(() => this.weighted(this.echo, echoWeightOf(this.worker, this.crew.workers)));
    return own.map((recipe) => (context) => this.attended(context, recipe(context)));
  }

  leave(): void {
    this.tree?.record();
    this.write(true);
  }

  /** Until it hears of another worker the first is on its own, and so has its first solution as soon as one would. */
  private isInRole(): boolean {
    return this.worker > 0 || this.crew.hasHelp;
  }

  /** Subtrees have an account of their own, since a worker's whole tree may not be due for a long time. */
  private trees(place: number): Recipe[] {
    const { crew, worker, store } = this;
    const weight = weightOf(branchAndCut, place, worker, crew.workers);
    const least = (): number => (worker === 0 && crew.workers >= MANY && store.root ? LEAST_TREE_SHARE : 0);
    const inRole = (share: number): number => (this.isInRole() ? Math.max(least(), weight * share) : share);
    const treeIn = (context: Context): SharedTree => {
      this.tree ??= new SharedTree(context, crew.workers, this.queue(), inRole);
      return this.tree;
    };
    if (crew.workers === 1) return [treeIn];
    return [false, true].map((isSplit) => (context) => {
      const tree = treeIn(context);
      const share = (): number => (tree.isSplit === isSplit ? tree.share() : 0);
      return { name: isSplit ? "subtrees" : tree.name, share, run: () => tree.run() };
    });
  }

  private inRole(subsolver: Subsolver, recipe: Recipe, place: number): Subsolver {
    const [share, run] = [subsolver.share.bind(subsolver), subsolver.run.bind(subsolver)];
    if (isEchoed(recipe)) this.echo.add({ name: subsolver.name, share, run });
    if (isBrief(recipe)) this.briefShares.push(share);
    return this.weighted(subsolver, weightOf(recipe, place, this.worker, this.crew.workers), isBrief(recipe));
  }

  /** A long turn would hold up the subtree that is about to come. */
  private weighted(subsolver: Subsolver, weight: number, isBrief = false): Subsolver {
    const share = subsolver.share.bind(subsolver);
    subsolver.share = () => {
      const standsBack = !isBrief && this.tree?.isExpecting() && this.briefShares.some((brief) => brief() > 0);
      return standsBack ? 0 : share() * (this.isInRole() ? weight : 1);
    };
    return subsolver;
  }

  /** The subsolver with the exchange after each of its turns. */
  private attended(context: Context, subsolver: Subsolver): Subsolver {
    const { crew, store } = this;
    const run = subsolver.run.bind(subsolver);
    subsolver.run = () => {
      crew.isBusy = store.pool.length > 0;
      run();
      const own = store.best();
      crew.isBusy = false;
      if (crew.workers > 1 && store.stopped()) return;
      const best = store.best();
      if (own && best && best !== own) crossByParts(context, best.values, own.values);
      for (const bulletin of crew.bulletins.values()) if (bulletin.problem === this.problem) this.takeIn(bulletin);
      this.root.attend();
      this.tree?.attend();
      this.write(false);
    };
    return subsolver;
  }

  private takeIn(bulletin: Bulletin): void {
    const { worker, deductions, covers, tip } = bulletin;
    if (deductions && this.adopted.get(worker) !== deductions.revision && adopt(this.store, deductions)) {
      this.adopted.set(worker, deductions.revision);
    }
    const earlier = this.read.get(worker);
    if (earlier === bulletin) return;
    this.read.set(worker, bulletin);
    for (const cover of covers) this.tree?.covers.add(cover);
    if (tip && tip.at !== earlier?.tip?.at) this.echo.hear(tip);
    this.root.hear(bulletin);
  }

  private write(isLast: boolean): void {
    const { crew, store, worker, tree, written } = this;
    const isAlone = crew.workers === 1;
    if (isAlone && !tree?.covers.size) return;
    if (!isAlone && now() >= this.nextDeductions && store.revision !== (this.deductions?.revision ?? 0)) {
      this.deductions = deductionsOf(store);
      this.nextDeductions = now() + DEDUCING.milliseconds + DEDUCING.ofAge * store.age();
    }
    const { deductions } = this;
    const { marks: urgent, ...ofRoot } = isAlone ? { marks: [] } : this.root.news();
    const tip = isAlone ? undefined : this.echo.tip();
    const rest = [deductions, tree?.covers.revision, tip];
    const isUrgent = !areSame(urgent, written?.urgent ?? []);
    if (written && !isUrgent) {
      const mayWait = worker === 0 && !isAlone && !isLast && now() < written.at + RELAYING_MILLISECONDS;
      if (mayWait || areSame(rest, written.rest)) return;
    }
    this.written = { urgent, rest, at: now() };
    const covers = tree?.covers.all().filter(({ holder }) => worker === 0 || holder === worker) ?? [];
    const bulletin = { worker, problem: this.problem, deductions, ...ofRoot, tip, covers };
    crew.send({ kind: "bulletin", bulletin, isUrgent });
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
