import { eliminateSparse, type Stopped } from "./elimination.ts";
import type { SparseMatrix } from "./sparse.ts";

/** Added to the unit diagonal, so that a semidefinite matrix passes in spite of rounding in it and in its factor. */
const SHIFT = 1e-11;
/** The most entries that the factor may have: 400 MB, a dense block of 10,000 variables. */
const ENVELOPE_LIMIT = 5e7;
/** A factor that takes more multiplications than this is first made smaller by sparse elimination, for this share of them. */
const COSTLY = { multiplications: 2e8, share: 0.2 };

/** The entries of the matrices that have passed the test. */
const passed = new WeakSet<Float64Array>();

/** Whether `isConvex` has said yes to this very matrix. */
export function isKnownConvex({ value }: SparseMatrix): boolean {
  return passed.has(value);
}

/**
 * Whether a symmetric matrix is shown to be positive semidefinite. It is scaled to a unit diagonal, so the variables'
 * units do not matter. False also where the test is too large or is stopped.
 */
export function isConvex(matrix: SparseMatrix, stopped: Stopped): boolean {
  const { start, index, value } = matrix;
  const size = start.length - 1;
  const scale = new Float64Array(size);
  let dominant = true;
  for (let j = 0; j < size; j++) {
    let diagonal = 0;
    let others = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] === j) diagonal = value[p];
      else others += Math.abs(value[p]);
    }
    if (diagonal < 0 || (diagonal === 0 && others > 0)) return false;
    if (diagonal > 0) scale[j] = 1 / Math.sqrt(diagonal);
    if (others > diagonal) dominant = false;
  }
  if (!dominant && !isDefinite(shifted(matrix, scale), stopped)) return false;
  passed.add(value);
  return true;
}

/** The scaled matrix with `SHIFT` added. A line with no diagonal entry is empty, and stays so. */
function shifted({ start, index, value }: SparseMatrix, scale: Float64Array): SparseMatrix {
  const scaled = new Float64Array(value.length);
  for (let j = 0; j < scale.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      scaled[p] = index[p] === j ? 1 + SHIFT : value[p] * scale[j] * scale[index[p]];
    }
  }
  return { start, index, value: scaled };
}

function isDefinite(matrix: SparseMatrix, stopped: Stopped): boolean {
  const envelope = envelopeOf(matrix);
  if (envelope.multiplications <= COSTLY.multiplications) return hasCholeskyFactor(matrix, envelope, stopped);
  const rest = eliminateSparse(matrix, COSTLY.share * envelope.multiplications, stopped);
  return rest !== undefined && hasCholeskyFactor(rest, rest === matrix ? envelope : envelopeOf(rest), stopped);
}

/** Reverse Cuthill-McKee: separate blocks come out one after another, each with its entries near the diagonal. */
function narrowOrder({ start, index }: SparseMatrix): number[] {
  const size = start.length - 1;
  const byDegree = (a: number, b: number): number => start[a + 1] - start[a] - (start[b + 1] - start[b]);
  const seen = new Uint8Array(size);
  const order: number[] = [];
  for (const root of Array.from({ length: size }, (_, j) => j).sort(byDegree)) {
    if (seen[root]) continue;
    seen[root] = 1;
    for (let next = order.push(root) - 1; next < order.length; next++) {
      const fresh = index.subarray(start[order[next]], start[order[next] + 1]).filter((j) => !seen[j]);
      for (const j of fresh.sort(byDegree)) {
        seen[j] = 1;
        order.push(j);
      }
    }
  }
  return order.reverse();
}

/** The shape of a factor whose rows are each stored from their first entry to the diagonal. */
function envelopeOf(matrix: SparseMatrix) {
  const { start, index } = matrix;
  const order = narrowOrder(matrix);
  const size = order.length;
  const place = new Int32Array(size);
  for (let i = 0; i < size; i++) place[order[i]] = i;
  const first = new Int32Array(size);
  /** Entry (i, k) lies at `origin[i] + k`. */
  const origin = new Int32Array(size);
  let [entries, multiplications] = [0, 0];
  for (let i = 0; i < size; i++) {
    first[i] = i;
    for (let p = start[order[i]]; p < start[order[i] + 1]; p++) first[i] = Math.min(first[i], place[index[p]]);
    origin[i] = entries - first[i];
    entries += i - first[i] + 1;
    multiplications += (i - first[i]) ** 2 / 2;
  }
  return { order, place, first, origin, entries, multiplications };
}

function dot(factor: Float64Array, one: number, other: number, from: number, to: number): number {
  let [even, odd] = [0, 0];
  let c = from;
  for (; c + 1 < to; c += 2) {
    even += factor[one + c] * factor[other + c];
    odd += factor[one + c + 1] * factor[other + c + 1];
  }
  return even + odd + (c < to ? factor[one + c] * factor[other + c] : 0);
}

/** Cholesky by rows. */
function hasCholeskyFactor(matrix: SparseMatrix, envelope: ReturnType<typeof envelopeOf>, stopped: Stopped): boolean {
  const { start, index, value } = matrix;
  const { order, place, first, origin, entries } = envelope;
  if (entries > ENVELOPE_LIMIT) return false;
  const factor = new Float64Array(entries);
  for (let i = 0; i < order.length; i++) {
    const j = order[i];
    const row = origin[i];
    if (start[j] === start[j + 1]) continue;
    for (let p = start[j]; p < start[j + 1]; p++) if (place[index[p]] <= i) factor[row + place[index[p]]] = value[p];
    for (let k = first[i]; k < i; k++) {
      const other = origin[k];
      factor[row + k] =
        (factor[row + k] - dot(factor, row, other, Math.max(first[i], first[k]), k)) / factor[other + k];
    }
    const pivot = factor[row + i] - dot(factor, row, row, first[i], i);
    if (!(pivot > 0) || stopped((i - first[i]) ** 2 / 2)) return false;
    factor[row + i] = Math.sqrt(pivot);
  }
  return true;
}
