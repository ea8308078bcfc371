// What the solver's bundle gets for `import("highs")`. HiGHS stays in parts of its own until it is needed, and the
// WebAssembly is compiled without a turn of the event loop, which the command's watchdog could not see past.
import { runInThisContext } from "node:vm";
import { brotliDecompressSync } from "node:zlib";

type Factory = (settings: object) => Promise<unknown>;

/** Room for the whole binary, which spares joining pieces. */
const CHUNK_BYTES = 2 ** 22;

export default function loadBundledHighs(): Promise<unknown> {
  const glue = {} as { exports: Factory };
  runInThisContext(require("#part/highs-glue"), "highs")(require, glue, {}, __filename, __dirname);
  const packed = Buffer.from(require("#part/highs"), "base64");
  const module = new WebAssembly.Module(brotliDecompressSync(packed, { chunkSize: CHUNK_BYTES }));
  return glue.exports({
    instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      receive(new WebAssembly.Instance(module, imports)),
  });
}
