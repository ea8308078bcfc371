// Makes the command's code caches. Loading one takes time in proportion to its size, so they hold only the functions
// that a trial solve has called.

import { execFile } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { withMachineCode } from "../../shared/solver/runtime/machine-code.ts";
import { textOf } from "../../shared/solver/runtime/parts.ts";
import { tuneV8 } from "../../shared/solver/runtime/tuning.ts";
import { SOLVER_FOLDER } from "./bundle.ts";

function makeMachineCode(): void {
  tuneV8();
  for (const name of readdirSync(SOLVER_FOLDER).filter((each) => each.endsWith(".cjs"))) {
    withMachineCode(`${SOLVER_FOLDER}/${name}`, textOf(SOLVER_FOLDER, name), "make");
  }
}

export async function build(): Promise<void> {
  makeMachineCode();
  for (const folder of ["dist", SOLVER_FOLDER]) {
    for (const name of readdirSync(folder)) if (name.endsWith(".cache")) rmSync(`${folder}/${name}`);
  }
  try {
    await promisify(execFile)(process.execPath, [...process.execArgv, "scripts/build/trial-solve.ts"]);
  } catch (error) {
    // The command works without the caches, and makes its own.
    console.warn(`The trial solve for the code caches failed: ${(error as Error).message}`);
  }
}
