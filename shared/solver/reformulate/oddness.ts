// How badly a model is scaled.
import { magnitudesOf } from "../../model/magnitudes.ts";
import { isLinear, type Model } from "../../model/model.ts";

/** The sizes with which the search's tolerances can cope. Any other number is odd. */
const ORDINARY = {
  entry: [2 ** -14, 2 ** 20],
  /** A big M is dealt with in other ways. */
  integerEntry: [2 ** -14, Infinity],
  /** Tiny costs that break ties are common, so only the objective as a whole is held to the entries' least. */
  cost: [2 ** -18, 2 ** 27],
  objective: [2 ** -14, 2 ** 27],
  side: [2 ** -14, 2 ** 24],
  bound: [2 ** -10, 2 ** 24],
  /** Within all the others. A model that keeps to this is ordinary. */
  any: [2 ** -10, 2 ** 20],
} as const;
/** A model is odd where a whole line is, or this share of one kind of number. */
const ODD_SHARE = 0.05;
/** A big M is at least this share of its side, and leaves at most this share of it. Below `CANCELLED` it leaves nothing. */
const BIG_M_SHARE = 1e-3;
const CANCELLED = 5e-16;
/** A bound below this, or a side below this share of its least entry, is a zero with a rounding error: 0.3 − 0.1 − 0.2. */
const NOISE = 1e-13;
/** So are entries below this, such as the cosine of a right angle, where nothing else in the model is odd. */
const NOISE_ENTRY = 5e-16;
/** A row of whole numbers up to this size keeps its units. */
const MOST_EXACT = 2 ** 33;

/** What a model's rows say of their units. */
interface Rows {
  /** The sizes of each row's least and greatest entry. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Marks a linear model's rows of whole coefficients on integers. Their sums are exact, which other units would hide. */
  readonly exact: Uint8Array;
  /** The lower and the upper sides, less any big M: that of `a − b + M y ≤ M − 5` is −5. Zero where they say nothing. */
  readonly sides: Float64Array[];
}

export function rowsOf(model: Model): Rows {
  const { matrix, integer, rowLower, rowUpper } = model;
  const { start, index, value } = matrix;
  const [least, most] = [new Float64Array(rowLower.length).fill(Infinity), new Float64Array(rowLower.length)];
  const exact = new Uint8Array(rowLower.length).fill(Number(isLinear(model)));
  const [lowerLeft, upperLeft] = [rowLower.slice(), rowUpper.slice()];
  for (let j = 0; j < integer.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      const size = Math.abs(value[p]);
      if (size < least[i]) least[i] = size;
      if (size > most[i]) most[i] = size;
      if (!integer[j] || !Number.isInteger(size) || size > MOST_EXACT) exact[i] = 0;
      if (integer[j] && value[p] / rowLower[i] > BIG_M_SHARE) lowerLeft[i] -= value[p];
      if (integer[j] && value[p] / rowUpper[i] > BIG_M_SHARE) upperLeft[i] -= value[p];
    }
  }
  const telling = (side: number, left: number, i: number): number => {
    if (most[i] === 0) exact[i] = 0;
    const own = Math.abs(side) * BIG_M_SHARE > Math.max(1, Math.abs(left)) ? left : side;
    const noise = Math.max(CANCELLED * Math.abs(side), NOISE * (most[i] === 0 ? 1 : least[i]));
    return exact[i] || Math.abs(own) < noise ? 0 : own;
  };
  const sides = [
    rowLower.map((side, i) => telling(side, lowerLeft[i], i)),
    rowUpper.map((side, i) => telling(side, upperLeft[i], i)),
  ];
  return { least, most, exact, sides };
}

export function withoutNoise(bounds: Float64Array): Float64Array {
  return bounds.map((bound) => (Math.abs(bound) < NOISE ? 0 : bound));
}

/** The sizes of some numbers, held against an ordinary range. Oddness is counted in doublings beyond that. */
class Sizes {
  private count = 0;
  private odd = 0;
  private excess = 0;

  constructor(private readonly range: readonly [number, number]) {}

  add(number: number): this {
    const size = Math.abs(number);
    if (size === 0 || size === Infinity) return this;
    this.count++;
    if (size >= this.range[0] && size <= this.range[1]) return this;
    this.odd++;
    this.excess += Math.log2(Math.max(this.range[0] / size, size / this.range[1]));
    return this;
  }

  addAll(...arrays: Float64Array[]): this {
    for (const numbers of arrays) for (let k = 0; k < numbers.length; k++) this.add(numbers[k]);
    return this;
  }

  /** Adds the size nearest to 1 between a line's least and greatest, which is odd only if the whole line is. */
  addLine(least: number, most: number): this {
    return this.add(Math.min(most, Math.max(least, 1)));
  }

  /** The mean oddness, if more than `share` of the numbers are odd. */
  oddness(share = ODD_SHARE): number {
    return this.odd > share * this.count ? this.excess / (share === 0 ? this.odd : this.count) : 0;
  }
}

function isWithin(numbers: Float64Array, range: readonly [number, number]): boolean {
  const { least, most } = magnitudesOf(numbers);
  return least >= range[0] && most <= range[1];
}

/** Whether a linear model is sure to be ordinary, by the sizes of its least and greatest number. */
export function isOrdinary(least: number, most: number): boolean {
  return least >= ORDINARY.any[0] && most <= ORDINARY.any[1];
}

/** Most linear models need no closer look. */
function isPlainlyOrdinary({ matrix, cost, lower, upper, rowLower, rowUpper, quadratic }: Model): boolean {
  if (quadratic || !isWithin(cost, ORDINARY.objective) || !isWithin(matrix.value, ORDINARY.entry)) return false;
  const hasOrdinarySides = isWithin(rowLower, ORDINARY.any) && isWithin(rowUpper, ORDINARY.any);
  return hasOrdinarySides && isWithin(lower, ORDINARY.bound) && isWithin(upper, ORDINARY.bound);
}

/** A continuous column that is in no row has nothing but its square to show its units. */
function loneSquares({ matrix: { start }, integer, quadratic }: Model): Sizes {
  const squares = new Sizes(ORDINARY.cost);
  for (let j = 0; quadratic && j < integer.length; j++) {
    if (integer[j] || start[j + 1] > start[j]) continue;
    for (let p = quadratic.start[j]; p < quadratic.start[j + 1]; p++) {
      if (quadratic.index[p] === j) squares.add(quadratic.value[p]);
    }
  }
  return squares;
}

/** Zero for a model whose numbers the search can take as they are. */
export function oddnessOf(model: Model): number {
  if (isPlainlyOrdinary(model)) return 0;
  const { matrix, cost, integer, lower, upper, rowLower, rowUpper, quadratic } = model;
  const costs = quadratic ? [cost, quadratic.value] : [cost];
  const all = new Sizes(ORDINARY.any).addAll(...costs, lower, upper, rowLower, rowUpper);
  for (let p = 0; p < matrix.value.length; p++) if (Math.abs(matrix.value[p]) > NOISE_ENTRY) all.add(matrix.value[p]);
  if (all.oddness(0) === 0) return 0;
  const { start, value } = matrix;
  const [entries, integerEntries, lines] = [ORDINARY.entry, ORDINARY.integerEntry, ORDINARY.entry].map(
    (range) => new Sizes(range),
  );
  const rows = rowsOf(model);
  for (let j = 0; j < cost.length; j++) {
    const sizes = integer[j] ? integerEntries : entries;
    let least = Infinity;
    let most = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const size = Math.abs(value[p]);
      sizes.add(size);
      if (size < least) least = size;
      if (size > most) most = size;
    }
    if (!integer[j]) lines.addLine(least, most);
  }
  for (let i = 0; i < rowLower.length; i++) if (!rows.exact[i]) lines.addLine(rows.least[i], rows.most[i]);
  const greatest = (most: number, each: number) => Math.max(most, Math.abs(each));
  const objective = new Sizes(ORDINARY.objective).addLine(
    0,
    Math.max(...costs.map((each) => each.reduce(greatest, 0))),
  );
  const kinds = [
    entries,
    integerEntries,
    objective,
    new Sizes(ORDINARY.cost).addAll(...costs),
    new Sizes(ORDINARY.side).addAll(...rows.sides),
    new Sizes(ORDINARY.bound).addAll(withoutNoise(lower), withoutNoise(upper)),
  ];
  return kinds.reduce((sum, sizes) => sum + sizes.oddness(), lines.oddness(0) + loneSquares(model).oddness(0));
}
