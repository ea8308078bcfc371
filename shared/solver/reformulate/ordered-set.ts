import type { Model, SpecialOrderedSet } from "../../model/model.ts";
import type { BranchingRule } from "../core/branching-rule.ts";
import { type Box, type Restriction, restrict } from "./box.ts";
import type { Disjunction } from "./disjunction.ts";
import type { Term } from "./terms.ts";

/** A special ordered set: all its non-zeros lie in one window of `type` neighbouring members. */
export function orderedSet(model: Model, { name, type: width, columns }: SpecialOrderedSet): Disjunction {
  /** The positions of the first and the last member that pass a test; -1 where none does. */
  const span = (test: (column: number) => boolean) => [columns.findIndex(test), columns.findLastIndex(test)];
  const freeSpan = ({ lower, upper }: Box) => span((j) => lower[j] !== 0 || upper[j] !== 0);
  const keepOnly = (first: number, last: number) =>
    columns.filter((_, k) => k < first || k > last).map((j): Restriction => [j, 0, 0]);
  const weightOf = (values: Float64Array, first: number, last: number) =>
    columns.slice(first, last + 1).reduce((sum, j) => sum + Math.abs(values[j]), 0);

  /** Where the window begins that holds the most of a point, among those from `first` that end by `last`. */
  function heaviest(values: Float64Array, first = 0, last = columns.length - 1): number {
    let best = first;
    for (let k = first + 1; k + width - 1 <= last; k++) {
      if (weightOf(values, k, k + width - 1) > weightOf(values, best, best + width - 1)) best = k;
    }
    return best;
  }

  const rule: BranchingRule = {
    isDecided(box) {
      const [first, last] = freeSpan(box);
      return last - first < width;
    },

    violation(box, values) {
      const [first, last] = freeSpan(box);
      const k = heaviest(values, first, last);
      return weightOf(values, first, k - 1) + weightOf(values, k + width, last);
    },

    split(box, values) {
      let [first, last] = freeSpan(box);
      const used = values && span((j) => values[j] !== 0 && (box.lower[j] !== 0 || box.upper[j] !== 0));
      if (used && used[1] - used[0] >= width) [first, last] = used;
      // The left part ends at `middle`, and shares that member with the right part if windows are two wide.
      const middle = (first + last) >> 1;
      const rightFrom = middle + 2 - width;
      const parts = [keepOnly(0, middle), keepOnly(rightFrom, columns.length)];
      return values && weightOf(values, rightFrom, last) > weightOf(values, first, middle) ? parts.reverse() : parts;
    },
  };

  return {
    columns,

    settle(box) {
      const [first, last] = span((j) => box.lower[j] > 0 || box.upper[j] < 0);
      if (first >= 0) restrict(box, keepOnly(last - width + 1, first + width - 1));
    },

    formulate(box, extension) {
      const [first, last] = freeSpan(box);
      if (last - first < width) return undefined;
      if (columns.some((j) => Math.max(-box.lower[j], box.upper[j]) > extension.largestBigM)) return rule;
      // Every binary asks for the same point's window, so it is found once.
      const chosen = new WeakMap<Float64Array, number>();
      const windowAt = (values: Float64Array) =>
        chosen.get(values) ?? chosen.set(values, heaviest(values, first, last)).get(values);
      const windows: number[] = [];
      for (let k = first; k + width - 1 <= last; k++) {
        const label = `${name} (${model.columnNames[columns[k]]})`;
        windows.push(extension.addBinary(label, (values) => windowAt(values) === k));
      }
      const sum = (binaries: number[], factor: number) => binaries.map((binary): Term => [binary, factor]);
      extension.addRow(name, 1, sum(windows, 1), 1);
      for (let k = first; k <= last; k++) {
        const j = columns[k];
        const covering = windows.slice(Math.max(0, k - first - width + 1), k - first + 1);
        if (box.upper[j] > 0) extension.addRow(name, -Infinity, [[j, 1], ...sum(covering, -box.upper[j])], 0);
        if (box.lower[j] < 0) extension.addRow(name, 0, [[j, 1], ...sum(covering, -box.lower[j])], Infinity);
      }
      return undefined;
    },

    taken(values) {
      const k = heaviest(values);
      return keepOnly(k, k + width - 1);
    },
  };
}
