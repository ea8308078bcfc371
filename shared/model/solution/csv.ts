// Our .csv, also after a spreadsheet has saved it again.
import { quote } from "../errors.ts";
import { eachRow, openingRows, SEPARATORS, type TableRow } from "../text/table.ts";
import { type Listing, toNumber, type Values } from "./values.ts";

/** The header, or the first value, is looked for among this many records. A title may stand above it. */
const OPENING_RECORDS = 10;
const NAME_HEADER = /^(variables?|names?|columns?|var|(variable|var|column)[ _]?name)$/i;
const VALUE_HEADER = /^(values?|solution|activity|val)$/i;

const hasNumber = ({ cells }: TableRow) => toNumber(cells[1]?.trim().replace(",", ".")) !== undefined;

/** Reads the text if it has a header, or starts with a variable and a number between commas or semicolons. */
export function readCsv(values: Values): Listing | undefined {
  for (const delimiter of SEPARATORS) {
    const opening = openingRows(values.source, delimiter, OPENING_RECORDS);
    for (const row of opening) {
      const name = row.cells.findIndex((cell) => NAME_HEADER.test(cell.trim()));
      const value = row.cells.findIndex((cell) => VALUE_HEADER.test(cell.trim()));
      if (name >= 0 && value >= 0) return readRecords(values, delimiter, row, name, value);
      if (delimiter !== "\t" && values.has(row.cells[0].trim()) && hasNumber(row)) {
        return readRecords(values, delimiter, hasNumber(opening[0]) ? undefined : opening[0], 0, 1);
      }
    }
  }
  return undefined;
}

function readRecords(
  values: Values,
  delimiter: string,
  header: TableRow | undefined,
  nameCell: number,
  valueCell: number,
): Listing {
  let width = 0;
  let hasDecimalComma = false;
  let hasDecimalPoint = false;
  /** The first value that could as well have a point between its thousands. */
  let grouped: { value: string; at: number } | undefined;
  eachRow(values.source, delimiter, header?.at ?? 0, ({ cells, at }) => {
    width ||= cells.length;
    if (at === header?.at) return;
    if (cells.slice(width).some((cell) => cell.trim() !== "")) {
      throw values.source.error(
        "syntax",
        at,
        `This line has ${cells.length} cells, not ${width}.`,
        "A decimal comma, or a comma in a name, needs quotes around it.",
      );
    }
    // Our writer puts an apostrophe before a name that a spreadsheet would take for a formula.
    const written = cells[nameCell] ?? "";
    const name = [written.replace(/^'/, ""), written, written.trim()].find((form) => values.has(form)) ?? written;
    const value = cells[valueCell]?.trim();
    if (value === undefined && values.has(name))
      throw values.source.error("syntax", at, `${quote(name)} has no value.`);
    if (!value) return;
    // Between semicolons a comma is a decimal comma. Elsewhere it could as well separate thousands.
    const isDecimalComma = delimiter === ";" && /^[^.,]*,[^.,]*$/.test(value);
    hasDecimalComma ||= isDecimalComma;
    if (delimiter === ";" && /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(value)) grouped ??= { value, at };
    else hasDecimalPoint ||= value.includes(".");
    values.setText(name, isDecimalComma ? value.replace(",", ".") : value, at);
  });
  if (grouped && (hasDecimalComma || !hasDecimalPoint)) {
    const message = `The point in ${quote(grouped.value)} may separate thousands or start a fraction.`;
    throw values.source.error(
      "syntax",
      grouped.at,
      message,
      "Write no separator between thousands, and a decimal comma.",
    );
  }
  return { format: "CSV", absentMeansZero: false };
}
