import { execFile } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Outcome, Trial } from "./record.ts";

const SCRIPT = fileURLToPath(new URL("trial.ts", import.meta.url));

/** Runs simulated jobs, and notes each outcome in a file at once. With `resumes`, those that are there already are not run again. */
export function trialsIn(path: string, resumes: boolean): (trial: Trial) => Promise<Outcome> {
  mkdirSync(dirname(path), { recursive: true });
  if (!resumes) rmSync(path, { force: true });
  const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n").filter(Boolean) : [];
  const known = new Map<string, Outcome>(lines.map((line) => JSON.parse(line)));
  return async (trial) => {
    const key = JSON.stringify({ ...trial, reference: trial.reference.name });
    const earlier = known.get(key);
    if (earlier) return earlier;
    const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", SCRIPT, JSON.stringify(trial)]);
    console.error(stdout.trim());
    const outcome: Outcome = JSON.parse(stdout);
    known.set(key, outcome);
    appendFileSync(path, `${JSON.stringify([key, outcome])}\n`);
    return outcome;
  };
}
