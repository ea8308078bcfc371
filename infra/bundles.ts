import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const FUNCTION_NAMES = ["request", "relax", "integerize", "api", "give-up"] as const;
export type BundleName = (typeof FUNCTION_NAMES)[number];

const SOLVING: readonly BundleName[] = ["relax", "integerize"];

/** The build, whether this runs from source or from an installed package. */
function findDist(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "dist", "functions", "service.cjs"))) return join(folder, "dist");
  }
  throw new Error('The bundle of the functions is missing. In a clone, run "npm run setup" first.');
}

/** The package holds each file once, so a function's code is put together in a folder under `outdir`. */
export function assembleBundle(name: BundleName, outdir: string): string {
  const dist = findDist();
  const folder = join(outdir, "superbasic-functions", name);
  const entry = `functions/${name}/index.cjs`;
  // A code cache fits only the machine that made it. Every function reads models, but HiGHS is for those that solve.
  const parts = readdirSync(join(dist, "solver")).filter(
    (file) => file.endsWith(".cjs") && (SOLVING.includes(name) || !file.startsWith("highs")),
  );
  rmSync(folder, { recursive: true, force: true });
  for (const file of [entry, "functions/service.cjs", ...parts.map((part) => `solver/${part}`)]) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join(dist, file), join(folder, file));
  }
  writeFileSync(join(folder, "index.cjs"), `exports.handler = require("./${entry}").handler;\n`);
  return folder;
}
