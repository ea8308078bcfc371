// Compiles the hottest code to WebAssembly, since JavaScript needs most of a second to reach its full speed and many
// solves are over by then. Module NAME begins at wasm/NAME.as, and the source imports its binary as "#wasm/NAME".
// A line "// @inline" has the next function inlined: V8 never does that, and its first tier pays dearly for a call.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { promisify } from "node:util";

const SHARED = "--runtime stub --enable threads --sharedMemory --maximumMemory 65536";

/** Each module's own flags. The stub runtime never frees, and the minimal one does when the module asks. */
const MODULES: Record<string, string> = {
  kernel: SHARED,
  tiny: SHARED,
  "first-order": `${SHARED} --enable simd`,
  barrier: `${SHARED} --enable simd`,
  cholesky: `${SHARED} --enable simd`,
  presolve: "--runtime minimal",
  cuts: "--runtime minimal --enable simd",
  domain: `${SHARED} --enable simd`,
  local: `${SHARED} --enable simd`,
  mps: "--runtime stub --enable simd",
};

const ENTRIES = "scripts/build/wasm";
const STAND_INS: Record<string, string> = {
  "shared/model/portable.ts": `${ENTRIES}/portable.as`,
  "shared/solver/core/tally.ts": `${ENTRIES}/tally.as`,
  "shared/solver/lp/cholesky/blocks.ts": `${ENTRIES}/blocks.as`,
};
const CACHE = "node_modules/.cache/superbasic";

const ARRAYS: Record<string, string> = { Float64: "f64", Int32: "i32", Int8: "i8", Uint8: "u8" };
const MATH: Record<string, string> = {
  abs: "abs<f64>",
  sqrt: "sqrt<f64>",
  clz32: "clz<i32>",
  imul: "product",
  min: "lesser",
  max: "greater",
};

const FLAGS =
  "--outFile module.wasm --optimizeLevel 3 --shrinkLevel 0 --use abort= --disableWarning 233 --initialMemory 16";
const FAST = "--noAssert --uncheckedBehavior always";
/** An index out of range traps, and the stack has the functions' names. */
const CHECKED = "--uncheckedBehavior never --debug";

/** The checked build of presolve has a second entry, which holds its steps to a known solution. */
const WATCH = `${ENTRIES}/watch.as`;
const CHANGE = /\bspace(?=\.(narrow|fix|remove\w+|setSides|shiftSides|setEntry|addToEntry|infeasible =))/g;

/** Sends presolve's calls of the watcher to `WATCH`, and has each line that changes the workspace name itself there. */
function watched(source: string, path: string): string {
  return source
    .replace(/\bwatcher\?\.(step|push|trade)\b/g, "watch_$1")
    .split("\n")
    .map((line, at) => line.replace(CHANGE, `watchSite(space, "${path}:${at + 1}")`))
    .join("\n");
}

/** Spells out `const { a, b: c } = x`. */
function destructure(_: string, kind: string, fields: string, object: string): string {
  const names = fields.split(",").map((field) => field.trim().split(": "));
  return `${kind} ${names.map(([field, name = field]) => `${name} = ${object}.${field}`).join(", ")};`;
}

/** AssemblyScript is TypeScript without a few conveniences, and with arrays and arithmetic of its own. */
function toAssemblyScript(source: string): string {
  return source
    .replace(/^import \{ watcher \}.*|^ *watcher\?\..*/gm, "")
    .replace(/^import [^;]*;/gm, (line) => line.replace(/, type Numbers|type |\.ts/g, ""))
    .replace(/ extends Numbers/g, "")
    .replace(/(const|let) \{ ([^}]+) \} = ([\w.]+);/g, destructure)
    .replace(/\b(Float64|Int32|Int8|Uint8)Array\b/g, (_, kind) => `StaticArray<${ARRAYS[kind]}>`)
    .replace(/\bMath\.(abs|sqrt|clz32|imul|min|max)\b/g, (_, name) => MATH[name])
    .replace(/(readonly \w+)(: [A-Z][\w<>]+;)/g, "$1!$2")
    .replace(/([=^]) \+\(/g, "$1 i32(")
    .replace(/^( *)\/\/ @inline$/gm, "$1@inline")
    .replace(/^export class/gm, "@final export class");
}

/** Sends allocations through zeros.as. */
function lazily(source: string): string {
  return source
    .replace(/\bnew StaticArray<(f64|i32|i8|u8)>\(/g, "zeros<$1>(")
    .replaceAll("heap.reset()", "resetHeap()");
}

/** A module's entry and every file that it imports, in AssemblyScript, by path. */
function sources(path: string, checked: boolean, files: Map<string, string>): void {
  const stand = STAND_INS[path] ?? (path.startsWith(ENTRIES) ? path.replace(/\.ts$/, ".as") : path);
  const text = readFileSync(stand, "utf8");
  // A stand-in shares the enumerations of the file that it replaces.
  const enums = STAND_INS[path] ? (readFileSync(path, "utf8").match(/^export enum [^}]+\}/gm) ?? []) : [];
  const source = stand.endsWith(".as")
    ? [...enums, text].join("\n")
    : toAssemblyScript(checked ? watched(text, path) : text);
  files.set(path.replace(/\.as$/, ".ts"), source);
  for (const [, relative] of source.matchAll(/ from "(\.[^"]+)";/g)) {
    const stem = posix.join(posix.dirname(path), relative);
    if (!files.has(`${stem}.ts`)) sources(existsSync(`${stem}.as`) ? `${stem}.as` : `${stem}.ts`, checked, files);
  }
}

/** The text of the module "#wasm/NAME". Takes seconds, so the binary is kept by the hash of its sources. */
export async function compile(name: string, checked: boolean): Promise<string> {
  const clearsLazily = MODULES[name].startsWith(SHARED);
  const more = clearsLazily ? [`${ENTRIES}/zeros.as`] : checked && name === "presolve" ? [WATCH] : [];
  const entries = [`${ENTRIES}/${name}.as`, ...more];
  const files = new Map<string, string>();
  for (const entry of entries) sources(entry, checked, files);
  if (clearsLazily) for (const [path, source] of files) if (!path.includes("/zeros.")) files.set(path, lazily(source));
  const flags = [FLAGS, checked ? CHECKED : FAST, MODULES[name]].join(" ").split(" ");
  const cwd = `${CACHE}/${createHash("sha1")
    .update(JSON.stringify([flags, ...files]))
    .digest("hex")}`;
  if (!existsSync(`${cwd}/module.wasm`)) {
    for (const [path, source] of files) {
      mkdirSync(posix.dirname(`${cwd}/${path}`), { recursive: true });
      writeFileSync(`${cwd}/${path}`, source);
    }
    const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
    const roots = entries.map((entry) => entry.replace(/\.as$/, ".ts"));
    // Without source maps the compiler would start itself again.
    await promisify(execFile)(process.execPath, ["--enable-source-maps", compiler, ...roots, ...flags], { cwd });
  }
  return `export const BINARY = "${readFileSync(`${cwd}/module.wasm`, "base64")}";\n`;
}

export async function buildWasm(): Promise<void> {
  mkdirSync("dist/wasm", { recursive: true });
  const write = async (name: string) => writeFileSync(`dist/wasm/${name}.js`, await compile(name, false));
  await Promise.all(Object.keys(MODULES).map(write));
}
