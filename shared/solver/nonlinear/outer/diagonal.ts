// How much of a semidefinite matrix can move to a diagonal D and leave Q − D semidefinite. Perspective cuts strengthen
// only that part (Frangioni and Gentile). The matrices here are dense and have a unit diagonal.
import { chargeDense, factorize, invert, type Pausing, solveFactored } from "./dense.ts";

/** A factor model has at most this many factors, and one for every `perFactor` variables. */
const FACTORS = { most: 100, perFactor: 5 };
/** Entries below this, once the factors are taken out, come from a file's few digits. */
const DIGITS = 1e-4;
/** The diagonal stays `ofNoise` times that noise short, and at each failure `growth` times more, up to `most`. */
const MARGIN = { least: 1e-8, ofNoise: 10, growth: 8, most: 0.02 };
/** The barrier method ends within this share of the optimum, or after about this many multiplications. */
const BARRIER = { gap: 0.01, effort: 2e9, steps: 40 };
/** Its weight falls by `fall` after a step of at least `full`. None goes more than `toZero` of the way to a zero. */
const STEP = { fall: 0.2, full: 0.5, toZero: 0.9, halvings: 12 };
/** As shares of the mean entry, with room for what elimination adds. */
const SHORTFALL = { fitted: 1e-3, barrier: 0.05 };
/** A diagonal whose mean cannot reach this is not worth the search. */
const WORTHWHILE = 1e-4;

/** Takes the pivot's row times its column out of the rows that are `open`. */
function eliminate(rest: Float64Array, size: number, open: Uint8Array, row: number, column: number): void {
  for (let i = 0; i < size; i++) {
    if (!open[i]) continue;
    const times = rest[i * size + column] / rest[row * size + column];
    for (let j = 0; j < size; j++) rest[i * size + j] -= times * rest[row * size + j];
  }
}

/** The place of the largest entry off the diagonal, among these rows and columns. */
function largestEntry(rest: Float64Array, size: number, among: Uint8Array): number {
  let place = 1;
  let largest = -1;
  for (let i = 0; i < size; i++) {
    if (!among[i]) continue;
    for (let j = 0; j < i; j++) {
      if (Math.abs(rest[i * size + j]) <= largest || !among[j]) continue;
      place = i * size + j;
      largest = Math.abs(rest[place]);
    }
  }
  return place;
}

/**
 * Where the matrix is a diagonal plus a few factors, elimination with pivots off the diagonal leaves that diagonal, in
 * all but the pivots' rows and columns. A second pass with other pivots gives those.
 */
function* ofFactorModel(matrix: Float64Array, size: number): Pausing<Float64Array | undefined> {
  const most = Math.min(FACTORS.most, Math.floor(size / FACTORS.perFactor));
  const diagonal = new Float64Array(size);
  const unused = new Uint8Array(size).fill(1);
  const rest = new Float64Array(size * size);
  let noise = 0;
  for (let pass = 0; pass < 2; pass++) {
    const open = new Uint8Array(size).fill(1);
    rest.set(matrix);
    for (let rank = 0; ; rank++) {
      const place = largestEntry(rest, size, unused);
      chargeDense(4 * size * size);
      if (Math.abs(rest[place]) < DIGITS) {
        noise = Math.max(noise, Math.abs(rest[place]));
        break;
      }
      if (rank === most) return undefined;
      const [row, column] = [Math.floor(place / size), place % size];
      open[row] = open[column] = unused[row] = unused[column] = 0;
      eliminate(rest, size, open, row, column);
      yield;
    }
    for (let j = 0; j < size; j++) if (open[j]) diagonal[j] = rest[j * size + j];
  }
  for (let margin = MARGIN.least + MARGIN.ofNoise * noise; margin < MARGIN.most; margin *= MARGIN.growth) {
    const short = diagonal.map((entry) => Math.max(0, entry - margin));
    if (yield* factorize(matrix, short, rest)) return short;
  }
  return undefined;
}

/** Maximises the sum of the `wanted` entries, by Newton's method on `Σ d + μ (log det(Q − D) + Σ log d)`. */
function* byBarrier(matrix: Float64Array, size: number, wanted: readonly number[]): Pausing<Float64Array> {
  const count = wanted.length;
  const factor = new Float64Array(size * size);
  const inverse = new Float64Array(size * size);
  let diagonal = new Float64Array(size);
  /** Goes as far along a step as halving it finds possible, and returns that length. */
  function* advance(step: Float64Array, longest: number): Pausing<number> {
    for (let k = 0, length = longest; k < STEP.halvings; k++, length /= 2) {
      const trial = diagonal.slice();
      for (const [place, j] of wanted.entries()) trial[j] += length * step[place];
      if (!(yield* factorize(matrix, trial, factor))) continue;
      diagonal = trial;
      return length;
    }
    return 0;
  }
  const sum = (): number => diagonal.reduce((total, entry) => total + entry, 0);

  if (!(yield* factorize(matrix, diagonal, factor))) return diagonal;
  yield* invert(factor, size, inverse);
  // No entry can pass the variance that all the other variables leave unexplained.
  const limits = Float64Array.from(wanted, (j) => 1 / inverse[j * size + j]);
  if (limits.reduce((total, limit) => total + limit) < WORTHWHILE * count) return diagonal;
  if ((yield* advance(limits, 0.5)) === 0) return diagonal;
  let weight = sum() / count;
  const steps = Math.min(BARRIER.steps, Math.floor(BARRIER.effort / size ** 3));
  for (let k = 0; k < steps && 2 * count * weight > BARRIER.gap * sum(); k++) {
    yield* invert(factor, size, inverse);
    const step = Float64Array.from(wanted, (j) => 1 / weight - inverse[j * size + j] + 1 / diagonal[j]);
    const curvature = factor.subarray(0, count * count);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b <= a; b++) curvature[a * count + b] = inverse[wanted[a] * size + wanted[b]] ** 2;
    }
    chargeDense(2 * count * count);
    const ofZeros = Float64Array.from(wanted, (j) => -1 / diagonal[j] ** 2);
    if (!(yield* factorize(curvature, ofZeros, curvature))) break;
    solveFactored(curvature, step);
    // Alone, an entry could rise by the reciprocal of the inverse's diagonal.
    const reach = (j: number, place: number): number =>
      step[place] < 0 ? -diagonal[j] / step[place] : 1 / (inverse[j * size + j] * step[place]);
    const length = yield* advance(step, Math.min(1, STEP.toZero * Math.min(...wanted.map(reach))));
    if (length === 0) break;
    if (length >= STEP.full) weight *= STEP.fall;
  }
  return diagonal;
}

interface Diagonal {
  readonly entries: Float64Array;
  /** About how far they fall short. A pivot of Q − D that is smaller belongs to no factor. */
  readonly shortfall: number;
}

/** Any entry other than zero has been tested by a factorization. `wanted` ascends. */
export function* largestDiagonal(matrix: Float64Array, size: number, wanted: readonly number[]): Pausing<Diagonal> {
  const fitted = size >= FACTORS.perFactor ? yield* ofFactorModel(matrix, size) : undefined;
  const entries = fitted ?? (wanted.length > 0 ? yield* byBarrier(matrix, size, wanted) : new Float64Array(size));
  const mean = entries.reduce((total, entry) => total + entry) / size;
  return { entries, shortfall: mean * (fitted ? SHORTFALL.fitted : SHORTFALL.barrier) };
}
