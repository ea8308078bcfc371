import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** Where the built solver lies, seen from a bundle (the first three) and from this file as source. */
const PLACES = ["solver", "../solver", "../../solver", "../../../dist/solver"];

/** The path of one of the files that scripts/build/solver.ts writes. */
export function solverFile(name: "thread.cjs" | "core.cjs"): string {
  const here = typeof __dirname === "string" ? __dirname : dirname(fileURLToPath(import.meta.url));
  const path = PLACES.map((place) => join(here, place, name)).find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error(
    `The solver is not beside ${here}. In a clone, run "npm run build". ` +
      `In a bundle of your own, keep "superbasic" external or copy its dist/solver folder beside the bundle.`,
  );
}
