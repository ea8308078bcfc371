// A problem that falls into independent components is solved one component at a time, and their bounds are added up.
// One tree over them all would be the product of their trees. After Gamrath, Koch, Martin, Miltenberger and Weninger.
import { now } from "../../core/clock.ts";
import type { Solution } from "../../core/findings.ts";
import type { Context, Recipe, Subsolver } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import { Part, type Whole } from "./part.ts";
import { componentsOf } from "./split.ts";

/**
 * They have the `eager` share until they have worked for so many `milliseconds` since a part was last done. Then it
 * grows from the `least` as the search stalls, since heuristics gain faster on the whole while the parts are all hard.
 */
const SHARES = { eager: 1000, milliseconds: 150, least: 8, stalled: 1000, power: 3 };
/** They begin so long after the root, plus so many times what that took: an easy problem is solved by then. */
const WAIT = { milliseconds: 30, timesRoot: 2 };
/** A component with more than this share of the integers is hardly easier than the whole. */
const LARGEST = 0.9;
/** So many searches hold memory at once. One makes way for another after this work, plus all that it had before. */
const OPEN = { most: 3, milliseconds: 300 };
/** The parts use this share of the gap that the whole may have, so that rounding cannot leave their sum just short. */
const GAP_USED = 0.99;

class Components implements Subsolver, Whole {
  readonly name = "components";
  private parts: Part[] | undefined;
  private adopted: Solution | undefined;
  private allowed = 0;
  private sinceDone = 0;
  /** Who found the latest solution of a part that has not been passed on. */
  private finder: string | undefined;

  constructor(readonly context: Context) {}

  share(): number {
    const { store } = this.context;
    const { plainRoot, rules, relaxedAt, relaxation } = store;
    if (!plainRoot || rules.length > 0 || this.parts?.every((part) => part.isDone)) return 0;
    if (now() < relaxedAt + WAIT.milliseconds + WAIT.timesRoot * relaxation.milliseconds) return 0;
    if (this.sinceDone < SHARES.milliseconds) return SHARES.eager;
    return SHARES.least + SHARES.stalled * ((now() - store.lastImproved) / store.age()) ** SHARES.power;
  }

  run(): void {
    const { context } = this;
    const { store } = context;
    this.parts ??= this.split();
    const { parts } = this;
    if (parts.length === 0) return;
    this.follow(parts);
    for (let part = this.next(parts); part; part = context.interrupted() ? undefined : this.next(parts)) {
      const began = now();
      part.run(() => now() >= context.until || this.finder !== undefined);
      part.work += now() - began;
      this.sinceDone = part.isDone ? 0 : this.sinceDone + now() - began;
      if (part.isOpen) part.stint += now() - began;
      if (!part.isDone || parts.length <= OPEN.most) break;
    }
    this.combine(parts);
    const bound = parts.reduce((sum, part) => sum + part.bound, store.problem.offset);
    store.raiseBound(parts.some((part) => part.bound === Infinity) ? Infinity : bound);
  }

  allowance(): number {
    return this.allowed;
  }

  gained(foundBy: string): void {
    this.finder = foundBy;
  }

  private split(): Part[] {
    const { store, releases } = this.context;
    const components = componentsOf(store.problem);
    if (components.some(({ integers }) => integers > LARGEST * store.integers.length)) return [];
    const parts = components.map((component) => new Part(component, this));
    for (const part of parts) releases.push(() => part.close());
    return parts;
  }

  /** Takes in the best solution of the whole, and shares out the gap that it is allowed. */
  private follow(parts: readonly Part[]): void {
    const { store } = this.context;
    const best = store.best();
    if (!best) return;
    this.allowed = (GAP_USED * (best.objective - store.cutoff())) / parts.length;
    if (best === this.adopted) return;
    this.adopted = best;
    for (const part of parts) part.adopt(best.values);
  }

  /** The unfinished part that has had the least work, among those that may hold memory. */
  private next(parts: readonly Part[]): Part | undefined {
    charge(Work.Pass, parts.length);
    const left = parts.filter((part) => !part.isDone).sort((a, b) => a.work - b.work);
    const open = left.filter((part) => part.isOpen);
    if (open.length < OPEN.most || left[0].isOpen) return left[0];
    const spent = open.findLast(({ stint, work }) => stint > OPEN.milliseconds + (work - stint));
    spent?.close();
    return spent ? left[0] : open[0];
  }

  private combine(parts: readonly Part[]): void {
    const { store } = this.context;
    const foundBy = this.finder ?? this.name;
    this.finder = undefined;
    if (parts.some((part) => !part.best)) return;
    const point = new Float64Array(store.problem.columns);
    for (const { component, best } of parts) {
      for (const [k, j] of component.columns.entries()) point[j] = (best as Solution).values[k];
    }
    charge(Work.Pass, point.length);
    store.offer(point, foundBy);
  }
}

export const components: Recipe = (context) => new Components(context);
