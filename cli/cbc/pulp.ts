import { ModelError, quote } from "../../shared/model/errors.ts";
import { findNumericName } from "../../shared/model/lp/writers.ts";

/** In an LP file `2b` means twice `b`, and PuLP would take the `2b` that the solution lacks to be zero. */
export function refuseNumericNames(path: string, bytes: Uint8Array): void {
  const found = path.endsWith("-pulp.lp") && findNumericName(Buffer.from(bytes));
  if (!found) return;
  const hint = "Begin its name with a letter, or leave out use_mps=False.";
  throw new ModelError("syntax", `An LP file cannot hold a variable named ${quote(found.name)}.`, { hint });
}
