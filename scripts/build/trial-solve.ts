// Runs the built command on an example, and stores the code that V8 compiled for it.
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

const EXAMPLE = "examples/depots.lp";
const folder = mkdtempSync(join(tmpdir(), "superbasic-build-"));
const model = join(folder, "trial.mps.gz");
writeFileSync(model, gzipSync(writeModel(readModel(readFileSync(EXAMPLE)).model, "mps")));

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

// The gap ends the trial once it has been through all that the first moments of a solve use.
process.argv.splice(2, Infinity, "solve", model, "--events", "--json", "--gap", "0.05");
createRequire(import.meta.url)(resolve("dist/superbasic.cjs"));
