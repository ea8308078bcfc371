// Makes the command's code caches. Loading one takes time in proportion to its size, so they hold only the functions
// that a trial solve has called.

import { execFile } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";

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
