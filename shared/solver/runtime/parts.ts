// The built solver is a few modules that each export a text: code, or WebAssembly in base64. Any bundler carries them
// unchanged, and a thread can be started from them.
import { Script } from "node:vm";
import { compileBundle, readText, runScript } from "./code-cache.ts";
import type * as Job from "./job.ts";
import { withMachineCode } from "./machine-code.ts";

/** Their folder, or their texts by file name. */
export type Parts = string | Readonly<Record<string, string>>;

export type Core = typeof Job;

export function textOf(parts: Parts, file: string): string {
  return typeof parts === "string" ? readText(`${parts}/${file}`) : parts[file];
}

/** Where a solver runs: in another's program, where it sets none of V8's flags, or in ours. Only `main` writes caches. */
type Place = "guest" | "thread" | "main";

/** Each call of the result gives a fresh solver, which gets Node's modules from `builtin`, and any part but `without`. */
export function compileCore(parts: Parts, place: Place, builtin: NodeJS.Require, without?: string): () => Core {
  const cache = place === "main" ? "make" : "read";
  const script =
    typeof parts === "string"
      ? compileBundle(`${parts}/core.cjs`, cache)
      : new Script(parts["core.cjs"], { filename: "superbasic-solver" });
  const load = (id: string): unknown => {
    if (id === `./${without}`) throw new Error(`This solver has no ${without}.`);
    if (!id.startsWith("./")) return builtin(id);
    const file = id.slice(2);
    const text = textOf(parts, file);
    return (typeof parts === "string" && place !== "guest" && withMachineCode(`${parts}/${file}`, text, cache)) || text;
  };
  return () => runScript(script, load) as Core;
}
