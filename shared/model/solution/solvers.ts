// The solution files that other solvers write.
import { quote } from "../errors.ts";
import { type Line, type Listing, toNumber, type Values } from "./values.ts";

/** Reads the lines if they are in its format. */
type Reader = (lines: readonly Line[], values: Values) => Listing | undefined;

/** The number after the first line that starts in this way. */
export function claimed(lines: readonly Line[], start: RegExp): number | undefined {
  const line = lines.find(({ text }) => start.test(text));
  return toNumber(line?.text.replace(start, "").trim().split(/\s/)[0]);
}

/** A line's last `count` fields, after all that comes before them. */
export function splitEnd(values: Values, { text, at }: Line, count: number, expected: string): string[] {
  const fields: string[] = [];
  let rest = text;
  while (fields.length < count) {
    const blank = Math.max(rest.lastIndexOf(" "), rest.lastIndexOf("\t"), rest.lastIndexOf("\u00a0"));
    if (blank < 0) throw values.source.error("syntax", at, `Expected ${expected}, but found ${quote(text)}.`);
    fields.unshift(rest.slice(blank + 1));
    rest = rest.slice(0, blank).trimEnd();
  }
  return [rest, ...fields];
}

function between(lines: readonly Line[], header: number, stop: RegExp): Line[] {
  const end = lines.findIndex(({ text }, k) => k > header && stop.test(text));
  return lines.slice(header + 1, end < 0 ? undefined : end);
}

/** A negative count marks the sparse style, in which each line ends in the column's number. */
const readHighs: Reader = (lines, values) => {
  if (!lines.some(({ text }) => text === "# Primal solution values")) return undefined;
  const primal = between(lines, -1, /^# (Dual solution values|Basis)/);
  const header = primal.findIndex(({ text }) => /^# Columns -?\d+$/.test(text));
  const stated = header < 0 ? "" : primal[header].text.slice("# Columns ".length);
  const sparse = stated.startsWith("-") || stated === "0";
  const listed = header < 0 ? [] : between(primal, header, /^# Rows/);
  for (const line of listed) {
    const [name, value] = splitEnd(values, line, sparse ? 2 : 1, "a name and a value");
    values.setText(name, value, line.at);
  }
  if (listed.length < Math.abs(Number(stated))) {
    const message = `The file lists ${listed.length} of its ${Math.abs(Number(stated))} values, so it is cut short.`;
    throw values.source.error("cut-short", values.source.lastCharacter(), message);
  }
  return { format: "HiGHS", absentMeansZero: sparse, objective: claimed(primal, /^Objective /) };
};

const readHighsTable: Reader = (lines, values) => {
  if (lines[0].text !== "Columns" || !/^Index\s/.test(lines[1]?.text ?? "")) return undefined;
  for (const { text, at } of between(lines, 1, /^Rows$/)) {
    const fields = text.split(/\s+/);
    // The index, a status if there is a basis, two bounds, the value, a dual if there is one, a type and the name.
    const value = toNumber(fields[1]) === undefined ? 4 : 3;
    let name = value + 1;
    if (name + 1 < fields.length && toNumber(fields[name]) !== undefined) name++;
    if (name + 1 < fields.length && /^(Continuous|Integer|Semi-?\w+|ImpliedInt)$/.test(fields[name])) name++;
    values.setText(fields.slice(name).join(" "), fields[value] ?? text, at);
  }
  return { format: "HiGHS", absentMeansZero: false, objective: claimed(lines, /^Objective value:/) };
};

/** python-mip writes the same lines as CBC, under a heading without the word "value". */
const CBC_HEADING = /^.* - objective (value )?(?=\S+$)/;

const readCbc: Reader = (lines, values) => {
  const [status, ...rest] = lines;
  if (!CBC_HEADING.test(status.text)) return undefined;
  if (/infeasible|unbounded|no integer/i.test(status.text)) {
    values.source.warn("status", status.at, `CBC does not offer these values as a solution: ${quote(status.text)}.`);
  }
  const records = rest.map((line) => {
    const [start, value] = splitEnd(values, line, 2, "a number, a name, a value and a reduced cost");
    const [, index, name] = /^(?:\*\*)?\s*(\d*)\s*(.*)$/s.exec(start) ?? [];
    return { index: Number(index), name, value, at: line.at };
  });
  // Where the rows are printed too they come first, and the numbers start again at the columns.
  const first = records.findLastIndex(({ index }, k) => k > 0 && index <= records[k - 1].index);
  for (const { name, value, at } of records.slice(Math.max(first, 0))) values.setText(name, value, at);
  return { format: "CBC", absentMeansZero: true, objective: claimed(lines, CBC_HEADING) };
};

const CBC_START_LINE = /^\d+\s+(\S+)\s+(\S+)(?:\s+\S+)?$/;

/** A start for CBC needs no heading and no reduced costs, and Pyomo writes neither. */
const readCbcStart: Reader = (lines, values) => {
  const records = [];
  for (const { text, at } of lines) {
    const [, name, value] = CBC_START_LINE.exec(text) ?? [];
    // In a plain list, a name may itself begin with a number and a blank.
    if (toNumber(value) === undefined || values.has(text.replace(/(?<=\S)\s+\S+$/, ""))) return undefined;
    records.push({ name, value, at });
  }
  if (!records.some(({ name }) => values.has(name))) return undefined;
  for (const { name, value, at } of records) values.setText(name, value, at);
  return { format: "CBC", absentMeansZero: false };
};

const readLpSolve: Reader = (lines, values) => {
  const header = lines.findIndex(({ text }) => text === "Actual values of the variables:");
  if (header < 0) return undefined;
  for (const line of between(
    lines,
    header,
    /^(Actual values of the constraints|Dual value|Objective function limits)/,
  )) {
    const [name, value] = splitEnd(values, line, 1, "a name and a value");
    values.setText(name, value, line.at);
  }
  return { format: "lp_solve", absentMeansZero: false, objective: claimed(lines, /^Value of objective function:/) };
};

/** Xpress's .slx. The records other than `C` hold slacks, duals and reduced costs. */
const readXpress: Reader = (lines, values) => {
  if (!/^NAME\b/.test(lines[0].text) || !/^C\s+\S+\s+\S/.test(lines[1]?.text ?? "")) return undefined;
  if (!lines.some(({ text }) => text === "ENDATA")) {
    throw values.source.error(
      "cut-short",
      values.source.lastCharacter(),
      "The file has no ENDATA, so it is cut short.",
    );
  }
  for (const line of between(lines, 0, /^ENDATA$/)) {
    if (!/^C\s/.test(line.text)) continue;
    const [name, value] = splitEnd(values, line, 1, "a name and a value");
    values.setText(name.slice(1).trim(), value, line.at);
  }
  return { format: "Xpress", absentMeansZero: false };
};

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** The `writeLevel` at which CPLEX lists every variable but those that are zero. */
const NON_ZEROS_ONLY = "3";

/** CPLEX's .sol and .mst, whose elements may lie on lines in any way. */
const readCplex: Reader = (lines, values) => {
  if (!lines[0].text.startsWith("<") || !lines.some(({ text }) => text.includes("<CPLEXSolution"))) return undefined;
  const { source } = values;
  const { bytes } = source;
  /** The attributes of the element that starts here. */
  const element = (at: number) => {
    const next = bytes.indexOf("<", at + 1);
    const text = source.slice(at, next < 0 ? bytes.length : next);
    return (attribute: string) => text.split(`${attribute}="`, 2)[1]?.split('"', 1)[0];
  };
  for (let at = bytes.indexOf("<variable"); at >= 0; at = bytes.indexOf("<variable", at + 1)) {
    if (bytes[at + "<variable".length] > 32) continue;
    const attribute = element(at);
    const name = attribute("name")?.replace(/&(amp|lt|gt|quot|apos);/g, (_, entity) => ENTITIES[entity]);
    if (name === undefined) {
      const hint = "Name the variables, since their order in a file need not be the one that CPLEX had.";
      throw source.error("syntax", at, "This variable has no name.", hint);
    }
    values.setText(name, attribute("value") ?? "", at);
  }
  const header = element(Math.max(0, bytes.indexOf("<header")));
  return {
    format: "CPLEX",
    absentMeansZero: header("writeLevel") === NON_ZEROS_ONLY,
    objective: toNumber(header("objectiveValue")),
  };
};

export const SOLVER_READERS: readonly Reader[] = [
  readHighs,
  readHighsTable,
  readCbc,
  readCbcStart,
  readLpSolve,
  readXpress,
  readCplex,
];
