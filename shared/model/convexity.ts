import type { SparseMatrix } from "./sparse.ts";

/** Added to the unit diagonal, so that a semidefinite matrix passes in spite of rounding in it and in its factor. */
const SHIFT = 1e-11;
/** The most entries that the factor may have: 400 MB, a dense block of 10,000 variables. */
const ENVELOPE_LIMIT = 5e7;

/** Asked after each row of the factor, with about how many multiplications that took. */
type Stopped = (multiplications: number) => boolean;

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
  return dominant || hasCholeskyFactor(matrix, scale, stopped);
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

/** Cholesky by rows, each stored from its first entry to the diagonal. */
function hasCholeskyFactor(matrix: SparseMatrix, scale: Float64Array, stopped: Stopped): boolean {
  const { start, index, value } = matrix;
  const order = narrowOrder(matrix);
  const size = order.length;
  const place = new Int32Array(size);
  for (let i = 0; i < size; i++) place[order[i]] = i;
  const first = new Int32Array(size);
  /** Entry (i, k) lies at `origin[i] + k`. */
  const origin = new Int32Array(size);
  let entries = 0;
  for (let i = 0; i < size; i++) {
    first[i] = i;
    for (let p = start[order[i]]; p < start[order[i] + 1]; p++) first[i] = Math.min(first[i], place[index[p]]);
    origin[i] = entries - first[i];
    entries += i - first[i] + 1;
    if (entries > ENVELOPE_LIMIT) return false;
  }
  const factor = new Float64Array(entries);
  for (let i = 0; i < size; i++) {
    const j = order[i];
    const row = origin[i];
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (place[index[p]] < i) factor[row + place[index[p]]] = value[p] * scale[j] * scale[index[p]];
    }
    let pivot = 1 + SHIFT;
    for (let k = first[i]; k < i; k++) {
      const other = origin[k];
      let sum = factor[row + k];
      for (let c = Math.max(first[i], first[k]); c < k; c++) sum -= factor[row + c] * factor[other + c];
      factor[row + k] = sum / factor[other + k];
      pivot -= factor[row + k] ** 2;
    }
    if (!(pivot > 0) || stopped((i - first[i]) ** 2 / 2)) return false;
    factor[row + i] = Math.sqrt(pivot);
  }
  return true;
}
