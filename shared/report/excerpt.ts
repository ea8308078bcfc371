import type { Result } from "../solver/index.ts";
import { harmless } from "./visible.ts";

/** An error or a warning, with its place in the file where that is known. */
export type Diagnostic = Result["warnings"][number];

/** Characters shown on each side of the place, so that the line fits a terminal. */
const CONTEXT = 36;

/** Of a long line, a reader keeps a window. One that begins with an ellipsis has the place this many characters in. */
const PLACE_IN_WINDOW = 60;

function shown(characters: readonly string[]): string {
  return harmless(characters.join("").replaceAll("\t", " "));
}

/** The part of a line around a column (counted from 1), split there. */
export function excerpt(text: string, column = 1): { readonly before: string; readonly after: string } {
  const characters = [...text];
  const at = Math.min(column - 1, text.startsWith("…") ? PLACE_IN_WINDOW : characters.length);
  const from = Math.max(Math.min(at - CONTEXT, characters.length - 2 * CONTEXT), 0);
  const to = from + 2 * CONTEXT;
  return {
    before: (from > 0 ? "…" : "") + shown(characters.slice(from, at)),
    after: shown(characters.slice(at, to)) + (to < characters.length ? "…" : ""),
  };
}
