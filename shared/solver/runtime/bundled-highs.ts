// What the solver's bundles get for `import("highs")`. HiGHS's glue code stays in a file of its own until it is needed,
// and the WebAssembly is compiled without a turn of the event loop, which the command's watchdog could not see past.
import { readFileSync } from "node:fs";
import { join } from "node:path";

type Factory = (settings: object) => Promise<unknown>;

export default function loadBundledHighs(): Promise<unknown> {
  const create = require(join(__dirname, "highs.cjs")) as Factory;
  const module = new WebAssembly.Module(readFileSync(join(__dirname, "highs.wasm")));
  return create({
    instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      receive(new WebAssembly.Instance(module, imports)),
  });
}
