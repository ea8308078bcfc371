// The package's main entry point: build, read, write, solve and check models in this process.
import { types } from "node:util";
import type { ModelBuilder } from "./model/algebra/types.ts";
import { describeViolation, type Violation } from "./model/check.ts";
import { type ErrorCode, ModelError, type Warning } from "./model/errors.ts";
import { KNOWN_ENDING } from "./model/input/file-name.ts";
import type { Model } from "./model/model.ts";
import { describe, isThenable } from "./model/objects/describe.ts";
import { type ModelObject, modelJson, solutionJson } from "./model/objects/documents.ts";
import { contentsOf, readyModel } from "./model/objects/input.ts";
import { readPlain } from "./model/objects/plain.ts";
import { readModel } from "./model/read.ts";
import { readScenarios } from "./model/scenarios/read.ts";
import { type ScenarioLine, writeScenarios } from "./model/scenarios/write.ts";
import { writeModel } from "./model/write.ts";
import type { Proof } from "./report/proof.ts";
import { judgeSolution } from "./report/verdict.ts";
import { solveAll } from "./scenarios/solve.ts";
import type { Options, Progress, Result } from "./solver/index.ts";
import {
  type Controls,
  errorResult,
  type OptionsInput,
  parseOptions,
  SMALL_ENTRIES,
  solveSmallHere,
} from "./solver/index.ts";

export { createModel } from "./model/algebra/create-model.ts";
export { sum } from "./model/algebra/sum.ts";
export type {
  Constraint,
  Family,
  Linear,
  ModelBuilder,
  Quadratic,
  Relation,
  Variable,
  Variables,
} from "./model/algebra/types.ts";
export { ModelError, type Warning } from "./model/errors.ts";
export type { Model } from "./model/model.ts";
export type { ModelObject } from "./model/objects/documents.ts";
export type { Progress, Result } from "./solver/index.ts";
export { OptionsError } from "./solver/index.ts";

/** A file's contents: its bytes as stored, or its text. Never its path. */
export type Contents = Uint8Array | string;

/** A model file's contents, a builder, a model from `read`, or an object in the JSON model format. */
export type ModelInput = Contents | ModelBuilder | Model | ModelObject | object;

/** A solution file's contents, a result, or values by variable name. */
export type SolutionInput = Contents | Result | Readonly<Record<string, number>> | ReadonlyMap<string, number>;

export interface SolveOptions extends OptionsInput, Controls {
  /** What the result gives as `model`. */
  readonly name?: string;
  /** A solution to begin from. It may be partial, or no longer fit. */
  readonly start?: SolutionInput;
}

/** A scenario table's contents, or its lines. */
export type ScenariosInput = Contents | readonly ScenarioLine[];

export interface ScenarioOptions extends SolveOptions {
  /** The base model's progress comes with no scenario. */
  readonly onProgress?: (progress: Progress, scenario?: string) => void;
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

function bytesOf(input: unknown, what: string, jsonOf: (object: object, what: string) => string): Uint8Array {
  const contents = contentsOf(input);
  if (contents) return contents;
  if (typeof input !== "object" || input === null || isThenable(input)) {
    throw new TypeError(`The ${what} must be a file's contents or an object, not ${describe(input)}.`);
  }
  return Buffer.from(jsonOf(input, what));
}

/** The last options that `solve` took. A loop of tiny solves passes the same ones, and parsing them would show. */
let latest = { given: [] as unknown[], options: Object.freeze(parseOptions({})) };

function optionsOf(input: object): Options {
  const given = Object.entries(input).flat();
  // A list may have been changed since.
  const isSame = (item: unknown, k: number) => typeof item !== "object" && Object.is(item, latest.given[k]);
  if (given.length !== latest.given.length || !given.every(isSame)) {
    latest = { given, options: Object.freeze(parseOptions(input)) };
  }
  return latest.options;
}

const PATH_HINT = "Pass the file's contents, not its path: readFileSync(path).";

function looksLikePath(input: unknown): boolean {
  return typeof input === "string" && input.length < 1000 && !input.includes("\n") && KNOWN_ENDING.test(input);
}

/** Reads a model in any format, encoding and packing. Throws a `ModelError` with the place and the cause. */
export function read(contents: Contents | object): { model: Model; warnings: Warning[] } {
  if (looksLikePath(contents)) throw new ModelError("unknown-format", "This is not a model.", { hint: PATH_HINT });
  return readyModel(contents) ?? readModel(bytesOf(contents, "model", modelJson));
}

/** The text of a model file. */
export function write(model: ModelInput, format: "lp" | "mps" | "json"): string {
  if (!["lp", "mps", "json"].includes(format)) throw new TypeError('The format must be "lp", "mps" or "json".');
  return new TextDecoder().decode(writeModel(read(model).model, format));
}

function plain<Given extends object>(options: Given): Given {
  if (!types.isMap(options) && !isThenable(options)) return options;
  throw new TypeError(`The options must be a plain object, not ${describe(options)}.`);
}

/** A file, or a larger object's JSON, is left for the solver to read. */
function taskOf(given: ModelInput, name: string, options: Options, solution: SolutionInput | undefined) {
  const small = readPlain(given, SMALL_ENTRIES);
  const ready = small ? { model: small, warnings: [] } : readyModel(given);
  const source = ready?.model ?? bytesOf(given, "model", modelJson);
  const start = solution === undefined ? undefined : bytesOf(solution, "start", solutionJson);
  const task = "cost" in source ? { name, options, start, model: source } : { name, options, start, bytes: source };
  return { task, warnings: ready?.warnings ?? [] };
}

/**
 * Solves a model, in a worker thread unless it is over in a moment. A model that cannot be read gives a result with the
 * status `invalid`, and an aborted solve gives the best solution so far. Rejects with an `OptionsError` for a bad option.
 */
export async function solve(model: ModelInput, options: SolveOptions = {}): Promise<Result> {
  const { name = "model", start, signal, onProgress, ...rest } = plain(options);
  const settings = optionsOf(rest);
  let input: ReturnType<typeof taskOf>;
  try {
    input = taskOf(model, name, settings, start);
  } catch (error) {
    if (error instanceof ModelError) return errorResult(name, "invalid", error.toJSON());
    throw error;
  }
  const result = await solveSmallHere(input.task, { signal, onProgress });
  result.warnings = input.warnings.concat(result.warnings);
  return result.error && looksLikePath(model) ? { ...result, error: { ...result.error, hint: PATH_HINT } } : result;
}

function tableOf(scenarios: ScenariosInput): Uint8Array {
  const contents = contentsOf(scenarios);
  if (contents) return contents;
  if (!Array.isArray(scenarios)) {
    throw new TypeError(`The scenarios must be a table's contents or a list of lines, not ${describe(scenarios)}.`);
  }
  return writeScenarios(scenarios);
}

/**
 * Solves a model, and then each scenario from its solution, with the options applying to each solve. A scenario with a
 * mistake gives an `invalid` result. Rejects with a `ModelError` where the model or the whole table cannot be read.
 */
export async function solveScenarios(
  model: ModelInput,
  table: ScenariosInput,
  options: ScenarioOptions = {},
): Promise<{ base: Result; scenarios: Result[] }> {
  const { name = "model", start, signal, onProgress, ...rest } = plain(options);
  const settings = {
    name,
    options: parseOptions(rest),
    start: start === undefined ? undefined : bytesOf(start, "start", solutionJson),
  };
  const known = read(model);
  const scenarios: Result[] = [];
  const { scenarios: _lines, ...base } = await solveAll(
    { ...settings, ...known, table: readScenarios(tableOf(table), known.model) },
    {
      signal,
      follow: (scenario) => (progress) => onProgress?.(progress, scenario),
      onResult: (result) => void scenarios.push(result),
    },
  );
  const { error } = base;
  if (error && base.status === "invalid") throw new ModelError(error.code as ErrorCode, error.message, error);
  return { base, scenarios };
}

/** Checks any solver's solution against a model, and a result's certificate. A variable with no value is zero. */
export function check(model: ModelInput, solution: SolutionInput): Verdict {
  const { verdict, warnings, proof } = judgeSolution(bytesOf(solution, "solution", solutionJson), read(model).model);
  const { feasible, objective, violations } = verdict;
  const described = violations.map((violation) => ({ ...violation, message: describeViolation(violation) }));
  return { feasible, objective, violations: described, warnings, ...(proof && { proof }) };
}
