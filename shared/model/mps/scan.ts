// The records of an ordinary file are scanned in WebAssembly, which is fast from its first line. The scanner gives up
// at anything that calls for a message or a second thought, and then the rest of this folder reads the file instead.
import { BINARY } from "#wasm/mps";
import { compile } from "../binary.ts";
import { likelyNonzeros } from "../builder.ts";
import { parseNumber } from "../text/number.ts";
import { addFreeRow, setConstant } from "./matrix.ts";
import type { MpsState } from "./state.ts";

const NEWLINE = 10;
/** The text passes through a window of this size, so it is never held twice. */
const WINDOW_BYTES = 1 << 15;

/** The exports of scripts/build/wasm/mps.as. */
interface Scanner {
  readonly memory: WebAssembly.Memory;
  begin(window: number, likely: number, nameBytes: number, rows: number, columns: number, nonzeros: number): number;
  scan(address: number, bytes: number, offset: number): number;
  results(): number;
  leastEntry(): number;
  mostEntry(): number;
}

/** What a scan leaves to be done here. */
interface Remarks {
  /** Where the lines of `N` rows start. */
  readonly freeRows: number[];
  readonly ranges: { row: number; type: number; value: number }[];
  constant?: { value: number; at: number };
}

type ArrayKind<T> = new (buffer: ArrayBuffer, address: number, length: number) => T;

let compiled: WebAssembly.Module | undefined;

/**
 * Reads from the first ROWS header, which is the current line, up to ENDATA. Where it cannot, it returns false and has
 * changed nothing. Only `state` keeps the scanner's memory alive, and the model gets copies.
 */
export function scanRecords(state: MpsState): boolean {
  const remarks: Remarks = { freeRows: [], ranges: [] };
  const scanned = attempt(state, remarks);
  if (!scanned) return false;
  const { lines, rowTypes, ranges } = state;
  adopt(state, scanned.scanner);
  for (const at of remarks.freeRows) {
    lines.seek(at);
    state.freeRowNames.find(lines.start[1], lines.end[1]);
    addFreeRow(state);
  }
  if (remarks.constant) setConstant(state, remarks.constant.value, remarks.constant.at);
  for (const { row, type, value } of remarks.ranges) {
    rowTypes[row] = type;
    ranges.set(row, value);
  }
  lines.seek(scanned.end);
  return true;
}

function attempt(state: MpsState, remarks: Remarks): { scanner: Scanner; end: number } | undefined {
  try {
    return scan(state, remarks);
  } catch (error) {
    // The scanner gives up by a trap. The others mean no room for its memory, or a processor without SIMD.
    const { RuntimeError, CompileError } = WebAssembly;
    if ([RuntimeError, RangeError, CompileError].some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

function scan({ source, lines }: MpsState, remarks: Remarks): { scanner: Scanner; end: number } | undefined {
  const { bytes, limits } = source;
  let from = source.lineEnd(lines.lineStart);
  const host = {
    number: (start: number, end: number) => parseNumber(bytes, from + start - window, from + end - window),
    freeRow: (at: number) => remarks.freeRows.push(at),
    range: (row: number, type: number, value: number) => remarks.ranges.push({ row, type, value }),
    constant: (value: number, at: number) => {
      remarks.constant = { value, at };
    },
  };
  compiled ??= compile(BINARY);
  const scanner = new WebAssembly.Instance(compiled, { host }).exports as unknown as Scanner;
  const { nameBytes, rows, variables, nonzeros } = limits;
  const window = scanner.begin(WINDOW_BYTES, likelyNonzeros(source), nameBytes, rows, variables, nonzeros);
  for (;;) {
    const text = bytes.subarray(from, from + WINDOW_BYTES);
    const length = text.lastIndexOf(NEWLINE) + 1;
    if (length === 0) return undefined;
    new Uint8Array(scanner.memory.buffer).set(text, window);
    const end = scanner.scan(window, length, from);
    // A quadratic section may follow ENDATA, and would have to look names up.
    if (end >= 0) return bytes.includes("Q", end) || bytes.includes("q", end) ? undefined : { scanner, end };
    from += length;
  }
}

function adopt(state: MpsState, scanner: Scanner): void {
  const address = scanner.results() >>> 0;
  const { buffer } = scanner.memory;
  const list = new Uint32Array(buffer, address);
  const [rows, columns, entries] = [list[0], list[1], list[2]];
  let position = 3;
  const next = <T>(kind: ArrayKind<T>, length: number) => new kind(buffer, list[position++], length);
  const { builder } = state;
  builder.rows = rows;
  builder.columns = columns;
  builder.rowLower = next(Float64Array, rows);
  builder.rowUpper = next(Float64Array, rows);
  builder.rowAt = next(Int32Array, rows);
  builder.cost = next(Float64Array, columns);
  builder.lower = next(Float64Array, columns);
  builder.upper = next(Float64Array, columns);
  builder.integer = next(Uint8Array, columns);
  builder.columnAt = next(Int32Array, columns);
  state.boundsGiven = next(Uint8Array, columns);
  builder.matrix = {
    start: next(Int32Array, columns + 1).slice(),
    index: next(Int32Array, entries).slice(),
    value: next(Float64Array, entries).slice(),
  };
  builder.matrixSizes = { least: scanner.leastEntry(), most: scanner.mostEntry() };
  const rowStarts = next(Int32Array, rows + 1);
  state.rowNames.adopt(rowStarts, next(Uint8Array, rowStarts[rows]));
  const columnStarts = next(Int32Array, columns + 1);
  state.columnNames.adopt(columnStarts, next(Uint8Array, columnStarts[columns]));
}
