// What a user may change of the functions.
import type { FunctionOptions } from "aws-cdk-lib/aws-lambda";

/** One thing for each of the service's functions. The large ones exist only with `largeMemorySize`. */
export interface ByFunction<Thing> {
  readonly request: Thing;
  readonly relax: Thing;
  readonly integerize: Thing;
  readonly api: Thing;
  readonly giveUp: Thing;
  readonly largeRelax?: Thing;
  readonly largeIntegerize?: Thing;
}

export type FunctionKey = keyof ByFunction<unknown>;

/** The props that the service depends on, each with the reason. */
const FIXED = {
  timeout: "the queues' visibility timeouts are set by it",
  recursiveLoop: "a long job sends itself on",
  logRetention: "use the construct's logRetention, or give a logGroup",
  events: "each function takes only the service's own messages",
  runtime: "the bundles are built for it",
  code: "the bundles are the service",
  handler: "the bundles are the service",
} as const;

export type FunctionOverrides = Omit<FunctionOptions, keyof typeof FIXED>;

/** `all` is for every function, and a function's own entry goes over it. */
export type OverridesByFunction = Partial<ByFunction<FunctionOverrides>> & { readonly all?: FunctionOverrides };

export function checkOverrides(overrides: OverridesByFunction = {}, functions: readonly string[]): void {
  for (const [key, given] of Object.entries(overrides)) {
    if (key !== "all" && !functions.includes(key)) {
      throw new Error(`functionOverrides has no "${key}". It takes all, ${functions.join(", ")}.`);
    }
    for (const [prop, reason] of Object.entries(FIXED)) {
      if (given && prop in given) throw new Error(`functionOverrides.${key} cannot set ${prop}: ${reason}.`);
    }
  }
}

/** `ours` is the environment that the service gives the function. */
export function overridesFor(
  key: FunctionKey,
  { all, [key]: own }: OverridesByFunction = {},
  ours: Record<string, string>,
): FunctionOverrides {
  const environment = { ...all?.environment, ...own?.environment };
  const taken = Object.keys(environment).find((name) => Object.hasOwn(ours, name));
  if (taken) throw new Error(`functionOverrides cannot set the variable ${taken}, which is the service's own.`);
  const given = [all, own].flatMap((props) => Object.entries(props ?? {})).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), environment };
}
