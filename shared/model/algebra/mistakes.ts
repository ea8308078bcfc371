// Refuses, at the call that makes it, what the compiler cannot see or a JavaScript program never shows it.
import { ModelError, quote } from "../errors.ts";
import { describe, hintFor } from "../objects/describe.ts";
import type { Solved } from "./types.ts";

export function mistake(message: string, hint?: string): ModelError {
  return new ModelError("invalid-model", message, { hint });
}

export function expected(what: string, found: unknown, hint = hintFor(found)): ModelError {
  return mistake(`Expected ${what}, but found ${describe(found)}.`, hint);
}

/** The same error, with the variable, constraint or item that it arose in. A program's own errors pass unchanged. */
export function within(place: string, error: unknown): unknown {
  if (!(error instanceof ModelError)) return error;
  const message = `${error.message.replace(/\.$/, "")}, in ${place}.`;
  // The stack leads to the faulty call, and is what Node prints.
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}

/** A variable's or a constraint's entry in a result. */
export function entryOf<T>(result: Solved, table: Readonly<Record<string, T>> | undefined, name: string): T {
  if (table && Object.hasOwn(table, name)) return table[name];
  if (typeof result?.status !== "string") throw expected("a result", result);
  if (Object.keys(result.values).length === 0) {
    throw new ModelError("empty", `The result has no solution: its status is ${quote(result.status)}.`);
  }
  throw new ModelError("unknown-name", `The result has nothing for ${quote(name)}.`, {
    hint: table ? "It may answer another model, or this one before it was changed." : "Only a final result has rows.",
  });
}
