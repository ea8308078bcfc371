import type { Model } from "../../model/model.ts";
import type { BranchingRule } from "../core/branching-rule.ts";
import { type Box, type Restriction, restrict, wholeWithin } from "./box.ts";
import type { Disjunction } from "./disjunction.ts";

/** A variable that is either zero ("off") or within its bounds ("on"). */
export function semiVariable(model: Model, column: number): Disjunction {
  const bounds: [number, number] = [model.lower[column], model.upper[column]];
  const [least, most] = model.integer[column] ? wholeWithin(...bounds) : bounds;
  const off: Restriction[] = [[column, 0, 0]];
  const on: Restriction[] = [[column, least, most]];
  const name = `${model.columnNames[column]} (on)`;
  const distanceToOn = (x: number) => Math.max(0, least - x, x - most);
  const isOff = (x: number) => Math.abs(x) < distanceToOn(x);
  const decided = ({ lower, upper }: Box) =>
    lower[column] === upper[column] || (least <= lower[column] && upper[column] <= most);
  const rule: BranchingRule = {
    isDecided: decided,
    violation: (_box, values) => Math.min(Math.abs(values[column]), distanceToOn(values[column])),
    split: (_box, values) => (values && isOff(values[column]) ? [off, on] : [on, off]),
  };

  return {
    columns: [column],

    settle(box) {
      if (Math.max(least, box.lower[column]) > Math.min(most, box.upper[column])) restrict(box, off);
      else if (box.lower[column] > 0 || box.upper[column] < 0) restrict(box, on);
    },

    formulate(box, extension) {
      if (decided(box)) return undefined;
      const lower = Math.max(least, box.lower[column]);
      const upper = Math.min(most, box.upper[column]);
      const [near, far] = lower > 0 ? [lower, upper] : [-upper, -lower];
      // What leaks through a binary matters only beside the smallest amount that is allowed.
      if (far > extension.largestBigM * Math.max(1, near)) return rule;
      const binary = extension.addBinary(name, (values) => !isOff(values[column]));
      const within = (bound: number) => [[column, 1] as const, [binary, -bound] as const];
      extension.addRow(name, 0, within(lower), Infinity);
      extension.addRow(name, -Infinity, within(upper), 0);
      return undefined;
    },

    taken: (values) => (isOff(values[column]) ? off : on),
  };
}
