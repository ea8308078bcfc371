// Tells shared/solver/lp/simplex/transfer.ts where arrays are.
import { Lp } from "../../../shared/solver/lp/simplex/lp";

export function at<T>(array: T): usize {
  return changetype<usize>(array);
}

export function arraysOf(lp: Lp): usize {
  const addresses: StaticArray<usize> = [
    at(lp.cost), at(lp.lower), at(lp.upper), at(lp.integer), at(lp.rowLower), at(lp.rowUpper),
    at(lp.byColumn.start), at(lp.byColumn.index), at(lp.byColumn.value),
    at(lp.byRow.start), at(lp.byRow.index), at(lp.byRow.value),
  ];
  return at(addresses);
}
