// The package's main entry point: read, write, solve and check models in this process.
import { describeViolation, type Violation } from "./model/check.ts";
import { ModelError, type Warning } from "./model/errors.ts";
import type { Model } from "./model/model.ts";
import { readModel } from "./model/read.ts";
import { writeModel } from "./model/write.ts";
import type { Proof } from "./report/proof.ts";
import { judgeSolution } from "./report/verdict.ts";
import type { Result } from "./solver/index.ts";
import { type Controls, type OptionsInput, parseOptions, startSolve } from "./solver/index.ts";

export { ModelError, type Warning } from "./model/errors.ts";
export type { Model } from "./model/model.ts";
export type { Progress, Result } from "./solver/index.ts";
export { OptionsError } from "./solver/index.ts";

/** A file's contents: its bytes as stored, or its text. Never its path. */
export type Contents = Uint8Array | string;

/** A model file's contents, a model from `read`, or an object in the JSON model format. */
export type ModelInput = Contents | Model | object;

/** A solution file's contents, a result, or values by variable name. */
export type SolutionInput = Contents | Result | Readonly<Record<string, number>>;

export interface SolveOptions extends OptionsInput, Controls {
  /** What the result gives as `model`. */
  readonly name?: string;
  /** A solution to begin from. It may be partial, or no longer fit. */
  readonly start?: SolutionInput;
}

export interface Verdict {
  readonly feasible: boolean;
  readonly objective: number;
  /** The worst first. */
  readonly violations: (Violation & { readonly message: string })[];
  /** About the solution file, such as names that the model lacks. */
  readonly warnings: Warning[];
  /** For a result that claims more than a solution: whether its certificate bears that out. */
  readonly proof?: Proof;
}

function isModel(input: unknown): input is Model {
  return typeof input === "object" && input !== null && "cost" in input && ArrayBuffer.isView(input.cost);
}

/** JSON writes null for what is not finite. That is right for a missing bound, and would hide any other as one. */
function spelt(key: string, value: unknown): unknown {
  const missing = (key === "lower" && value === -Infinity) || (key === "upper" && value === Infinity);
  return typeof value === "number" && !Number.isFinite(value) && !missing ? String(value) : value;
}

function bytesOf(input: unknown, what: string): Uint8Array {
  if (typeof input === "string") return Buffer.from(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (typeof input !== "object" || input === null || input instanceof Promise) {
    const kind = input instanceof Promise ? "a promise" : String(input);
    throw new TypeError(`The ${what} must be a file's contents or an object, not ${kind}.`);
  }
  return Buffer.from(JSON.stringify(input, spelt));
}

const PATH_HINT = "Pass the file's contents, not its path: readFileSync(path).";

function looksLikePath(input: unknown): boolean {
  return typeof input === "string" && input.length < 1000 && /^[^\n]*\.(lp|mps|json|gz|zip)$/i.test(input);
}

function modelOf(input: ModelInput): Model {
  return isModel(input) ? input : read(input).model;
}

/** Reads a model in any format, encoding and packing. Throws a `ModelError` with the place and the cause. */
export function read(contents: Contents | object): { model: Model; warnings: Warning[] } {
  if (looksLikePath(contents)) throw new ModelError("unknown-format", "This is not a model.", { hint: PATH_HINT });
  return readModel(bytesOf(contents, "model"));
}

/** The text of a model file. */
export function write(model: ModelInput, format: "lp" | "mps" | "json"): string {
  if (!["lp", "mps", "json"].includes(format)) throw new TypeError('The format must be "lp", "mps" or "json".');
  return new TextDecoder().decode(writeModel(modelOf(model), format));
}

/**
 * Solves a model in a worker thread. A model that cannot be read gives a result with the status `invalid`, and an
 * aborted solve gives the best solution so far. Rejects with an `OptionsError` for a bad option.
 */
export async function solve(model: ModelInput, options: SolveOptions = {}): Promise<Result> {
  const { name = "model", start, signal, onProgress, ...rest } = options;
  const task = {
    ...(isModel(model) ? { model } : { bytes: bytesOf(model, "model") }),
    name,
    options: parseOptions(rest),
    start: start === undefined ? undefined : bytesOf(start, "start"),
  };
  const result = await startSolve(task, { signal, onProgress }).done;
  return result.error && looksLikePath(model) ? { ...result, error: { ...result.error, hint: PATH_HINT } } : result;
}

/** Checks any solver's solution against a model, and a result's certificate. A variable with no value is zero. */
export function check(model: ModelInput, solution: SolutionInput): Verdict {
  const { verdict, warnings, proof } = judgeSolution(bytesOf(solution, "solution"), modelOf(model));
  const { feasible, objective, violations } = verdict;
  const described = violations.map((violation) => ({ ...violation, message: describeViolation(violation) }));
  return { feasible, objective, violations: described, warnings, ...(proof && { proof }) };
}
