import type { Problem } from "../core/problem.ts";
import type { Search } from "../engine.ts";
import { Context } from "../strategies/context.ts";
import { LpFree } from "../strategies/lp-free.ts";
import { RootLp, type RootProgress } from "../strategies/root-lp.ts";
import { Scheduler } from "../strategies/scheduler.ts";
import { Walks } from "../strategies/walks.ts";
import { aimOf } from "./aim.ts";

/** Up to this many non-zeros a walk comes before presolve: it is as quick, and its steps can all be named. */
const SMALL = 1500;
/** From this many, presolve takes long enough for a search without the LP to go first. */
const LARGE = 60_000;
/** That search gets a millisecond for so many non-zeros. */
const NONZEROS_PER_MILLISECOND = 2000;
/** A small model's relaxation, and its walk, may each take this long. */
const SMALL_MILLISECONDS = 1000;

/** The first moves of `auto`, on the model as written. */
export class Opening {
  readonly context: Context;
  readonly rootLp: RootLp;

  constructor(problem: Problem, search: Search, progress: RootProgress) {
    this.context = new Context(problem, aimOf(problem, search), search);
    this.rootLp = new RootLp(this.context, progress);
  }

  /** Solves a small model's relaxation, or looks for a large one's first solution. */
  relax(until: number): void {
    const { context } = this;
    const nonzeros = context.problem.byColumn.start[context.problem.columns];
    if (nonzeros <= SMALL) this.solveRoot();
    if (nonzeros < LARGE) return;
    const end = Math.min(until, performance.now() + nonzeros / NONZEROS_PER_MILLISECOND);
    new Scheduler(context, [new LpFree(context)]).run(() => performance.now() > end || context.pool.length > 0);
  }

  walk(): void {
    const { context } = this;
    if (!context.root) this.solveRoot();
    context.until = performance.now() + SMALL_MILLISECONDS;
    if (context.root && !context.ending) new Walks(context, 1).run();
  }

  private solveRoot(): void {
    this.context.until = performance.now() + SMALL_MILLISECONDS;
    this.rootLp.run();
  }
}
