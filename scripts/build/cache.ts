// Makes the code caches. Loading one takes time in proportion to its size, so those of `solve` hold only the functions
// that a trial has called.

import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { compileBundle } from "../../shared/solver/runtime/code-cache.ts";
import { withMachineCode } from "../../shared/solver/runtime/machine-code.ts";
import { textOf } from "../../shared/solver/runtime/parts.ts";
import { tuneV8 } from "../../shared/solver/runtime/tuning.ts";
import { SOLVER_FOLDER } from "./bundle.ts";

/** What `run` loads. */
const OF_STACK = ["dist/command-jobs.cjs", "dist/functions/service.cjs", "dist/local/emulator.cjs"];

function makeMachineCode(): void {
  for (const name of readdirSync(SOLVER_FOLDER).filter((each) => each.endsWith(".cjs"))) {
    withMachineCode(`${SOLVER_FOLDER}/${name}`, textOf(SOLVER_FOLDER, name), "make");
  }
}

export async function build(): Promise<void> {
  for (const folder of ["dist", SOLVER_FOLDER]) {
    for (const name of readdirSync(folder)) if (name.endsWith(".cache")) rmSync(`${folder}/${name}`);
  }
  for (const path of OF_STACK.filter(existsSync)) compileBundle(path);
  // Threads begin under the default flags, and go on under ours.
  makeMachineCode();
  tuneV8();
  makeMachineCode();
  try {
    await promisify(execFile)(process.execPath, [...process.execArgv, "scripts/build/trial-solve.ts"]);
  } catch (error) {
    // The command works without the caches, and makes its own.
    console.warn(`The trial solve for the code caches failed: ${(error as Error).message}`);
  }
}
