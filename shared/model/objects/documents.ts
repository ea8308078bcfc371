// The objects that a program may pass for a model or a solution, as the files that they stand for.
import type { JsonModel } from "../json/schema.ts";
import { type Rules, toJson } from "./to-json.ts";

type ByName = Readonly<Record<string, number>> | ReadonlyMap<string, number>;

type AsObject<T> = T extends object
  ? string extends keyof T
    ? ByName
    : { readonly [Key in keyof T]: AsObject<T[Key]> }
  : T;

/** A model in the JSON format, as a program writes it: a `Map` may stand for any numbers by name. */
export type ModelObject = AsObject<JsonModel>;

const MODEL: Rules = {
  subject: "model",
  holdsNames: (path) => path.at(-1) === "terms" || path.at(-1) === "members",
  // An objective whose only part is missing would be solved as zero.
  isNeeded: (record, key) =>
    key === "terms" && "sense" in record && !Reflect.get(record, "quadratic") && !Reflect.get(record, "smooth"),
  infinite(path, value) {
    const isBound = path.length === 3 && path[0] !== "objective" && path[0] !== "objectives";
    return isBound && path[2] === (value > 0 ? "upper" : "lower") && !Number.isNaN(value) ? "null" : undefined;
  },
};

export function modelJson(model: object): string {
  return toJson(model, MODEL);
}

/** Of values by name, or of a result or another solver's document that holds them. */
export function solutionJson(solution: object, subject = "solution"): string {
  const has = (key: string) => {
    const value = solution instanceof Map ? solution.get(key) : Reflect.get(solution, key);
    return typeof value === "object" && value !== null;
  };
  const isDocument = ["values", "Vars", "CPLEXSolution"].some(has);
  return toJson(solution, {
    subject,
    holdsNames: (path) => (isDocument ? path.length === 1 && path[0] === "values" : path.length === 0),
    // The reader judges those of a document's other fields that it uses.
    infinite: (path, value) => (isDocument && path[0] !== "values" ? `"${value}"` : undefined),
  });
}
