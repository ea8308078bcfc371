// Takes a small linear model straight from a program's object, since writing it as JSON and reading that takes longer
// than solving it. It accepts only what is ordinary, and gives anything else up to the JSON reader, which has all the
// messages.
import { INFINITE, LIMITS } from "../limits.ts";
import type { Model } from "../model.ts";
import { RISKY_MATRIX_SPREAD } from "../review.ts";
import { transpose } from "../sparse.ts";
import { fillNames } from "../text/unique.ts";

type Fields = Readonly<Record<string, unknown>>;

const KEYS = {
  model: ["variables", "objective", "constraints", "name"],
  variable: ["name", "type", "upper", "lower"],
  objective: ["sense", "terms", "name", "constant"],
  constraint: ["name", "terms", "upper", "lower"],
};
/** No character takes more bytes of UTF-8 than this, for each place that it has in a string. */
const MOST_BYTES = 3;

function isPlain(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function hasOnly(value: unknown, known: readonly string[]): value is Fields {
  if (!isPlain(value) || value.toJSON !== undefined) return false;
  for (const key in value) if (!known.includes(key)) return false;
  return true;
}

function isList(value: unknown, most: number): value is unknown[] {
  return (
    Array.isArray(value) && value.length <= most && !("toJSON" in value) && Object.keys(value).length === value.length
  );
}

function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "" && MOST_BYTES * value.length <= LIMITS.nameBytes;
}

/** A bound that may be absent, which is `none`. NaN for what is no bound. */
function boundOf(value: unknown, none: number): number {
  if (value === undefined || value === null || value === none) return none;
  return typeof value === "number" && Math.abs(value) < INFINITE ? value + 0 : NaN;
}

/** The rows of a matrix as they are read, and the sizes of their entries. */
class Rows {
  readonly start = [0];
  readonly index: number[] = [];
  readonly value: number[] = [];
  least = INFINITE;
  most = 0;

  constructor(private readonly columns: ReadonlyMap<string, number>) {}

  add(terms: unknown, room: number): boolean {
    const isMap = terms instanceof Map && !("toJSON" in terms) && Object.keys(terms).length === 0;
    const names = isMap ? Array.from(terms.keys()) : isPlain(terms) && Reflect.ownKeys(terms);
    if (!names || this.index.length + names.length > room) return false;
    for (let k = 0; k < names.length; k++) {
      const column = this.columns.get(names[k]);
      const value = isMap ? terms.get(names[k]) : (terms as Fields)[names[k]];
      if (column === undefined || typeof value !== "number") return false;
      if (value === 0) continue;
      this.index.push(column);
      this.value.push(value);
      this.least = Math.min(this.least, Math.abs(value));
      this.most = Math.max(this.most, Math.abs(value));
    }
    this.start.push(this.index.length);
    return this.most < Math.min(INFINITE, RISKY_MATRIX_SPREAD * this.least);
  }
}

function columnsOf(variables: unknown[]) {
  const columns = new Map<string, number>();
  const lower = new Float64Array(variables.length);
  const upper = new Float64Array(variables.length);
  const integer = new Uint8Array(variables.length);
  for (let j = 0; j < variables.length; j++) {
    const variable = variables[j];
    if (!hasOnly(variable, KEYS.variable)) return undefined;
    const { name, type = "continuous", lower: least = 0 } = variable;
    if (!isName(name) || columns.set(name, j).size === j) return undefined;
    lower[j] = boundOf(least, -Infinity);
    upper[j] = boundOf(variable.upper, Infinity);
    if (type === "binary") {
      lower[j] = Math.max(lower[j], 0);
      upper[j] = Math.min(upper[j], 1);
    } else if (type !== "continuous" && type !== "integer") return undefined;
    if (!(lower[j] <= upper[j])) return undefined;
    integer[j] = type === "continuous" ? 0 : 1;
  }
  return { columns, lower, upper, integer };
}

function rowsOf(constraints: unknown[], columns: ReadonlyMap<string, number>, room: number) {
  const rows = new Rows(columns);
  const names: (string | undefined)[] = [];
  const lower = new Float64Array(constraints.length);
  const upper = new Float64Array(constraints.length);
  for (let i = 0; i < constraints.length; i++) {
    const constraint = constraints[i];
    if (!hasOnly(constraint, KEYS.constraint) || !rows.add(constraint.terms, room)) return undefined;
    const { name, lower: least, upper: most } = constraint;
    if (name !== undefined && (!isName(name) || names.includes(name))) return undefined;
    names.push(name);
    lower[i] = boundOf(least, -Infinity);
    upper[i] = boundOf(most, Infinity);
    if (!(lower[i] <= upper[i]) || (least === undefined && most === undefined)) return undefined;
  }
  const { start, index, value } = rows;
  const byRow = { start: new Int32Array(start), index: new Int32Array(index), value: new Float64Array(value) };
  const all = names.includes(undefined) ? fillNames(names, "R") : (names as string[]);
  return { names: all, lower, upper, matrix: transpose(byRow, columns.size) };
}

function costsOf(terms: unknown, columns: ReadonlyMap<string, number>): Float64Array | undefined {
  const row = new Rows(columns);
  if (!row.add(terms, columns.size)) return undefined;
  const cost = new Float64Array(columns.size);
  for (let k = 0; k < row.index.length; k++) cost[row.index[k]] = row.value[k];
  return cost;
}

/** The model that the JSON reader would give, where that has no warning and at most so many variables, rows and non-zeros. */
export function readPlain(input: unknown, mostEntries: number): Model | undefined {
  if (!hasOnly(input, KEYS.model)) return undefined;
  const { name = "", variables, objective = { sense: "minimize" }, constraints = [] } = input;
  if (typeof name !== "string" || !hasOnly(objective, KEYS.objective)) return undefined;
  const { sense, name: objectiveName = "obj", constant = 0 } = objective;
  const terms = "terms" in objective ? objective.terms : {};
  if ((sense !== "minimize" && sense !== "maximize") || !isName(objectiveName)) return undefined;
  if (typeof constant !== "number" || !(Math.abs(constant) < INFINITE)) return undefined;
  if (!isList(variables, mostEntries) || variables.length === 0) return undefined;
  if (!isList(constraints, mostEntries - variables.length)) return undefined;
  const own = columnsOf(variables);
  const cost = own && costsOf(terms, own.columns);
  const rows = cost && rowsOf(constraints, own.columns, mostEntries - variables.length - constraints.length);
  if (!rows) return undefined;
  return {
    name,
    sense,
    objectiveName,
    offset: constant + 0,
    cost,
    lower: own.lower,
    upper: own.upper,
    integer: own.integer,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: rows.matrix,
    columnNames: [...own.columns.keys()],
    rowNames: rows.names,
    semi: [],
    sets: [],
    indicators: [],
  };
}
