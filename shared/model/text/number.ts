import { type ModelError, quote } from "../errors.ts";
import type { Source } from "./source.ts";

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = new Float64Array([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
/** Whole numbers below this are exact, with room for the rounding of the last digit added. */
const EXACT_DIGITS = 9e15;
/** No writer prints a longer number, even in full. */
const LONGEST_NUMBER = 1100;
/** As `%a` prints it, for an exact copy of a double: 0x1.8p+1 is 3. The counts keep the digits within a double's range. */
const HEXADECIMAL = /^([-+]?)0x([\da-f]{0,100})(?:\.([\da-f]{0,100}))?(?:p([-+]?\d{1,9}))?$/i;

/**
 * The number written from `start` to `end`, correctly rounded, or NaN. Where both the digits and the power of
 * ten are exact doubles, one multiplication or division rounds correctly (Clinger's fast path).
 */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  const first = bytes[start];
  let at = first === MINUS || first === PLUS ? start + 1 : start;
  const digitsStart = at;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else break;
  }
  let power = point < 0 ? 0 : point + 1 - at;
  const hasDigits = at - digitsStart > (point < 0 ? 0 : 1);
  if (at < end) power += parseExponent(bytes, at, end);
  if (!(hasDigits && digits < EXACT_DIGITS && power >= -22 && power <= 22)) {
    return hasDigits && !Number.isNaN(power) && end - start <= LONGEST_NUMBER
      ? Number(bytes.toString("latin1", start, end))
      : parseUnusual(bytes, start, end);
  }
  const value = power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
  return first === MINUS ? 0 - value : value;
}

function parseExponent(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start + 1];
  let at = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  if ((bytes[start] | 32) !== LOWER_E || at >= end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  return sign === MINUS ? 0 - exponent : exponent;
}

/** Infinity, Fortran's D for the exponent, C's hexadecimal form, and a typographic minus. */
function parseUnusual(bytes: Buffer, start: number, end: number): number {
  if (end - start > LONGEST_NUMBER) return NaN;
  const text = bytes.toString("utf8", start, end).replace(/[−–]/g, "-");
  if (/^[-+]?(inf|infinity|∞)$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) return fromHexadecimal(hexadecimal);
  return /^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, "e")) : NaN;
}

function fromHexadecimal([, sign, whole, fraction = "", exponent = "0"]: string[]): number {
  const digits = Number(`0x${whole}${fraction}`);
  if (digits === 0) return 0;
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since a power of two can be out of range where the product is not.
  const half = Math.trunc(power / 2);
  return (sign === "-" ? -digits : digits) * 2 ** half * 2 ** (power - half) + 0;
}

/** The error for text that should have been a number. */
export function notANumber(source: Source, start: number, end: number): ModelError {
  const text = source.slice(start, Math.min(end, start + LONGEST_NUMBER));
  if (/^[-+]?[\d.]*,\d/.test(text)) {
    const hint = "Write a decimal point in place of a decimal comma, and no separator between thousands.";
    return source.error("syntax", start, `The number ${quote(text)} has a comma in it.`, hint);
  }
  const repaired = text.replace(/[lI]/g, "1").replace(/[oO]/g, "0");
  const hint = /\d/.test(text) && Number.isFinite(Number(repaired)) ? `Did you mean ${repaired}?` : undefined;
  return source.error("syntax", start, `${quote(text)} is not a number.`, hint);
}
