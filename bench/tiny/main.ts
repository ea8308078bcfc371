// npm run bench:tiny -- [--runs N] [FAMILY...]
// The CPU time of a whole process that solves a thousand tiny models, with this library and with glpk.js.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { machine } from "../machine.ts";
import { FAMILIES } from "./families.ts";
import type { Tally } from "./solve-all.ts";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const RUNS = Number(values.runs);
if (!positionals.every((name) => name in FAMILIES))
  throw new Error(`The families are ${Object.keys(FAMILIES).join(", ")}.`);
const GLPK = "glpk.js@5.0.0";
/** glpk.js is under the GPL, so it is installed only for this. */
const FOLDER = "node_modules/.cache/superbasic/glpk";
const SCRIPT = `${FOLDER}/solve-all.mjs`;

if (!existsSync(`${FOLDER}/node_modules/glpk.js`)) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/package.json`, "{}");
  execSync(`npm install ${GLPK} --ignore-scripts --no-audit --no-fund`, { cwd: FOLDER, stdio: [0, 2, 2] });
}
// Plain Node runs it, since a loader's time would be counted.
buildSync({ entryPoints: ["bench/tiny/solve-all.ts"], outfile: SCRIPT, format: "esm", bundle: true, platform: "node" });
const SOLVERS = ["objects", "builder", "glpk"];

function run(solver: string, family: string): Tally {
  const library =
    solver === "glpk" ? createRequire(resolve(SCRIPT)).resolve("glpk.js/node") : resolve("dist/lib/index.cjs");
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, solver, library, family], { encoding: "utf8" }));
}

const median = (tallies: Tally[]) => tallies.map(({ seconds }) => seconds).sort((a, b) => a - b)[RUNS >> 1];

console.log(`${machine()}\nSeconds of CPU time: from plain objects, from the builder, and with ${GLPK}.`);
const table: Record<string, Record<string, number>> = {};
for (const family of positionals.length > 0 ? positionals : Object.keys(FAMILIES)) {
  const rounds = Array.from({ length: RUNS }, () => SOLVERS.map((solver) => run(solver, family)));
  const [{ objectives: optima }, ...others] = rounds[0];
  const agrees = ({ objectives }: Tally) => objectives.every((value, k) => Math.abs(value - optima[k]) <= 1e-6 * value);
  if (!others.every(agrees)) throw new Error(`The optima of ${family} differ.`);
  const seconds = (side: number) => Number(median(rounds.map((round) => round[side])).toFixed(2));
  table[family] = Object.fromEntries(SOLVERS.map((solver, side) => [solver, seconds(side)]));
}
console.table(table);
