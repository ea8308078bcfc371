// Tables as spreadsheets save them and people type them.
import { CsvError, parse } from "csv-parse/sync";
import type { Source } from "./source.ts";

const NEWLINE = 10;
const RETURN = 13;

export const SEPARATORS = [",", ";", "\t", "|"];

export interface TableRow {
  /** Without their quotes. Blanks after a cell's text are kept. */
  readonly cells: string[];
  readonly at: number;
}

/** The parser leaves the quotes on a cell that has blanks after them. */
function unquoted(cell: string): string {
  return /^"(.*)" +$/s.exec(cell)?.[1] ?? cell;
}

type Take = (row: TableRow) => void;

/** Gives the offset of a row in which a quotation is never closed, if there is one. */
function scan(source: Source, separator: string, from: number, to: number, take: Take): number | undefined {
  const { bytes } = source;
  let at = from;
  const skipBreaks = () => {
    while (bytes[at] === NEWLINE || bytes[at] === RETURN) at++;
  };
  try {
    parse(bytes.subarray(from, to), {
      delimiter: separator,
      record_delimiter: ["\r\n", "\n", "\r"],
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells, info) {
        skipBreaks();
        if (cells.some((cell) => cell.trim() !== "")) take({ cells: cells.map(unquoted), at });
        at = from + info.bytes;
        return null;
      },
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    skipBreaks();
    return at;
  }
}

/** Hands on each row that is not empty, from the line that begins at `from`. */
export function eachRow(source: Source, separator: string, from: number, take: Take): void {
  const open = scan(source, separator, from, source.bytes.length, take);
  if (open !== undefined) throw source.error("syntax", open, "A quotation mark on this line is never closed.");
}

/** The first lines that are not empty, each as a row of its own, so that a title cannot hide the header below it. */
export function openingRows(source: Source, separator: string, count: number): TableRow[] {
  const rows: TableRow[] = [];
  for (let at = 0; at < source.bytes.length && rows.length < count; at++) {
    if (source.bytes[at] === NEWLINE || source.bytes[at] === RETURN) continue;
    const end = source.lineEnd(at);
    // A line that leaves a quotation open is no header.
    scan(source, separator, at, end, (row) => rows.push(row));
    at = end;
  }
  return rows;
}
