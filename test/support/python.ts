// The Python with PuLP, Pyomo and the real CBC that .ci/run installs.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.ts";

export const PYTHON_PROGRAMS = join(ROOT, ".python/bin");
export const PYTHON = join(PYTHON_PROGRAMS, "python");

export const hasPython = existsSync(PYTHON);
export const NO_PYTHON = "PuLP and Pyomo are not installed: .ci/python installs them.";
