// Builds dist/ from nothing, or only the parts named as arguments.
import { mkdirSync, rmSync } from "node:fs";
import { takeDecoders } from "./decoders.ts";
import { buildWasm } from "./wasm.ts";

interface Part {
  load(): Promise<{ build(): Promise<void> }>;
  /** Parts whose output this one reads. */
  readonly after?: readonly string[];
}

const PARTS: Record<string, Part> = {
  solver: { load: () => import("./solver.ts") },
  cli: { load: () => import("./cli.ts") },
  ui: { load: () => import("./ui.ts") },
  cache: { load: () => import("./cache.ts"), after: ["solver", "cli", "cloud", "local"] },
  cloud: { load: () => import("./cloud.ts"), after: ["solver"] },
  local: { load: () => import("./local.ts") },
  lib: { load: () => import("./lib.ts"), after: ["solver"] },
  notices: { load: () => import("./notices.ts"), after: ["solver", "cli", "ui", "cloud", "local", "lib"] },
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
const chosen = named.length > 0 ? named : Object.keys(PARTS);

const started = new Map<string, Promise<void>>();

async function buildPart({ load, after = [] }: Part): Promise<void> {
  const [part] = await Promise.all([load(), ...after.filter((name) => chosen.includes(name)).map(start)]);
  await part.build();
}

function start(name: string): Promise<void> {
  const building = started.get(name) ?? buildPart(PARTS[name]);
  started.set(name, building);
  return building;
}

if (named.length === 0) rmSync("dist", { recursive: true, force: true });
mkdirSync("dist", { recursive: true });
// The other parts import these.
await buildWasm();
takeDecoders();
await Promise.all(chosen.map(start));
