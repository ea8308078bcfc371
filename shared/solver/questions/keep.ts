// Which rows and variables the option `keep` names.
import { ModelError, quote, type Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { didYouMean } from "../../model/text/suggest.ts";
import type { Options } from "../core/options.ts";

/** Parts a list at commas, but not at those of an index such as `make[chair,3]`. */
function split(list: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of list) {
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    if (character === "," && depth <= 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Whether a name is these pieces with anything between them. It never backtracks, as a regular expression would. */
function matches(pieces: readonly string[], name: string): boolean {
  if (pieces.length === 1) return name === pieces[0];
  const last = pieces[pieces.length - 1];
  let at = name.startsWith(pieces[0]) ? pieces[0].length : -1;
  for (let k = 1; k < pieces.length - 1 && at >= 0; k++) {
    const found = name.indexOf(pieces[k], at);
    at = found < 0 ? -1 : found + pieces[k].length;
  }
  return at >= 0 && at <= name.length - last.length && name.endsWith(last);
}

/** 1 for each column, and then each row, that is kept. A name that the model lacks is a `ModelError`. */
export function keptBy(keep: Options["keep"], model: Model, warn: (warning: Warning) => void): Uint8Array {
  const kept = new Uint8Array(model.columnNames.length + model.rowNames.length);
  const entries = [keep ?? []].flat().map((entry) => entry.normalize());
  if (entries.length === 0) return kept;
  const names = model.columnNames.concat(model.rowNames).map((name) => name.normalize());
  const known = new Set(names);
  const patterns = entries.flatMap((entry) => (known.has(entry) ? entry : split(entry)));
  const plain = new Set(patterns.filter((pattern) => !pattern.includes("*")));
  for (const name of plain) {
    if (known.has(name)) continue;
    const hint = didYouMean(name, names) ?? "Write * for any characters, as in demand*.";
    throw new ModelError("unknown-name", `The model has no row or variable ${quote(name)} to keep.`, { hint });
  }
  kept.set(names.map((name) => Number(plain.has(name))));
  for (const pattern of patterns.filter((each) => !plain.has(each))) {
    const pieces = pattern.split("*");
    let count = 0;
    for (let k = 0; k < names.length; k++) {
      if (!matches(pieces, names[k])) continue;
      kept[k] = 1;
      count++;
    }
    if (count === 0) warn({ message: `No row or variable matches ${quote(pattern)}, so it keeps nothing.` });
  }
  return kept;
}
