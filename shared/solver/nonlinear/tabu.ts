// Tabu search (Glover) on a quadratic of integers alone. With no continuous variable to optimise, a move's change of the
// objective is exact and costs a few operations.
import type { Solution } from "../core/findings.ts";
import { activitiesOf } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import type { Context } from "./context.ts";

/** A row may be missed by this much: a hundredth of what the checker allows. */
const TOLERANCE = 1e-8;
/** A variable that has moved rests for `least` steps, and by chance up to `ofRoot` times the root of their number more. */
const TENURE = { least: 2, ofRoot: 0.5 };
/** The share of the steps that are chains: a move that breaks a row, and another that mends it. */
const CHAINS = 0.5;

/** One variable up or down by one, and perhaps a second. */
class Move {
  change = Infinity;
  first = 0;
  firstBy = 0;
  second = -1;
  secondBy = 0;

  set(change: number, first: number, firstBy: number, second: number, secondBy: number): void {
    this.change = change;
    this.first = first;
    this.firstBy = firstBy;
    this.second = second;
    this.secondBy = secondBy;
  }
}

export class Tabu {
  private readonly x: Float64Array;
  private readonly gradient: Float64Array;
  private readonly activity: Float64Array;
  /** Q, by rows. */
  private readonly dense: Float64Array;
  /** The step from which each variable may move again. */
  private readonly freeAt: Float64Array;
  private readonly opening = new Move();
  private readonly closing = new Move();
  private steps = 0;
  /** The objective at `x`. */
  private value = NaN;
  /** How many rows do not hold. */
  private broken = 0;

  constructor(private readonly context: Context) {
    const { columns, rows } = context.problem;
    const { start, index, value } = context.objective.quadratic;
    this.x = new Float64Array(columns);
    this.gradient = new Float64Array(columns);
    this.freeAt = new Float64Array(columns);
    this.activity = new Float64Array(rows);
    this.dense = new Float64Array(columns * columns);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) this.dense[j * columns + index[p]] = value[p];
    }
    charge(Work.Multiply, index.length + (columns * columns) / 8);
  }

  /** Takes `kicks` steps at random, then the best steps until `patience` in a row gain nothing. Gives the best point. */
  run(from: Float64Array, kicks: number, patience: number): Solution {
    const { problem, objective, stopped } = this.context;
    this.x.set(from);
    this.activity.set(activitiesOf(problem.byColumn, problem.rows, from));
    this.value = objective.evaluate(this.x, this.gradient);
    this.freeAt.fill(0);
    this.broken = 0;
    for (let k = 0; k < kicks && !stopped(); k++) this.step(-Infinity, true);
    const values = this.x.slice();
    let least = this.value;
    for (let idle = 0; idle < patience && !stopped(); idle++) {
      this.step(least, false);
      if (this.value >= least - TOLERANCE * Math.abs(least)) continue;
      least = this.value;
      values.set(this.x);
      idle = 0;
    }
    return { objective: objective.evaluate(values, this.gradient), values };
  }

  /** Goes from one solution to another, if it can. A resting variable may move only to get below `aspiration`. */
  private step(aspiration: number, atRandom: boolean): void {
    const { opening, closing, context } = this;
    this.steps++;
    const isChain =
      context.problem.rows > 0 && context.random.next() < CHAINS && this.scan(opening, 1, -Infinity, atRandom);
    if (isChain) this.take(opening, 1);
    if (this.scan(closing, 0, aspiration - this.value, atRandom)) this.take(closing, 1);
    else if (isChain) this.take(opening, -1);
  }

  /** Finds the best move that leaves so many rows broken, or with `atRandom` any. */
  private scan(move: Move, broken: number, aspiration: number, atRandom: boolean): boolean {
    const { x, gradient, freeAt, context } = this;
    const { columns, lower, upper } = context.problem;
    const { diagonal } = context.objective;
    move.change = Infinity;
    const offset = context.random.below(columns);
    for (let k = 0; k < columns && !(atRandom && move.change < Infinity); k++) {
      const j = k + offset < columns ? k + offset : k + offset - columns;
      const limit = freeAt[j] > this.steps ? aspiration : Infinity;
      // Most variables are at their lower bound. Pairs of two such are left out, which keeps a scan short.
      const leads = x[j] > lower[j];
      for (let by = leads ? -1 : 1; by <= 1 && x[j] + by <= upper[j]; by += 2) {
        const change = by * gradient[j] + diagonal[j] / 2;
        const isGood = change < Math.min(limit, move.change);
        if (!isGood && !leads) continue;
        const row = this.shiftRows(j, by);
        // Alone, a move that breaks a row would mostly be mended by an ordinary pair's second.
        if (isGood && broken + this.broken === 0) move.set(change, j, by, -1, 0);
        if (leads && row >= 0) this.pair(move, broken, j, by, row, limit, aspiration);
        this.shiftRows(j, -by);
      }
    }
    charge(Work.Multiply, 3 * columns);
    return move.change < Infinity;
  }

  /** Looks for a second variable to mend the row that the first has just broken. */
  private pair(
    move: Move,
    broken: number,
    first: number,
    firstBy: number,
    row: number,
    limit: number,
    aspiration: number,
  ): void {
    const { x, gradient, dense, freeAt } = this;
    const { columns, lower, upper, byRow, rowUpper } = this.context.problem;
    const { diagonal } = this.context.objective;
    const own = firstBy * gradient[first] + diagonal[first] / 2;
    const isOver = this.activity[row] > rowUpper[row];
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      const j = byRow.index[p];
      const by = byRow.value[p] > 0 === isOver ? -1 : 1;
      if (j === first || x[j] + by < lower[j] || x[j] + by > upper[j]) continue;
      const change = own + by * (gradient[j] + firstBy * dense[first * columns + j]) + diagonal[j] / 2;
      if (change >= Math.min(move.change, freeAt[j] > this.steps ? aspiration : limit)) continue;
      this.shiftRows(j, by);
      if (this.broken === broken) move.set(change, first, firstBy, j, by);
      this.shiftRows(j, -by);
    }
    charge(Work.Multiply, 4 * (byRow.start[row + 1] - byRow.start[row]));
  }

  /** Returns the shortest row that this breaks, or -1. */
  private shiftRows(variable: number, by: number): number {
    const { activity } = this;
    const { byColumn, byRow, rowLower, rowUpper } = this.context.problem;
    const { start, index, value } = byColumn;
    let shortest = -1;
    let length = Infinity;
    for (let p = start[variable]; p < start[variable + 1]; p++) {
      const i = index[p];
      const held = activity[i] >= rowLower[i] - TOLERANCE && activity[i] <= rowUpper[i] + TOLERANCE;
      activity[i] += by * value[p];
      const holds = activity[i] >= rowLower[i] - TOLERANCE && activity[i] <= rowUpper[i] + TOLERANCE;
      if (held === holds) continue;
      this.broken += held ? 1 : -1;
      if (holds || byRow.start[i + 1] - byRow.start[i] >= length) continue;
      shortest = i;
      length = byRow.start[i + 1] - byRow.start[i];
    }
    charge(Work.Multiply, 3 + 4 * (start[variable + 1] - start[variable]));
    return shortest;
  }

  /** With a `sign` of -1, takes the move back. */
  private take(move: Move, sign: number): void {
    this.value += sign * move.change;
    this.shift(move.first, sign * move.firstBy);
    if (move.second >= 0) this.shift(move.second, sign * move.secondBy);
  }

  private shift(variable: number, by: number): void {
    const { gradient, dense, context } = this;
    const { columns } = context.problem;
    this.x[variable] += by;
    this.shiftRows(variable, by);
    for (let j = 0; j < columns; j++) gradient[j] += by * dense[variable * columns + j];
    charge(Work.Multiply, columns >> 1);
    this.freeAt[variable] = this.steps + TENURE.least + context.random.next() * TENURE.ofRoot * Math.sqrt(columns);
  }
}
