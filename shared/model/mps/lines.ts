import type { ModelError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { notANumber, parseNumber } from "../text/number.ts";
import type { Source } from "../text/source.ts";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const DOLLAR = 36;
const STAR = 42;
/** More fields than any record has. Those beyond are counted as one. */
const MOST_FIELDS = 24;
/** Where fixed MPS has names, as offsets in the line: columns 5-12, 15-22 and 40-47. */
const FIXED_NAMES = [
  [4, 12],
  [14, 22],
  [39, 47],
];
/** Fixed MPS ignores what stands after its last field. */
const FIXED_WIDTH = 61;

/** Steps through the lines of a text, splitting each into blank-separated fields without making strings. */
export class Lines {
  /** The number of fields in the current line. */
  count = 0;
  lineStart = 0;
  readonly start = new Int32Array(MOST_FIELDS + 1);
  readonly end = new Int32Array(MOST_FIELDS + 1);
  readonly source: Source;
  private lineEnd = 0;
  private position = 0;
  private readonly bytes: Buffer;

  constructor(source: Source) {
    this.source = source;
    this.bytes = source.bytes;
  }

  /** Moves to the next line that is neither blank nor a `*` comment. False at the end of the text. */
  next(): boolean {
    const { bytes, start, end } = this;
    let at = this.position;
    this.count = 0;
    while (at < bytes.length) {
      const lineStart = at;
      let count = 0;
      let byte = bytes[at];
      for (;;) {
        while (byte === SPACE) byte = bytes[++at];
        if (byte > SPACE) {
          start[count] = at;
          do byte = bytes[++at];
          while (byte > SPACE);
          end[count] = at;
          if (count < MOST_FIELDS) count++;
        } else if (byte === NEWLINE || byte === RETURN) break;
        else byte = bytes[++at];
      }
      at++;
      if (count > 0 && (bytes[start[0]] !== STAR || !this.isComment(lineStart))) {
        this.position = at;
        this.lineStart = lineStart;
        this.lineEnd = at - 1;
        this.count = count;
        return true;
      }
    }
    return false;
  }

  /** Moves to the line that starts at this offset. */
  seek(lineStart: number): void {
    this.position = lineStart;
    this.next();
  }

  /** Reads the current line as fixed MPS, where a name may hold spaces and a comment may follow. */
  joinFixedNames(): void {
    const { start, end, lineStart } = this;
    let kept = 1;
    for (let field = 1; field < this.count; field++) {
      const offset = start[field] - lineStart;
      if (offset >= FIXED_WIDTH && kept >= 3) break;
      const isAtName = offset === FIXED_NAMES[1][0] || offset === FIXED_NAMES[2][0];
      if (isAtName && this.bytes[start[field]] === DOLLAR) break;
      const inside = FIXED_NAMES.some(([from, to]) => start[kept - 1] - lineStart >= from && offset < to);
      if (!inside) start[kept++] = start[field];
      end[kept - 1] = end[field];
    }
    this.count = kept;
  }

  /** Whether a field lies to the right of where fixed MPS has its first name. */
  isPastFirstName(field: number): boolean {
    return this.start[field] - this.lineStart >= FIXED_NAMES[0][1];
  }

  startsComment(field: number): boolean {
    const initial = this.bytes[this.start[field]];
    return initial === DOLLAR || initial === STAR;
  }

  /** Leaves out a field and all that follows it. */
  endBefore(field: number): void {
    this.count = field;
    this.lineEnd = this.start[field];
  }

  text(field: number): string {
    return this.source.slice(this.start[field], Math.min(this.end[field], this.start[field] + LIMITS.nameBytes));
  }

  keyword(field: number): string {
    return this.text(field).toUpperCase();
  }

  /** The text from a field to the end of the line. */
  rest(field: number): string {
    if (field >= this.count) return "";
    const end = this.lineEnd;
    if (end - this.start[field] > this.source.limits.nameBytes)
      throw this.source.overLimit("nameBytes", this.start[field]);
    return this.source.slice(this.start[field], end).trim();
  }

  isNumber(field: number): boolean {
    return !Number.isNaN(parseNumber(this.bytes, this.start[field], this.end[field]));
  }

  number(field: number): number {
    const value = parseNumber(this.bytes, this.start[field], this.end[field]);
    if (Number.isNaN(value)) throw notANumber(this.source, this.start[field], this.end[field]);
    return value;
  }

  /** The error for a line with the wrong fields. */
  expected(what: string): ModelError {
    const message = `Expected ${what}, but the line has ${this.count} field${this.count === 1 ? "" : "s"}.`;
    const hint =
      "Fields are separated by blanks. A name may hold spaces only where it keeps to the columns of fixed MPS.";
    return this.source.error("syntax", this.start[0], message, hint);
  }

  /** An indented star starts a comment only where it stands alone, since a name may begin with one. */
  private isComment(lineStart: number): boolean {
    let at = this.start[0];
    if (at === lineStart) return true;
    while (this.bytes[at] === STAR) at++;
    return at === this.end[0];
  }
}
