// What one of our results says about a model, besides its solution.
import type { Certificate } from "../certificate.ts";
import { ModelError, quote } from "../errors.ts";
import { toText } from "../input/encoding.ts";
import { parseJson } from "../json/parse.ts";
import { LIMITS } from "../limits.ts";
import type { Model } from "../model.ts";
import { Source } from "../text/source.ts";
import { isJson, isRecord } from "./json.ts";
import { toNumber } from "./values.ts";

export interface Claims {
  readonly status: string;
  readonly bound?: number;
  readonly gap?: number;
  /** A sentence in its place, where it names what the model lacks. */
  readonly certificate?: Certificate | string;
}

function numberOf(value: unknown): number | undefined {
  return typeof value === "string" ? toNumber(value) : typeof value === "number" ? value : undefined;
}

function malformed(what: string): ModelError {
  return new ModelError("syntax", `The result's certificate is damaged: ${what}.`);
}

function certificateOf(given: unknown, model: Model): Certificate | string {
  if (!isRecord(given)) throw malformed("it is not an object");
  let stranger: string | undefined;
  const vector = (field: string, kind: "row" | "variable"): Float64Array => {
    const entries = given[field];
    if (!isRecord(entries)) throw malformed(`it has no ${quote(field)}`);
    const names = kind === "row" ? model.rowNames : model.columnNames;
    const places = new Map(names.map((name, k) => [name, k]));
    const numbers = new Float64Array(names.length);
    for (const [name, entry] of Object.entries(entries)) {
      const value = numberOf(entry);
      if (value === undefined || !Number.isFinite(value)) throw malformed(`${quote(name)} has no finite number`);
      const place = places.get(name);
      if (place === undefined) stranger ??= `It names the ${kind} ${name}, which the model does not have.`;
      else numbers[place] = value;
    }
    return numbers;
  };
  const read = (): Certificate => {
    const { kind } = given;
    if (kind === "unbounded") return { kind, point: vector("point", "variable"), ray: vector("ray", "variable") };
    if (kind !== "bound" && kind !== "infeasible")
      throw malformed('its kind is not "bound", "infeasible" or "unbounded"');
    return {
      kind,
      multipliers: vector("multipliers", "row"),
      ...("point" in given && { point: vector("point", "variable") }),
    };
  };
  const certificate = read();
  return stranger ?? certificate;
}

/** Nothing for any other solution file. Throws `ModelError`. */
export function readClaims(bytes: Uint8Array, model: Model): Claims | undefined {
  const source = new Source(toText(bytes, LIMITS), LIMITS);
  const result = isJson(source) && parseJson(source);
  if (!isRecord(result) || typeof result.status !== "string" || !isRecord(result.values)) return undefined;
  const certificate = result.certificate === undefined ? undefined : certificateOf(result.certificate, model);
  const status = result.status
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^a-z-]/g, "");
  return { status, bound: numberOf(result.bound), gap: numberOf(result.gap), certificate };
}
