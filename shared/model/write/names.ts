import type { Model } from "../model.ts";
import { leaderOf } from "../objectives.ts";
import { type NameKind, NOTE_MARK, type Note } from "../text/notes.ts";

/** CPLEX and GLPK stop at 255 characters. This leaves room for a number that makes a name distinct. */
const LONGEST_NAME = 240;

/** The model under names that a format can hold, and the notes that give the real ones back. */
export function withWritableNames(model: Model, writable: (name: string) => string): { model: Model; notes: Note[] } {
  const notes: Note[] = [];
  const rename = (kind: NameKind, names: readonly string[], others: readonly string[] = []) => {
    const forms = names.map((name) => writable(name.slice(0, LONGEST_NAME)));
    const taken = new Set([...others, ...names.filter((name, k) => name === forms[k])]);
    return names.map((name, k) => {
      if (name === forms[k] && !others.includes(name)) return name;
      let written = forms[k];
      for (let attempt = k + 1; taken.has(written); attempt += names.length) written = `${forms[k]}_${attempt}`;
      taken.add(written);
      notes.push([kind, written, name]);
      return written;
    });
  };
  const rowNames = rename("row", model.rowNames);
  const setNames = rename(
    "set",
    model.sets.map(({ name }) => name),
  );
  const objectiveNames = rename(
    "objective",
    model.objectives?.map(({ name }) => name) ?? [model.objectiveName],
    rowNames,
  );
  const objectives = model.objectives?.map((each, k) => ({ ...each, name: objectiveNames[k] }));
  const renamed = {
    ...model,
    name: model.name === "" ? "" : rename("model", [model.name])[0],
    objectiveName: objectives ? leaderOf(objectives).name : objectiveNames[0],
    objectives,
    columnNames: rename("variable", model.columnNames),
    rowNames,
    sets: model.sets.map((set, k) => ({ ...set, name: setNames[k] })),
  };
  return { model: renamed, notes };
}

/** A note as a comment, in ASCII so that no change of encoding harms it. */
export function noteLine(commentMark: string, note: Note): string {
  const json = JSON.stringify(note).replace(
    /[^ -~]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `${commentMark}${NOTE_MARK}${json}`;
}

/** Letters without their accents. */
export function unaccented(name: string): string {
  return /^[ -~]*$/.test(name) ? name : name.normalize("NFD").replace(/\p{M}/gu, "").slice(0, LONGEST_NAME);
}
