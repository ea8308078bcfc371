import type { int } from "../../model/portable.ts";
import { orderByScore } from "../presolve/order.ts";
import type { Round } from "./round.ts";

/** The most tableau rows that one round tries. */
const MAX_ROWS = 200;

/** A row's multiplier below this, relative to the basic variable's coefficient of 1, is rounding error. */
const MIN_MULTIPLIER = 1e-10;

/** A tableau row with a multiplier above this comes from a basis too ill-conditioned to trust. */
const MAX_MULTIPLIER = 1e6;

/** What is needed of the LP's basis. The host fills it in. */
export class Basis {
  readonly basic: Int32Array;
  /** The dual steepest-edge weights. */
  readonly weight: Float64Array;
  /** The rows, and their multipliers, whose sum has a coefficient of 1 for one basic variable and none for the others. */
  readonly rows: Int32Array;
  readonly multipliers: Float64Array;
  /** Sets those for a position of the basis, and returns their count. */
  readonly solveRow: (position: int) => int;

  constructor(rows: int, solveRow: (position: int) => int) {
    this.basic = new Int32Array(rows);
    this.weight = new Float64Array(rows);
    this.rows = new Int32Array(rows);
    this.multipliers = new Float64Array(rows);
    this.solveRow = solveRow;
  }
}

/** Adds up the rows that give a basic variable's row of the tableau. Any multipliers make a valid equation. */
function loadTableauRow(round: Round, basis: Basis, position: int): boolean {
  const { terms, vertex, cutter } = round;
  const count = basis.solveRow(position);
  cutter.work += 4 * count;
  terms.clear();
  for (let k = 0; k < count; k++) {
    const multiplier = basis.multipliers[k];
    if (Math.abs(multiplier) > MAX_MULTIPLIER) return false;
    if (Math.abs(multiplier) > MIN_MULTIPLIER) cutter.work += vertex.addRow(terms, basis.rows[k], multiplier);
  }
  return true;
}

/** Gomory's mixed-integer cuts, from the tableau rows of the integers that are most fractional for their row's norm. */
export function separateGomory(round: Round, basis: Basis): void {
  const { vertex, terms, cutter } = round;
  const { rows } = vertex.problem;
  const scores = new Float64Array(rows).fill(-1);
  for (let position = 0; position < rows; position++) {
    const variable = basis.basic[position];
    if (!vertex.isFractional(variable)) continue;
    const fraction = vertex.value[variable] - Math.floor(vertex.value[variable]);
    scores[position] = (fraction * (1 - fraction)) / basis.weight[position];
  }
  const order = orderByScore(scores, rows, MAX_ROWS);
  const limit = cutter.work + round.allowance;
  for (let k = 0; k < order.length && cutter.work < limit; k++) {
    if (!loadTableauRow(round, basis, order[k])) continue;
    cutter.cut(terms, 1, vertex, false);
    cutter.cut(terms, -1, vertex, false);
  }
}
