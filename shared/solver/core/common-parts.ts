// WebAssembly has this too, so it keeps to what shared/model/portable.ts allows.

/** Numbers in hundredths, thirds or eighths are whole in this many parts of a unit. */
export const PARTS: number = 600;
/** A number is whole in parts to within one part in this many, and has no more parts than this. */
const PRECISION = 1e13;

/** The greatest common divisor of so many parts and a number's. NaN where that has no whole number of them. */
export function commonParts(divisor: number, value: number): number {
  const parts = Math.abs(value) * PARTS;
  let whole = Math.round(parts);
  if (!(whole <= PRECISION && Math.abs(parts - whole) <= parts / PRECISION) || !(divisor >= 0)) return NaN;
  let common = divisor;
  while (whole > 0) {
    const rest = common % whole;
    common = whole;
    whole = rest;
  }
  return common;
}
