import { now } from "../../core/clock.ts";
import type { Address } from "./instance.ts";
import type { Kit, Steps } from "./kit.ts";
import { StyleKind } from "./terms.ts";

/** What each style's solutions are credited to. */
export const STYLE_NAMES: Record<StyleKind, string> = {
  [StyleKind.Chains]: "local-chain",
  [StyleKind.Jumps]: "local-jump",
  [StyleKind.Exchanges]: "local-exchange",
  [StyleKind.Repairs]: "local-repair",
};

/** A local search in WebAssembly, as its host sees it. */
export class Searcher {
  private readonly search: Address;

  constructor(
    private readonly kit: Kit,
    private readonly style: StyleKind,
  ) {
    this.search = kit.instance.kernels.createSearch(style);
  }

  /** Goes on from the point nearest to this one, or to zero, with fresh weights. */
  moveTo(values: Float64Array | undefined): void {
    const { given, kernels } = this.kit.instance;
    if (values) given.set(values);
    else given.fill(0);
    kernels.moveTo(this.search);
  }

  /** Where it stands, feasible or not. */
  point(): Float64Array {
    const { instance } = this.kit;
    return instance.pointAt(instance.kernels.pointOf(this.search)).slice();
  }

  /** Goes on from where it left off until the clock reaches `until`. */
  run(until: number): void {
    const { instance, goal, context } = this.kit;
    do {
      const isDue = instance.kernels.search(this.search, instance.workUntil(until), goal.target, goal.least);
      instance.settle();
      if (isDue) this.report();
    } while (now() < until && !context.store.stopped());
    if (instance.kernels.isUnreported(this.search)) this.report();
  }

  /** Repairs and improves a point for `time` milliseconds. */
  *polish(start: Float64Array, time: number): Steps {
    const { context } = this.kit;
    this.moveTo(start);
    return yield* this.kit.repeat((took) => {
      const end = now() + time - took;
      this.run(Math.min(context.until, end));
      return end > context.until;
    });
  }

  /** Looks for any solution near a point, for up to `time` milliseconds. The array is used again. */
  *repair(start: Float64Array | undefined, time: number): Generator<undefined, Float64Array | undefined> {
    const { kit, search } = this;
    const { instance, context } = kit;
    const { kernels } = instance;
    this.moveTo(start);
    yield* kit.repeat((took) => {
      kernels.search(search, instance.workUntil(context.until), Infinity, 0);
      instance.settle();
      return took < time && !kernels.isUnreported(search);
    });
    if (!kernels.isUnreported(search)) return undefined;
    kernels.reported(search, true);
    return instance.pointAt(kernels.bestOf(search));
  }

  /** Like `repair`, and offers what it finds. Says whether it found anything. */
  *mend(start: Float64Array | undefined, time: number): Generator<undefined, boolean> {
    if (!(yield* this.repair(start, time))) return false;
    this.kit.offer(this.kit.instance.kernels.bestOf(this.search), STYLE_NAMES[this.style]);
    return true;
  }

  private report(): void {
    const { kernels } = this.kit.instance;
    kernels.reported(this.search, this.kit.offer(kernels.bestOf(this.search), STYLE_NAMES[this.style]));
  }
}
