import { gapClosed } from "../core/gap.ts";
import { createProblem, objectiveOf, type Problem } from "../core/problem.ts";
import type { Ending, Solution } from "../engine.ts";
import { linearEngine } from "../linear/engine.ts";
import { type AddedRow, withRows } from "./added-rows.ts";
import type { Context } from "./context.ts";
import { override, runBothStages } from "./nested.ts";
import { boundedSlopes } from "./root.ts";

/** The first tangents of a term are spread over its variable's range in this many intervals. */
const INTERVALS = 4;
/** They stay within this many times the size of the root's value, since a far tangent only harms the scaling. */
const WIDEST = 1000;
/** Tangent points closer than this share of their size are the same. */
const SAME_POINT = 1e-6;
/** The linear search closes this share of the gap that is asked for, and leaves the rest to the tangents' error. */
const GAP_SHARE = 0.5;

/**
 * A linear model of the problem, searched by the linear engine with its presolve, cuts and heuristics. Where the
 * objective is a convex sum of squares of single variables, each square is replaced by its tangents, which bound it from
 * below and are added to at every solution. Any other objective is replaced by its tangent plane at the root, which
 * serves only to find a first solution.
 */
export class OuterApproximation {
  /** Whether the model bounds the objective. */
  readonly bounding: boolean;
  /** The columns with a square, and for each the points of its tangents. */
  private readonly squares: { readonly column: number; readonly points: number[] }[];
  private rounds = 0;

  constructor(
    private readonly context: Context,
    private readonly root: Float64Array,
    /** Optimises the continuous variables of a point that satisfies the rows, and offers the result. */
    private readonly adopt: (values: Float64Array, foundBy: string) => Solution | undefined,
  ) {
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

  /** Searches for one turn. `exhausted` proves the best solution optimal, or the problem infeasible. */
  async search(): Promise<Ending | undefined> {
    const { context, bounding } = this;
    const { search, problem } = context;
    const known = context.best();
    if (known) this.addTangents(known.values);
    const linear = bounding ? this.withTangents() : this.withTangentPlane();
    const deadline = Math.min(search.deadline, context.turnEnd);
    const gap = GAP_SHARE * search.gap;
    let best = known && bounding ? this.lift(linear, known.values) : undefined;
    let bound = -Infinity;
    let offered = false;
    /** Set once a point is refused: the linear engine may have pruned with it. */
    let doubted = false;
    const inner = override(search, {
      ...{ gap, deadline, seed: search.seed + this.rounds++ },
      best: () => best,
      offer: (values, foundBy) => {
        offered = true;
        const point = values.slice(0, problem.columns);
        // A solution found as the turn ends is still taken.
        context.turnEnd = Infinity;
        const adopted = this.adopt(point, foundBy);
        context.turnEnd = deadline;
        const objective = objectiveOf(linear, values);
        this.addTangents(point);
        if (adopted) this.addTangents(adopted.values);
        doubted ||= !adopted;
        if (!adopted || (best && objective >= best.objective)) return false;
        best = { objective, values: values.slice() };
        return true;
      },
      raiseBound: (value) => {
        if (!bounding || doubted) return;
        bound = Math.max(bound, Math.min(value, best?.objective ?? Infinity));
        if (bound < Infinity) search.raiseBound(Math.min(bound, context.best()?.objective ?? Infinity));
      },
      walked() {},
      stopped: () => context.stopped() || (best !== undefined && (!bounding || gapClosed(best.objective, bound, gap))),
    });
    if ((await runBothStages(linearEngine, linear, inner)) === "exhausted" && !doubted) {
      if (!offered && !context.best()) return "exhausted";
      if (best) inner.raiseBound(best.objective - gap * Math.abs(best.objective));
    }
    return context.isProvedBy(bound) ? "exhausted" : undefined;
  }

  private addTangents(values: Float64Array): void {
    for (const { column, points } of this.squares) {
      const x = values[column];
      if (points.every((point) => Math.abs(point - x) > SAME_POINT * (1 + Math.abs(x)))) points.push(x);
    }
  }

  /**
   * A further column `t ≥ p·x − p²/2` for each square `q·x²/2`, with cost `q`. Where a binary `z` switches `x` off, the
   * perspective cut `t ≥ p·x − z·p²/2` holds too, and is much stronger.
   */
  private withTangents(): Problem {
    const { problem, objective } = this.context;
    const { squares } = this;
    const extended = (array: Float64Array, entry: (column: number) => number): Float64Array =>
      Float64Array.from([...array, ...squares.map(({ column }) => entry(column))]);
    const integer = new Uint8Array(problem.columns + squares.length);
    integer.set(problem.integer);
    const rows = squares.flatMap(({ column, points }, k) => {
      const toggle = switchOf(problem, column);
      return points
        .filter((point) => point !== 0)
        .map((point): AddedRow => {
          const terms: [number, number][] = [
            [problem.columns + k, 1],
            [column, -point],
          ];
          if (toggle === undefined) return { terms, least: (-point * point) / 2 };
          return { terms: [...terms, [toggle, (point * point) / 2]], least: 0 };
        });
    });
    const cost = extended(problem.cost, (j) => objective.diagonal[j]);
    const [lower, upper] = [extended(problem.lower, () => 0), extended(problem.upper, () => Infinity)];
    return withRows({ ...problem, cost, lower, upper, integer }, rows);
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
