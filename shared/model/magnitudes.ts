// How large and how small an array's numbers are, from their exponents alone. Until V8 has optimised a loop, it makes an
// object of each number that it reads from a Float64Array, so a first look at a model is much quicker in integers.

/** A double's upper word has its sign, its biased exponent, and this many bits of its fraction. */
const FRACTION_BITS = 20;
const BIAS = 1023;
const NOT_FINITE = 2047;
/** Which of a double's two words that is, on this processor. */
const UPPER = new Int32Array(Float64Array.of(1).buffer).findIndex((word) => word !== 0);

/**
 * Powers of two such that `least ≤ |x| < most` for each finite `x`, each within a factor of two of the truth unless that
 * is below 1e-307. Zeros count for nothing.
 */
export function magnitudesOf(values: Float64Array): { least: number; most: number } {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let least = NOT_FINITE;
  let most = 0;
  for (let k = UPPER, end = words.length; k < end; k += 2) {
    const exponent = (words[k] >> FRACTION_BITS) & NOT_FINITE;
    if (exponent < least && (exponent > 0 || ((words[k] << 1) | words[k ^ 1]) !== 0)) least = exponent;
    if (exponent > most && exponent < NOT_FINITE) most = exponent;
  }
  return {
    least: least === 0 ? Number.MIN_VALUE : 2 ** (least - BIAS),
    most: least === NOT_FINITE ? 0 : 2 ** (most + 1 - BIAS),
  };
}
