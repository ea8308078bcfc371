import { ModelError, quote } from "../errors.ts";
import type { Model } from "../model.ts";
import type { Note } from "../text/notes.ts";
import { noteLine, unaccented, withWritableNames } from "./names.ts";
import { lowerTriangle, numberText, Output } from "./output.ts";

/** A row as MPS states it. */
interface RowForm {
  readonly type: "E" | "L" | "G";
  readonly side: number;
  readonly range?: number;
}

function writable(name: string): string {
  const plain = unaccented(name).replace(/[^!-~]/g, "_");
  return /^($|[$*']|S\d+$|(MARKER|RHS|RNG|BND|SOS|FREE)$)/i.test(plain) ? `_${plain}` : plain;
}

/** Free MPS, which keeps to the columns of fixed MPS while names are short. */
function record(type: string, first: string, second = "", value = ""): string {
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd();
}

export function writeMps(original: Model): Uint8Array {
  const { model, notes } = withWritableNames(original, writable);
  const { rowNames, columnNames: names } = model;
  const rows = rowNames.map((name, row) => rowForm(name, model.rowLower[row], model.rowUpper[row], notes));
  const output = new Output();
  const section = (header: string, lines: readonly string[]) => {
    if (lines.length > 0) output.line(header);
    for (const line of lines) output.line(line);
  };
  for (const note of notes) output.line(noteLine("*", note));
  output.line(`NAME          ${model.name}`.trimEnd());
  if (model.sense === "maximize") section("OBJSENSE", ["    MAX"]);
  section("ROWS", [...objectiveRecords(model), ...rows.map(({ type }, row) => record(type, rowNames[row]))]);
  writeColumns(model, output);
  output.line("RHS");
  for (const { name, offset } of objectivesOf(model)) {
    if (offset !== 0) output.line(record("", "RHS", name, String(-offset)));
  }
  rows.forEach(({ side }, row) => {
    if (side !== 0) output.line(record("", "RHS", rowNames[row], numberText(side)));
  });
  section(
    "RANGES",
    rows.flatMap(({ range }, row) => (range === undefined ? [] : record("", "RNG", rowNames[row], String(range)))),
  );
  const semi = new Set(model.semi);
  section(
    "BOUNDS",
    names.flatMap((_, column) => boundRecords(model, column, semi.has(column))),
  );
  section(
    "SOS",
    model.sets.flatMap(({ name, type, columns, weights }, k) => [
      record(`S${type}`, "SOS", name, String(k + 1)),
      ...columns.map((column, place) => record("", names[column], String(weights[place]))),
    ]),
  );
  section(
    "QUADOBJ",
    Array.from(lowerTriangle(model), ([column, row, value]) => record("", names[column], names[row], String(value))),
  );
  section(
    "INDICATORS",
    model.indicators.map(({ row, column, value }) => record("IF", rowNames[row], names[column], String(value))),
  );
  output.line("ENDATA");
  return output.bytes();
}

function objectivesOf({ objectives, objectiveName, offset, cost }: Model) {
  return objectives ?? [{ name: objectiveName, offset, cost }];
}

function objectiveRecords({ objectives, objectiveName }: Model): string[] {
  if (!objectives) return [record("N", objectiveName)];
  return objectives.map(({ name, priority, weight, absoluteTolerance, tolerance }) =>
    record("N", name, [priority, weight, absoluteTolerance, tolerance].join(" ")),
  );
}

function rowForm(name: string, lower: number, upper: number, notes: Note[]): RowForm {
  if (lower === upper) return { type: "E", side: lower };
  if (upper === Infinity) return { type: "G", side: lower };
  if (lower === -Infinity) return { type: "L", side: upper };
  if (lower > upper) {
    const message = `MPS cannot hold the row ${quote(name)}, whose lower side is above its upper side.`;
    throw new ModelError("unsupported", message, { hint: "Write the model as LP or JSON." });
  }
  const range = upper - lower;
  if (upper - range === lower) return { type: "L", side: upper, range };
  if (lower + range !== upper) notes.push(["sides", name, lower, upper]);
  return { type: "G", side: lower, range };
}

function writeColumns(model: Model, output: Output): void {
  const { start, index, value } = model.matrix;
  const marker = (kind: string) => output.line(`    MARKER    'MARKER'                 '${kind}'`);
  const objectives = objectivesOf(model);
  output.line("COLUMNS");
  model.columnNames.forEach((name, column) => {
    if (model.integer[column] && !model.integer[column - 1]) marker("INTORG");
    for (const objective of objectives) {
      const cost = objective.cost[column];
      if (cost !== 0 || start[column] === start[column + 1])
        output.line(record("", name, objective.name, String(cost)));
    }
    for (let p = start[column]; p < start[column + 1]; p++)
      output.line(record("", name, model.rowNames[index[p]], String(value[p])));
    if (model.integer[column] && !model.integer[column + 1]) marker("INTEND");
  });
}

/** States every bound that some reader would otherwise choose differently. */
function boundRecords(model: Model, column: number, semi: boolean): string[] {
  const [lower, upper] = [model.lower[column], model.upper[column]];
  const bound = (type: string, value?: number) =>
    record(type, "BND", model.columnNames[column], value === undefined ? "" : numberText(value));
  if (!semi && lower === upper) return [bound("FX", lower)];
  if (!semi && lower === -Infinity && upper === Infinity) return [bound("FR")];
  const records = lower === -Infinity ? [bound("MI")] : lower !== 0 || upper < 0 ? [bound("LO", lower)] : [];
  if (semi) records.push(bound("SC", upper));
  // An SC bound of zero stands for none.
  if (semi ? upper === 0 : upper < Infinity) records.push(bound("UP", upper));
  else if (!semi && model.integer[column]) records.push(bound("PL"));
  return records;
}
