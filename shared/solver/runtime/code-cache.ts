import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

// Loads the command's and the solver's bundles from V8's code cache, which spares a short run the parsing and compiling of all it calls.
// Of the source, V8 compares only the length. So a cache begins with the bundle's stamp: the hash that the build puts
// at its end.

export const STAMP_LENGTH = 32;

const OPENING = "(function(exports,require,module,__filename,__dirname){";
const CLOSING = "\n})";

/** A bundle as the text of a function. Joining strings instead would copy it once more, and wake the collector. */
function readSource(path: string): string {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const bytes = Buffer.allocUnsafe(OPENING.length + size + CLOSING.length);
    let end = bytes.write(OPENING);
    for (let read = -1; read !== 0; end += read) read = readSync(file, bytes, end, bytes.length - end, null);
    return bytes.toString("latin1", 0, end + bytes.write(CLOSING, end));
  } finally {
    closeSync(file);
  }
}

function stampOf(source: string): string {
  return source.slice(-STAMP_LENGTH - CLOSING.length, -CLOSING.length);
}

function compile(path: string, source: string, cachedData?: Buffer): Script {
  return new Script(source, { filename: path, cachedData });
}

/** The tag stands for V8's version and flags, and the processor's features. */
function cachePath(path: string): string {
  return `${path}.${cachedDataVersionTag()}.cache`;
}

function fromCache(path: string, source: string): Script | undefined {
  try {
    const bytes = readFileSync(cachePath(path));
    if (bytes.toString("latin1", 0, STAMP_LENGTH) !== stampOf(source)) return undefined;
    const script = compile(path, source, bytes.subarray(STAMP_LENGTH));
    return script.cachedDataRejected ? undefined : script;
  } catch {
    return undefined;
  }
}

/** Stores the code of those functions of a bundle that have been compiled so far. */
export function saveCache(path: string, source: string, script: Script): void {
  // Another process may be reading it, and V8 does not check a cache for damage.
  const partial = `${cachePath(path)}.${process.pid}`;
  writeFileSync(partial, Buffer.concat([Buffer.from(stampOf(source)), script.createCachedData()]));
  renameSync(partial, cachePath(path));
}

/** For a Node other than the build's: caches every function, where the bundle's folder allows it. */
function intoCache(path: string, source: string): Script | undefined {
  try {
    accessSync(dirname(path), constants.W_OK);
    setFlagsFromString("--no-lazy");
    const script = compile(path, source);
    setFlagsFromString("--lazy");
    saveCache(path, source, script);
    return script;
  } catch {
    return undefined;
  }
}

/**
 * Compiles a CommonJS bundle of ASCII text. Each call of the result runs it afresh, and returns its exports. Making a
 * cache sets V8's flags and writes a file, so a thread, which may be in another's program, only reads one.
 */
export function compileBundle(path: string, cache: "read" | "make" = "make"): (require: NodeJS.Require) => unknown {
  const source = readSource(path);
  const script =
    fromCache(path, source) ?? (cache === "make" ? intoCache(path, source) : undefined) ?? compile(path, source);
  return (require) => {
    const module = { exports: {} };
    script.runInThisContext()(module.exports, require, module, path, dirname(path));
    return module.exports;
  };
}
