import { closest, distance } from "fastest-levenshtein";
import * as v from "valibot";

/** Each worker holds a copy of the model and of HiGHS, so more than this is a mistake on any machine. */
const MAX_WORKERS = 256;
/** Each solution takes a search of its own. */
const MAX_SOLUTIONS = 1000;

/** The one declaration of the options, for flags, JSON and object metadata. */
export const OptionsSchema = v.strictObject({
  timeLimit: v.optional(
    v.pipe(v.number(), v.finite(), v.gtValue(0), v.description("Seconds of reading and solving, both stages together")),
    30,
  ),
  workLimit: v.optional(
    v.pipe(
      v.number(),
      v.finite(),
      v.gtValue(0),
      v.description("Units of work, each about a second, for a run that repeats exactly"),
    ),
  ),
  gap: v.optional(
    v.pipe(
      v.number(),
      v.finite(),
      v.minValue(0),
      v.description("Stop once the relative gap is proved this small: 0.01 is 1%"),
    ),
    1e-4,
  ),
  method: v.optional(
    v.pipe(
      v.picklist(["auto", "pivot"]),
      v.description("auto: everything that helps; pivot: only the walk and its neighbourhood search"),
    ),
    "auto",
  ),
  first: v.optional(v.pipe(v.boolean(), v.description("Stop at the first solution")), false),
  workers: v.optional(
    v.pipe(
      v.number(),
      v.integer(),
      v.minValue(1),
      v.maxValue(MAX_WORKERS),
      v.description("Parallel searches, one core each"),
    ),
    1,
  ),
  seed: v.optional(
    v.pipe(v.number(), v.safeInteger(), v.minValue(0), v.description("Seed of the search's random choices")),
    0,
  ),
  // These have no default here, so that a stack of an earlier release takes a request that does not use them.
  repair: v.optional(
    v.pipe(v.boolean(), v.description("If the model is infeasible, find the least change that makes it feasible")),
  ),
  keep: v.optional(
    v.pipe(
      v.union([v.string(), v.array(v.string())]),
      v.description("Rows and variables that a repair must leave alone, between commas. * is a wildcard"),
    ),
  ),
  solutions: v.optional(
    v.pipe(
      v.number(),
      v.integer(),
      v.minValue(1),
      v.maxValue(MAX_SOLUTIONS),
      v.description("Give this many of the best solutions, which differ in their integers"),
    ),
  ),
  ranging: v.optional(v.pipe(v.boolean(), v.description("Say how far each cost and side can move"))),
});

export type Options = v.InferOutput<typeof OptionsSchema>;
export type OptionsInput = v.InferInput<typeof OptionsSchema>;

export class OptionsError extends Error {
  override readonly name = "OptionsError";
  readonly code = "invalid-option";
}

export interface OptionInfo {
  readonly name: keyof Options;
  /** The name as a flag or as object metadata. */
  readonly flag: string;
  readonly kind: "number" | "boolean" | "choice" | "names";
  readonly choices?: readonly string[];
  readonly description: string;
  readonly default?: number | boolean | string;
}

export const OPTION_LIST: readonly OptionInfo[] = Object.entries(OptionsSchema.entries).map(([name, schema]) => {
  const { wrapped } = schema;
  return {
    name: name as keyof Options,
    flag: name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    kind: wrapped.type === "picklist" ? "choice" : wrapped.type === "union" ? "names" : wrapped.type,
    choices: wrapped.type === "picklist" ? wrapped.options : undefined,
    description: v.getDescription(wrapped) ?? "",
    default: schema.default,
  };
});

/** A flag that is repeated gives a list. */
type Typed = string | boolean | readonly string[];

type Spelling = "name" | "flag";

const BOOLEANS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

/** S3 lowers the case of metadata keys, and people join words in several ways. */
function letters(key: string): string {
  return key.toLowerCase().replace(/^x-amz-meta-|[-_ ]/g, "");
}

function optionNamed(key: string): OptionInfo | undefined {
  return OPTION_LIST.find(({ name }) => letters(name) === letters(key));
}

function nearestOption(key: string): OptionInfo {
  const names = OPTION_LIST.map(({ name }) => letters(name));
  return OPTION_LIST[names.indexOf(closest(letters(key), names))];
}

/** Users' text, short and free of control characters. */
function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  return typeof value === "object" && value !== null ? "a list or an object" : String(value);
}

function unknownOption(key: string, spelling: Spelling): OptionsError {
  const all = OPTION_LIST.map((option) => option[spelling]).join(", ");
  const nearest = nearestOption(key.slice(0, 60))[spelling];
  return new OptionsError(`Unknown option ${quote(key)}. Did you mean "${nearest}"? The options are ${all}.`);
}

function requirement(option: OptionInfo, issue: v.InferIssue<typeof OptionsSchema>): string {
  if (option.choices) return option.choices.join(" or ");
  if (option.kind === "boolean") return "true or false";
  if (option.kind === "names") return "a name or a list of names";
  if (issue.type === "gt_value") return `more than ${issue.requirement}`;
  if (issue.type === "min_value") return `at least ${issue.requirement}`;
  if (issue.type === "max_value") return `at most ${issue.requirement}`;
  return issue.type === "integer" || issue.type === "safe_integer" ? "a whole number" : "a number";
}

function validate(input: object, spelling: Spelling): Options {
  const unknown = Object.keys(input).find((key) => !Object.hasOwn(OptionsSchema.entries, key));
  if (unknown !== undefined) throw unknownOption(unknown, spelling);
  const parsed = v.safeParse(OptionsSchema, input);
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const option = nearestOption(String(issue.path?.[0].key));
  throw new OptionsError(`${option[spelling]} must be ${requirement(option, issue)}, not ${quote(issue.input)}.`);
}

/** Options as JSON gives them. Nothing at all means the defaults. */
export function parseOptions(json: unknown): Options {
  const input = json ?? {};
  if (typeof input !== "object" || Array.isArray(input)) {
    throw new OptionsError(`The options must be an object, such as {"timeLimit": 10}.`);
  }
  return validate(input, "name");
}

/** Text that does not convert is left as it is, for the schema to refuse. */
function fromText(option: OptionInfo, value: Typed): unknown {
  if (typeof value !== "string" || option.kind === "names") return value;
  const text = value.trim().toLowerCase();
  if (option.kind === "boolean") return BOOLEANS.get(text) ?? value;
  if (option.kind === "choice") return text;
  return text === "" || Number.isNaN(Number(text)) ? value : Number(text);
}

/** Options as people type them, under names such as `time-limit` or `timeLimit`. */
export function optionsFromText(flags: Readonly<Record<string, Typed | undefined>>): Options {
  const input: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(flags)) {
    const option = optionNamed(key);
    if (!option) throw unknownOption(key, "flag");
    if (value !== undefined) input[option.name] = fromText(option, value);
  }
  return validate(input, "flag");
}

/** Other tools have keys such as `solution`, so a near miss of these counts only with a value that would fit. */
const EVERYDAY_WORDS: readonly OptionInfo["name"][] = ["repair", "keep", "solutions", "ranging"];

/**
 * Whether a metadata key is one of ours, perhaps mistyped. One letter turns a short name into a word that another
 * tool may use (`map`, `feed`), so there only swapped, doubled and dropped doubled letters count, and plurals.
 */
function meantForUs(key: string, value: string): boolean {
  const typed = letters(key);
  const option = nearestOption(key);
  const name = letters(option.name);
  if (typed !== name && EVERYDAY_WORDS.includes(option.name)) {
    if (option.kind === "names" || typeof fromText(option, value) !== option.kind) return false;
  }
  const alphabet = (word: string) => [...new Set(word.replace(/s$/, ""))].sort().join("");
  const edits = distance(typed, name);
  return edits <= Math.floor(name.length / 3) - 1 || (edits <= 2 && alphabet(typed) === alphabet(name));
}

/** Options from an S3 object's metadata. Other tools' keys are ignored. */
export function optionsFromMetadata(metadata: Readonly<Record<string, string>> | undefined): Options {
  return optionsFromText(
    Object.fromEntries(Object.entries(metadata ?? {}).filter(([key, value]) => meantForUs(key, value))),
  );
}
