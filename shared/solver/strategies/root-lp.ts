import { offerIfWhole } from "../linear/relaxation.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { type Context, rootOf } from "./context.ts";
import type { Strategy } from "./scheduler.ts";

/** Most relaxations end within `soon` milliseconds. One that has not may never, and gets the smaller share. */
const SHARES = { soon: 250, early: 24, late: 10 };

/** Where an earlier stage got to with the relaxation. */
export type RootProgress = {
  /** The optimal basis, or the one reached so far. */
  readonly basis?: Uint8Array;
  /** The time that it took, by which the strategies judge how slow the LP is. */
  readonly milliseconds?: number;
};

/** Solves the relaxation on the kernel, in turns, so that a slow one holds nothing else up. */
export class RootLp implements Strategy {
  readonly name = "relaxation";
  private readonly context: Context;
  private readonly start: Uint8Array | undefined;
  private simplex: Simplex | undefined = undefined;
  private failures = 0;

  constructor(context: Context, { basis, milliseconds = 0 }: RootProgress) {
    this.context = context;
    this.start = basis;
    context.rootMilliseconds += milliseconds;
  }

  share(): number {
    const { root, rootMilliseconds } = this.context;
    if (root || this.failures > 1) return 0;
    return rootMilliseconds < SHARES.soon ? SHARES.early : SHARES.late;
  }

  progress(): RootProgress {
    const { plainRoot, rootMilliseconds } = this.context;
    return { basis: plainRoot?.basis ?? this.simplex?.getBasis() ?? this.start, milliseconds: rootMilliseconds };
  }

  run(): void {
    const { context } = this;
    const began = performance.now();
    if (!this.simplex) {
      this.simplex = new Simplex(context.problem, this.failures === 0 ? this.start : undefined);
      this.simplex.interrupted = context.interrupted;
    }
    const { simplex } = this;
    const before = simplex.tableau.pivots;
    const status = simplex.solve();
    context.aim.work.lpIterations += simplex.tableau.pivots - before;
    context.rootMilliseconds += performance.now() - began;
    if (status === "limit") return;
    this.simplex = undefined;
    if (status === "infeasible") context.exhaust();
    else if (status === "unbounded") context.ending = status;
    else if (status !== "optimal") this.failures++;
    else {
      context.root = context.plainRoot = rootOf(simplex);
      context.rootSolved = performance.now();
      offerIfWhole(context.problem, context.aim, context.root.values);
      context.raiseBound(simplex.objective());
      if (simplex.objective() > context.aim.cutoff()) context.exhaust();
    }
    simplex.release();
  }
}
