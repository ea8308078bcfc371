// Builds dist/solver/: the solver (core.cjs), the entry of a thread that runs it (thread.cjs), and our own and HiGHS's
// WebAssembly. shared/solver/runtime/locate.ts says where other bundles look for the folder.
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { bundle } from "./bundle.ts";
import { stamp } from "./cache.ts";

const FOLDER = "dist/solver";
const { resolve } = createRequire(import.meta.url);

/** Node takes milliseconds to load `performance`, and the solver only compares its readings with each other. */
const CLOCK = { define: { "performance.now": "__now" }, banner: { js: "var __now=()=>process.uptime()*1e3;" } };

/** Puts our WebAssembly in files that are read when needed. As text it would be loaded twice: source and code cache. */
const binariesBeside: Plugin = {
  name: "binaries-beside",
  setup(build) {
    build.onResolve({ filter: /^#wasm\// }, ({ path }) => ({ path: basename(path), namespace: "binary" }));
    build.onLoad({ filter: /./, namespace: "binary" }, async ({ path: name }) => {
      const file = `${name}.wasm`;
      const { BINARY } = await import(pathToFileURL(`dist/wasm/${name}.js`).href);
      writeFileSync(`${FOLDER}/${file}`, BINARY, "base64");
      const bytes = `require("node:fs").readFileSync(__dirname + "/${file}")`;
      return { contents: `module.exports = { get BINARY() { return ${bytes}; } };` };
    });
  },
};

export async function build(): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  const alias = { highs: "./shared/solver/runtime/bundled-highs.ts" };
  await Promise.all([
    bundle({ entryPoints: ["shared/solver/runtime/thread.ts"], outfile: `${FOLDER}/thread.cjs` }),
    bundle({
      entryPoints: ["shared/solver/runtime/job.ts"],
      outfile: `${FOLDER}/core.cjs`,
      alias,
      ...CLOCK,
      plugins: [binariesBeside],
    }),
    bundle({ entryPoints: [resolve("highs")], outfile: `${FOLDER}/highs.cjs`, ...CLOCK }),
  ]);
  stamp(`${FOLDER}/core.cjs`);
  copyFileSync(resolve("highs/runtime"), `${FOLDER}/highs.wasm`);
}

/** Puts what a solver thread needs in `<folder>/solver/`, where a bundle in that folder will find it. */
export function copySolver(folder: string): void {
  mkdirSync(join(folder, "solver"), { recursive: true });
  for (const file of readdirSync(FOLDER)) {
    // A code cache fits only the machine that made it.
    if (/\.(cjs|wasm)$/.test(file)) copyFileSync(join(FOLDER, file), join(folder, "solver", file));
  }
}
