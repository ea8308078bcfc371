import { LIMITS } from "../limits.ts";
import { notANumber, parseNumber } from "../text/number.ts";
import type { Source } from "../text/source.ts";

// Kinds of token. Plain numbers, since the parsers compare them for every token.
export const END = 0;
export const NAME = 1;
export const NUMBER = 2;
export const PLUS = 3;
export const MINUS = 4;
export const LESS = 5;
export const GREATER = 6;
export const EQUAL = 7;
export const COLON = 8;
export const SEMICOLON = 9;
export const COMMA = 10;
export const TIMES = 11;
export const SLASH = 12;
export const POWER = 13;
export const OPEN = 14;
export const CLOSE = 15;
export const OPEN_SQUARE = 16;
export const CLOSE_SQUARE = 17;
export const ARROW = 18;
/** A superscript two. */
export const SQUARED = 19;
const OTHER = 20;
const BLANK = 21;
const BREAK = 22;
const COMMENT = 23;
const WIDE = 24;

/** The kind of token that each byte starts. */
const STARTS = new Uint8Array(256).fill(NAME).fill(BLANK, 0, 33).fill(NUMBER, 48, 58).fill(WIDE, 128);
const MARKS = { "+": PLUS, "-": MINUS, "<": LESS, ">": GREATER, "=": EQUAL, ":": COLON, ";": SEMICOLON, ",": COMMA };
const MORE = { "*": TIMES, "/": SLASH, "^": POWER, "(": OPEN, ")": CLOSE, "[": OPEN_SQUARE, "]": CLOSE_SQUARE };
for (const [mark, kind] of Object.entries({
  ...MARKS,
  ...MORE,
  "\n": BREAK,
  "\r": BREAK,
  "\\": COMMENT,
  ".": NUMBER,
})) {
  STARTS[mark.charCodeAt(0)] = kind;
}

/** What word processors and web pages put in place of ASCII. Any other character may be part of a name. */
const SYMBOLS: readonly (readonly [string, number])[] = [
  ["≤≦⩽＜", LESS],
  ["≥≧⩾＞", GREATER],
  ["＝", EQUAL],
  ["−–—‐‑‒－", MINUS],
  ["＋", PLUS],
  ["×·⋅∙∗", TIMES],
  ["÷", SLASH],
  ["→⇒", ARROW],
  ["：", COLON],
  ["²", SQUARED],
  ["∞", NUMBER],
  ["≠", OTHER],
  [
    "\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b\u202f\u205f\u2060\u3000\ufeff",
    BLANK,
  ],
  ["\u0085\u2028\u2029", BREAK],
];
const WIDE_KINDS = new Map(SYMBOLS.flatMap(([marks, kind]) => [...marks].map((mark) => [mark.charCodeAt(0), kind])));

const code = (mark: string) => mark.charCodeAt(0);
const STAR = code("*");
const ZERO = code("0");
const POINT = code(".");
const BACKSLASH = code("\\");
const HASH = code("#");
const LOWER_E = code("e");
const LOWER_D = code("d");
const LOWER_X = code("x");
/** Without its exponent, a hexadecimal number could be zero times a variable, as in `3x1 + 0x2`. */
const HEXADECIMAL = /^0x([\da-f]+p[-+]|[\da-f]*\.[\da-f]*p[-+]?)\d+/i;
const ANY_HEXADECIMAL = /^0x[\da-f]+(\.[\da-f]*)?(p\d+)?(?![\w.([])/i;
/** Twice what a double takes. */
const LONGEST_HEXADECIMAL = 48;
/** An index in brackets longer than this is taken for an expression. It also keeps the search for its end linear. */
const LONGEST_INDEX = 512;
/** CPLEX's longest name. A longer run of names and commas is a list. */
const LONGEST_JOINED = 255;

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

export type Language = "cplex" | "lp_solve";

/** Splits LP text, of either language, into tokens. The current token is in the fields; no string is made. */
export class Lexer {
  kind = END;
  start = 0;
  end = 0;
  /** Of a number. */
  value = 0.5;
  /** Whether nothing but blanks and comments comes before the token on its line. */
  firstOnLine = true;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** Whether commas separate items here, so that `1,2` is no mistake. */
  inList = false;
  /** Whether the writer puts a blank before every sign, so that `New-York` is one name. */
  spacesSigns = false;
  private readonly source: Source;
  private readonly bytes: Buffer;
  private readonly lpSolve: boolean;

  constructor(source: Source, language: Language) {
    this.source = source;
    this.bytes = source.bytes;
    this.lpSolve = language === "lp_solve";
    this.seek(0, true);
  }

  /** Goes to the token at or after an offset. */
  seek(offset: number, firstOnLine = false): void {
    this.end = offset;
    this.next();
    this.firstOnLine ||= firstOnLine;
  }

  /** What `look` finds from here on, with the lexer put back afterwards. */
  peek<T>(look: () => T): T {
    const { start, firstOnLine, previousEnd } = this;
    const found = look();
    this.seek(start, firstOnLine);
    this.previousEnd = previousEnd;
    return found;
  }

  /** Passes the current token if it is of this kind. */
  skip(kind: number): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  /** For where a call may have moved on, which the compiler cannot see. */
  is(kind: number): boolean {
    return this.kind === kind;
  }

  text(): string {
    return this.source.slice(this.start, Math.min(this.end, this.start + LIMITS.nameBytes));
  }

  /** Moves to the next token, and returns its kind. */
  next(): number {
    const bytes = this.bytes;
    let at = this.end;
    this.previousEnd = at;
    this.firstOnLine = false;
    for (;;) {
      if (at >= bytes.length) return this.take(END, at, at);
      let kind = STARTS[bytes[at]];
      let end = at + 1;
      if (kind === BLANK) {
        at = end;
        continue;
      }
      if (kind === WIDE) {
        kind = this.wideKind(at);
        while ((bytes[end] & 0xc0) === 0x80) end++;
        if (kind === NUMBER) return this.takeNumber(at, end);
      }
      if (kind === NAME && (bytes[at] !== HASH || bytes[end] > 32)) return this.take(NAME, at, this.nameEnd(end));
      if (kind === NUMBER) return this.number(at);
      if (kind === PLUS) return this.take(PLUS, at, end);
      if (kind === BREAK) this.firstOnLine = true;
      else if (kind === NAME || kind === COMMENT || this.startsComment(at)) end = this.commentEnd(at);
      else if (kind !== BLANK) return this.operator(kind, at, end);
      at = end;
    }
  }

  /** Where the current token ends if it is read as a hexadecimal number such as `0x10`, and not as its zero alone. */
  hexadecimalEnd(): number | undefined {
    return (this.bytes[this.end] | 32) === LOWER_X ? this.matchEnd(ANY_HEXADECIMAL, this.start) : undefined;
  }

  takeNumber(start: number, end: number): number {
    this.value = parseNumber(this.bytes, start, end);
    if (Number.isNaN(this.value)) throw notANumber(this.source, start, end);
    return this.take(NUMBER, start, end);
  }

  private matchEnd(hexadecimal: RegExp, start: number): number | undefined {
    if (this.bytes[start] !== ZERO) return undefined;
    const match = hexadecimal.exec(this.bytes.toString("latin1", start, start + LONGEST_HEXADECIMAL));
    return match ? start + match[0].length : undefined;
  }

  private take(kind: number, start: number, end: number): number {
    this.kind = kind;
    this.start = start;
    this.end = end;
    return kind;
  }

  private wideKind(at: number): number {
    const bytes = this.bytes;
    const low = bytes[at + 1] & 0x3f;
    if (bytes[at] < 0xc0 || bytes[at] >= 0xf0) return NAME;
    const point =
      bytes[at] < 0xe0
        ? ((bytes[at] & 0x1f) << 6) | low
        : ((bytes[at] & 15) << 12) | (low << 6) | (bytes[at + 2] & 0x3f);
    return WIDE_KINDS.get(point) ?? NAME;
  }

  private operator(kind: number, at: number, end: number): number {
    const following = STARTS[this.bytes[end]];
    if (kind === MINUS && following === GREATER) return this.take(ARROW, at, end + 1);
    if (kind === TIMES && following === TIMES) return this.take(POWER, at, end + 1);
    if (kind < LESS || kind > EQUAL) return this.take(kind, at, end);
    if (kind === LESS && following === MINUS && STARTS[this.bytes[end + 1]] === GREATER) {
      throw this.source.error(
        "unsupported",
        at,
        "An equivalence (<->) is not supported.",
        'Write each direction with "->".',
      );
    }
    if (following === EQUAL) return this.take(kind, at, end + 1);
    if (kind === EQUAL && (following === LESS || following === GREATER)) return this.take(following, at, end + 1);
    if (following === BLANK && STARTS[this.bytes[end + 1]] === EQUAL) return this.take(kind, at, end + 2);
    return this.take(kind, at, end);
  }

  private number(start: number): number {
    const bytes = this.bytes;
    let end = start;
    while (isDigit(bytes[end]) || bytes[end] === POINT) end++;
    if (end === start + 1 && bytes[start] === POINT) return this.take(NAME, start, this.nameEnd(end));
    const letter = bytes[end] | 32;
    if (letter === LOWER_X) return this.takeNumber(start, this.matchEnd(HEXADECIMAL, start) ?? end);
    if (letter === LOWER_E || letter === LOWER_D) {
      const sign = STARTS[bytes[end + 1]];
      const signed = sign === PLUS || sign === MINUS;
      // Fortran's 4.1D+01 needs its point and its sign, to differ from 4 times d1 and from 4d + 1.
      const exponent = letter === LOWER_E || (signed && bytes.subarray(start, end).includes(POINT) && bytes[end] < 97);
      if (exponent && isDigit(bytes[end + (signed ? 2 : 1)])) for (end += 2; isDigit(bytes[end]); ) end++;
    }
    if (STARTS[bytes[end]] === COMMA && isDigit(bytes[end + 1]) && !this.inList) {
      for (end++; STARTS[bytes[end]] === NUMBER || STARTS[bytes[end]] === COMMA; ) end++;
    }
    return this.takeNumber(start, end);
  }

  private nameEnd(from: number): number {
    const bytes = this.bytes;
    let at = from;
    for (;;) {
      const kind = STARTS[bytes[at]];
      if (kind <= NUMBER) at++;
      else if (kind === BLANK || kind === BREAK) return at;
      else {
        const further = this.pastMark(kind, at, at - from);
        if (further === at) return at;
        at = further;
      }
    }
  }

  /** Past a mark that belongs to the name before it; `at` itself where the mark ends the name. */
  private pastMark(kind: number, at: number, length: number): number {
    if (kind === WIDE) return this.wideKind(at) === NAME ? at + 1 : at;
    if (kind === OPEN || kind === OPEN_SQUARE) return this.indexEnd(at);
    if (kind === POWER) return this.lpSolve ? at + 1 : at;
    const joins = !this.lpSolve && !this.inList && length < LONGEST_JOINED;
    const isInnerSign = this.spacesSigns && (kind === MINUS || kind === PLUS);
    const inner = kind === SLASH || isInnerSign || ((kind === COMMA || kind === SEMICOLON) && joins);
    const following = STARTS[this.bytes[at + 1]];
    return inner && (following <= NUMBER || following === WIDE) ? at + 1 : at;
  }

  /** Past an index such as `[1,a-b]` or `(2, 'x')`. In parentheses, a blank or a plus means an expression. */
  private indexEnd(open: number): number {
    const bytes = this.bytes;
    const round = STARTS[bytes[open]] === OPEN;
    let depth = 0;
    for (let at = open; at < open + LONGEST_INDEX; at++) {
      const kind = STARTS[bytes[at]];
      if (kind === BREAK || (round && (kind === PLUS || (kind === BLANK && STARTS[bytes[at - 1]] !== COMMA)))) break;
      if (kind === OPEN || kind === OPEN_SQUARE) depth++;
      else if ((kind === CLOSE || kind === CLOSE_SQUARE) && --depth === 0) return at + 1;
    }
    return open;
  }

  private startsComment(at: number): boolean {
    const bytes = this.bytes;
    return STARTS[bytes[at]] === SLASH && (bytes[at + 1] === STAR || STARTS[bytes[at + 1]] === SLASH);
  }

  private commentEnd(at: number): number {
    const { bytes, source } = this;
    if (bytes[at + 1] !== STAR) return source.lineEnd(at);
    if (bytes[at] === BACKSLASH) {
      // `\*` is a line comment to CPLEX, so it spans lines only where the next backslash closes it.
      const close = bytes.indexOf(BACKSLASH, at + 1);
      return source.lineEnd(close > at + 2 && bytes[close - 1] === STAR ? close : at);
    }
    const close = bytes.indexOf("*/", at + 2);
    if (close < 0) throw source.error("cut-short", at, "This comment is never closed.", "End it with */.");
    return close + 2;
  }
}
