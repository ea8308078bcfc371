// ROWS, COLUMNS, RHS and RANGES.
import { quote } from "../errors.ts";
import type { Rank } from "../objectives.ts";
import { ABSENT } from "../text/names.ts";
import { nextRecord } from "./headers.ts";
import { Markers, unquotedMarker } from "./markers.ts";
import { FURTHER, type MpsState, OBJECTIVE, UNUSED } from "./state.ts";

const EQUAL = 101;
const GREATER = 103;
const LESS = 108;
const FREE = 110;

export function readRows(state: MpsState): void {
  const { lines, source, builder, rowNames, rowTypes } = state;
  const { start, end } = lines;
  while (nextRecord(state)) {
    const type = end[0] - start[0] === 1 ? source.bytes[start[0]] | 32 : 0;
    const rank = lines.count === 2 ? undefined : readRank(state, type);
    if (state.findRow(1) !== ABSENT) {
      throw source.error("invalid-model", start[1], `The row ${quote(lines.text(1))} is declared twice.`);
    }
    if (type === FREE) addFreeRow(state, rank);
    else if (type === LESS || type === GREATER || type === EQUAL) {
      rowNames.add(start[1], end[1]);
      builder.addRow(start[1], type === LESS ? -Infinity : 0, type === GREATER ? Infinity : 0);
      rowTypes.push(type);
    } else {
      const hint = "A row's type is N (objective), L (<=), G (>=) or E (=).";
      throw source.error("syntax", start[0], `${quote(lines.text(0))} is not a type of row.`, hint);
    }
  }
}

/** Gurobi and CPLEX list an objective with its priority, its weight and two tolerances, even where it is the only one. */
function readRank({ lines }: MpsState, type: number): Rank {
  if (type !== FREE || lines.count !== 6 || ![2, 3, 4, 5].every((field) => lines.isNumber(field))) {
    throw lines.expected("a row's type and name");
  }
  const [priority, weight, absoluteTolerance, tolerance] = [2, 3, 4, 5].map((field) => lines.number(field));
  return { priority, weight, absoluteTolerance, tolerance };
}

function isObjective({ objective, wantedObjective }: MpsState, name: string): boolean {
  return objective === ABSENT && (wantedObjective ?? name) === name;
}

export function addFreeRow(state: MpsState, rank?: Rank): void {
  const { lines, source, builder } = state;
  const name = lines.text(1);
  const index = state.freeRowNames.add(lines.start[1], lines.end[1]);
  if (isObjective(state, name)) {
    state.objective = index;
    builder.objectiveName = name;
    builder.rank = rank && { ...rank, at: lines.start[3] };
    return;
  }
  if (rank) {
    state.further.set(index, FURTHER - builder.further.length);
    builder.addObjective(lines.start[1], name, rank);
    return;
  }
  const message = `The N row ${quote(name)} is not the objective and constrains nothing, so it is left out.`;
  source.warn("free-row", lines.start[1], message, "The objective is the first N row, or the one that OBJNAME names.");
}

export function readColumns(state: MpsState): void {
  const { lines, builder, columnNames } = state;
  const { start, end } = lines;
  const lastColumn = new Int32Array(builder.rows).fill(ABSENT);
  let lastCosted = ABSENT;
  let column = ABSENT;
  const markers = new Markers(state);
  while (nextRecord(state)) {
    const count = lines.count;
    if (markers.read()) continue;
    // In fixed MPS, a blank name goes on with the same column.
    let field = state.fixed && column !== ABSENT && lines.isPastFirstName(0) ? 0 : 1;
    if (field === 1 && (column === ABSENT || !columnNames.matches(column, start[0], end[0]))) {
      column = startColumn(state);
      markers.apply(column);
    }
    for (; field < count; field += 2) {
      const row = state.findRow(field);
      if (row === ABSENT || field + 1 === count) {
        if (count === 3 && lines.keyword(1) === "MARKER") throw unquotedMarker(state);
        throw field + 1 === count
          ? lines.expected("a variable and pairs of a row and a value")
          : state.unknownRow(field);
      }
      const value = lines.number(field + 1);
      if (row >= 0) {
        if (lastColumn[row] === column) warnOfRepeat(state, field, column);
        lastColumn[row] = column;
        builder.addEntry(start[field + 1], row, column, value);
      } else if (row === OBJECTIVE) {
        if (lastCosted === column) warnOfRepeat(state, field, column);
        lastCosted = column;
        builder.cost[column] += builder.finite(start[field + 1], value);
      } else if (row !== UNUSED) {
        builder.further[FURTHER - row].terms.push([column, builder.finite(start[field + 1], value)]);
      }
    }
  }
  markers.finish();
}

function startColumn(state: MpsState): number {
  const { lines } = state;
  let column = state.findColumn(0);
  if (column === ABSENT) column = state.addColumn(0);
  else {
    const message = `The entries of ${quote(lines.text(0))} are not all together. They are read as one variable.`;
    state.source.warn(
      "split-column",
      lines.start[0],
      message,
      "If these are two variables, give them different names.",
    );
  }
  return column;
}

function warnOfRepeat({ source, lines, columnNames }: MpsState, field: number, column: number): void {
  const message = `${quote(columnNames.name(column))} has two values in the row ${quote(lines.text(field))}. They are added up.`;
  source.warn("repeated-entry", lines.start[field], message);
}

/** Reads a section whose lines hold an optional name of a vector, then pairs of a row and a value. */
function readVector(state: MpsState, section: string, take: (row: number, value: number, at: number) => void): void {
  const { lines, source } = state;
  const given = new Uint8Array(state.builder.rows);
  const isChosen = firstVectorOnly(state, section);
  while (nextRecord(state)) {
    if (lines.count === 1 || (lines.count === 2 && state.findRow(0) === ABSENT && !lines.isNumber(1))) {
      throw lines.expected("pairs of a row and a value");
    }
    const named = lines.count % 2;
    if (named === 1 && !isChosen(0)) continue;
    for (let field = named; field < lines.count; field += 2) {
      const row = state.row(field);
      const value = lines.number(field + 1);
      if (row >= 0 && given[row]++ > 0) {
        const message = `The row ${quote(lines.text(field))} has two values in ${section}. The last one counts.`;
        source.warn("repeated-value", lines.start[field], message);
      }
      if (row !== UNUSED) take(row, value, lines.start[field]);
    }
  }
}

/** A test of whether a field names the first vector of its section. A file may hold others, as alternatives. */
export function firstVectorOnly({ lines, source }: MpsState, section: string): (field: number) => boolean {
  const bytes = source.bytes;
  let first = 0;
  let length = 0;
  return (field) => {
    const start = lines.start[field];
    if (length === 0) [first, length] = [start, lines.end[field] - start];
    let same = lines.end[field] - start === length;
    for (let k = 0; same && k < length; k++) same = bytes[first + k] === bytes[start + k];
    if (same) return true;
    const name = quote(source.slice(first, first + length));
    const message = `${section} has a second vector, ${quote(lines.text(field))}. Only the first, ${name}, is used.`;
    source.warn(`second-${section}`, start, message, `To use this line, name its vector ${name}.`);
    return false;
  };
}

export function readRightHandSides(state: MpsState): void {
  const { builder, rowTypes } = state;
  readVector(state, "RHS", (row, value, at) => {
    if (row >= 0) {
      if (rowTypes[row] !== LESS) builder.rowLower[row] = value;
      if (rowTypes[row] !== GREATER) builder.rowUpper[row] = value;
    } else setConstant(state, value, at, builder.further[FURTHER - row]);
  });
}

/** Takes the right-hand side of the objective. */
export function setConstant(
  state: MpsState,
  value: number,
  at: number,
  objective: { offset: number } = state.builder,
): void {
  const { builder, source, constantSign } = state;
  if (value === 0) return;
  objective.offset = constantSign * builder.finite(at, value);
  const message = `The objective's right-hand side is read as a constant of ${objective.offset} in the objective.`;
  source.warn("constant", at, message, "Most solvers reverse its sign; GLPK and lp_solve do not.");
}

export function readRanges(state: MpsState): void {
  readVector(state, "RANGES", (row, value, at) => {
    if (row < 0) state.source.warn("objective-range", at, "A range on the objective means nothing and is left out.");
    else state.ranges.set(row, value);
  });
}

/** Done last, since RANGES may come before RHS. */
export function applyRanges({ ranges, rowTypes, builder: { rowLower, rowUpper } }: MpsState): void {
  for (const [row, range] of ranges) {
    if (rowTypes[row] === LESS || (rowTypes[row] === EQUAL && range < 0))
      rowLower[row] = rowUpper[row] - Math.abs(range);
    else rowUpper[row] = rowLower[row] + Math.abs(range);
  }
}
