// The problem with its convex quadratic objective as a sum of squares, each with a column of its own. Tangents of single
// squares approximate it far better than tangent planes of the whole do (Hijazi, Bonami and Ouorou).
import { type AddedColumn, type AddedRow, extended } from "../../core/extend.ts";
import { createProblem, type Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Objective } from "../objective.ts";
import type { Pausing } from "./dense.ts";
import { type Direction, type Split, split } from "./split.ts";
import { Square } from "./square.ts";
import { findSwitches, type Switches } from "./switches.ts";

/** The objective is scaled to about this size, since the linear search's tolerances are absolute. */
const SIZE = 4096;
/** An objective that cancels to less than this share of its terms is measured by them. */
const CANCELLED = 1e-4;
/** What making a square costs, in entries. */
const SQUARE_WORK = 40;

const EPIGRAPH: AddedColumn = { cost: 1, lower: 0, upper: Infinity, integer: 0 };
const FREE: AddedColumn = { cost: 0, lower: -Infinity, upper: Infinity, integer: 0 };

function along({ index, value }: Direction, vector: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * vector[index[k]];
  return sum;
}

/** A power of two, which adds no rounding error. */
function scaleAt({ cost, columns }: Problem, objective: Objective, point: Float64Array): number {
  const value = objective.evaluate(point, new Float64Array(columns));
  const terms = cost.reduce((sum, c, j) => sum + Math.abs(c * point[j]) + objective.diagonal[j] * point[j] ** 2, 0);
  return 2 ** Math.round(Math.log2(SIZE / (Math.max(Math.abs(value), CANCELLED * terms) || 1)));
}

export class Separable {
  /**
   * The original's columns and rows, a column and a row for each direction, and a column for each square and for the
   * rest. It has no tangents yet. With any, its objective is at most `scale` times the original's.
   */
  readonly problem: Problem;
  readonly scale: number;
  readonly squares: Square[] = [];
  /** How many of the squares are of directions, and how many have a switch. */
  readonly directions: number;
  readonly switched: number;
  /** The size of the scaled objective's terms at a solution. They may cancel to far less. */
  readonly size: number;
  /** The column that stands for what the squares leave out, or -1. */
  readonly rest: number;
  private readonly shift: Float64Array;
  private readonly slopes: Float64Array;

  /** The directions and the rest are measured from `origin`, which is best the relaxation's optimum. */
  constructor(
    private readonly original: Problem,
    private readonly objective: Objective,
    private readonly origin: Float64Array,
    private readonly parts: Split,
    { of: switches, box }: Switches,
    typical: Float64Array,
  ) {
    const { columns, integer, lower, upper } = original;
    const { diagonal, directions } = parts;
    const scale = scaleAt(original, objective, typical);
    this.scale = scale;
    this.shift = new Float64Array(columns);
    this.slopes = new Float64Array(columns);
    const cost = new Float64Array(columns);
    let { offset } = original;
    objective.hessianTimes(origin, cost);
    const epigraph = (): number => columns + directions.length + this.squares.length;
    for (let j = 0; j < columns; j++) {
      const q = diagonal[j];
      const isAlone = q === objective.diagonal[j];
      const crossing = isAlone ? 0 : cost[j] - q * origin[j];
      offset -= (crossing * origin[j]) / 2;
      cost[j] = original.cost[j] + crossing;
      if (q === 0) continue;
      if (integer[j] && upper[j] - lower[j] <= 1) {
        // On two values, a square is its chord.
        cost[j] += (q * (lower[j] + upper[j])) / 2;
        offset -= (q * lower[j] * upper[j]) / 2;
        continue;
      }
      const toggle = switches.get(j);
      const centre = toggle?.held ?? (isAlone ? Math.min(Math.max(-cost[j] / q, lower[j]), upper[j]) : origin[j]);
      const { from, to } = toggle ?? { from: box.lower[j], to: box.upper[j] };
      const isWhole = integer[j] === 1;
      this.squares.push(new Square(j, epigraph(), scale * q, centre, from - centre, to - centre, isWhole, toggle));
      cost[j] = centre === -cost[j] / q ? 0 : cost[j] + q * centre;
      offset -= (q * centre * centre) / 2;
    }
    const rows = directions.map((direction, k): AddedRow => {
      this.squares.push(new Square(columns + k, epigraph(), 1, 0, -Infinity, Infinity, false));
      const value = direction.value.map((entry) => entry * Math.sqrt(scale));
      const side = along({ index: direction.index, value }, origin);
      return { index: [...direction.index, columns + k], value: [...value, -1], lower: side, upper: side };
    });
    this.directions = directions.length;
    this.switched = this.squares.filter(({ column }) => switches.has(column)).length;
    this.rest = parts.rest.length > 0 ? epigraph() : -1;
    charge(Work.Pass, 2 * columns + SQUARE_WORK * this.squares.length);
    const scaled = { ...original, offset: scale * offset, cost: cost.map((c) => scale * c) };
    const added = [...directions.map(() => FREE), ...this.squares.map(() => EPIGRAPH)];
    this.problem = extended(createProblem(scaled, original.byRow), rows, this.rest < 0 ? added : [...added, EPIGRAPH]);
    const terms = this.lift(typical).reduce((sum, x, j) => sum + Math.abs(this.problem.cost[j] * x), 0);
    this.size = Math.max(SIZE, terms);
  }

  /** A point of the original, with every further column at the value that it stands for. */
  lift(point: Float64Array): Float64Array {
    const { columns } = this.original;
    const values = new Float64Array(this.problem.columns);
    values.set(point.subarray(0, columns));
    const shift = this.origin.map((from, j) => Math.sqrt(this.scale) * (point[j] - from));
    for (const [k, direction] of this.parts.directions.entries()) {
      values[columns + k] = along(direction, shift);
      charge(Work.Multiply, direction.index.length);
    }
    for (const square of this.squares) values[square.epigraph] = square.valueAt(values);
    charge(Work.Pass, values.length);
    if (this.rest >= 0) values[this.rest] = Math.max(0, this.restAt(values));
    return values;
  }

  restAt(values: Float64Array): number {
    const { shift, slopes, origin, scale } = this;
    const { diagonal, directions, rest } = this.parts;
    for (const j of rest) shift[j] = values[j] - origin[j];
    this.objective.hessianTimes(shift, slopes);
    for (const direction of directions) {
      const { index, value } = direction;
      const times = along(direction, shift);
      for (let k = 0; k < index.length; k++) slopes[index[k]] -= times * value[k];
      charge(Work.Multiply, index.length);
    }
    let twice = 0;
    for (const j of rest) {
      slopes[j] = scale * (slopes[j] - diagonal[j] * shift[j]);
      twice += slopes[j] * shift[j];
    }
    return twice / 2;
  }

  /** The tangent plane of the rest. */
  restCut(values: Float64Array): AddedRow {
    const { slopes, origin } = this;
    let lower = -this.restAt(values);
    const used = this.parts.rest.filter((j) => slopes[j] !== 0);
    for (const j of used) lower -= slopes[j] * origin[j];
    return { index: [...used, this.rest], value: [...used.map((j) => -slopes[j]), 1], lower, upper: Infinity };
  }
}

/** The scale is taken from `typical`, a solution. */
export function* separate(
  problem: Problem,
  objective: Objective,
  origin: Float64Array,
  typical: Float64Array,
): Pausing<Separable> {
  const switches = findSwitches(problem, (j) => objective.diagonal[j] > 0);
  const gains = (j: number): boolean => problem.integer[j] === 1 || switches.of.has(j);
  const parts = yield* split(objective.quadratic, objective.diagonal, gains);
  return new Separable(problem, objective, origin, parts, switches, typical);
}
