import { copy, type int } from "../../model/portable.ts";

/** A copy with room for `length` items. */
export function copyOfIntegers(array: Int32Array, length: int): Int32Array {
  const result = new Int32Array(length);
  copy(result, array);
  return result;
}

export function copyOfNumbers(array: Float64Array, length: int): Float64Array {
  const result = new Float64Array(length);
  copy(result, array);
  return result;
}

/** The places that are not marked. */
export function survivors(removed: Uint8Array): Int32Array {
  let count = 0;
  for (let k = 0; k < removed.length; k++) if (removed[k] === 0) count++;
  const kept = new Int32Array(count);
  for (let k = removed.length - 1; k >= 0; k--) if (removed[k] === 0) kept[--count] = k;
  return kept;
}
