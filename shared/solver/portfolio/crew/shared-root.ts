// The relaxation among several workers. The first and the racers solve it by unlike methods, and all others wait for a
// basis. Later the first passes on its cuts.
import { extentOf, now } from "../../core/clock.ts";
import { extended } from "../../core/extend.ts";
import type { Approximate, Relaxed, Root } from "../../core/findings.ts";
import type { Store } from "../../core/store.ts";
import type { Context, Subsolver } from "../../core/subsolver.ts";
import { rootLp } from "../../lp/root-lp.ts";
import type { Bulletin, CutRoot } from "./bulletin.ts";
import type { Crew } from "./crew.ts";
import { MANY, methodsOf } from "./racers.ts";

/** Below this extent every worker solves it by itself. One that waits starts on it after all, after so long with no word. */
const WAITING = { extent: 10_000, milliseconds: 30_000, ofRelaxation: 2 };
/** The first worker keeps an interior point method that has been under way for this long when a racer turns up. */
const UNDER_WAY_MILLISECONDS = 300;
/** What its share is multiplied by. Of few workers, none can be spared whole for a relaxation that is `slow`. */
const WEIGHTS = { dedicated: 20, slow: 1000, firstIfSlow: 3, racer: 0.2, racerIfSlow: 1.5 };
/** Beyond this extent, a simplex method that has not ended in so long seldom ends soon. It then has this weight. */
const LARGE = { extent: 120_000, milliseconds: 500, weight: 0.6 };
/** Taking up a basis that is optimal already goes before all else. */
const ADOPTING_SHARE = 1000;
/** A rough point is news once its error has fallen to this share of the last. */
const NEARER = 0.5;
/** The time that it has taken is news each time that it doubles from this. */
const FIRST_NEWS_MILLISECONDS = 50;
/** Cuts are large, so they stay in the bulletins only for as long as it takes all to read one. */
const CUTS_TOLD_MILLISECONDS = 2000;

export class SharedRoot {
  private readonly worker: number;
  /** The methods that other workers see to. */
  private readonly left = new Set<string>();
  private readonly solves: boolean;
  private waitsUntil = now() + WAITING.milliseconds;
  /** Another worker's solved relaxation, and its latest root with cuts until that is taken up. */
  private solved: Relaxed | undefined;
  private cut: CutRoot | undefined;
  /** Whether the first worker has a basis, so that no other need tell of one. */
  private isKnown = false;
  private releases: readonly (() => void)[] = [];
  private heardPoint: Approximate | undefined;
  private told: { point?: Approximate; root?: Root; cuts?: CutRoot; cutsUntil: number } = { cutsUntil: 0 };

  constructor(
    private readonly crew: Crew,
    private readonly store: Store,
  ) {
    const { worker } = store.settings;
    const own = methodsOf(worker, crew.workers);
    const isShared = crew.plan !== undefined && !store.relaxation.basis && extentOf(store.problem) >= WAITING.extent;
    this.worker = worker;
    this.solves = worker === 0 || (isShared && own.length > 0);
    if (worker === 0 || !isShared) return;
    for (const method of ["simplex", "barrier", "first-order"] as const)
      if (!own.includes(method)) this.left.add(method);
  }

  /** This worker's part in the race. */
  racing(context: Context): Subsolver {
    const earlier = context.releases.length;
    const own = rootLp(context, (method) => this.left.has(method) && now() < this.waitsUntil);
    this.releases = context.releases.slice(earlier);
    return { ...own, share: () => (this.solved ? 0 : own.share() * this.weight()) };
  }

  /** Begins again from the basis of a worker that has won it. */
  adopting(context: Context): Subsolver {
    const { store } = this;
    let own: Subsolver | undefined;
    return {
      name: "relaxation",
      entry: 0,
      share: () => (this.solved && store.relaxedAt === Infinity ? ADOPTING_SHARE : 0),
      run: () => {
        if (!own) {
          for (const release of this.releases) release();
          store.relaxation = this.solved as Relaxed;
          own = rootLp(context);
        }
        own.run();
      },
    };
  }

  private weight(): number {
    const { crew, store, worker } = this;
    if (worker === 0 && !crew.hasHelp) return 1;
    if (crew.workers >= MANY || !this.solves) return WEIGHTS.dedicated;
    const { milliseconds } = store.relaxation;
    const isSlow = milliseconds > WEIGHTS.slow;
    if (worker > 0) return isSlow ? WEIGHTS.racerIfSlow : WEIGHTS.racer;
    if (extentOf(store.problem) > LARGE.extent && milliseconds > LARGE.milliseconds) return LARGE.weight;
    return isSlow ? WEIGHTS.firstIfSlow : WEIGHTS.dedicated;
  }

  hear({ worker, relaxation, cutRoot }: Bulletin): void {
    const { store } = this;
    if (worker === this.worker) return;
    this.cut = cutRoot ?? this.cut;
    this.isKnown ||= worker === 0 && relaxation?.basis !== undefined;
    if (!relaxation || store.relaxedAt < Infinity || this.solved) return;
    if (relaxation.basis) {
      this.solved = relaxation;
      return;
    }
    const { approximate, milliseconds } = store.relaxation;
    for (const method of this.worker === 0 ? methodsOf(worker, this.crew.workers) : []) {
      if (method !== "barrier" || milliseconds <= UNDER_WAY_MILLISECONDS) this.left.add(method);
    }
    this.waitsUntil = now() + WAITING.milliseconds + WAITING.ofRelaxation * relaxation.milliseconds;
    const isNearer = (relaxation.approximate?.error ?? Infinity) < (approximate?.error ?? Infinity);
    if (isNearer) this.heardPoint = relaxation.approximate;
    store.relaxation = {
      ...store.relaxation,
      milliseconds: Math.max(milliseconds, relaxation.milliseconds),
      approximate: isNearer ? relaxation.approximate : approximate,
    };
  }

  /** Between turns: takes up the first worker's cuts. */
  attend(): void {
    const { store, cut } = this;
    if (!cut || !store.root) return;
    this.cut = undefined;
    if (cut.objective <= store.root.objective) return;
    const { start, index, value, sides, ...optimum } = cut;
    const rows = Array.from(sides, (upper, k) => {
      const [from, to] = [start[k], start[k + 1]];
      return { index: index.subarray(from, to), value: value.subarray(from, to), lower: -Infinity, upper };
    });
    store.root = { ...optimum, problem: extended(store.problem, rows) };
  }

  /** What this worker has to say, and what it is news by. */
  news(): Pick<Bulletin, "relaxation" | "cutRoot"> & { readonly marks: readonly unknown[] } {
    const { store, told, worker } = this;
    const { milliseconds, approximate } = store.relaxation;
    if (!this.solves || (worker > 0 && (this.solved || this.isKnown))) return { marks: [] };
    if (store.relaxedAt === Infinity) {
      const isOwn = approximate !== undefined && approximate !== this.heardPoint;
      if (isOwn && approximate.error < NEARER * (told.point?.error ?? Infinity)) told.point = approximate;
      const progress = Math.floor(Math.log2(Math.max(milliseconds, FIRST_NEWS_MILLISECONDS)));
      return { relaxation: { milliseconds, approximate: told.point }, marks: [progress, told.point] };
    }
    const { root, plainRoot } = store;
    if (worker === 0 && root && root !== plainRoot && root !== told.root) {
      this.told = { root, cuts: this.cutsOf(root), cutsUntil: now() + CUTS_TOLD_MILLISECONDS };
    }
    const cutRoot = now() < this.told.cutsUntil ? this.told.cuts : undefined;
    const relaxation = { milliseconds, basis: plainRoot?.basis ?? store.relaxation.basis };
    return { relaxation, cutRoot, marks: ["solved", this.told.cuts] };
  }

  private cutsOf({ problem, ...optimum }: Root): CutRoot {
    const { rows } = this.store.problem;
    const { start, index, value } = problem.byRow;
    const [from, to] = [start[rows], start[problem.rows]];
    return {
      ...optimum,
      start: start.slice(rows, problem.rows + 1).map((at) => at - from),
      index: index.slice(from, to),
      value: value.slice(from, to),
      sides: problem.rowUpper.slice(rows),
    };
  }
}
