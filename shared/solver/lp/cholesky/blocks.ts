// The dense loops of the factorization. In WebAssembly, scripts/build/wasm/blocks.as does the same with SIMD.
import type { int } from "../../../model/portable.ts";

/** `Σ a[from + k] · b[at + k]`. */
export function dot(a: Float64Array, from: int, b: Float64Array, at: int, count: int): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += a[from + k] * b[at + k];
  return sum;
}

/** `b[at + k] −= times · a[from + k]`. */
export function subtractTimes(a: Float64Array, from: int, b: Float64Array, at: int, count: int, times: number): void {
  for (let k = 0; k < count; k++) b[at + k] -= times * a[from + k];
}

/**
 * For `j ≤ i`, takes the product of row `i` of a panel and row `j` of `packed` from `entries[rowSlot[i] + columnSlot[j]]`.
 * The panel's rows begin at `from`, `stride` apart. `depth` and `columns` are even, and `rows` is a multiple of four.
 * Some places with `j > i` may change too.
 */
export function subtractProducts(
  entries: Float64Array,
  from: int,
  stride: int,
  depth: int,
  rows: int,
  columns: int,
  packed: Float64Array,
  rowSlot: Int32Array,
  columnSlot: Int32Array,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns && j <= i; j++) {
      entries[rowSlot[i] + columnSlot[j]] -= dot(entries, from + i * stride, packed, j * depth, depth);
    }
  }
}
