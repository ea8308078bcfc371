import type { TableauView } from "../lp/simplex/views.ts";
import { orderByScore } from "../presolve/order.ts";
import type { Round } from "./round.ts";

/** The most tableau rows that one round tries. */
const MAX_ROWS = 200;

/** A row's multiplier below this, relative to the basic variable's coefficient of 1, is rounding error. */
const MIN_MULTIPLIER = 1e-10;

/** A tableau row with a multiplier above this comes from a basis too ill-conditioned to trust. */
const MAX_MULTIPLIER = 1e6;

/** Adds up the rows that give a basic variable's row of the tableau. Any multipliers make a valid equation. */
function loadTableauRow({ terms, vertex, cutter }: Round, tableau: TableauView, position: number): boolean {
  const { scaling, columns, row } = tableau;
  const variable = tableau.basic[position];
  const unit = variable < columns ? scaling.column[variable] : 1 / scaling.row[variable - columns];
  const count = tableau.solveRow(position);
  cutter.work += 4 * count;
  terms.clear();
  for (let k = 0; k < count; k++) {
    const i = row.index[k];
    const multiplier = row.values[i] * scaling.row[i] * unit;
    if (Math.abs(multiplier) > MAX_MULTIPLIER) return false;
    if (Math.abs(multiplier) > MIN_MULTIPLIER) cutter.work += vertex.addRow(terms, i, multiplier);
  }
  return true;
}

/** Gomory's mixed-integer cuts, from the tableau rows of the integers that are most fractional for their row's norm. */
export function separateGomory(round: Round, tableau: TableauView): void {
  const { vertex, terms, cutter } = round;
  const scores = new Float64Array(tableau.rows).fill(-1);
  for (let position = 0; position < tableau.rows; position++) {
    const variable = tableau.basic[position];
    if (!vertex.isFractional(variable)) continue;
    const fraction = vertex.value[variable] - Math.floor(vertex.value[variable]);
    scores[position] = (fraction * (1 - fraction)) / tableau.weight[position];
  }
  const order = orderByScore(scores, tableau.rows);
  const limit = cutter.work + round.allowance;
  for (let k = 0; k < Math.min(order.length, MAX_ROWS) && cutter.work < limit; k++) {
    if (!loadTableauRow(round, tableau, order[k])) continue;
    cutter.cut(terms, 1, vertex, false);
    cutter.cut(terms, -1, vertex, false);
  }
}
