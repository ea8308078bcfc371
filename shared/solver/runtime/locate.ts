import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Parts } from "./parts.ts";

/** Where the built solver lies, seen from a bundle (the first two) and from this file as source. */
const PLACES = ["solver", "../solver", "../../../dist/solver"];

/** The folder that scripts/build/solver.ts writes. The library's build puts the parts' texts in this file's place. */
export function locateParts(): Parts {
  const here = typeof __dirname === "string" ? __dirname : dirname(fileURLToPath(import.meta.url));
  const folder = PLACES.map((place) => join(here, place)).find((path) => existsSync(`${path}/core.cjs`));
  if (!folder) throw new Error(`The solver is not beside ${here}. In a clone, run "npm run build".`);
  return folder;
}
