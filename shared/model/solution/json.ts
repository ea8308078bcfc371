import { quote } from "../errors.ts";
import { offsetOf, parseJson } from "../json/parse.ts";
import { NOWHERE, type Source } from "../text/source.ts";
import { type Listing, toNumber, type Values } from "./values.ts";

/** So much of a file's beginning is looked at. */
const OPENING_BYTES = 4096;

/** True for JSON with comments too, of which the parser has more to say than a list's reader. */
export function isJson(source: Source): boolean {
  const opening = source.slice(0, OPENING_BYTES).replace(/\/\*[\s\S]*?\*\/|\/\/.*|^[ \t]*#.*/gm, "");
  return /^\s*\{\s*["}]/.test(opening);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Our result, Gurobi's or DOcplex's JSON solution, or a plain object of values by name. */
export function readJsonValues(values: Values): Listing {
  const { source } = values;
  const document = parseJson(source) as Record<string, unknown>;
  const take = (name: string, value: unknown, path: (string | number)[]) => {
    const number = typeof value === "string" ? toNumber(value) : value;
    if (typeof number === "number") values.set(name, number, NOWHERE);
    else if (value !== null)
      throw source.error("syntax", offsetOf(source, path), `The value of ${quote(name)} is not a number.`);
  };
  if (Array.isArray(document.Vars)) {
    for (const [k, item] of document.Vars.entries()) take(String(item?.VarName), item?.X, ["Vars", k]);
    return { format: "Gurobi", absentMeansZero: true };
  }
  const { CPLEXSolution: cplex } = document;
  if (isRecord(cplex) && Array.isArray(cplex.variables)) {
    for (const [k, item] of cplex.variables.entries())
      take(String(item?.name), item?.value, ["CPLEXSolution", "variables", k]);
    const objective = isRecord(cplex.header) ? toNumber(String(cplex.header.objectiveValue)) : undefined;
    return { format: "CPLEX", absentMeansZero: true, objective };
  }
  if (!isRecord(document.values)) {
    for (const [name, value] of Object.entries(document)) take(name, value, [name]);
    return { format: "JSON", absentMeansZero: false };
  }
  for (const [name, value] of Object.entries(document.values)) take(name, value, ["values", name]);
  return {
    format: "JSON",
    absentMeansZero: false,
    objective: toNumber(String(document.objective)),
  };
}
