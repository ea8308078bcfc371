// Outer approximation (Duran and Grossmann): what the searches on linear models of a convex quadratic share.
import { now } from "../../core/clock.ts";
import type { AddedRow } from "../../core/extend.ts";
import type { Solution } from "../../core/findings.ts";
import { objectiveOf, type Problem } from "../../core/problem.ts";
import { Store } from "../../core/store.ts";
import type { Context } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import { watcher } from "../../core/watch.ts";
import { Kit } from "../subsolvers/kit.ts";
import type { Pausing } from "./dense.ts";
import { type Separable, separate } from "./separable.ts";
import type { Square } from "./square.ts";

/** A square's first tangents go no farther than where it is this many times the objective's terms: a far one only harms the scaling. */
const FARTHEST = 4;
/** Optimising a solution's continuous variables may take this long, plus this share of the age. */
const COMPLETION = { milliseconds: 100, ofAge: 0.1 };
/** In the scaled objective's units, a smaller error is within an LP's tolerances. */
export const LEAST_ERROR = 1e-6;
/** A prover that does not suit the objective has this much of its share. */
const ODD_SHARE = 0.2;
const MANY_DIRECTIONS = 15;
/** What making a row costs, in entries. */
const ROW_WORK = 12;

/** The cut of a square at a point, or with `square` at -1 a tangent plane of the rest. */
export interface Tangent {
  readonly square: number;
  readonly point: number;
  readonly row: AddedRow;
}

/** What a linear search adds to the store that it is given. */
interface Hooks {
  /** Hears of each point that has passed the checker. */
  found?(values: Float64Array): void;
  take?(): Solution | undefined;
  cutoff?(): number;
  /** In the model's units. */
  proved(bound: number): void;
}

/** Points whose roots are evenly spaced, so that they lie closer together near the centre. */
function spread(square: Square, count: number, size: number): number[] {
  const reach = Math.sqrt((2 * FARTHEST * size) / square.weight);
  const root = (point: number): number => Math.sign(point) * Math.sqrt(Math.abs(point));
  const from = root(Math.max(square.from, Math.min(0, square.to) - reach));
  const to = root(Math.min(square.to, Math.max(0, square.from) + reach));
  const roots = Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 0.5)) / count);
  return [...new Set(roots.map((each) => square.snap(each * Math.abs(each))))].filter((point) => point !== 0);
}

export class Approximation {
  readonly kit: Kit;
  /** The tangents that hold the relaxation's optimum, once a tree has found them. */
  atRoot: readonly Tangent[] = [];
  /** That tree's latest point, until it has been rounded. */
  unrounded: Float64Array | undefined;
  private built: Separable | undefined;
  private building: Pausing<Separable> | undefined;

  constructor(context: Context) {
    this.kit = context.shared(Kit);
  }

  /** Only once it is ready. */
  get separable(): Separable {
    return this.built as Separable;
  }

  isReady(): boolean {
    return this.built !== undefined;
  }

  isPossible(): boolean {
    const { store, integers, convex } = this.kit;
    return convex && store.relaxedAt < Infinity && integers.length > 0 && store.pool.length > 0;
  }

  /**
   * The factor on the share of a prover on tangents, or of one on the quadratic itself. Tangents follow single variables'
   * squares closely, and many directions' slowly, which only perspective cuts make up for.
   */
  suits(prover: "tangents" | "quadratic"): number {
    if (!this.built) return 1;
    const { directions, switched } = this.built;
    const isOdd = prover === "quadratic" ? directions === 0 : directions > MANY_DIRECTIONS && switched === 0;
    return isOdd ? ODD_SHARE : 1;
  }

  /** Works on the separable form until the turn ends. */
  prepare(): void {
    const { kit } = this;
    const best = (kit.store.best() as Solution).values;
    this.building ??= separate(kit.problem, kit.objective, kit.isRooted() ? kit.start.values : best, best);
    while (!this.built && !kit.search.interrupted()) this.built = this.building.next().value;
  }

  tangent(square: number, point: number): Tangent {
    return this.checked({ square, point, row: this.separable.squares[square].cut(point) });
  }

  plane(values: Float64Array): Tangent {
    return this.checked({ square: -1, point: 0, row: this.separable.restCut(values) });
  }

  /** So many tangents of each square, over its range. */
  grid(count: number): Tangent[] {
    return this.separable.squares.flatMap((square, k) =>
      spread(square, count, this.separable.size).map((point) => this.tangent(k, point)),
    );
  }

  /** The tangents that make the approximation exact at a solution. */
  touching(solution: Float64Array): Tangent[] {
    const { squares, rest } = this.separable;
    const values = this.separable.lift(solution);
    const tangents = squares.flatMap((square, k) =>
      values[square.epigraph] > LEAST_ERROR ? [this.tangent(k, square.pointAt(values))] : [],
    );
    return rest >= 0 && values[rest] > LEAST_ERROR ? [...tangents, this.plane(values)] : tangents;
  }

  /**
   * Offers the best solution with the integers of a point, and returns its tangents. With `isWide`, each variable that
   * it has switched off gets one too, where the solution's prices would put it if it were on.
   */
  complete(values: Float64Array, foundBy: string, isWide = false): Tangent[] {
    const { kit } = this;
    const milliseconds = COMPLETION.milliseconds + COMPLETION.ofAge * now();
    const completed = kit.complete(values.slice(0, kit.problem.columns), foundBy, milliseconds)?.values;
    if (!completed || !isWide) return this.touching(completed ?? values);
    const slopes = kit.neighbourhood.slopes();
    const { squares, scale } = this.separable;
    const priced = squares.flatMap((square, k) => {
      if (!square.isOffAt(completed)) return [];
      const wished = (-scale * slopes[square.column]) / square.weight;
      const point = square.snap(wished);
      return wished * point > 0 && square.weight * point * point > LEAST_ERROR ? [this.tangent(k, point)] : [];
    });
    return [...this.touching(completed), ...priced];
  }

  /** The store of the separable problem, with any tangents. It wants no more than the model's own store does. */
  open(problem: Problem, hooks: Hooks): Store {
    const { store } = this.kit;
    const { separable } = this;
    let seen: Solution | undefined;
    const inner: Store = new Store(
      { problem, rules: store.rules, isPartial: true },
      { ...store.settings, gap: 0 },
      {
        submit(values, foundBy) {
          const objective = store.submit(values.slice(0, store.problem.columns), foundBy);
          if (objective !== undefined) hooks.found?.(values);
          return objective;
        },
        take() {
          const best = store.best();
          if (!best || best === seen) return hooks.take?.();
          seen = best;
          const values = separable.lift(best.values);
          return { objective: objectiveOf(problem, values), values };
        },
        stopped: store.stopped,
        cutoff: () => Math.min(separable.scale * store.cutoff(), hooks.cutoff?.() ?? Infinity),
        raiseBound(bound) {
          // A store rounds a bound up to its best solution, by an amount that may be large in the model's units.
          const rounding = bound === inner.pool.at(-1)?.objective ? inner.leastGain : 0;
          hooks.proved((bound - rounding) / separable.scale);
        },
      },
    );
    return inner;
  }

  private checked(tangent: Tangent): Tangent {
    const { index, value, lower } = tangent.row;
    charge(Work.Pass, ROW_WORK + index.length);
    watcher?.cut(
      this.separable.problem,
      { index: Int32Array.from(index), value: Float64Array.from(value, (a) => -a) },
      -lower,
    );
    return tangent;
  }
}
