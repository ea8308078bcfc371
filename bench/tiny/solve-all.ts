// One side of the benchmark: solves a family's models one after another, and prints a `Tally`.
import { pathToFileURL } from "node:url";
import type { Result } from "../../shared/index.ts";
import { type Drawn, FAMILIES, type Row } from "./families.ts";

export interface Tally {
  /** Of all this process's threads, from its start. */
  readonly seconds: number;
  readonly objectives: number[];
}

const [solver, library, family] = process.argv.slice(2);
const MODELS = 1000;
const NAMES = Array.from({ length: 100 }, (_, j) => `x${j}`);

type Library = typeof import("../../shared/index.ts");
type Solve = (drawn: Drawn) => Promise<number>;

const optimumOf = ({ status, objective }: Result) => (status === "optimal" ? (objective ?? NaN) : NaN);

async function loadObjects(): Promise<Solve> {
  const { solve }: Library = await import(pathToFileURL(library).href);
  const named = (terms: Row["terms"]) => Object.fromEntries(terms.map(([j, value]) => [NAMES[j], value]));
  return async ({ sense, columns, rows }) => {
    const model = {
      variables: columns.map(({ type, upper }, j) => ({ name: NAMES[j], type, upper })),
      objective: { sense, terms: named(columns.map(({ cost }, j) => [j, cost])) },
      constraints: rows.map(({ terms, lower, upper }, i) => ({ name: `r${i}`, terms: named(terms), lower, upper })),
    };
    return optimumOf(await solve(model));
  };
}

async function loadBuilder(): Promise<Solve> {
  const { createModel, solve, sum }: Library = await import(pathToFileURL(library).href);
  return async ({ sense, columns, rows }) => {
    const model = createModel();
    const x = columns.map(({ type, upper }, j) => model.variable(NAMES[j], { type, upper }));
    model[sense](sum(columns.map(({ cost }, j) => x[j].times(cost))));
    rows.forEach(({ terms, lower = -Infinity, upper = Infinity }, i) => {
      model.constraint(`r${i}`, sum(terms, ([j, value]) => x[j].times(value)).between(lower, upper));
    });
    return optimumOf(await solve(model));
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

const solve = await (solver === "glpk" ? loadGlpk() : solver === "builder" ? loadBuilder() : loadObjects());
const objectives: number[] = [];
for (let k = 0; k < MODELS; k++) objectives.push(await solve(FAMILIES[family]()));
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ seconds: (user + system) / 1e6, objectives } satisfies Tally));
