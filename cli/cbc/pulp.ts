import { ModelError, quote } from "../../shared/model/errors.ts";

/** A word that begins with a digit or a point, and is no row's name. */
const NUMERIC_WORD = /(?<=\s)[\d.]\S*(?<!:)(?=\s)/g;

/**
 * PuLP writes a variable named `2b` into an LP file as it is, where it means twice `b`, and then takes a variable that
 * the solution lacks to be zero. It always puts a blank after a coefficient, so in its files such a word is a name.
 */
export function refuseNumericNames(path: string, bytes: Uint8Array): void {
  if (!path.endsWith("-pulp.lp")) return;
  const text = Buffer.from(bytes).toString();
  // The first line is a comment with the problem's name.
  for (const [word] of text.slice(text.indexOf("\n")).matchAll(NUMERIC_WORD)) {
    if (!Number.isNaN(Number(word))) continue;
    const hint = "Begin its name with a letter, or leave out use_mps=False.";
    throw new ModelError("syntax", `An LP file cannot hold a variable named ${quote(word)}.`, { hint });
  }
}
