// Holds a `Model` that comes from a program to all that the readers make sure of. The solver trusts its arrays blindly.
import { ModelError, quote, type Warning } from "../errors.ts";
import { INFINITE, LIMITS, limitError } from "../limits.ts";
import type { Expression, Model } from "../model.ts";
import { faultIn, fromObjectives } from "../objectives.ts";
import { reviewModel } from "../review.ts";
import { type SparseMatrix, transpose } from "../sparse.ts";
import { NOWHERE, Source } from "../text/source.ts";
import { didYouMean } from "../text/suggest.ts";
import { tidied } from "../triplets.ts";
import { describe, hintFor } from "./describe.ts";

/** A `Model` may carry fields of the program's own, but these would be meant to count. */
const JSON_KEYS = ["variables", "objective", "constraints"];
const ARITY = new Map(Object.entries({ sum: 0, product: 0, quotient: 2, power: 2, exp: 1, log: 1, sqrt: 1 }));
const NO_TEXT = Buffer.from("\n");
const FINITE = "a finite number (below 1e20 in size)";

export function hasArrays(input: unknown): input is Model {
  return typeof input === "object" && input !== null && "cost" in input && ArrayBuffer.isView(input.cost);
}

/** The model as a reader would give it, and with a reader's warnings. It shares no array with what was passed. */
export function admitModel(given: Model, hasSafeNames = false): { model: Model; warnings: Warning[] } {
  const columns = given.cost.length;
  const rows = typed(given.rowLower, "Float64Array", "rowLower").length;
  if (columns > LIMITS.variables) throw limitError("variables", LIMITS);
  if (rows > LIMITS.rows) throw limitError("rows", LIMITS);
  need(typeof given.name === "string", "a string", given.name, "name");
  need(typeof given.objectiveName === "string", "a string", given.objectiveName, "objectiveName");
  need(given.sense === "minimize" || given.sense === "maximize", '"minimize" or "maximize"', given.sense, "sense");
  need(isFiniteNumber(given.offset), FINITE, given.offset, "offset");
  const flag = typed(given.integer, "Uint8Array", "integer", columns).findIndex((value) => value > 1);
  need(flag < 0, "0 or 1", given.integer[flag], `integer[${flag}]`);
  const { name, sense, objectiveName, offset, integer, quadratic, smooth } = given;
  const model: Model = {
    ...{ name, sense, objectiveName, offset },
    integer: new Uint8Array(integer),
    cost: coefficients(given.cost, "cost", columns).slice(),
    lower: bounds(given.lower, "lower", columns),
    upper: bounds(given.upper, "upper", columns),
    rowLower: bounds(given.rowLower, "rowLower", rows),
    rowUpper: bounds(given.rowUpper, "rowUpper", rows),
    matrix: sparse(given.matrix, "matrix", rows, columns),
    columnNames: (hasSafeNames
      ? given.columnNames
      : names(given.columnNames, "columnNames", "variables", columns)
    ).slice(),
    rowNames: (hasSafeNames ? given.rowNames : names(given.rowNames, "rowNames", "constraints", rows)).slice(),
    semi: [...new Set(list(given.semi, "semi", (column, at) => index(column, at, columns)))].sort((a, b) => a - b),
    sets: list(given.sets, "sets", (set, at) => orderedSet(set, at, columns)),
    indicators: list(given.indicators, "indicators", (indicator, at) => {
      const { row, column, value } = record(indicator, at);
      need(value === 0 || value === 1, "0 or 1", value, `${at}.value`);
      return { row: index(row, `${at}.row`, rows), column: index(column, `${at}.column`, columns), value };
    }),
    ...(quadratic !== undefined && symmetric(sparse(quadratic, "quadratic", columns, columns), columns)),
    ...(smooth !== undefined && { smooth: tree(smooth, columns) }),
    ...(given.objectives !== undefined && listedObjectives(given, columns)),
  };
  const source = new Source(NO_TEXT, LIMITS);
  reviewKeys(given, model, source);
  return reviewed(model, source);
}

/** `admitModel` for a builder's own copy. Where that has one linear objective and safe names, only its sums can be amiss. */
export function admitBuilt(model: Model, hasSafeNames: boolean): { model: Model; warnings: Warning[] } {
  const isPlain = hasSafeNames && !model.quadratic && !model.objectives;
  const isSound = isPlain && model.cost.every(isFiniteNumber) && model.matrix.value.every(isFiniteNumber);
  return isSound ? reviewed(model, new Source(NO_TEXT, LIMITS)) : admitModel(model, hasSafeNames);
}

function reviewed(model: Model, source: Source): { model: Model; warnings: Warning[] } {
  const nowhere = new Int32Array(Math.max(model.rowLower.length, model.cost.length)).fill(NOWHERE);
  const indicators = model.indicators.map(() => ({ at: NOWHERE }));
  reviewModel(model, { columnAt: nowhere, rowAt: nowhere, indicators }, source);
  return { model, warnings: source.warnings() };
}

function invalid(message: string, hint?: string): ModelError {
  return new ModelError("invalid-model", message, { hint });
}

function need(holds: boolean, expected: string, found: unknown, at: string): void {
  if (!holds) throw invalid(`Expected ${expected}, but found ${describe(found)}, at ${at}.`, hintFor(found));
}

export function isFiniteNumber(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) < INFINITE;
}

function record<T>(value: T, at: string): T {
  need(typeof value === "object" && value !== null, "an object", value, at);
  return value;
}

function sized<T extends ArrayLike<unknown>>(items: T, at: string, length = items.length): T {
  need(items.length === length, `${length}, to fit the rest of the model`, items.length, `${at}.length`);
  return items;
}

function typed<T extends Float64Array | Int32Array | Uint8Array>(
  array: T,
  kind: string,
  at: string,
  length?: number,
): T {
  need(ArrayBuffer.isView(array) && array[Symbol.toStringTag] === kind, `an instance of ${kind}`, array, at);
  return sized(array, at, length);
}

function list<T, Checked>(items: readonly T[], at: string, check: (item: T, at: string) => Checked): Checked[] {
  need(Array.isArray(items), "an array", items, at);
  return Array.from(items, (item, k) => check(item, `${at}[${k}]`));
}

function index(value: number, at: string, count: number): number {
  need(Number.isInteger(value) && value >= 0 && value < count, `an index from 0 to ${count - 1}`, value, at);
  return value;
}

function coefficients(values: Float64Array, at: string, length: number): Float64Array {
  typed(values, "Float64Array", at, length);
  for (let k = 0; k < length; k++) if (!isFiniteNumber(values[k])) need(false, FINITE, values[k], `${at}[${k}]`);
  return values;
}

/** A copy, since the review makes huge bounds infinite. */
function bounds(values: Float64Array, at: string, length: number): Float64Array {
  const k = typed(values, "Float64Array", at, length).findIndex(Number.isNaN);
  need(k < 0, "a number", values[k], `${at}[${k}]`);
  return values.slice();
}

function names(given: readonly string[], at: string, kind: string, length: number): readonly string[] {
  need(Array.isArray(given), "an array", given, at);
  sized(given, at, length);
  const seen = new Set<string>();
  for (const name of given) {
    const k = seen.size;
    if (typeof name !== "string" || name === "") need(false, "a name", name, `${at}[${k}]`);
    if (Buffer.byteLength(name) > LIMITS.nameBytes) throw limitError("nameBytes", LIMITS, { text: quote(name) });
    if (seen.add(name).size === k) throw invalid(`Two ${kind} are named ${quote(name)}.`);
  }
  return given;
}

function sparse(matrix: SparseMatrix, at: string, rows: number, columns: number): SparseMatrix {
  const start = typed(record(matrix, at).start, "Int32Array", `${at}.start`, columns + 1);
  const fall = start.findIndex((position, k) => (k === 0 ? position !== 0 : position < start[k - 1]));
  need(fall < 0, "positions that rise from 0", start[fall], `${at}.start[${fall}]`);
  const count = start[columns];
  if (count > LIMITS.nonzeros) throw limitError("nonzeros", LIMITS);
  const indices = typed(matrix.index, "Int32Array", `${at}.index`, count);
  for (let p = 0; p < count; p++)
    if (indices[p] < 0 || indices[p] >= rows) index(indices[p], `${at}.index[${p}]`, rows);
  return tidied(
    { start: start.slice(), index: indices.slice(), value: coefficients(matrix.value, `${at}.value`, count).slice() },
    rows,
  );
}

function symmetric(quadratic: SparseMatrix, columns: number): Pick<Model, "quadratic"> {
  const flipped = transpose(quadratic, columns);
  const sorted = transpose(flipped, columns);
  for (let j = 0; j < columns; j++) {
    let same = sorted.start[j + 1] === flipped.start[j + 1];
    for (let p = sorted.start[j]; same && p < sorted.start[j + 1]; p++) {
      same = sorted.index[p] === flipped.index[p] && sorted.value[p] === flipped.value[p];
    }
    if (!same) throw invalid(`The matrix at quadratic is not symmetric in column ${j}.`, "Store both triangles.");
  }
  return quadratic.index.length > 0 ? { quadratic } : {};
}

/** The list has the last word on `cost`, `offset` and `objectiveName`. */
function listedObjectives({ objectives = [], quadratic, smooth }: Model, columns: number): Partial<Model> {
  const checked = list(objectives, "objectives", (objective, at) => {
    const { name, priority, weight, tolerance, absoluteTolerance, offset, cost } = record(objective, at);
    const numbers = { priority, weight, tolerance, absoluteTolerance, offset };
    need(typeof name === "string" && name !== "", "a name", name, `${at}.name`);
    for (const [key, value] of Object.entries(numbers)) need(isFiniteNumber(value), FINITE, value, `${at}.${key}`);
    return { name, ...numbers, cost: coefficients(cost, `${at}.cost`, columns).slice() };
  });
  if (checked.length === 0) return {};
  if (quadratic || smooth) throw invalid("Where there are several objectives, each has to be linear.");
  const fault = faultIn(checked);
  if (fault) throw invalid(fault.message);
  return fromObjectives(checked);
}

function orderedSet(set: Model["sets"][number], at: string, count: number): Model["sets"][number] {
  const { name, type } = record(set, at);
  need(typeof name === "string", "a name", name, `${at}.name`);
  need(type === 1 || type === 2, "1 or 2", type, `${at}.type`);
  const columns = list(set.columns, `${at}.columns`, (column, place) => index(column, place, count));
  if (new Set(columns).size < columns.length) throw invalid(`The set ${quote(name)} lists a variable twice.`);
  let least = -Infinity;
  const weights = list(set.weights, `${at}.weights`, (weight, place) => {
    need(isFiniteNumber(weight) && weight >= least, "finite weights in ascending order", weight, place);
    least = weight;
    return weight;
  });
  return { name, type, columns, weights: sized(weights, `${at}.weights`, columns.length) };
}

function tree(root: Expression, columns: number): Expression {
  let nodes = 0;
  const copy = (node: Expression, at: string, depth: number): Expression => {
    if (++nodes > LIMITS.jsonValues) throw limitError("jsonValues", LIMITS);
    record(node, at);
    if (node.op === "variable") return { op: node.op, column: index(node.column, `${at}.column`, columns) };
    if (node.op === "constant") {
      need(isFiniteNumber(node.value), FINITE, node.value, `${at}.value`);
      return { op: node.op, value: node.value };
    }
    need(ARITY.has(node.op), "an operation", node.op, `${at}.op`);
    if (depth === LIMITS.nesting) throw limitError("nesting", LIMITS);
    const args = list(node.args, `${at}.args`, (argument, place) => copy(argument, place, depth + 1));
    return { op: node.op, args: sized(args, `${at}.args`, ARITY.get(node.op) || undefined) } as Expression;
  };
  return copy(root, "smooth", 0);
}

function reviewKeys(given: Model, model: Model, source: Source): void {
  const known = [...Object.keys(model), "quadratic", "smooth", "objectives"];
  for (const key of Object.keys(given).filter((key) => !known.includes(key))) {
    const message = `The key ${quote(key)} is not known in a model of arrays.`;
    if (JSON_KEYS.includes(key)) throw invalid(message, "It belongs to the JSON format, which has no typed arrays.");
    const hint = didYouMean(key, known);
    if (hint) source.warn("key", NOWHERE, message, hint);
  }
}
