import { quote } from "../errors.ts";

export function isThenable(value: unknown): boolean {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

/** What a message calls a value that a program has passed by mistake. */
export function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `the bigint ${value}n`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (isThenable(value)) return "a promise";
  if (Array.isArray(value)) return "an array";
  const kind = value.constructor?.name || Object.prototype.toString.call(value).slice("[object ".length, -1);
  return kind === "Object" ? "an object" : `an instance of ${kind}`;
}

export function hintFor(value: unknown): string | undefined {
  if (isThenable(value)) return "Await it first.";
  if (typeof value === "bigint") return "Convert it with Number().";
  return value === undefined || Number.isNaN(value) ? "A value may be missing from the data." : undefined;
}
