// A program's object as JSON, which the readers then check as they do a file. JSON.stringify would not do: it leaves
// out or empties whatever JSON lacks, and so makes another model.
import { types } from "node:util";
import { ModelError, quote } from "../errors.ts";
import { type Path, pathText } from "../json/path.ts";
import { LIMITS, limitError } from "../limits.ts";
import { describe, hintFor, isThenable } from "./describe.ts";

/** What differs between kinds of document. */
export interface Rules {
  /** What a message calls the whole. */
  readonly subject: string;
  /** Whether the keys of the object at this path are names. Only elsewhere is `undefined` a field that is absent. */
  holdsNames(path: Path): boolean;
  /** Whether a field that is `undefined` would leave its object with no meaning. */
  isNeeded?(record: object, key: string): boolean;
  /** The JSON for a number that is not finite, where this field may have one. */
  infinite?(path: Path, value: number): string | undefined;
}

/** As deep as the JSON reader goes. */
const MOST_LEVELS = 2 * LIMITS.nesting + 2;

/** Throws a `ModelError` that names the place of anything that would be lost. */
export function toJson(document: unknown, rules: Rules): string {
  return new Writer(rules).write(document);
}

class Writer {
  private readonly rules: Rules;
  private readonly path: (string | number)[] = [];
  /** The objects that the current one lies in. */
  private readonly open: object[] = [];
  private values = 0;

  constructor(rules: Rules) {
    this.rules = rules;
  }

  write(given: unknown): string {
    // An object that is named twice is written twice, so a small one can stand for any amount of text.
    if (++this.values > LIMITS.jsonValues) throw limitError("jsonValues", LIMITS);
    const value = typeof given === "object" && given !== null ? unwrapped(given) : given;
    if (typeof value === "number") return Number.isFinite(value) ? String(value) : this.infinite(value);
    if (typeof value === "string" || typeof value === "boolean" || value === null) return JSON.stringify(value);
    if (typeof value !== "object" || isThenable(value)) throw this.refusal(describe(value), hintFor(value));
    if (this.open.includes(value)) throw this.refusal("an object that contains itself");
    if (this.open.push(value) > MOST_LEVELS) throw limitError("nesting", LIMITS);
    const text = Array.isArray(value) ? this.array(value) : this.record(value);
    this.open.pop();
    return text;
  }

  private infinite(value: number): string {
    const text = this.rules.infinite?.(this.path, value);
    if (text === undefined) throw this.refusal(String(value), hintFor(value));
    return text;
  }

  private child(step: string | number, value: unknown): string {
    this.path.push(step);
    const text = this.write(value);
    this.path.pop();
    return text;
  }

  private array(items: unknown[]): string {
    const texts: string[] = [];
    // Unlike `map`, this visits holes.
    for (let k = 0; k < items.length; k++) texts.push(this.child(k, items[k]));
    const named = Object.keys(items)[items.length];
    if (named !== undefined) throw this.refusal(`an array with the property ${quote(named)}`, "Add items with push().");
    return `[${texts.join()}]`;
  }

  private record(record: object): string {
    const holdsNames = this.rules.holdsNames(this.path);
    const texts: string[] = [];
    const add = (value: unknown, key: unknown) => {
      if (typeof key !== "string" && !Number.isFinite(key)) {
        throw this.refusal(`a key that is ${describe(key)}`, "A key is a name, as a string.");
      }
      if (value !== undefined || holdsNames || this.rules.isNeeded?.(record, String(key)))
        texts.push(`${JSON.stringify(String(key))}:${this.child(String(key), value)}`);
    };
    if (types.isMap(record)) {
      const named = Object.keys(record).find((key) => typeof Reflect.get(record, key) === "number");
      if (named !== undefined && record.constructor.name === "Map")
        throw this.refusal(`a Map with the property ${quote(named)}`, "Add entries with set().");
      record.forEach(add);
    } else for (const key of this.keysOf(record, holdsNames)) add((record as Record<PropertyKey, unknown>)[key], key);
    return `{${texts.join()}}`;
  }

  /** The keys of an object that holds all its data in them. */
  private keysOf(record: object, holdsNames: boolean): (string | symbol)[] {
    const isShown = (key: string | symbol) => Object.prototype.propertyIsEnumerable.call(record, key);
    // Frameworks hide their own records on a program's objects, but never a bare number.
    const keys = Reflect.ownKeys(record).filter(
      (key) => isShown(key) || (holdsNames && typeof key === "string" && typeof Reflect.get(record, key) === "number"),
    );
    for (
      let base = Object.getPrototypeOf(record);
      base && !isObjectPrototype(base);
      base = Object.getPrototypeOf(base)
    ) {
      const hint = "Pass a plain object, an array or a Map.";
      if (keys.length === 0 || Symbol.iterator in record) throw this.refusal(describe(record), hint);
      for (const [key, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(base))) {
        if (Object.hasOwn(record, key) || (!get && typeof value === "function")) continue;
        throw this.refusal(`${describe(record)} with the ${get ? "getter" : "inherited field"} ${quote(key)}`, hint);
      }
    }
    return keys;
  }

  private refusal(found: string, hint?: string): ModelError {
    const { subject } = this.rules;
    const place =
      this.path.length === 0 ? `in place of the ${subject}` : `in the ${subject}, at ${pathText(this.path)}`;
    return new ModelError("syntax", `There is ${found} ${place}.`, { hint });
  }
}

/** Of this realm or of another, such as a test runner's. */
function isObjectPrototype(base: object): boolean {
  return base === Object.prototype || (Object.getPrototypeOf(base) === null && Object.hasOwn(base, "isPrototypeOf"));
}

/** What an object says that it stands for. */
function unwrapped(value: object): unknown {
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  return value instanceof Number || value instanceof String ? value.valueOf() : value;
}
