// A table of scenarios: each line gives one bound, side or cost of a model a new value.
import { ModelError, quote, type Warning } from "../errors.ts";
import { toText } from "../input/encoding.ts";
import { LIMITS, type Limits } from "../limits.ts";
import type { Model } from "../model.ts";
import { NOWHERE, Source } from "../text/source.ts";
import { ChangeReader } from "./changes.ts";
import { decimalMarkOf, readNumber } from "./numbers.ts";
import type { Change, Scenario, Stated } from "./scenario.ts";
import { hasHeader, type Line, readLines } from "./table.ts";

/** A comparison has a line for each, and is held and sent whole. */
export const MAX_SCENARIOS = 10_000;

/** Some 500,000 lines. In the service every scenario's job fetches them all. */
const TABLE_BYTES = 16 * 2 ** 20;
const TABLE_LIMITS: Limits = { ...LIMITS, storedBytes: TABLE_BYTES, unpackedBytes: TABLE_BYTES };

/** A scenario's name goes into messages and the names of files. */
const MAX_NAME_LENGTH = 200;

export interface ScenarioTable {
  /** In the order of their first lines. */
  readonly scenarios: Scenario[];
  readonly warnings: Warning[];
}

function sourceOf(bytes: Uint8Array): Source {
  return new Source(toText(bytes, TABLE_LIMITS), TABLE_LIMITS);
}

/** A place in a result is taken to be in the model's file, and a job's summary has none, so the message tells it. */
function inTable<Note extends Warning>(note: Note): Note {
  return { ...note, message: `In the scenario table${note.line ? `, line ${note.line}` : ""}: ${note.message}` };
}

/** The note as it was before `inTable`, if it is about a scenario table. */
export function aboutTable<Note extends Warning>(note: Note): Note | undefined {
  const message = note.message.replace(/^In the scenario table(, line \d+)?: /, "");
  return message === note.message ? undefined : { ...note, message };
}

/** A line with no scenario belongs to the one above it, which is how merged cells are saved. */
function group(source: Source, lines: readonly Line[]): { name: string; lines: Line[] }[] {
  const groups = new Map<string, { name: string; lines: Line[] }>();
  let name = "";
  for (const [index, line] of lines.entries()) {
    if (line.scenario.startsWith("#") && !(line.field && line.value)) continue;
    if (!line.name && !line.field) {
      const isHeading = line.scenario && !line.value && lines[index + 1]?.scenario === "";
      if (isHeading) name = line.scenario;
      else source.warn("note", line.at, "This line names no row or variable, and is passed over.");
      continue;
    }
    name = line.scenario || name;
    if (!name) throw source.error("syntax", line.at, "This line names no scenario.");
    if (name.length > MAX_NAME_LENGTH) {
      throw source.error("too-large", line.at, `A scenario's name has at most ${MAX_NAME_LENGTH} characters.`);
    }
    const key = name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
    const twin = groups.get(key.endsWith(".") ? key.slice(0, -1) : `${key}.`);
    if (twin && !groups.has(key)) {
      const message = `${quote(name)} and ${quote(twin.name)} are read as two scenarios.`;
      source.warn("near-name", line.at, message, "If they are one, give them the same name.");
    }
    const found = groups.get(key) ?? { name, lines: [] };
    found.lines.push(line);
    if (groups.set(key, found).size > MAX_SCENARIOS) {
      const message = `There are more than ${MAX_SCENARIOS.toLocaleString("en-US")} scenarios.`;
      throw source.error("too-large", line.at, message, "Split the table.");
    }
  }
  if (groups.size === 0) throw source.error("empty", NOWHERE, "There is no scenario below the header.");
  return [...groups.values()];
}

function readTable(source: Source, model: Model): Scenario[] {
  const { lines, separator } = readLines(source);
  // Where decimal commas are usual, spreadsheets separate cells by semicolons or tabs.
  const mark = decimalMarkOf(
    lines.map(({ value }) => value),
    separator === ";" || separator === "\t" ? undefined : ".",
  );
  const reader = new ChangeReader(source, model);

  function numberOf(line: Line): number {
    if (line.torn) {
      const hint = "Put quotes around the number, or write it with a decimal point and nothing between thousands.";
      throw source.error("syntax", line.at, `The value ${quote(line.value)} runs on into the next cell.`, hint);
    }
    const missing = (["name", "field", "value"] as const).find((column) => line[column] === "");
    if (missing) throw source.error("syntax", line.at, `This line has no ${missing}.`);
    const value = readNumber(line.value, mark);
    if (typeof value !== "number") throw source.error("syntax", line.at, value.message, value.hint);
    return value;
  }

  function scenarioOf(name: string, own: readonly Line[]): Scenario {
    const changes = new Map<string, Change>();
    const stated: Stated[] = [];
    for (const line of own) {
      const read = reader.read(line, numberOf(line));
      const known = changes.size;
      for (const change of read.changes) {
        const key = `${change.array} ${change.index}`;
        const earlier = changes.get(key)?.value ?? change.value;
        if (earlier !== change.value) {
          const message = `An earlier line of this scenario makes that ${earlier}, and this one ${change.value}.`;
          throw source.error("invalid-model", line.at, message, "Keep one of them.");
        }
        changes.set(key, change);
      }
      if (changes.size > known) stated.push(read.stated);
    }
    return { name, changes: [...changes.values()], stated };
  }

  return group(source, lines).map(({ name, lines: own }) => {
    try {
      return scenarioOf(name, own);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return { name, changes: [], stated: [], error: inTable(error.toJSON()) };
    }
  });
}

/** A line that cannot be used spoils only its own scenario. Throws `ModelError` where the table as a whole cannot. */
export function readScenarios(bytes: Uint8Array, model: Model): ScenarioTable {
  try {
    const source = sourceOf(bytes);
    return { scenarios: readTable(source, model), warnings: source.warnings().map(inTable) };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(error.code, inTable(error.toJSON()).message, error);
  }
}

export function isScenarioTable(bytes: Uint8Array): boolean {
  try {
    return hasHeader(sourceOf(bytes));
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}
