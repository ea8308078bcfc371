// Files that import this one also compile to WebAssembly (see scripts/build/wasm.ts), where it is replaced.
// So they tell whole numbers from others, and use no closure, union, string or object literal.

/** A 32-bit integer. Dividing two of them drops the remainder in WebAssembly, so portable code never does. */
export type int = number;
/** Fits a signed and an unsigned byte. */
export type byte = number;

export type Numbers = Float64Array | Int32Array | Int8Array | Uint8Array;

/** A number within the range of an `int`, without its fraction. */
export function toInt(value: number): int {
  return value | 0;
}

export function copy<T extends Numbers>(to: T, from: T): void {
  to.set(from);
}

/** `Math.min` and `Math.max` are for `number`, and these for `int`. */
export function fewer(a: int, b: int): int {
  return Math.min(a, b);
}

export function more(a: int, b: int): int {
  return Math.max(a, b);
}
