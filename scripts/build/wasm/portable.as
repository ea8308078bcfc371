// Stands in for shared/model/portable.ts in AssemblyScript.
export type int = i32;
export type byte = i8;

@inline
export function toInt(value: f64): i32 {
  return value as i32;
}

export function copy<T>(to: T, from: T): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), (from.length as usize) * sizeof<valueof<T>>());
}

@inline
export function fewer(a: i32, b: i32): i32 {
  return min(a, b);
}

@inline
export function more(a: i32, b: i32): i32 {
  return max(a, b);
}

// WebAssembly's own minimum and maximum are slow, for the sake of NaN and the sign of zero. With SIMD these need no branch.
@global @inline
function lesser(a: f64, b: f64): f64 {
  if (ASC_FEATURE_SIMD) return f64x2.extract_lane(f64x2.pmin(f64x2.splat(b), f64x2.splat(a)), 0);
  return a < b ? a : b;
}

@global @inline
function greater(a: f64, b: f64): f64 {
  if (ASC_FEATURE_SIMD) return f64x2.extract_lane(f64x2.pmax(f64x2.splat(b), f64x2.splat(a)), 0);
  return a > b ? a : b;
}

@global @inline
function product(a: i32, b: i32): i32 {
  return a * b;
}
