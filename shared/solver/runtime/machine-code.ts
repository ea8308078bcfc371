// Keeps the optimised machine code of our WebAssembly beside it. Without that, a solve spends a quarter of its first
// second in baseline code and in the compiler. Node has no interface for it, so this calls V8's own two functions,
// which only `tuneV8` allows. V8 refuses code of another version, processor or flags, but does not compare the binary:
// so the file ends with a copy of that, which also shows a file that is cut short.
import { accessSync, constants, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { writeWhole } from "./code-cache.ts";

/** How every binary begins, in base64. */
const MAGIC = "AGFzbQ";
/** With these off, V8 optimises a whole module at once. */
const TIERING = ["liftoff", "wasm-lazy-compilation", "wasm-tier-up", "wasm-dynamic-tiering"];

interface Intrinsics {
  serialize(module: WebAssembly.Module): ArrayBuffer;
  deserialize(code: ArrayBufferLike, binary: Uint8Array): WebAssembly.Module | undefined;
}

/** Throws in a process that does not allow them. */
function intrinsics(): Intrinsics {
  return new Function(
    "return { serialize: (m) => %SerializeWasmModule(m), deserialize: (c, b) => %DeserializeWasmModule(c, b) }",
  )();
}

function read(file: string, binary: Buffer): WebAssembly.Module | undefined {
  try {
    const bytes = readFileSync(file);
    if (!binary.equals(bytes.subarray(-binary.length))) return undefined;
    return intrinsics().deserialize(new Uint8Array(bytes.subarray(0, -binary.length)).buffer, binary);
  } catch {
    return undefined;
  }
}

/** Takes under a tenth of a second. */
function make(file: string, binary: Buffer<ArrayBuffer>): WebAssembly.Module | undefined {
  try {
    const { serialize } = intrinsics();
    accessSync(dirname(file), constants.W_OK);
    setFlagsFromString(TIERING.map((flag) => `--no-${flag}`).join(" "));
    const module = new WebAssembly.Module(binary);
    setFlagsFromString(TIERING.map((flag) => `--${flag}`).join(" "));
    writeWhole(file, Buffer.concat([Buffer.from(serialize(module)), binary]));
    return module;
  } catch {
    return undefined;
  }
}

/** The compiled module for the text of the part at `path`, if that is WebAssembly and its code can be had. */
export function withMachineCode(path: string, text: string, cache: "read" | "make"): WebAssembly.Module | undefined {
  if (!text.startsWith(MAGIC)) return undefined;
  const file = `${path}.${cachedDataVersionTag()}.code`;
  const binary = Buffer.from(text, "base64");
  return read(file, binary) ?? (cache === "make" ? make(file, binary) : undefined);
}
