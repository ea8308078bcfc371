// Comments after the fields of a line. They start with a star or a dollar sign, as a name may.
import { ABSENT } from "../text/names.ts";
import type { MpsState } from "./state.ts";

/** Ends the line at the first field, from `first` on, that starts with a comment's mark and is no declared name. */
export function dropComment(state: MpsState, first: number): void {
  const { lines } = state;
  for (let field = first; field < lines.count; field++) {
    if (lines.startsComment(field) && state.findRow(field) === ABSENT && state.findColumn(field) === ABSENT) {
      lines.endBefore(field);
    }
  }
}
