import { extentOf, now } from "../../core/clock.ts";
import { extended } from "../../core/extend.ts";
import type { Solution } from "../../core/findings.ts";
import { objectiveOf } from "../../core/problem.ts";
import type { Store } from "../../core/store.ts";
import type { Context, Recipe, Search, Subsolver } from "../../core/subsolver.ts";
import { Approximation, LEAST_ERROR, type Tangent } from "../outer/approximation.ts";
import type { Prover } from "./provers.ts";

/** It finds solutions too, so it keeps this share however weak its bound is. */
const LEAST_SHARE = 1.5;
/** A large problem takes longer to show a bound: so many more milliseconds for each entry. */
const TRIAL_PER_ENTRY = 0.03;
/** The grid has as many tangents as the problem has rows, or `rows` if that is more, within these for each square. */
const GRID = { rows: 400, least: 2, most: 48 };
/** A solution is cut off by this much less than its own objective in the linear model. */
const LEAST_GAIN = 1e-5;
/** A search is begun again once the tangents' error is `error` of the gap, and it has been quiet for `quiet` of its age. */
const RESTART = { error: 0.4, quiet: 0.4 };

/**
 * The whole linear search, with its presolve, cuts and heuristics, on a fixed set of tangents. Where they prove too few,
 * it begins again with those of the solutions that it has found.
 */
class OuterApproximation implements Subsolver {
  readonly name = "outer-approximation";
  private readonly approximation: Approximation;
  private readonly prover: Prover;
  private readonly tangents: Tangent[] = [];
  /** For each square, the points of its tangents. */
  private points: number[][] = [];
  private round: { readonly store: Store; readonly search: Search; readonly tangents: number } | undefined;
  /** The round's best solution by the linear model, and whether its store and `learn` have yet to hear of it. */
  private found: Solution | undefined;
  private isTaken = true;
  private foundAt = 0;
  private learnt: Solution | undefined;
  /** The last of the store's best solutions whose tangents were added. */
  private best: Solution | undefined;
  private finished = false;

  constructor(private readonly context: Context) {
    this.approximation = context.shared(Approximation);
    this.prover = this.approximation.kit.provers.enter(TRIAL_PER_ENTRY * extentOf(context.store.problem));
  }

  share(): number {
    const { approximation, prover } = this;
    if (this.finished || !approximation.isReady()) return 0;
    return approximation.suits("tangents") * Math.max(LEAST_SHARE, prover.share());
  }

  run(): void {
    const { context } = this;
    const began = now();
    this.round ??= this.begin();
    const { store, search, tangents } = this.round;
    const hasEnded = !search.run(context.interrupted) || store.stopped();
    if (context.store.stopped()) return;
    this.learn();
    if (hasEnded || this.isOutworn(store)) {
      this.round = undefined;
      this.addBest();
      // With no new tangent, another round would only repeat this one.
      this.finished = this.tangents.length === tangents;
    }
    this.prover.spend(now() - began);
  }

  private begin(): NonNullable<typeof this.round> {
    const { approximation, tangents } = this;
    const { problem, squares } = approximation.separable;
    if (tangents.length === 0) {
      this.points = squares.map(() => []);
      const count = Math.floor(Math.max(GRID.rows, problem.rows) / squares.length);
      this.add(approximation.grid(Math.min(GRID.most, Math.max(GRID.least, count))));
    }
    this.add(approximation.atRoot);
    this.addBest();
    this.found = undefined;
    this.foundAt = now();
    const rows = tangents.map(({ row }) => row);
    const linear = extended(problem, rows);
    const store = approximation.open(linear, {
      found: (values) => {
        const objective = objectiveOf(linear, values);
        if (objective >= (this.found?.objective ?? Infinity)) return;
        this.found = { objective, values: values.slice() };
        this.isTaken = false;
        this.foundAt = now();
      },
      take: () => {
        const fresh = this.isTaken ? undefined : this.found;
        this.isTaken = true;
        return fresh;
      },
      cutoff: () => (this.found?.objective ?? Infinity) - LEAST_GAIN,
      proved: (bound) => this.prover.prove(bound),
    });
    return { store, search: this.context.portfolio.begin(store), tangents: tangents.length };
  }

  /** Optimises the latest solution's continuous variables, and keeps the tangents that it lacks for the next round. */
  private learn(): void {
    const { approximation, found } = this;
    if (!found || found === this.learnt) return;
    this.learnt = found;
    this.add(approximation.complete(found.values, this.name));
    if (approximation.separable.squares.length < GRID.rows) this.add(approximation.touching(found.values));
  }

  private isOutworn(store: Store): boolean {
    const cutoff = this.approximation.separable.scale * this.context.store.cutoff();
    const error = cutoff - (this.found?.objective ?? Infinity);
    return error > RESTART.error * (cutoff - store.bound) && now() - this.foundAt > RESTART.quiet * store.age();
  }

  private addBest(): void {
    const best = this.context.store.best();
    if (best && best !== this.best) this.add(this.approximation.touching(best.values));
    this.best = best;
  }

  private add(tangents: readonly Tangent[]): void {
    const { squares } = this.approximation.separable;
    for (const tangent of tangents) {
      const { square, point } = tangent;
      const isNear = (other: number): boolean => squares[square].weight * (other - point) ** 2 < 2 * LEAST_ERROR;
      if (square < 0 ? this.tangents.includes(tangent) : this.points[square].some(isNear)) continue;
      this.points[square]?.push(point);
      this.tangents.push(tangent);
    }
  }
}

export const outerApproximation: Recipe = (context) => new OuterApproximation(context);
