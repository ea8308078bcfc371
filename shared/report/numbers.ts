// Numbers for people. Files keep every digit; these do not use `Intl`, which is slow to start.

/** Enough to tell values apart, and few enough to hide the noise of floating-point arithmetic. */
const SHOWN_DIGITS = 10;

/** A relative difference this small comes from rounding alone. */
export const NOISE = 1e-9;

/** Enough for a margin, which is read for its size. */
const MARGIN_DIGITS = 3;

/** A difference of two objectives has lost their leading digits, and shows their noise the sooner. */
export const DIFFERENCE_DIGITS = 7;

/** What stands for a number that is not known. */
const UNKNOWN = "-";

export function formatNumber(value: number | null | undefined, digits = SHOWN_DIGITS): string {
  if (value === null || value === undefined) return UNKNOWN;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : value < 0 ? "-inf" : UNKNOWN;
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits)));
}

/** For a sentence or a headline: with its thousands set apart. */
export function formatGrouped(value: number | null, digits = SHOWN_DIGITS): string {
  return formatNumber(value, digits).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A difference, with its sign. */
export function formatChange(value: number): string {
  return `${value > 0 ? "+" : ""}${formatNumber(value, 6)}`;
}

/** A difference of two objectives, with its sign. */
export function formatDifference(change: number | null): string {
  return `${change !== null && change > 0 ? "+" : ""}${formatGrouped(change, DIFFERENCE_DIGITS)}`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 0.1 ? 3 : seconds < 10 ? 2 : 1)} s`;
}

function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit - NOISE) * unit;
}

/** A positive distance, in a few digits. It is rounded up, since it is a promise. */
export function formatMargin(margin: number): string {
  const power = Math.floor(Math.log10(margin)) - MARGIN_DIGITS + 1;
  return formatGrouped(roundUp(margin, 10 ** Math.min(power, 0)) || margin);
}

/** A relative gap as a percentage. It is rounded up, since it is a promise. */
export function formatGap(gap: number | null): string {
  if (gap === null) return UNKNOWN;
  if (gap < NOISE) return "0%";
  const unit = 10 ** Math.max(Math.floor(Math.log10(100 * gap)) - (gap < 0.1 ? 1 : 2), -4);
  return `${formatNumber(roundUp(100 * gap, unit))}%`;
}

/** A count with its noun: "1 row", "12,000 rows". */
export function formatCount(count: number, noun?: string): string {
  const digits = formatGrouped(count);
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first lines of so many, and then a count of the rest. */
export function withRest(lines: readonly string[], count = 0): string[] {
  return count > lines.length ? [...lines, `and ${formatCount(count - lines.length)} more`] : [...lines];
}
