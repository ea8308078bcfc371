// Compiles the hottest code to WebAssembly, since JavaScript needs most of a second to reach its full speed and many
// solves are over by then. Module NAME begins at wasm/NAME.as, and the source imports its binary as "#wasm/NAME".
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
  presolve: "--runtime minimal",
  mps: "--runtime stub --enable simd",
};

const ENTRIES = "scripts/build/wasm";
const STAND_INS: Record<string, string> = {
  "shared/model/portable.ts": `${ENTRIES}/portable.as`,
  "shared/solver/core/tally.ts": `${ENTRIES}/tally.as`,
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

const FLAGS = [
  "--outFile module.wasm --optimizeLevel 3 --shrinkLevel 0 --noAssert --use abort= --disableWarning 233",
  "--uncheckedBehavior always --initialMemory 16",
].flatMap((line) => line.split(" "));

/** Spells out `const { a, b: c } = x`. */
function destructure(_: string, kind: string, fields: string, object: string): string {
  const names = fields.split(",").map((field) => field.trim().split(": "));
  return `${kind} ${names.map(([field, name = field]) => `${name} = ${object}.${field}`).join(", ")};`;
}

/** AssemblyScript is TypeScript without a few conveniences, and with arrays and arithmetic of its own. */
function toAssemblyScript(source: string): string {
  return source
    .replace(/^import [^;]*;/gm, (line) => line.replace(/, type Numbers|type |\.ts/g, ""))
    .replace(/ extends Numbers/g, "")
    .replace(/(const|let) \{ ([^}]+) \} = ([\w.]+);/g, destructure)
    .replace(/\b(Float64|Int32|Int8|Uint8)Array\b/g, (_, kind) => `StaticArray<${ARRAYS[kind]}>`)
    .replace(/\bMath\.(abs|sqrt|clz32|imul|min|max)\b/g, (_, name) => MATH[name])
    .replace(/(readonly \w+)(: [A-Z][\w<>]+;)/g, "$1!$2")
    .replace(/([=^]) \+\(/g, "$1 i32(")
    .replace(/^export class/gm, "@final export class");
}

/** A module's entry and every file that it imports, in AssemblyScript, by path. */
function sources(path: string, files = new Map<string, string>()): Map<string, string> {
  const stand = STAND_INS[path] ?? (path.startsWith(ENTRIES) ? path.replace(/\.ts$/, ".as") : path);
  const text = readFileSync(stand, "utf8");
  // A stand-in shares the enumerations of the file that it replaces.
  const enums = STAND_INS[path] ? (readFileSync(path, "utf8").match(/^export enum [^}]+\}/gm) ?? []) : [];
  const source = stand.endsWith(".as") ? [...enums, text].join("\n") : toAssemblyScript(text);
  files.set(path.replace(/\.as$/, ".ts"), source);
  for (const [, relative] of source.matchAll(/ from "(\.[^"]+)";/g)) {
    const stem = posix.join(posix.dirname(path), relative);
    if (!files.has(`${stem}.ts`)) sources(existsSync(`${stem}.as`) ? `${stem}.as` : `${stem}.ts`, files);
  }
  return files;
}

/** Takes seconds, so the result is kept by the hash of its sources. */
async function compile(name: string): Promise<void> {
  const files = sources(`${ENTRIES}/${name}.as`);
  const flags = [...FLAGS, ...MODULES[name].split(" ")];
  const cwd = `${CACHE}/${createHash("sha1")
    .update(JSON.stringify([flags, ...files]))
    .digest("hex")}`;
  if (!existsSync(`${cwd}/module.wasm`)) {
    for (const [path, source] of files) {
      mkdirSync(posix.dirname(`${cwd}/${path}`), { recursive: true });
      writeFileSync(`${cwd}/${path}`, source);
    }
    const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
    // Without source maps the compiler would start itself again.
    await promisify(execFile)(process.execPath, ["--enable-source-maps", compiler, `${ENTRIES}/${name}.ts`, ...flags], {
      cwd,
    });
  }
  writeFileSync(`dist/wasm/${name}.js`, `export const BINARY = "${readFileSync(`${cwd}/module.wasm`, "base64")}";\n`);
}

export async function buildWasm(): Promise<void> {
  mkdirSync("dist/wasm", { recursive: true });
  await Promise.all(Object.keys(MODULES).map(compile));
}
