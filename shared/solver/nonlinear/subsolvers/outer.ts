import { type AddedRow, extended, rowOf } from "../../core/extend.ts";
import type { Solution } from "../../core/findings.ts";
import { createProblem, objectiveOf, type Problem } from "../../core/problem.ts";
import { Store } from "../../core/store.ts";
import { boundedSlopes } from "../start.ts";
import { inRounds, type Kit } from "./kit.ts";

const SHARE = 6;
/** After so many rounds in a row that add no tangent and prove their own optimum, another would only repeat them. */
const IDLE_ROUNDS = 2;
/** The first tangents of a term are spread over its variable's range in this many intervals. */
const INTERVALS = 4;
/** They stay within this many times the size of the root's value, since a far tangent only harms the scaling. */
const WIDEST = 1000;
/** Tangent points closer than this share of their size are the same. */
const SAME_POINT = 1e-6;
/** The linear search closes this share of the gap that is asked for, and leaves the rest to the tangents' error. */
const GAP_SHARE = 0.5;

/**
 * Outer approximation (Duran and Grossmann): a linear model of the problem, searched by the whole portfolio. Where the
 * objective is a convex sum of squares of single variables, each square is replaced by its tangents, which bound it from
 * below and are added to at every solution. Any other objective is replaced by its tangent plane at the root, which
 * serves only to find a first solution.
 */
class OuterApproximation {
  /** Whether the model bounds the objective. */
  readonly bounding: boolean;
  /** The columns with a square, and for each the points of its tangents. */
  private readonly squares: { readonly column: number; readonly points: number[] }[];
  idleRounds = 0;
  private readonly root: Float64Array;

  constructor(private readonly context: Kit) {
    const root = context.start.values;
    this.root = root;
    const { quadratic, diagonal } = context.objective;
    const { lower, upper, columns } = context.problem;
    const squared = [...diagonal.keys()].filter((j) => diagonal[j] !== 0);
    this.bounding = context.convex && squared.length > 0 && quadratic.start[columns] === squared.length;
    this.squares = (this.bounding ? squared : []).map((column) => {
      const reach = 1 + 2 * Math.abs(root[column]);
      const from = Number.isFinite(lower[column]) ? lower[column] : root[column] - reach;
      const to = Number.isFinite(upper[column]) ? upper[column] : root[column] + reach;
      const inside = (x: number): number => Math.min(Math.max(x, -WIDEST * reach), WIDEST * reach);
      const spread = Array.from({ length: INTERVALS + 1 }, (_, k) => inside(from + ((to - from) * k) / INTERVALS));
      return { column, points: [...new Set(spread)] };
    });
    this.addTangents(root);
  }

  search(): void {
    const { context, bounding } = this;
    const { store, problem, deadline, neighbourhood } = context;
    const known = store.best();
    if (known) this.addTangents(known.values);
    const linear = bounding ? this.withTangents() : this.withTangentPlane();
    let found = known && bounding ? this.lift(linear, known.values) : undefined;
    const settings = { ...store.settings, gap: GAP_SHARE * store.settings.gap };
    this.idleRounds++;
    const inner: Store = new Store({ problem: linear, rules: store.rules }, settings, {
      submit: (values, foundBy) => {
        const point = values.slice(0, problem.columns);
        // A solution found as the round ends is still taken.
        context.deadline = Infinity;
        const adopted = neighbourhood.load(point) ? neighbourhood.solution() : undefined;
        context.deadline = deadline;
        if (adopted) context.offer(adopted, foundBy);
        for (const each of adopted ? [point, adopted.values] : [point]) this.addTangents(each);
        const objective = store.submit(point, foundBy) ?? (store.rules.length === 0 ? adopted?.objective : undefined);
        if (objective !== undefined) found = { objective: objectiveOf(linear, values), values: values.slice() };
        return objective;
      },
      take() {
        const solution = found;
        found = undefined;
        return solution;
      },
      stopped: () => context.stopped() || (!bounding && inner.best() !== undefined),
      raiseBound(bound) {
        if (bound === Infinity) context.ruleOut();
        else if (bounding) store.raiseBound(bound);
      },
    });
    context.search.portfolio.solve(inner);
    if (!inner.ending) this.idleRounds = 0;
  }

  private addTangents(values: Float64Array): void {
    for (const { column, points } of this.squares) {
      const x = values[column];
      if (points.some((point) => Math.abs(point - x) <= SAME_POINT * (1 + Math.abs(x)))) continue;
      points.push(x);
      this.idleRounds = 0;
    }
  }

  /**
   * A further column `t ≥ p·x − p²/2` for each square `q·x²/2`, with cost `q`. Where a binary `z` switches `x` off, the
   * perspective cut `t ≥ p·x − z·p²/2` holds too, and is much stronger.
   */
  private withTangents(): Problem {
    const { problem, objective } = this.context;
    const { squares } = this;
    const rows = squares.flatMap(({ column, points }, k) => {
      const toggle = switchOf(problem, column);
      return points
        .filter((point) => point !== 0)
        .map((point): AddedRow => {
          const terms: [number, number][] = [
            [problem.columns + k, 1],
            [column, -point],
          ];
          if (toggle === undefined) return rowOf((-point * point) / 2, terms, Infinity);
          return rowOf(0, [...terms, [toggle, (point * point) / 2]], Infinity);
        });
    });
    const columns = squares.map(({ column }) => ({
      cost: objective.diagonal[column],
      lower: 0,
      upper: Infinity,
      integer: 0,
    }));
    return extended(problem, rows, columns);
  }

  private withTangentPlane(): Problem {
    const { problem } = this.context;
    return createProblem({ ...problem, cost: boundedSlopes(this.context, this.root), offset: 0 }, problem.byRow);
  }

  private lift(linear: Problem, point: Float64Array): Solution {
    const values = Float64Array.from([...point, ...this.squares.map(({ column }) => point[column] ** 2 / 2)]);
    return { objective: objectiveOf(linear, values), values };
  }
}

/** A binary `z` that holds a non-negative column at zero by a row `x ≤ u·z`. */
function switchOf(
  { byColumn, byRow, lower, upper, integer, rowLower, rowUpper }: Problem,
  column: number,
): number | undefined {
  for (let p = byColumn.start[column]; p < byColumn.start[column + 1] && lower[column] >= 0; p++) {
    const i = byColumn.index[p];
    const first = byRow.start[i];
    if (byRow.start[i + 1] - first !== 2 || (byColumn.value[p] > 0 ? rowUpper[i] : rowLower[i]) !== 0) continue;
    const other = byRow.index[byRow.index[first] === column ? first + 1 : first];
    if (integer[other] && lower[other] === 0 && upper[other] === 1) return other;
  }
  return undefined;
}

export const outerApproximation = inRounds("outer-approximation", (kit) => {
  let outer: OuterApproximation | undefined;
  return {
    share() {
      if (kit.integers.length === 0) return 0;
      outer ??= new OuterApproximation(kit);
      const isWanted = outer.bounding || (kit.store.pool.length === 0 && kit.isFresh());
      return isWanted && outer.idleRounds < IDLE_ROUNDS ? SHARE : 0;
    },
    round: () => outer?.search(),
  };
});
