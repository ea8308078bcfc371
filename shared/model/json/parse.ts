// JSON.parse builds the values. The scan here adds what it lacks: limits, places, and a word on repeated keys.
import { type ModelError, quote } from "../errors.ts";
import { limitError } from "../limits.ts";
import type { Source } from "../text/source.ts";
import type { Path } from "./path.ts";

const [SLASH, HASH, QUOTE, BACKSLASH, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] =
  Buffer.from('/#"\\,:{}[]');
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$/;
/** An operation is an object and an array, below the levels of the model itself. */
const levelsFor = (nesting: number) => 2 * nesting + 2;

/** Called with the path and the offset of each value, or of its key where it has one. */
type Visitor = (path: Path, at: number) => void;

/** Parses JSON within the limits, and refuses a repeated key, whose first value would otherwise be lost. */
export function parseJson(source: Source): unknown {
  const { bytes, limits } = source;
  if (bytes.length > limits.decodedBytes) throw limitError("decodedBytes", limits);
  const keys = new Scanner(source).scan();
  let value: unknown;
  try {
    value = JSON.parse(bytes.toString());
  } catch (error) {
    new Scanner(source, () => {}).scan();
    throw source.error("syntax", 0, `This is not valid JSON: ${quote((error as Error).message)}.`);
  }
  if (countKeys(value) !== keys) refuseRepeatedKey(source);
  return value;
}

/** The offset of the value at a path, or of as much of the path as exists. */
export function offsetOf(source: Source, wanted: Path): number {
  let found = 0;
  new Scanner(source, (path, at) => {
    if (path.length <= wanted.length && path.every((step, k) => step === wanted[k])) found = at;
  }).scan();
  return found;
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const items = Object.values(value);
  return items.reduce((sum: number, item) => sum + countKeys(item), Array.isArray(value) ? 0 : items.length);
}

function refuseRepeatedKey(source: Source): void {
  const seen: Set<string | number>[] = [];
  new Scanner(source, (path, at) => {
    const key = path[path.length - 1];
    seen[path.length] = new Set();
    if (typeof key !== "string") return;
    if (seen[path.length - 1].has(key)) {
      throw source.error(
        "syntax",
        at,
        `The key ${quote(key)} appears twice in one object.`,
        "Keep one, or add up their values.",
      );
    }
    seen[path.length - 1].add(key);
  }).scan();
}

/** Without a visitor it checks only the structure, which is quick; with one, every string and number too. */
class Scanner {
  private at = 0;
  private keys = 0;
  private values = 0;
  private readonly path: (string | number)[] = [];
  private readonly source: Source;
  private readonly bytes: Buffer;
  private readonly visit: Visitor | undefined;

  constructor(source: Source, visit?: Visitor) {
    this.source = source;
    this.bytes = source.bytes;
    this.visit = visit;
  }

  /** Returns the number of keys. */
  scan(): number {
    this.peek();
    this.value(this.at);
    if (this.peek() >= 0) throw this.expected("the end of the file");
    return this.keys;
  }

  /** The next byte that is not blank, or -1. */
  private peek(): number {
    const bytes = this.bytes;
    while (this.at < bytes.length && bytes[this.at] <= 32) this.at++;
    return this.at < bytes.length ? bytes[this.at] : -1;
  }

  private value(place: number): void {
    const byte = this.peek();
    if (++this.values > this.source.limits.jsonValues) throw this.source.overLimit("jsonValues", this.at);
    this.visit?.(this.path, place);
    if (byte === OPEN_OBJECT) this.items(CLOSE_OBJECT);
    else if (byte === OPEN_ARRAY) this.items(CLOSE_ARRAY);
    else if (byte === QUOTE) this.string();
    else this.literal();
  }

  private items(close: number): void {
    const { path, source } = this;
    const level = path.push(0) - 1;
    if (level >= levelsFor(source.limits.nesting)) throw source.overLimit("nesting", this.at);
    this.at++;
    for (let index = 0; this.peek() !== close; index++) {
      if (index > 0) {
        if (this.peek() !== COMMA) throw this.expected(`"," or "${String.fromCharCode(close)}"`);
        this.at++;
        if (this.peek() === close) throw this.expected("another item", "JSON allows no comma after the last item.");
      }
      const place = this.at;
      path[level] = close === CLOSE_OBJECT ? this.key() : index;
      this.value(place);
    }
    this.at++;
    path.pop();
  }

  private key(): string {
    if (this.peek() !== QUOTE) throw this.expected("a key in double quotes");
    const key = this.string();
    if (this.peek() !== COLON) throw this.expected('":"');
    this.at++;
    this.keys++;
    return key;
  }

  private string(): string {
    const { bytes, source } = this;
    const start = this.at;
    let at = start + 1;
    while (bytes[at] !== QUOTE && bytes[at] >= 32) at += bytes[at] === BACKSLASH ? 2 : 1;
    if (bytes[at] !== QUOTE) throw source.error("syntax", start, "This string has no closing quote on its line.");
    this.at = at + 1;
    try {
      return this.visit ? JSON.parse(source.slice(start, this.at)) : "";
    } catch {
      throw source.error("syntax", start, "This string has an escape that JSON lacks.", "Write a backslash as two.");
    }
  }

  private literal(): void {
    const start = this.at;
    const end = this.wordEnd();
    if (end === start || this.bytes[start] === SLASH || this.bytes[start] === HASH) throw this.expected("a value");
    if (this.visit && !LITERAL.test(this.source.slice(start, end))) {
      const infinite = /^-?inf/i.test(this.source.slice(start, start + 4));
      throw this.expected("a JSON value", infinite ? "Write null for no bound." : undefined);
    }
    this.at = end;
  }

  private wordEnd(): number {
    const bytes = this.bytes;
    let end = this.at;
    while (bytes[end] > 32 && bytes[end] !== COMMA && bytes[end] !== CLOSE_OBJECT && bytes[end] !== CLOSE_ARRAY) end++;
    return end;
  }

  private expected(what: string, hint?: string): ModelError {
    const { source, at } = this;
    if (at >= this.bytes.length)
      return source.error("cut-short", at, `The JSON ends where ${what} should follow, so it may be cut short.`);
    const found = source.slice(at, Math.min(at + 100, Math.max(at + 1, this.wordEnd())));
    return source.error(
      "syntax",
      at,
      `Expected ${what}, but found ${quote(found)}.`,
      /^[/#]/.test(found) ? "JSON has no comments." : hint,
    );
  }
}
