// One side of the benchmark: solves a family's models one after another, from plain objects, and prints a `Tally`.
import { pathToFileURL } from "node:url";
import { type Drawn, FAMILIES, type Row } from "./families.ts";

export interface Tally {
  /** Of all this process's threads, from its start. */
  readonly seconds: number;
  readonly objectives: number[];
}

const [solver, library, family] = process.argv.slice(2);
const MODELS = 1000;
const NAMES = Array.from({ length: 100 }, (_, j) => `x${j}`);

type Solve = (drawn: Drawn) => Promise<number>;

async function loadSuperbasic(): Promise<Solve> {
  const { solve }: typeof import("../../shared/index.ts") = await import(pathToFileURL(library).href);
  const named = (terms: Row["terms"]) => Object.fromEntries(terms.map(([j, value]) => [NAMES[j], value]));
  return async ({ sense, columns, rows }) => {
    const model = {
      variables: columns.map(({ type, upper }, j) => ({ name: NAMES[j], type, upper })),
      objective: { sense, terms: named(columns.map(({ cost }, j) => [j, cost])) },
      constraints: rows.map(({ terms, lower, upper }, i) => ({ name: `r${i}`, terms: named(terms), lower, upper })),
    };
    const { status, objective } = await solve(model);
    return status === "optimal" ? (objective ?? NaN) : NaN;
  };
}

async function loadGlpk(): Promise<Solve> {
  const glpk = await (await import(pathToFileURL(library).href)).default();
  const named = (terms: Row["terms"]) => terms.map(([j, coef]) => ({ name: NAMES[j], coef }));
  const sides = (lb?: number, ub?: number) => ({
    type: ub === undefined ? glpk.GLP_LO : lb === undefined ? glpk.GLP_UP : lb === ub ? glpk.GLP_FX : glpk.GLP_DB,
    lb: lb ?? 0,
    ub: ub ?? 0,
  });
  return async ({ sense, columns, rows }) => {
    const ofType = (type: string) => NAMES.slice(0, columns.length).filter((_, j) => columns[j].type === type);
    const model = {
      name: family,
      objective: {
        direction: sense === "maximize" ? glpk.GLP_MAX : glpk.GLP_MIN,
        name: "objective",
        vars: columns.map(({ cost }, j) => ({ name: NAMES[j], coef: cost })),
      },
      subjectTo: rows.map(({ terms, lower, upper }, i) => ({
        name: `r${i}`,
        vars: named(terms),
        bnds: sides(lower, upper),
      })),
      bounds: columns.flatMap(({ upper }, j) => (upper ? { name: NAMES[j], type: glpk.GLP_DB, lb: 0, ub: upper } : [])),
      generals: ofType("integer"),
      binaries: ofType("binary"),
    };
    return (await glpk.solve(model, { msglev: glpk.GLP_MSG_OFF })).result.z;
  };
}

const solve = await (solver === "glpk" ? loadGlpk() : loadSuperbasic());
const objectives: number[] = [];
for (let k = 0; k < MODELS; k++) objectives.push(await solve(FAMILIES[family]()));
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ seconds: (user + system) / 1e6, objectives } satisfies Tally));
