// Checking what callers send, with messages that name the field.
import * as v from "valibot";
import { type Options, OptionsError, OptionsSchema, optionsFromMetadata, parseOptions } from "../solver/index.ts";
import type { Config } from "./config.ts";
import { Refusal } from "./refusal.ts";
import { areTags, splitMetadata, TAGS_RULE, type Tags } from "./tags.ts";

/** A message quotes no more of a caller's text than this. */
const MAX_QUOTED = 200;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const advice = 'A model goes inside one, as {"model": {"text": "..."}}, with \\n for each line break.';
    throw new Refusal("invalid-request", `The request is not a JSON document: ${(error as Error).message}. ${advice}`);
  }
}

function describeIssue(issue: v.BaseIssue<unknown>, fields: string[]): string {
  const field = v.getDotPath(issue)?.slice(0, MAX_QUOTED);
  if (field === undefined) return "The request must be a JSON object.";
  if (issue.expected === "never") {
    const isOption = fields.includes("options") && Object.hasOwn(OptionsSchema.entries, field);
    const advice = isOption ? 'Put it inside "options".' : `Its fields are ${fields.join(", ")}.`;
    return `The request has no field "${field}". ${advice}`;
  }
  if (issue.received === "undefined") return `The request needs "${field}".`;
  if (issue.received === "null") return `The request's "${field}" is null. Give it a value, or leave it out.`;
  if (field === "version") return `This service reads requests of version ${issue.expected}, given as a number.`;
  return `The request's "${field}" must be ${issue.message.slice(0, MAX_QUOTED)}.`;
}

/** Checks a request and gives it back as it was sent, with no defaults filled in. */
export function validated<Schema extends v.GenericSchema & { entries: object }>(
  schema: Schema,
  request: unknown,
): v.InferInput<Schema> {
  if (Array.isArray(request)) throw new Refusal("invalid-request", "The request must be a JSON object, not a list.");
  const { issues } = v.safeParse(schema, request, { abortEarly: true });
  if (!issues) return request;
  // The options' own parser has the better message: it suggests the nearest name.
  const [first] = issues[0].path ?? [];
  if (first?.key === "options" && "options" in schema.entries) refusing(() => parseOptions(first.value));
  throw new Refusal("invalid-request", describeIssue(issues[0], Object.keys(schema.entries)));
}

function refusing(parse: () => Options): Options {
  try {
    return parse();
  } catch (error) {
    throw error instanceof OptionsError ? new Refusal("invalid-option", error.message) : error;
  }
}

function withinLimits(config: Config, options: Options): Options {
  const limits = [
    ["timeLimit", config.MAX_TIME_LIMIT, "maxTimeLimit"],
    ["workers", config.MAX_WORKERS, "maxWorkers"],
  ] as const;
  for (const [name, most, prop] of limits) {
    if (options[name] <= most) continue;
    const advice = `Ask for less, or raise the construct's ${prop}.`;
    throw new Refusal("invalid-option", `${name} is ${options[name]}, and this service allows ${most}. ${advice}`);
  }
  return options;
}

export function optionsOfJson(config: Config, json: unknown = {}): Options {
  return withinLimits(
    config,
    refusing(() => parseOptions(json)),
  );
}

export function optionsOfMetadata(config: Config, metadata: Record<string, string>): Options {
  return withinLimits(
    config,
    refusing(() => optionsFromMetadata(splitMetadata(metadata).rest)),
  );
}

export function checkedTags(tags: Tags | undefined): Tags | undefined {
  if (tags === undefined || areTags(tags)) return tags;
  throw new Refusal("invalid-request", `The job's tags must be ${TAGS_RULE}.`);
}

export function tagsOfMetadata(metadata: Record<string, string>): Tags | undefined {
  return checkedTags(splitMetadata(metadata).tags);
}
