// One side of the benchmark: solves the models one after another, from plain objects, and prints a `Tally`.
import { pathToFileURL } from "node:url";

export interface Tally {
  /** Of all this process's threads, from its start. */
  readonly seconds: number;
  readonly objectives: number[];
}

const [solver, library, kind] = process.argv.slice(2);
const SIZE = { models: 1000, products: 10, resources: 5, most: 10 };

let state = 1;
function draw(least: number, most: number): number {
  state = (state * 48271) % 2147483647;
  return least + (state % (most - least + 1));
}

const names = Array.from({ length: SIZE.products }, (_, j) => `x${j}`);

/** A product mix: the most profit from limited resources. */
function drawMix() {
  const rows = Array.from({ length: SIZE.resources }, (_, i) => ({
    name: `r${i}`,
    uses: names.map(() => draw(1, 20)),
    upper: draw(50, 150),
  }));
  return { profits: names.map(() => draw(5, 50)), rows };
}

type Solve = (mix: ReturnType<typeof drawMix>) => Promise<number>;

async function loadSuperbasic(): Promise<Solve> {
  const { solve }: typeof import("../../shared/index.ts") = await import(pathToFileURL(library).href);
  const terms = (numbers: number[]) => Object.fromEntries(names.map((name, j) => [name, numbers[j]]));
  return async ({ profits, rows }) => {
    const model = {
      variables: names.map((name) => ({ name, type: kind, upper: SIZE.most })),
      objective: { sense: "maximize", terms: terms(profits) },
      constraints: rows.map(({ name, uses, upper }) => ({ name, terms: terms(uses), upper })),
    };
    return (await solve(model)).objective ?? NaN;
  };
}

async function loadGlpk(): Promise<Solve> {
  const glpk = await (await import(pathToFileURL(library).href)).default();
  const vars = (numbers: number[]) => names.map((name, j) => ({ name, coef: numbers[j] }));
  return async ({ profits, rows }) => {
    const model = {
      name: "mix",
      objective: { direction: glpk.GLP_MAX, name: "profit", vars: vars(profits) },
      subjectTo: rows.map(({ name, uses, upper }) => ({
        name,
        vars: vars(uses),
        bnds: { type: glpk.GLP_UP, ub: upper, lb: 0 },
      })),
      bounds: names.map((name) => ({ name, type: glpk.GLP_DB, lb: 0, ub: SIZE.most })),
      generals: kind === "integer" ? names : [],
    };
    return (await glpk.solve(model, { msglev: glpk.GLP_MSG_OFF })).result.z;
  };
}

const solve = await (solver === "glpk" ? loadGlpk() : loadSuperbasic());
const objectives: number[] = [];
for (let k = 0; k < SIZE.models; k++) objectives.push(await solve(drawMix()));
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ seconds: (user + system) / 1e6, objectives } satisfies Tally));
