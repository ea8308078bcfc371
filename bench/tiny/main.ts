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
const LIBRARIES = {
  superbasic: resolve("dist/lib/index.cjs"),
  glpk: createRequire(resolve(SCRIPT)).resolve("glpk.js/node"),
};

function run(solver: keyof typeof LIBRARIES, family: string): Tally {
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, solver, LIBRARIES[solver], family], { encoding: "utf8" }));
}

const median = (tallies: Tally[]) => tallies.map(({ seconds }) => seconds).sort((a, b) => a - b)[RUNS >> 1];

console.log(machine());
for (const family of positionals.length > 0 ? positionals : Object.keys(FAMILIES)) {
  const pairs = Array.from({ length: RUNS }, () => [run("superbasic", family), run("glpk", family)]);
  const [ours, theirs] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const agree = ours[0].objectives.every((value, k) => Math.abs(value - theirs[0].objectives[k]) <= 1e-6 * value);
  if (!agree) throw new Error(`The optima of the ${family} models differ.`);
  console.log(`${family}: ${median(ours).toFixed(2)} s of CPU time, and ${median(theirs).toFixed(2)} s with ${GLPK}`);
}
