// Makes the command's code caches. Loading one takes time in proportion to its size, so they hold only the functions
// that a trial solve has called.

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { STAMP_LENGTH } from "../../shared/solver/runtime/code-cache.ts";

/**
 * Makes a bundle ASCII, which is far quicker to load (esbuild leaves patterns and tagged templates unescaped), and ends
 * it with its hash, by which a cache is known to be its own.
 */
export function stamp(path: string): void {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(path, `${text}//${createHash("sha256").update(text).digest("hex").slice(0, STAMP_LENGTH)}`);
}

export async function build(): Promise<void> {
  for (const folder of ["dist", "dist/solver"]) {
    for (const name of readdirSync(folder)) if (name.endsWith(".cache")) rmSync(`${folder}/${name}`);
  }
  try {
    await promisify(execFile)(process.execPath, [...process.execArgv, "scripts/build/trial-solve.ts"]);
  } catch (error) {
    // The command works without the caches, and makes its own.
    console.warn(`The trial solve for the code caches failed: ${(error as Error).message}`);
  }
}
