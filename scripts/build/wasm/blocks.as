// Stands in for shared/solver/lp/cholesky/blocks.ts, which says what each function does.
@inline
function address(array: StaticArray<f64>, at: i32): usize {
  return changetype<usize>(array) + ((at as usize) << 3);
}

@inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

@inline
function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

@inline
function subtractAt(at: usize, pair: v128): void {
  store<f64>(at, load<f64>(at) - total(pair));
}

@inline
export function dot(a: StaticArray<f64>, from: i32, b: StaticArray<f64>, at: i32, count: i32): f64 {
  let p = address(a, from), q = address(b, at), left = count;
  let sum: f64 = 0;
  if (left >= 4) {
    let even = f64x2.splat(0), odd = even;
    for (; left >= 4; left -= 4, p += 32, q += 32) {
      even = addProduct(even, v128.load(p), v128.load(q));
      odd = addProduct(odd, v128.load(p, 16), v128.load(q, 16));
    }
    sum = total(f64x2.add(even, odd));
  }
  for (; left > 0; left--, p += 8, q += 8) sum += load<f64>(p) * load<f64>(q);
  return sum;
}

@inline
export function subtractTimes(a: StaticArray<f64>, from: i32, b: StaticArray<f64>, at: i32, count: i32, times: f64): void {
  let p = address(a, from), q = address(b, at), left = count;
  const factor = f64x2.splat(-times);
  for (; left >= 4; left -= 4, p += 32, q += 32) {
    v128.store(q, addProduct(v128.load(q), factor, v128.load(p)));
    v128.store(q, addProduct(v128.load(q, 16), factor, v128.load(p, 16)), 16);
  }
  for (; left > 0; left--, p += 8, q += 8) store<f64>(q, load<f64>(q) - times * load<f64>(p));
}

/** Four rows by two columns at a time: their eight sums and the operands just fill the registers. */
export function subtractProducts(
  entries: StaticArray<f64>, from: i32, stride: i32, depth: i32, rows: i32, columns: i32,
  packed: StaticArray<f64>, rowSlot: StaticArray<i32>, columnSlot: StaticArray<i32>,
): void {
  const down = (stride as usize) << 3, across = (depth as usize) << 3;
  for (let i = 0; i < rows; i += 4) {
    const first = address(entries, from + i * stride), end = first + across;
    for (let j = 0, last = min(columns, i + 4); j < last; j += 2) {
      let s00 = f64x2.splat(0), s01 = s00, s10 = s00, s11 = s00, s20 = s00, s21 = s00, s30 = s00, s31 = s00;
      let p = first, q = address(packed, j * depth);
      do {
        const b0 = v128.load(q), b1 = v128.load(q + across);
        let a = v128.load(p);
        s00 = addProduct(s00, a, b0); s01 = addProduct(s01, a, b1);
        a = v128.load(p + down);
        s10 = addProduct(s10, a, b0); s11 = addProduct(s11, a, b1);
        a = v128.load(p + 2 * down);
        s20 = addProduct(s20, a, b0); s21 = addProduct(s21, a, b1);
        a = v128.load(p + 3 * down);
        s30 = addProduct(s30, a, b0); s31 = addProduct(s31, a, b1);
        p += 16; q += 16;
      } while (p < end);
      const left = address(entries, columnSlot[j]), right = address(entries, columnSlot[j + 1]);
      let row = (rowSlot[i] as usize) << 3;
      subtractAt(left + row, s00); subtractAt(right + row, s01);
      row = (rowSlot[i + 1] as usize) << 3;
      subtractAt(left + row, s10); subtractAt(right + row, s11);
      row = (rowSlot[i + 2] as usize) << 3;
      subtractAt(left + row, s20); subtractAt(right + row, s21);
      row = (rowSlot[i + 3] as usize) << 3;
      subtractAt(left + row, s30); subtractAt(right + row, s31);
    }
  }
}
