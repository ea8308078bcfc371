import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const FUNCTION_NAMES = ["request", "relax", "integerize", "api", "give-up"] as const;
export type BundleName = (typeof FUNCTION_NAMES)[number];

/** The folder of a function's prebuilt bundle, whether this runs from source or from an installed package. */
export function bundleFolder(name: BundleName): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    const bundle = join(folder, "dist", "functions", name);
    if (existsSync(join(bundle, "index.cjs"))) return bundle;
  }
  throw new Error(`The bundle of the ${name} function is missing. In a clone, run "npm run setup" first.`);
}
