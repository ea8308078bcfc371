// A change of units by powers of two, which adds no rounding error. The search's tolerances are absolute, so a model
// in grams and gigawatts is searched in units that bring its numbers near 1.
import { columnsOf } from "../../model/certificate.ts";
import type { Model } from "../../model/model.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import { UnitFit } from "./unit-fit.ts";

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
  /** Within all the others. Most models need only be held against this. */
  any: [2 ** -10, 2 ** 20],
} as const;
/** Other units are looked for where a whole line is odd, or this share of one kind of number. */
const ODD_SHARE = 0.05;
/** They are taken if one of them differs by this many doublings, and at most this share of the oddness is left. */
const FAR_OFF = 10;
const ODDNESS_LEFT = 0.5;
/** A big M is at least this share of its side, and leaves at most this share of it. Below `CANCELLED` it leaves nothing. */
const BIG_M_SHARE = 1e-3;
const CANCELLED = 5e-16;
/** A row of whole numbers up to this size keeps its units. */
const MOST_EXACT = 2 ** 33;
/** A small number drowns in the tolerances, but a large one is often harmless. This is how much each kind then counts. */
const PULL = { entry: 1, cost: 0.3, side: 0.1, integerEntry: 0.03, bound: 0.01 };

/** Row `i` is multiplied by `row[i]` and the objective by `objective`. Column `j` is counted in lots of `column[j]`. */
export interface Units {
  readonly row: Float64Array;
  readonly column: Float64Array;
  readonly objective: number;
}

/** The exponents are numbered: none, the objective's, the columns', the rows'. */
const OBJECTIVE = 1;
const FIRST_COLUMN = 2;

/** Marks the rows of whole coefficients on integers. Their sums are exact, which other units would hide. */
function exactRows({ matrix: { start, index, value }, integer, rowLower }: Model): Uint8Array {
  const exact = new Uint8Array(rowLower.length).fill(1);
  for (let j = 0; j < integer.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (!integer[j] || !Number.isInteger(value[p]) || Math.abs(value[p]) > MOST_EXACT) exact[index[p]] = 0;
    }
  }
  return exact;
}

/** The lower sides and then the upper ones, less the big Ms in them: that of `a − b + M y ≤ M − 5` is −5. */
function sidesOf({ matrix: { start, index, value }, integer, rowLower, rowUpper }: Model): Float64Array[] {
  return [rowLower, rowUpper].map((sides) => {
    if (!sides.some((side) => Math.abs(side) > 1 / BIG_M_SHARE && Number.isFinite(side))) return sides;
    const rest = sides.slice();
    for (let j = 0; j < integer.length; j++) {
      for (let p = start[j]; integer[j] && p < start[j + 1]; p++) {
        if (value[p] / sides[index[p]] > BIG_M_SHARE) rest[index[p]] -= value[p];
      }
    }
    const share = (i: number) => Math.abs(rest[i] / sides[i]);
    return sides.map((side, i) => (share(i) < CANCELLED ? 0 : share(i) < BIG_M_SHARE ? rest[i] : side));
  });
}

function fitOf(model: Model): UnitFit {
  const { cost, matrix, quadratic, integer, rowLower } = model;
  const firstRow = FIRST_COLUMN + cost.length;
  const unknowns = firstRow + rowLower.length;
  const fit = new UnitFit(unknowns, matrix.value.length + (quadratic?.value.length ?? 0) + 3 * unknowns);
  const own = Int32Array.from(integer, (isInteger, j) => (isInteger ? 0 : FIRST_COLUMN + j));
  for (const j of columnsOf(model.smooth)) own[j] = 0;
  const exact = exactRows(model);
  const ofRow = (i: number) => (exact[i] ? 0 : firstRow + i);
  const objective = model.smooth ? 0 : OBJECTIVE;
  for (let j = 0; j < cost.length; j++) {
    fit.add(cost[j], PULL.cost, own[j], objective);
    fit.add(1 / model.lower[j], -PULL.bound, own[j]);
    fit.add(1 / model.upper[j], -PULL.bound, own[j]);
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      fit.add(matrix.value[p], own[j] ? PULL.entry : PULL.integerEntry, own[j], ofRow(matrix.index[p]));
    }
    for (let p = quadratic?.start[j] ?? 0; quadratic && p < quadratic.start[j + 1]; p++) {
      if (quadratic.index[p] === j) fit.add(quadratic.value[p], PULL.cost, own[j], own[j], objective);
      else if (cost[j] === 0) fit.add(quadratic.value[p], -PULL.bound, own[j], own[quadratic.index[p]], objective);
    }
  }
  for (const sides of sidesOf(model)) for (let i = 0; i < sides.length; i++) fit.add(sides[i], PULL.side, ofRow(i));
  return fit;
}

function unitsFrom({ cost }: Model, exponents: Float64Array): Units {
  const factors = exponents.map((exponent) => 2 ** Math.round(exponent));
  const firstRow = FIRST_COLUMN + cost.length;
  return { objective: factors[OBJECTIVE], column: factors.slice(FIRST_COLUMN, firstRow), row: factors.slice(firstRow) };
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

function oddnessOf(model: Model): number {
  const { matrix, cost, integer, lower, upper, rowLower, rowUpper, quadratic } = model;
  const costs = quadratic ? [cost, quadratic.value] : [cost];
  const all = new Sizes(ORDINARY.any).addAll(matrix.value, ...costs, lower, upper, rowLower, rowUpper);
  if (all.oddness(0) === 0) return 0;
  const { start, index, value } = matrix;
  const [entries, integerEntries, lines] = [ORDINARY.entry, ORDINARY.integerEntry, ORDINARY.entry].map(
    (range) => new Sizes(range),
  );
  const exact = exactRows(model);
  const [rowLeast, rowMost] = [new Float64Array(rowLower.length).fill(Infinity), new Float64Array(rowLower.length)];
  for (let j = 0; j < cost.length; j++) {
    const sizes = integer[j] ? integerEntries : entries;
    let least = Infinity;
    let most = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const size = Math.abs(value[p]);
      sizes.add(size);
      if (size < least) least = size;
      if (size > most) most = size;
      if (size < rowLeast[index[p]]) rowLeast[index[p]] = size;
      if (size > rowMost[index[p]]) rowMost[index[p]] = size;
    }
    if (!integer[j]) lines.addLine(least, most);
  }
  for (let i = 0; i < rowLeast.length; i++) if (!exact[i]) lines.addLine(rowLeast[i], rowMost[i]);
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
    new Sizes(ORDINARY.side).addAll(...sidesOf(model).map((sides) => sides.filter((_, i) => !exact[i]))),
    new Sizes(ORDINARY.bound).addAll(lower, upper),
  ];
  return kinds.reduce((sum, sizes) => sum + sizes.oddness(), lines.oddness(0));
}

export function sameUnits({ cost, rowLower }: Model): Units {
  return {
    row: new Float64Array(rowLower.length).fill(1),
    column: new Float64Array(cost.length).fill(1),
    objective: 1,
  };
}

/** The best units for a model, however little they gain. */
export function bestUnits(model: Model): Units {
  return unitsFrom(model, fitOf(model).solve(0));
}

/** Better units for a badly scaled model, and nothing for any other. */
export function betterUnits(model: Model): Units | undefined {
  const oddness = oddnessOf(model);
  if (oddness === 0) return undefined;
  const exponents = fitOf(model).solve(FAR_OFF);
  if (exponents.every((exponent) => Math.abs(exponent) < FAR_OFF)) return undefined;
  const units = unitsFrom(model, exponents);
  return oddnessOf(inUnits(model, units)) <= ODDNESS_LEFT * oddness ? units : undefined;
}

function scaled(matrix: SparseMatrix, row: Float64Array, column: Float64Array, factor: number): SparseMatrix {
  const { start, index } = matrix;
  const value = matrix.value.slice();
  for (let j = 0; j < column.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) value[p] *= factor * row[index[p]] * column[j];
  }
  return { start, index, value };
}

/** The same model in other units. */
export function inUnits(model: Model, { row, column, objective }: Units): Model {
  return {
    ...model,
    offset: model.offset * objective,
    cost: model.cost.map((cost, j) => cost * column[j] * objective),
    lower: over(model.lower, column),
    upper: over(model.upper, column),
    rowLower: times(model.rowLower, row),
    rowUpper: times(model.rowUpper, row),
    matrix: scaled(model.matrix, row, column, 1),
    ...(model.quadratic && { quadratic: scaled(model.quadratic, column, column, objective) }),
  };
}

export function times(vector: Float64Array, factors: Float64Array, common = 1): Float64Array {
  return vector.map((entry, k) => entry * factors[k] * common);
}

export function over(vector: Float64Array, factors: Float64Array, common = 1): Float64Array {
  return vector.map((entry, k) => entry / factors[k] / common);
}
