// WebAssembly has this too, so it keeps to what shared/model/portable.ts allows.

/** A continuous value this near, relatively, to a multiple of a millionth is that number with rounding error. */
const DUST = 1e-12;
const MILLION = 1e6;
/** A dual, or a change in a value, below this is rounding error. */
export const DUAL_NOISE = 1e-11;
/** So is a reduced cost below this share of its terms. */
export const CANCELLED_COST = 1e-10;

export function dusted(x: number): number {
  const short = Math.round(x * MILLION) / MILLION + 0;
  return Math.abs(x - short) <= DUST * Math.max(1, Math.abs(x)) ? short : x;
}
