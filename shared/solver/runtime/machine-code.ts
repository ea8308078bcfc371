// Keeps the optimised machine code of our WebAssembly beside it. Without that, a solve spends a quarter of its first
// second in baseline code and in the compiler. Node has no interface for it, so this calls V8's own two functions.
// V8 refuses code of another version, processor or flags, but does not compare the binary: so the file ends with a copy
// of that, which also shows a file that is cut short.
import { accessSync, constants, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { writeWhole } from "./code-cache.ts";

/** How every binary begins, in base64. */
const MAGIC = "AGFzbQ";
/** With these off, V8 optimises a whole module at once. */
const TIERING = ["liftoff", "wasm-lazy-compilation", "wasm-tier-up", "wasm-dynamic-tiering"];

interface Intrinsics {
  SerializeWasmModule(module: WebAssembly.Module): ArrayBuffer;
  DeserializeWasmModule(code: ArrayBufferLike, binary: Uint8Array): WebAssembly.Module | undefined;
}

/** The flag is on only while the call is parsed, since no cache fits under it. */
function intrinsic<Name extends keyof Intrinsics>(name: Name, parameters: string): Intrinsics[Name] {
  setFlagsFromString("--allow-natives-syntax");
  try {
    return new Function(parameters, `return %${name}(${parameters})`) as Intrinsics[Name];
  } finally {
    setFlagsFromString("--no-allow-natives-syntax");
  }
}

function read(file: string, text: string): WebAssembly.Module | undefined {
  try {
    const bytes = readFileSync(file);
    const binary = Buffer.from(text, "base64");
    if (!binary.equals(bytes.subarray(-binary.length))) return undefined;
    const code = new Uint8Array(bytes.subarray(0, -binary.length)).buffer;
    return intrinsic("DeserializeWasmModule", "code, binary")(code, binary);
  } catch {
    return undefined;
  }
}

/** Takes under a tenth of a second. */
function make(file: string, text: string): WebAssembly.Module | undefined {
  try {
    accessSync(dirname(file), constants.W_OK);
    const serialize = intrinsic("SerializeWasmModule", "module");
    const binary = Buffer.from(text, "base64");
    setFlagsFromString(TIERING.map((flag) => `--no-${flag}`).join(" "));
    const module = new WebAssembly.Module(binary);
    setFlagsFromString(TIERING.map((flag) => `--${flag}`).join(" "));
    writeWhole(file, Buffer.concat([Buffer.from(serialize(module)), binary]));
    return module;
  } catch {
    return undefined;
  }
}

/**
 * The compiled module for the text of the part at `path`, if that is WebAssembly and its code can be had. It sets V8's
 * flags for a moment, so only our own programs call this.
 */
export function withMachineCode(path: string, text: string, cache: "read" | "make"): WebAssembly.Module | undefined {
  if (!text.startsWith(MAGIC)) return undefined;
  const file = `${path}.${cachedDataVersionTag()}.code`;
  return read(file, text) ?? (cache === "make" ? make(file, text) : undefined);
}
