import type { Expression } from "../../model/model.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { Smooth } from "./smooth.ts";
import { recordTape, type Tape } from "./tape.ts";

/** The nonlinear part of an objective to minimise: `½ xᵀ quadratic x + smooth(x)`. */
interface NonlinearTerms {
  /** Symmetric, with both triangles stored. Columns past its last line have no quadratic term. */
  readonly quadratic?: SparseMatrix;
  readonly smooth?: Expression;
}

/** `Qx` is computed afresh once the point has travelled this many times its own size, which bounds the drift. */
const TRAVEL_LIMIT = 200;
/** A sum this small beside its terms is zero but for rounding. */
const CANCELLATION = 1e-12;
/** Along a ray, a slope or curvature counts as negative when it is at least this share of its terms. */
const CLEARLY = 1e-9;

/** `F(x) = offset + cost·x + ½ xᵀQx + smooth(x)`. Vectors may be longer than the columns; the rest is left alone. */
export class Objective {
  /** With a line for every column. */
  readonly quadratic: SparseMatrix;
  readonly diagonal: Float64Array;
  readonly tape: Tape | undefined;
  readonly smooth: Smooth | undefined;
  /** `product` is Q times `point`. Steps move few variables, so it is kept up by their columns alone. */
  private readonly point: Float64Array;
  private readonly product: Float64Array;
  private readonly change: Float64Array;
  private travelled = 0;
  /** Each column's first row where its rows follow one another without a gap, and otherwise -1. */
  private readonly runStart: Int32Array;
  private readonly waiting = new Int32Array(3);

  constructor(
    private readonly problem: Pick<Problem, "columns" | "cost" | "offset">,
    terms: NonlinearTerms,
  ) {
    const { columns } = problem;
    const {
      start: given = Int32Array.of(0),
      index = Int32Array.of(),
      value = Float64Array.of(),
    } = terms.quadratic ?? {};
    const start = new Int32Array(columns + 1).fill(given[given.length - 1]);
    start.set(given);
    this.quadratic = { start, index, value };
    this.diagonal = new Float64Array(columns);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) if (index[p] === j) this.diagonal[j] = value[p];
    }
    this.tape = terms.smooth && recordTape(terms.smooth);
    this.smooth = this.tape && new Smooth(this.tape);
    this.runStart = Int32Array.from({ length: columns }, (_, j) => {
      const rows = index.subarray(start[j], start[j + 1]);
      return rows.length > 0 && rows.every((row, k) => row === rows[0] + k) ? rows[0] : -1;
    });
    this.change = new Float64Array(columns);
    this.point = new Float64Array(columns);
    this.product = new Float64Array(columns);
  }

  /** Returns the value and writes the gradient. Outside the domain the value is Infinity, and never NaN. */
  evaluate(x: Float64Array, gradient: Float64Array): number {
    const { columns, cost, offset } = this.problem;
    const { product } = this;
    this.follow(x);
    let sum = offset;
    for (let j = 0; j < columns; j++) {
      gradient[j] = cost[j] + product[j];
      sum += (cost[j] + 0.5 * product[j]) * x[j];
    }
    if (this.smooth) sum += this.smooth.evaluate(x, gradient);
    charge(Work.Multiply, 4 * columns + 20 * (this.tape?.op.length ?? 0));
    return Number.isFinite(sum) ? sum : Infinity;
  }

  /** Writes the Hessian at the point last evaluated, times `direction`. */
  hessianTimes(direction: Float64Array, result: Float64Array): void {
    const { columns } = this.problem;
    result.fill(0, 0, columns);
    this.addProduct(direction, result);
    charge(Work.Multiply, 20 * (this.tape?.op.length ?? 0));
    this.smooth?.addHessianTimes(direction, result);
  }

  /** Whether the objective falls without limit along `direction`: from every point, from `x` at least, or not provably. */
  fallsForever(x: Float64Array, direction: Float64Array): "everywhere" | "here" | undefined {
    if (this.smooth?.dependsOn(direction)) return undefined;
    const { columns, cost } = this.problem;
    const { start, index, value } = this.quadratic;
    let curvature = 0;
    let curvatureTerms = 0;
    let slope = 0;
    let slopeTerms = 0;
    let turns = false;
    for (let j = 0; j < columns; j++) {
      let change = 0;
      let terms = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const term = value[p] * direction[index[p]];
        change += term;
        terms += Math.abs(term);
      }
      if (Math.abs(change) <= CANCELLATION * terms) change = 0;
      else turns = true;
      curvature += change * direction[j];
      curvatureTerms += terms * Math.abs(direction[j]);
      slope += cost[j] * direction[j] + change * x[j];
      slopeTerms += Math.abs(cost[j] * direction[j]) + Math.abs(change * x[j]);
    }
    if (curvature < -CLEARLY * curvatureTerms) return "everywhere";
    if (slope >= -CLEARLY * slopeTerms) return undefined;
    if (!turns) return "everywhere";
    return curvatureTerms === 0 ? "here" : undefined;
  }

  private follow(x: Float64Array): void {
    const { point, product, change } = this;
    const { start } = this.quadratic;
    let size = 0;
    for (let j = 0; j < point.length; j++) {
      if (start[j] === start[j + 1]) continue;
      size += Math.abs(x[j]);
      this.travelled += Math.abs(x[j] - point[j]);
    }
    if (!(this.travelled <= TRAVEL_LIMIT * size)) {
      point.fill(0);
      product.fill(0);
      this.travelled = 0;
    }
    for (let j = 0; j < point.length; j++) {
      change[j] = x[j] - point[j];
      point[j] = x[j];
    }
    this.addProduct(change, product);
  }

  /** `result += Q vector`. Columns with the same unbroken run of rows, as in a dense block, are taken four at a time. */
  private addProduct(vector: Float64Array, result: Float64Array): void {
    const { start, value } = this.quadratic;
    const { runStart, waiting } = this;
    charge(Work.Multiply, 2 * runStart.length);
    let count = 0;
    for (let j = 0; j < runStart.length; j++) {
      if (vector[j] === 0) continue;
      const length = start[j + 1] - start[j];
      charge(Work.Multiply, runStart[j] < 0 ? length : length >> 1);
      const first = waiting[0];
      if (runStart[j] < 0) this.addColumn(j, vector[j], result);
      else if (count > 0 && (runStart[j] !== runStart[first] || length !== start[first + 1] - start[first])) {
        while (count > 0) this.addColumn(waiting[--count], vector[waiting[count]], result);
        waiting[count++] = j;
      } else if (count < 3) waiting[count++] = j;
      else {
        const a = vector[first];
        const b = vector[waiting[1]];
        const c = vector[waiting[2]];
        const d = vector[j];
        const end = runStart[j] + length;
        for (
          let i = runStart[j], p = start[first], q = start[waiting[1]], r = start[waiting[2]], s = start[j];
          i < end;
          i++
        ) {
          result[i] += a * value[p++] + b * value[q++] + (c * value[r++] + d * value[s++]);
        }
        count = 0;
      }
    }
    while (count > 0) this.addColumn(waiting[--count], vector[waiting[count]], result);
  }

  private addColumn(j: number, times: number, result: Float64Array): void {
    const { start, index, value } = this.quadratic;
    for (let p = start[j], end = start[j + 1]; p < end; p++) result[index[p]] += times * value[p];
  }
}
