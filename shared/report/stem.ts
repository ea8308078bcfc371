import { KNOWN_ENDING } from "../model/input/file-name.ts";

/** A model's file name without its folders and extensions, for naming the files of its result. */
export function stemOf(model: string): string {
  const stem = (model.split(/[\\/]/).findLast(Boolean) ?? "").replace(KNOWN_ENDING, "");
  return /^\.*$/.test(stem) ? "model" : stem;
}
