// The two stages on one problem: when it is presolved, and which line-up searches it.
import { now } from "../core/clock.ts";
import type { News, Relaxed } from "../core/findings.ts";
import { createProblem, type ProblemData } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import type { Portfolio, Recipe, Search } from "../core/subsolver.ts";
import { advance, type MayLoad } from "../lp/highs.ts";
import { type Presolved, type PresolveMap, presolve } from "../presolve/presolve.ts";
import { presolvedStore } from "../presolve/presolved-store.ts";
import { solveContinuous } from "./continuous.ts";
import { fittedOpening, isCramped, isWorthHolding, searchInStints } from "./cramped.ts";
import { LINE_UPS } from "./line-ups.ts";
import { type Recorder, Scheduler } from "./scheduler.ts";

/** After this much work the first stage hands over a relaxation that is still unfinished, if there are integers. */
const RELAX_MILLISECONDS = 10_000;
/** Up to this many non-zeros a walk comes before presolve: it is as quick, and its steps can all be named. */
const SMALL = 1500;
/** Such a problem's relaxation, and its walk, may each take this long. */
const SMALL_MILLISECONDS = 1000;
/**
 * With more, a search without the LP goes first, for a millisecond for so many. It ends early once its best solution
 * has stood for the `quiet` share of that. With none it gets so many `times` that, plus `milliseconds`, for presolve
 * throws away the dives that are under way.
 */
const OPENING = { nonzeros: 1500, quiet: 0.25, unsolved: { times: 2.5, milliseconds: 7 } };

/** All that the first stage hands to the second. It is plain data. */
export interface Handover {
  readonly presolved?: { readonly problem: ProblemData; readonly map: PresolveMap };
  /** Of the presolved problem where there is one. */
  readonly news: News;
  /** How far an unfinished LP has got after its own presolve, which the second stage repeats. */
  readonly reduced?: Relaxed;
  /** When the search of that problem began, and when it last gained. */
  readonly began: number;
  readonly lastImproved: number;
  readonly payoffs?: Store["payoffs"];
}

/** What only a job's own search has, and no search inside a heuristic. */
export interface Extras {
  readonly record?: Recorder;
  /** Further subsolvers for the second stage of `auto`. */
  readonly recipes?: readonly Recipe[];
  /** Ends the second stage early. */
  readonly done?: () => boolean;
  /** Hears of the problem of `auto` as soon as it is presolved. */
  readonly presolved?: (handover: Handover) => void;
  /** This worker's part of the line-up of `auto`, where others share the search or a later invocation carries it on. */
  readonly crew?: { readonly hasHelp: boolean; lineUp(store: Store, recipes: readonly Recipe[]): readonly Recipe[] };
}

export const portfolio: Portfolio = {
  open: (store, lineUp) => new Scheduler(store, LINE_UPS[lineUp], portfolio),
  solve,
  begin,
};

function lineUpOf({ nonlinear, integers, rules, settings }: Store, isOwn: boolean): readonly Recipe[] {
  const isPivot = isOwn && settings.method === "pivot";
  if (nonlinear) return isPivot ? LINE_UPS.nonlinearPivot : LINE_UPS.nonlinear;
  if (isPivot) return LINE_UPS.pivot;
  return integers.length + rules.length === 0 ? LINE_UPS.continuous : LINE_UPS.auto;
}

function* search(store: Store, lineUp: readonly Recipe[], { record }: Extras, done?: () => boolean): MayLoad<boolean> {
  const scheduler = new Scheduler(store, lineUp, portfolio, record);
  try {
    return yield* scheduler.runLoading(done);
  } finally {
    scheduler.release();
  }
}

function isContinuous({ integers, rules }: Store, lineUp: readonly Recipe[]): boolean {
  return integers.length + rules.length === 0 && (lineUp === LINE_UPS.continuous || lineUp === LINE_UPS.nonlinear);
}

function continuous(whole: Store, extras: Extras, earlier?: Relaxed): MayLoad<Relaxed | undefined> {
  const { record } = extras;
  return solveContinuous(
    whole,
    { record, search: (store, lineUp, done) => search(store, lineUp, extras, done) },
    earlier,
  );
}

function within(milliseconds: number, done: () => boolean = () => false): () => boolean {
  const until = now() + milliseconds;
  return () => now() > until || done();
}

/** Nothing where that settles the problem. Presolve knows nothing of branching rules, so with those it is left out. */
function presolveStore(store: Store, { record }: Extras): Presolved | undefined {
  if (store.rules.length > 0 || store.stopped()) return undefined;
  const began = now();
  const presolved = presolve(store.problem, { effort: "full", stopped: store.stopped });
  record?.("presolve", now() - began, 0, 0);
  if (presolved !== "infeasible") return isWorthHolding(store, presolved.problem) ? presolved : undefined;
  store.raiseBound(Infinity);
  return undefined;
}

/** Searches until the relaxation is solved. */
export function* relax(whole: Store, extras: Extras = {}): MayLoad<Handover> {
  const { problem } = whole;
  const lineUp = lineUpOf(whole, extras.record !== undefined);
  const nonzeros = problem.byColumn.start[problem.columns];
  const isSmall = lineUp === LINE_UPS.auto && nonzeros <= SMALL;
  let presolved: Presolved | undefined;
  if (lineUp === LINE_UPS.auto && !isSmall) {
    const allowed = nonzeros / OPENING.nonzeros;
    const until = now() + allowed;
    const isOver = (): boolean =>
      whole.pool.length > 0 && now() > Math.min(until, whole.lastImproved + OPENING.quiet * allowed);
    const longest = OPENING.unsolved.times * allowed + OPENING.unsolved.milliseconds;
    const done = within(longest, () => isOver() || (extras.presolved !== undefined && extras.crew?.hasHelp === true));
    yield* search(whole, fittedOpening(whole, LINE_UPS.largeOpening), extras, done);
    presolved = presolveStore(whole, extras);
  } else if (isContinuous(whole, lineUp)) {
    const reduced = yield* continuous(whole, extras);
    if (whole.stopped()) return { ...handoverOf(whole, undefined), reduced };
  }
  const store = presolved ? presolvedStore(whole, presolved) : whole;
  const limit = isSmall ? SMALL_MILLISECONDS : lineUp === LINE_UPS.auto ? RELAX_MILLISECONDS : Infinity;
  const done = within(limit, () => store.relaxedAt < Infinity);
  const crew = lineUp === LINE_UPS.auto ? extras.crew : undefined;
  if (crew) extras.presolved?.(handoverOf(store, presolved));
  if (lineUp === LINE_UPS.auto && isCramped(store)) return handoverOf(store, presolved);
  yield* search(store, isSmall ? LINE_UPS.smallOpening : (crew?.lineUp(store, lineUp) ?? lineUp), extras, done);
  return handoverOf(store, presolved);
}

function copyOf(payoffs: Store["payoffs"]): Store["payoffs"] {
  return Object.fromEntries(Object.entries(payoffs).map(([name, payoff]) => [name, { ...payoff }]));
}

function handoverOf(store: Store, presolved: Presolved | undefined): Handover {
  const { began, lastImproved, payoffs } = store;
  const progress = { news: store.news(), began, lastImproved, payoffs: copyOf(payoffs) };
  if (!presolved) return progress;
  const { columns: _columns, rows: _rows, byRow: _byRow, ...data } = presolved.problem;
  return { ...progress, presolved: { problem: data, map: presolved.map } };
}

/** Goes on from the first stage. False where every subsolver runs out of things to try. */
export function* integerize(whole: Store, relaxed: Handover, extras: Extras = {}): MayLoad<boolean> {
  const { presolved, news, began, lastImproved, payoffs = {} } = relaxed;
  let store = presolved ? presolvedStore(whole, { ...presolved, problem: createProblem(presolved.problem) }) : whole;
  store.merge(news);
  Object.assign(store, { began, lastImproved, payoffs: copyOf(payoffs) });
  const lineUp = lineUpOf(whole, extras.record !== undefined);
  if (relaxed.reduced) yield* continuous(whole, extras, relaxed.reduced);
  if (lineUp !== LINE_UPS.auto) return yield* search(store, lineUp, extras, extras.done);
  if (isCramped(store)) return yield* searchInStints(store, (recipes, done) => search(store, recipes, extras, done));
  if (!presolved && whole.rules.length === 0) {
    yield* search(whole, LINE_UPS.smallOpening, extras, within(SMALL_MILLISECONDS));
    const late = presolveStore(whole, extras);
    if (late) store = presolvedStore(whole, late);
  }
  const recipes = [...lineUp, ...(extras.recipes ?? [])];
  return yield* search(store, extras.crew?.lineUp(store, recipes) ?? recipes, extras, extras.done);
}

/** Both stages of `auto`, inside another search. It cannot wait for HiGHS, which a job loads beforehand if it may need it. */
function begin(store: Store): Search {
  const work = (function* (): MayLoad<boolean> {
    const relaxed = yield* relax(store);
    return store.stopped() || (yield* integerize(store, relaxed));
  })();
  return {
    run(done) {
      const step = advance(work, done);
      return step.done ? step.value === true : step.value === "pause";
    },
    release: () => void work.return(false),
  };
}

export function solve(store: Store): void {
  begin(store).run();
}
