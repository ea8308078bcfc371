// Runs the built command on examples, and stores the code that V8 compiled for them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { gzipSync } from "node:zlib";
import { readModel } from "../../shared/model/read.ts";
import { writeModel } from "../../shared/model/write.ts";
import { saveCache } from "../../shared/solver/runtime/code-cache.ts";

const EXAMPLES = ["examples/depots.lp", "examples/production.lp"];
/** Units of work, after which each trial has been through all that the first moments of a solve use. */
const WORK = "0.1";
const folder = mkdtempSync(join(tmpdir(), "superbasic-build-"));
const models = EXAMPLES.map((example, k) => {
  const path = join(folder, `${k}.mps.gz`);
  writeFileSync(path, gzipSync(writeModel(readModel(readFileSync(example)).model, "mps")));
  return path;
});

// A cache is read under the default flags, so it has to be written under them.
v8.setFlagsFromString = () => {};
vm.Script = class extends vm.Script {
  constructor(source: string, options: vm.ScriptOptions) {
    super(source, options);
    const path = options.filename as string;
    process.on("exit", () => saveCache(path, source, this));
  }
};
process.on("exit", () => rmSync(folder, { recursive: true }));

process.argv.splice(2, Infinity, "solve", ...models, "--events", "--json", "--work-limit", WORK);
createRequire(import.meta.url)(resolve("dist/superbasic.cjs"));
