/** A relative difference this small comes from rounding alone. */
const NOISE = 1e-9;

/** Whether two values differ by more than rounding. Whole numbers carry none, however large they are. */
export function isApart(a: number, b: number): boolean {
  const exact = Number.isInteger(a) && Number.isInteger(b);
  return Math.abs(a - b) > (exact ? 0 : NOISE * Math.max(Math.abs(a), Math.abs(b), 1));
}
