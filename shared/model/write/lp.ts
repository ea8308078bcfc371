import { isReserved } from "../lp/keywords.ts";
import type { Model } from "../model.ts";
import { transpose } from "../sparse.ts";
import { noteLine, unaccented, withWritableNames } from "./names.ts";
import { lowerTriangle, numberText, Output } from "./output.ts";

/** Well inside the 255 characters that the strictest readers take. */
const LINE_WIDTH = 120;

/** A name that every LP reader takes: `x[1,a]` becomes `x(1,a)`, and `rye bun` becomes `rye_bun`. */
function writable(name: string): string {
  const bracketed = unaccented(name).replaceAll("[", "(").replaceAll("]", ")");
  const [, stem, index = ""] = /^(.*?)(\([\w,.]*\))?$/s.exec(bracketed) ?? [];
  const plain = `${stem.replace(/[^\w.!#$%&?@~{}|]/g, "_")}${index}`;
  return /^[A-Za-z_]/.test(plain) && !isReserved(plain) ? plain : `_${plain}`;
}

function term(value: number, name: string): string {
  const size = Math.abs(value);
  return `${value < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} `}${name}`;
}

function writeWrapped(output: Output, pieces: Iterable<string>): void {
  let line = "";
  for (const piece of pieces) {
    if (line.length > 0 && line.length + piece.length >= LINE_WIDTH) {
      output.line(line);
      line = "  ";
    }
    line += ` ${piece}`;
  }
  output.line(line);
}

export function writeLp(original: Model): Uint8Array {
  const { model, notes } = withWritableNames(original, writable);
  const names = model.columnNames;
  const output = new Output();
  if (model.name !== "") output.line(`\\Problem name: ${model.name}`);
  for (const note of notes) output.line(noteLine("\\", note));
  output.line(`${model.sense === "maximize" ? "Maximize" : "Minimize"}${model.objectives ? " multi-objectives" : ""}`);
  if (!model.objectives) writeWrapped(output, objectivePieces(model));
  for (const [k, objective] of model.objectives?.entries() ?? []) {
    const { name, priority, weight, absoluteTolerance, tolerance } = objective;
    output.line(` ${name}: Priority=${priority} Weight=${weight} AbsTol=${absoluteTolerance} RelTol=${tolerance}`);
    writeWrapped(output, linearPieces(objective, names, k === 0));
  }
  output.line("Subject To");
  writeRows(model, output);
  const bounds = names.map((name, column) => boundText(name, model.lower[column], model.upper[column])).filter(Boolean);
  if (bounds.length > 0) output.line("Bounds");
  for (const bound of bounds) output.line(` ${bound}`);
  const integers = names.filter((_, column) => model.integer[column]);
  for (const [header, listed] of [
    ["General", integers],
    ["Semi-Continuous", model.semi.map((column) => names[column])],
  ] as const) {
    if (listed.length === 0) continue;
    output.line(header);
    writeWrapped(output, listed);
  }
  if (model.sets.length > 0) output.line("SOS");
  for (const { name, type, columns, weights } of model.sets) {
    writeWrapped(output, [`${name}: S${type}::`, ...columns.map((column, k) => `${names[column]}:${weights[k]}`)]);
  }
  output.line("End");
  return output.bytes();
}

/** The first objective lists every variable, with a zero if need be, since the first mention fixes its place. */
function* linearPieces(
  { cost, offset }: Pick<Model, "cost" | "offset">,
  names: readonly string[],
  isFirst: boolean,
): Generator<string> {
  for (let j = 0; j < names.length; j++) if (isFirst || cost[j] !== 0) yield term(cost[j], names[j]);
  if (offset !== 0) yield `${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
}

function* objectivePieces(model: Model): Generator<string> {
  const names = model.columnNames;
  yield `${model.objectiveName}:`;
  yield* linearPieces(model, names, true);
  if (!model.quadratic) return;
  yield "+ [";
  for (const [column, row, value] of lowerTriangle(model)) {
    yield row === column ? term(value, `${names[column]} ^ 2`) : term(2 * value, `${names[column]} * ${names[row]}`);
  }
  yield "] / 2";
}

function writeRows(model: Model, output: Output): void {
  const names = model.columnNames;
  const { start, index, value } = transpose(model.matrix, model.rowNames.length);
  const indicators = new Map(model.indicators.map((indicator) => [indicator.row, indicator]));
  model.rowNames.forEach((name, row) => {
    const [lower, upper] = [model.rowLower[row], model.rowUpper[row]];
    const indicator = indicators.get(row);
    const pieces = [`${name}:`];
    if (indicator) pieces.push(`${names[indicator.column]} = ${indicator.value} ->`);
    if (lower !== upper && lower > -Infinity && upper < Infinity) pieces.push(`${lower} <=`);
    for (let p = start[row]; p < start[row + 1]; p++) pieces.push(term(value[p], names[index[p]]));
    if (start[row] === start[row + 1]) pieces.push(names.length === 0 ? "0" : `0 ${names[0]}`);
    pieces.push(lower === upper ? `= ${lower}` : upper < Infinity ? `<= ${upper}` : `>= ${numberText(lower)}`);
    writeWrapped(output, pieces);
  });
}

function boundText(name: string, lower: number, upper: number): string {
  if (lower === upper) return `${name} = ${lower}`;
  if (upper < Infinity) return `${lower === -Infinity ? "-inf" : lower} <= ${name} <= ${upper}`;
  if (lower === -Infinity) return `${name} free`;
  return lower === 0 ? "" : `${name} >= ${lower}`;
}
