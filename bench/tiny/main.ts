// The CPU time of a whole process that solves a thousand tiny models, with this library and with glpk.js.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import { machine } from "../machine.ts";
import type { Tally } from "./solve-all.ts";

const RUNS = 5;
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
buildSync({ entryPoints: ["bench/tiny/solve-all.ts"], outfile: SCRIPT, format: "esm" });
const LIBRARIES = {
  superbasic: resolve("dist/lib/index.cjs"),
  glpk: createRequire(resolve(SCRIPT)).resolve("glpk.js/node"),
};

function run(solver: keyof typeof LIBRARIES, kind: string): Tally {
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, solver, LIBRARIES[solver], kind], { encoding: "utf8" }));
}

const median = (tallies: Tally[]) => tallies.map(({ seconds }) => seconds).sort((a, b) => a - b)[RUNS >> 1];

console.log(machine());
for (const kind of ["continuous", "integer"]) {
  const pairs = Array.from({ length: RUNS }, () => [run("superbasic", kind), run("glpk", kind)]);
  const [ours, theirs] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const agree = ours[0].objectives.every((value, k) => Math.abs(value - theirs[0].objectives[k]) <= 1e-6 * value);
  if (!agree) throw new Error(`The optima of the ${kind} models differ.`);
  console.log(`${kind}: ${median(ours).toFixed(2)} s of CPU time, and ${median(theirs).toFixed(2)} s with ${GLPK}`);
}
