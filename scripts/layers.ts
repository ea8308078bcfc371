// The part of `npm run lint` that holds the solver to its layers. Biome would need the whole list again for each folder.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const SOLVER = "shared/solver/";
/** A folder imports only from itself and those after it. */
const LAYERS = [
  "index.ts",
  "runtime",
  "questions",
  "explain",
  "portfolio",
  "heuristics",
  "nonlinear",
  "tiny",
  "walk",
  "tree",
  "cuts",
  "reformulate",
  "presolve",
  "propagation",
  "lp",
  "core",
];
const PRODUCT = ["cli", "functions", "infra", "shared"];
const WALL_CLOCK = /performance\.now|Date\.now|new Date|hrtime|process\.uptime|Math\.random/;

/** -1 outside the solver, and for a folder that is no layer. */
function layerOf(path: string): number {
  return path.startsWith(SOLVER) ? LAYERS.indexOf(path.slice(SOLVER.length).split("/")[0]) : -1;
}

function faultsOf(path: string): string[] {
  const source = readFileSync(path, "utf8");
  const layer = layerOf(path);
  if (path.startsWith(SOLVER) && layer < 0) return ["is in none of the solver's layers"];
  const faults = [...source.matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
    .map(([, relative]) => posix.join(posix.dirname(path), relative))
    .filter((target) => target.startsWith(SOLVER) && (layer < 0 ? layerOf(target) !== 0 : layerOf(target) < layer))
    .map((target) => `imports ${target}, ${layer < 0 ? "and not the solver's index.ts" : "which lies above it"}`);
  const repeats = layer <= LAYERS.indexOf("runtime") || !WALL_CLOCK.test(source);
  return repeats ? faults : [...faults, "reads the wall clock or unseeded chance, so a search would not repeat"];
}

const files = PRODUCT.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
);
for (const path of files.filter((name) => name.endsWith(".ts"))) {
  for (const fault of faultsOf(path)) {
    console.error(`${path} ${fault}.`);
    process.exitCode = 1;
  }
}
