// What LP or MPS cannot hold, our writers put in comments at the top, where other solvers pass over it.
import type { Model } from "../model.ts";
import type { Source } from "./source.ts";

/** Comes after the comment mark, and before a `Note` as JSON. The number is the version of these notes. */
export const NOTE_MARK = " superbasic 1 ";

export type NameKind = "model" | "objective" | "variable" | "row" | "set";

/** The real name behind a stand-in, or the exact sides of a row whose range is rounded. */
export type Note =
  [kind: NameKind, written: string, real: string] | [kind: "sides", row: string, lower: number, upper: number];

/** Exact sides count only while the range in the file agrees to this share, so a later edit is never overruled. */
const ROUNDING = 1e-15;

/** The model with the names and sides that the notes at the top of its file restore. */
export function applyNotes(model: Model, source: Source): Model {
  const notes = readNotes(source);
  if (notes.length === 0) return model;
  const restore = (kind: NameKind, names: readonly string[]) => {
    const real = new Map(notes.filter((note) => note[0] === kind).map((note) => [note[1], String(note[2])]));
    const restored = names.map((name) => real.get(name) ?? name);
    return kind === "set" || new Set(restored).size === names.length ? restored : names;
  };
  restoreSides(model, notes);
  const setNames = restore(
    "set",
    model.sets.map(({ name }) => name),
  );
  const objectiveNames = restore("objective", model.objectives?.map(({ name }) => name) ?? []);
  return {
    ...model,
    ...(model.objectives && { objectives: model.objectives.map((each, k) => ({ ...each, name: objectiveNames[k] })) }),
    name: restore("model", [model.name])[0],
    objectiveName: restore("objective", [model.objectiveName])[0],
    columnNames: restore("variable", model.columnNames),
    rowNames: restore("row", model.rowNames),
    sets: model.sets.map((set, k) => ({ ...set, name: setNames[k] })),
  };
}

function restoreSides({ rowNames, rowLower, rowUpper }: Model, notes: readonly Note[]): void {
  const sides = new Map(notes.filter((note) => note[0] === "sides").map(([, row, ...both]) => [row, both]));
  rowNames.forEach((name, row) => {
    const [lower, upper] = sides.get(name) ?? [NaN, NaN];
    if (Math.abs(lower - rowLower[row]) + Math.abs(upper - rowUpper[row]) < ROUNDING * (upper - lower)) {
      [rowLower[row], rowUpper[row]] = [lower, upper];
    }
  });
}

function readNotes(source: Source): Note[] {
  const { bytes } = source;
  const notes: Note[] = [];
  // Through the comment lines at the top: those of MPS start with a star, and those of LP with a backslash.
  for (let at = 0; bytes[at] === 42 || bytes[at] === 92 || bytes[at] <= 32; at++) {
    if (bytes[at] <= 32) continue;
    const end = source.lineEnd(at);
    const text = at + 1 + NOTE_MARK.length;
    if (source.slice(at + 1, text) === NOTE_MARK) {
      const note = parseNote(source.slice(text, end));
      if (note) notes.push(note);
      else source.warn("note", at, "This note on a name or a range is damaged, and is passed over.");
    }
    at = end;
  }
  return notes;
}

function parseNote(text: string): Note | undefined {
  try {
    const note: unknown[] = JSON.parse(text);
    const shape = note[0] === "sides" ? "string,string,number,number" : "string,string,string";
    return note.map((item) => typeof item).join() === shape ? (note as Note) : undefined;
  } catch {
    return undefined;
  }
}
