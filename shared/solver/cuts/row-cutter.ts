import type { int } from "../../model/portable.ts";
import { ROUNDING } from "../core/tolerances.ts";
import { Accumulator } from "./accumulator.ts";
import { Coverer } from "./covers.ts";
import type { Implications } from "./implications.ts";
import { Knapsack } from "./knapsack.ts";
import { type CutPool, MIN_EFFICACY, NEGLIGIBLE } from "./pool.ts";
import { Rounder } from "./rounding.ts";
import { AT_BOUND, type Vertex } from "./vertex.ts";

/** A knapsack whose capacity carries more rounding error than this is not used. */
const MAX_NOISE = 1e-5;

/** What a try costs, in entries, beside its own. */
const TRY_WORK = 5;

/**
 * Makes a cut from a valid inequality. Each variable is measured from its nearest bound, which for a continuous one
 * may be a variable bound; the knapsack that results is rounded and covered; and the better cut is written back.
 */
export class RowCutter {
  /** Entries looked at. */
  work: number = 0;
  readonly implications: Implications;
  readonly pool: CutPool;
  private readonly knapsack: Knapsack;
  private readonly rounder: Rounder;
  private readonly coverer: Coverer;
  /** The variable of each of the knapsack's integers. */
  private readonly integers: Int32Array;
  /** The continuous terms that make up `s`: a variable's end, the variable bound used there or -1, and a weight. */
  private readonly ends: Int32Array;
  private readonly bounds: Int32Array;
  private readonly weights: Float64Array;
  private continuousCount: int = 0;
  /** The places among those of the knapsack's gated terms. */
  private readonly gated: Int32Array;
  private readonly sum: Accumulator;

  /** `size` is the most variables that a vertex will have. */
  constructor(size: int, implications: Implications, pool: CutPool) {
    this.implications = implications;
    this.pool = pool;
    this.knapsack = new Knapsack(size);
    this.rounder = new Rounder(this.knapsack);
    this.coverer = new Coverer(this.knapsack);
    this.integers = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.bounds = new Int32Array(size);
    this.weights = new Float64Array(size);
    this.gated = new Int32Array(size);
    this.sum = new Accumulator(size);
  }

  /**
   * Offers the pool a cut from `sign * terms ≤ 0`, and says whether it was accepted. With `dropsRows`, the whole-numbered
   * slack of a tight row is left out where it can be, so that a knapsack row is one of binaries alone.
   */
  cut(terms: Accumulator, sign: number, vertex: Vertex, dropsRows: boolean): boolean {
    const { knapsack } = this;
    this.work += 2 * terms.count + TRY_WORK;
    if (!this.splitContinuous(terms, sign, vertex) || !this.fillKnapsack(vertex, dropsRows)) return false;
    this.work += 4 * knapsack.count;
    knapsack.efficacy = MIN_EFFICACY;
    this.rounder.separate();
    this.coverer.separate();
    return knapsack.efficacy > MIN_EFFICACY && this.offerCut(vertex);
  }

  private shiftCapacity(amount: number): void {
    this.knapsack.capacity += amount;
    this.knapsack.noise += ROUNDING * Math.abs(amount);
  }

  /** Moves the continuous terms to `s`, or drops them, and leaves the integer terms in `sum`. */
  private splitContinuous(terms: Accumulator, sign: number, vertex: Vertex): boolean {
    const { knapsack, sum } = this;
    knapsack.capacity = 0;
    knapsack.continuousValue = 0;
    knapsack.continuousSquares = 0;
    this.continuousCount = 0;
    knapsack.noise = 0;
    knapsack.gatedCount = 0;
    sum.clear();
    for (let k = 0; k < terms.count; k++) {
      const variable = terms.index[k];
      const a = sign * terms.value[variable];
      if (a === 0) continue;
      if (vertex.lower[variable] === vertex.upper[variable]) this.shiftCapacity(-a * vertex.lower[variable]);
      else if (vertex.integral[variable] === 1 && !this.followsBinary(variable, vertex)) sum.add(variable, a);
      else if (!this.addContinuous(variable, a, vertex)) return false;
    }
    return true;
  }

  /** Whether an integer lies between its own bounds only because a variable bound holds it there. */
  private followsBinary(variable: int, vertex: Vertex): boolean {
    const { slack } = this.implications;
    if (variable >= vertex.problem.columns || vertex.upper[variable] - vertex.lower[variable] <= 1) return false;
    return vertex.distance(variable) > AT_BOUND && Math.min(slack[2 * variable], slack[2 * variable + 1]) <= AT_BOUND;
  }

  private addContinuous(variable: int, a: number, vertex: Vertex): boolean {
    const { implications, knapsack } = this;
    const isColumn = variable < vertex.problem.columns;
    const toLower = vertex.value[variable] - vertex.lower[variable];
    const toUpper = vertex.upper[variable] - vertex.value[variable];
    const toVariableLower = isColumn ? Math.max(0, implications.slack[2 * variable]) : Infinity;
    const toVariableUpper = isColumn ? Math.max(0, implications.slack[2 * variable + 1]) : Infinity;
    const below = Math.min(toLower, toVariableLower);
    const above = Math.min(toUpper, toVariableUpper);
    if (Math.min(below, above) === Infinity) return Math.abs(a) < NEGLIGIBLE;
    // Between equally near bounds, the one that lets the term be dropped is the better.
    const up = Math.abs(above - below) <= AT_BOUND ? a < 0 : above < below;
    const end = 2 * variable + (up ? 1 : 0);
    const varies = up ? toVariableUpper <= toUpper + AT_BOUND : toVariableLower <= toLower + AT_BOUND;
    const bound = varies ? implications.tightest[end] : -1;
    // With t ≥ 0 the distance to the bound, the term is `weight * (bound - t)`.
    const weight = up ? a : -a;
    if (varies) {
      this.shiftCapacity(-weight * implications.constant[bound]);
      this.sum.add(implications.integer[bound], weight * implications.slope[bound]);
    } else this.shiftCapacity(-a * (up ? vertex.upper[variable] : vertex.lower[variable]));
    if (weight < 0) return true;
    if (!up && !varies && isColumn && below > AT_BOUND && implications.gate[variable] >= 0) {
      const k = knapsack.gatedCount++;
      this.gated[k] = this.continuousCount;
      knapsack.gatedValue[k] = weight * below;
      knapsack.gatedWeight[k] = weight;
      knapsack.load[k] = weight * implications.capacity[variable];
      knapsack.opening[k] = implications.opening[variable];
    }
    this.ends[this.continuousCount] = end;
    this.bounds[this.continuousCount] = bound;
    this.weights[this.continuousCount++] = weight;
    knapsack.continuousValue += weight * (up ? above : below);
    knapsack.continuousSquares += weight * weight;
    return true;
  }

  /** Measures each integer from its nearer bound. False where none is fractional or one is free. */
  private fillKnapsack(vertex: Vertex, dropsRows: boolean): boolean {
    const { knapsack, sum } = this;
    const { lower, upper, value } = vertex;
    let count = 0;
    let fractional = false;
    for (let k = 0; k < knapsack.gatedCount; k++) if (knapsack.opening[k] < 1 - AT_BOUND) fractional = true;
    for (let k = 0; k < sum.count; k++) {
      const variable = sum.index[k];
      const a = sum.value[variable];
      if (a === 0) continue;
      const up = upper[variable] - value[variable] < value[variable] - lower[variable];
      const bound = up ? upper[variable] : lower[variable];
      if (bound === -Infinity) return false;
      this.shiftCapacity(-a * bound);
      const weight = up ? -a : a;
      const distance = Math.abs(value[variable] - bound);
      if (variable >= vertex.problem.columns && weight > 0 && distance <= AT_BOUND && dropsRows) continue;
      this.integers[count] = variable;
      knapsack.weight[count] = weight;
      knapsack.range[count] = upper[variable] - lower[variable];
      knapsack.value[count] = distance;
      knapsack.flipped[count++] = up ? 1 : 0;
      if (!fractional && distance > AT_BOUND) fractional = vertex.isFractional(variable);
    }
    knapsack.count = count;
    return fractional && knapsack.noise < MAX_NOISE;
  }

  /** Writes the knapsack's cut in terms of the columns. */
  private offerCut(vertex: Vertex): boolean {
    const { knapsack, implications, sum } = this;
    sum.clear();
    let side = knapsack.side;
    for (let k = 0; k < knapsack.count; k++) {
      const variable = this.integers[k];
      if (knapsack.coefficient[k] === 0) continue;
      const up = knapsack.cutFlipped[k] === 1;
      const a = up ? -knapsack.coefficient[k] : knapsack.coefficient[k];
      side += a * (up ? vertex.upper[variable] : vertex.lower[variable]);
      this.addVariable(variable, a, vertex);
    }
    for (let k = 0; k < knapsack.gatedCount; k++) {
      if (knapsack.gateCoefficient[k] === 0) continue;
      side -= sum.addLiteral(implications.gate[this.ends[this.gated[k]] >> 1], knapsack.gateCoefficient[k]);
      this.weights[this.gated[k]] = 0;
    }
    for (let k = 0; k < this.continuousCount; k++) {
      const variable = this.ends[k] >> 1;
      const up = (this.ends[k] & 1) === 1;
      const bound = this.bounds[k];
      const weight = knapsack.multiplier * this.weights[k];
      this.addVariable(variable, up ? weight : -weight, vertex);
      if (bound < 0) side += weight * (up ? vertex.upper[variable] : -vertex.lower[variable]);
      else {
        side += weight * implications.constant[bound];
        sum.add(implications.integer[bound], -weight * implications.slope[bound]);
      }
    }
    this.work += 3 * sum.count;
    return this.pool.offer(sum, side, vertex);
  }

  private addVariable(variable: int, a: number, vertex: Vertex): void {
    const { problem } = vertex;
    const row = variable - problem.columns;
    if (row < 0) this.sum.add(variable, a);
    else {
      this.sum.addLine(problem.byRow, row, a);
      this.work += problem.byRow.start[row + 1] - problem.byRow.start[row];
    }
  }
}
