// What a program passes for a model, a start or options, as the service takes it. Nothing in an object is dropped.
import type { Source } from "../jobs/contract.ts";
import type { ModelBuilder } from "../model/algebra/types.ts";
import { ModelError } from "../model/errors.ts";
import type { Model } from "../model/model.ts";
import { describe, isThenable } from "../model/objects/describe.ts";
import { type ModelObject, modelJson, solutionJson } from "../model/objects/documents.ts";
import { contentsOf, readyModel } from "../model/objects/input.ts";
import { toJson } from "../model/objects/to-json.ts";
import { type ScenarioLine, writeScenarios } from "../model/scenarios/write.ts";
import { writeJson } from "../model/write/json.ts";
import type { Result } from "../solver/index.ts";
import { ServiceError } from "./errors.ts";

/** A file's text, its bytes, a JSON document, or an object in a bucket that the service may read. */
export type Input = string | Uint8Array | { json: object } | { bucket: string; key: string; versionId?: string };

export type ModelInput = Input | ModelBuilder | ModelObject | Model;
export type StartInput = Input | Result | Readonly<Record<string, number>> | ReadonlyMap<string, number>;

export type ScenariosInput = Exclude<Input, { json: object }> | readonly ScenarioLine[];

export interface Prepared {
  /** Unless it is in a bucket, or was passed as the API takes it. */
  readonly bytes?: Uint8Array;
  /** Made on demand, since a large model goes by upload. */
  source(): Source;
}

export function fromBytes(bytes: Uint8Array): Prepared {
  return { bytes, source: () => ({ base64: Buffer.from(bytes).toString("base64") }) };
}

export function prepareModel(model: ModelInput): Prepared {
  return prepare(model, "model", (document) => {
    const ready = readyModel(document);
    return ready ? writeJson(ready.model) : Buffer.from(modelJson(document));
  });
}

export function prepareStart(start: StartInput): Prepared {
  return prepare(start, "start", (document) => Buffer.from(solutionJson(document, "start")));
}

export function prepareScenarios(table: ScenariosInput): Prepared {
  if (Array.isArray(table)) return fromBytes(writeScenarios(table));
  return prepare(table, "scenario table", () => {
    throw new ServiceError(
      "invalid-request",
      "The scenarios must be a table's contents, its place, or a list of lines.",
    );
  });
}

/** The body of a request, with its options. */
export function bodyText(body: unknown): string {
  return refusing(() => toJson(body, { subject: "request", holdsNames: () => false }));
}

function prepare(input: unknown, subject: string, jsonOf: (document: object) => Uint8Array): Prepared {
  const contents = contentsOf(input);
  if (typeof input === "string") return { bytes: contents, source: () => ({ text: input }) };
  if (contents) return fromBytes(contents);
  const fields = objectOf(input, subject);
  // A variable may have any of these names, but then its value is a number.
  if (["bucket", "key", "text", "base64"].some((key) => typeof fields[key] === "string")) {
    return { source: () => input as Source };
  }
  const document = "json" in fields && typeof fields.json !== "number" ? objectOf(fields.json, subject) : fields;
  const bytes = refusing(() => jsonOf(document));
  return { bytes, source: () => ({ json: JSON.parse(new TextDecoder().decode(bytes)) }) };
}

function objectOf(input: unknown, subject: string): Record<string, unknown> {
  if (typeof input === "object" && input !== null && !isThenable(input)) return input as Record<string, unknown>;
  throw new ServiceError(
    "invalid-request",
    `The ${subject} must be a file's contents or an object, not ${describe(input)}.`,
  );
}

function refusing<T>(convert: () => T): T {
  try {
    return convert();
  } catch (cause) {
    if (!(cause instanceof ModelError)) throw cause;
    const code = cause.code === "too-large" ? cause.code : "invalid-request";
    throw new ServiceError(code, `${cause.message} ${cause.hint ?? ""}`.trim(), { cause });
  }
}
