import type { Indicator, Model } from "../../model/model.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import type { Box, Restriction } from "./box.ts";
import type { Disjunction } from "./disjunction.ts";
import { sumOf, termsOf } from "./terms.ts";

/** A row that has to hold only where a binary has a given value. The row is free in the problem until then. */
export function indicator(model: Model, byRow: SparseMatrix, { row, column, value }: Indicator): Disjunction {
  const terms = termsOf(byRow, row);
  const others = terms.filter(([j]) => j !== column);
  const own = terms.find(([j]) => j === column)?.[1] ?? 0;
  // The sides that the other terms must keep to when the row is on.
  const least = model.rowLower[row] - own * value;
  const most = model.rowUpper[row] - own * value;
  const on: Restriction[] = [[column, value, value]];
  const off: Restriction[] = [[column, 1 - value, 1 - value]];

  return {
    columns: others.map(([j]) => j),

    formulate(box, extension) {
      if (box.lower[column] === box.upper[column]) {
        if (box.lower[column] === value) extension.switchOn(row, model.rowLower[row], model.rowUpper[row]);
        return undefined;
      }
      const name = model.rowNames[row];
      const above = most === Infinity ? 0 : sumOf(others, box.upper, box.lower) - most;
      const below = least === -Infinity ? 0 : least - sumOf(others, box.lower, box.upper);
      // "Off" is `1 − z` where the row is on at 1, and `z` where it is on at 0.
      const slope = value === 1 ? 1 : -1;
      if (above > 0 && above <= extension.largestBigM) {
        extension.addRow(name, -Infinity, [...others, [column, slope * above]], most + value * above);
      }
      if (below > 0 && below <= extension.largestBigM) {
        extension.addRow(name, least - value * below, [...others, [column, -slope * below]], Infinity);
      }
      if (Math.max(above, below) <= extension.largestBigM) return undefined;
      const excess = extension.addElasticRow(name, least, others, most);
      const isOff = ({ lower, upper }: Box) => lower[column] > value || upper[column] < value;
      return {
        isDecided: (within) => isOff(within) || (within.lower[excess] === 0 && within.upper[excess] === 0),
        violation(_, values) {
          const activity = sumOf(others, values);
          return Math.round(values[column]) === value ? Math.max(0, least - activity, activity - most) : 0;
        },
        split: () => [[...on, [excess, 0, 0]], off],
      };
    },

    taken: (values) => (Math.round(values[column]) === value ? on : off),
  };
}
