import { quote } from "../errors.ts";
import { grown } from "../text/grow.ts";
import { ABSENT } from "../text/names.ts";
import { nextRecord } from "./headers.ts";
import { firstVectorOnly } from "./matrix.ts";
import { LOWER_GIVEN, type MpsState, UPPER_GIVEN } from "./state.ts";

const TYPES = ["UP", "LO", "FX", "LI", "UI", "SC", "SI", "FR", "MI", "PL", "BV"] as const;
type BoundType = (typeof TYPES)[number];
/** The types up to this one need a value. */
const LAST_WITH_VALUE = TYPES.indexOf("UI");
const CODES = TYPES.map((type) => typeCode(type.charCodeAt(0), type.charCodeAt(1)));

function typeCode(first: number, second: number): number {
  return ((first | 32) << 8) | second | 32;
}

export function readBounds(state: MpsState): void {
  const { lines, source, builder } = state;
  const { start, end } = lines;
  const isChosen = firstVectorOnly(state, "BOUNDS");
  while (nextRecord(state)) {
    const type =
      end[0] - start[0] === 2 ? CODES.indexOf(typeCode(source.bytes[start[0]], source.bytes[start[0] + 1])) : -1;
    if (type < 0) {
      const hint = `The types are ${TYPES.join(", ")}.`;
      throw source.error("syntax", start[0], `${quote(lines.text(0))} is not a type of bound.`, hint);
    }
    const needsValue = type <= LAST_WITH_VALUE;
    if (lines.count > 4 || lines.count < (needsValue ? 3 : 2))
      throw lines.expected("a type, a name, a variable and a value");
    const field = lines.count === 4 || (lines.count === 3 && hasVectorName(state, needsValue)) ? 2 : 1;
    if (field === 2 && !isChosen(1)) continue;
    const column = state.column(field);
    if (needsValue && field + 1 === lines.count) {
      throw source.error(
        "syntax",
        start[field],
        `The ${TYPES[type]} bound of ${quote(lines.text(field))} has no value.`,
      );
    }
    if (column >= state.boundsGiven.length) state.boundsGiven = grown(state.boundsGiven, 2 * builder.columns);
    builder.columnAt[column] = start[0];
    setBound(state, TYPES[type], column, field + 1 < lines.count ? lines.number(field + 1) : Infinity);
  }
}

/** Three fields are a type and either a vector and a variable, or a variable and a value. */
function hasVectorName(state: MpsState, needsValue: boolean): boolean {
  if (needsValue) return state.findColumn(1) === ABSENT && state.findColumn(2) !== ABSENT;
  return state.findColumn(2) !== ABSENT || state.findColumn(1) === ABSENT;
}

function setBound({ builder, boundsGiven }: MpsState, type: BoundType, column: number, value: number): void {
  let lower = NaN;
  let upper = NaN;
  if (type === "UP" || type === "UI") upper = value;
  else if (type === "LO" || type === "LI") lower = value;
  else if (type === "BV") {
    lower = 0;
    upper = 1;
  } else if (type === "FX") lower = upper = value;
  else if (type === "SC" || type === "SI") {
    upper = value === 0 ? Infinity : value;
    builder.semi.add(column);
  } else {
    if (type !== "PL") lower = -Infinity;
    if (type !== "MI") upper = Infinity;
  }
  if (type === "BV" || type === "UI" || type === "LI" || type === "SI") builder.integer[column] = 1;
  if (!Number.isNaN(lower)) {
    builder.lower[column] = lower;
    boundsGiven[column] |= LOWER_GIVEN;
  }
  if (!Number.isNaN(upper)) {
    builder.upper[column] = upper;
    boundsGiven[column] |= UPPER_GIVEN;
  }
}

/** Settles the two cases in which solvers disagree on a bound that is left out. */
export function applyDefaultBounds({ builder, source, boundsGiven, columnNames, isFromPulp }: MpsState): void {
  const { columns, integer, lower, upper, columnAt } = builder;
  const given = grown(boundsGiven.subarray(0, columns), columns);
  let binaries = 0;
  let first = 0;
  for (let column = 0; column < columns; column++) {
    if (given[column] === 0 && integer[column] === 1) {
      upper[column] = 1;
      if (binaries++ === 0) first = column;
    } else if (given[column] === UPPER_GIVEN && upper[column] < 0 && !isFromPulp) {
      lower[column] = -Infinity;
      const message = `${quote(columnNames.name(column))} has a negative upper bound and no lower bound, so its lower bound is minus infinity, not 0.`;
      source.warn("negative-upper", columnAt[column], message, "Give it an MI or LO bound.");
    }
  }
  if (binaries === 0) return;
  const name = quote(columnNames.name(first));
  const subject =
    binaries === 1
      ? `variable ${name} has no bound and is`
      : `variables ${name} and ${binaries - 1} more have no bound and are`;
  const hint = "For a general integer give an UP or PL bound; for a binary, BV.";
  source.warn("unbounded-integer", columnAt[first], `The integer ${subject} read as binary, as most solvers do.`, hint);
}
