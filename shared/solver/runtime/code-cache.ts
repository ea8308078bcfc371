import { accessSync, constants, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

// Loads our bundles from V8's code cache, which spares a short run the parsing and compiling of all it calls.
// Of the source, V8 compares only the length. So a cache begins with the bundle's stamp: the hash that the build puts
// at its end.

export const STAMP_LENGTH = 32;

/** How a module that exports a text begins. It ends with a backquote. */
export const TEXT_OPENING = "module.exports=String.raw`";

/** What such a module exports, without the time that parsing it would take. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  return bytes.toString("latin1", TEXT_OPENING.length, bytes.length - 1);
}

function stampOf(source: string): string {
  return source.slice(-STAMP_LENGTH);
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

/** Another process may be reading the file, and V8 does not check a cache for damage. */
export function writeWhole(path: string, bytes: Uint8Array): void {
  const partial = `${path}.${process.pid}`;
  writeFileSync(partial, bytes);
  renameSync(partial, path);
}

/** Stores the code of those functions of a bundle that have been compiled so far. */
export function saveCache(path: string, source: string, script: Script): void {
  writeWhole(cachePath(path), Buffer.concat([Buffer.from(stampOf(source)), script.createCachedData()]));
}

/** Where the build has left none that fits: caches every function, where the bundle's folder allows it. */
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

/** Making a cache sets V8's flags and writes a file, so code that may be in another's program only reads one. */
export function compileBundle(path: string, cache: "read" | "make" = "make"): Script {
  const source = readText(path);
  return fromCache(path, source) ?? (cache === "make" ? intoCache(path, source) : undefined) ?? compile(path, source);
}

/** Runs a bundle afresh, as CommonJS in the file `path`, and returns its exports. */
export function runScript(script: Script, load: (id: string) => unknown, path = process.execPath): unknown {
  const module = { exports: {} };
  script.runInThisContext()(load, module, module.exports, path, dirname(path));
  return module.exports;
}

/** As `load` would for a plain bundle at `path`, for one of our own programs. */
export function requireBundle(path: string, load: (id: string) => unknown): unknown {
  return runScript(compileBundle(path), load, path);
}
