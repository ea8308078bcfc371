// Builds dist/solver/: the solver (core.cjs), the entry of a thread that runs it (thread.cjs), and our own and HiGHS's
// WebAssembly. Each is a module that exports a text: see shared/solver/runtime/parts.ts.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";
import { SOLVER_FOLDER as FOLDER } from "./bundle.ts";
import { bundleAsText, writeText } from "./text.ts";

const { resolve } = createRequire(import.meta.url);

/** Node takes milliseconds to load `performance`, and the solver only compares its readings with each other. */
const CLOCK = { define: { "performance.now": "__now" }, banner: { js: "var __now=()=>process.uptime()*1e3;" } };

/** The two higher levels take many seconds. */
const BROTLI_LEVEL = 9;

async function writeHighs(): Promise<void> {
  const params = { [constants.BROTLI_PARAM_QUALITY]: BROTLI_LEVEL };
  const packed = await promisify(brotliCompress)(readFileSync(resolve("highs/runtime")), { params });
  writeText(`${FOLDER}/highs.cjs`, packed.toString("base64"));
}

async function writeBinary(file: string): Promise<void> {
  const { BINARY } = await import(pathToFileURL(`dist/wasm/${file}`).href);
  writeText(`${FOLDER}/${file.replace(".js", ".cjs")}`, BINARY);
}

export async function build(): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  const alias = { highs: "./shared/solver/runtime/bundled-highs.ts" };
  const core = { alias, ...CLOCK };
  await Promise.all([
    bundleAsText({ entryPoints: ["shared/solver/runtime/thread.ts"], outfile: `${FOLDER}/thread.cjs` }),
    bundleAsText({ entryPoints: ["shared/solver/runtime/job.ts"], outfile: `${FOLDER}/core.cjs`, ...core }),
    bundleAsText({ entryPoints: [resolve("highs")], outfile: `${FOLDER}/highs-glue.cjs`, ...CLOCK }),
    writeHighs(),
    ...readdirSync("dist/wasm").map(writeBinary),
  ]);
}
