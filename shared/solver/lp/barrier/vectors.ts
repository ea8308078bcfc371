import { charge, Work } from "../../core/tally.ts";

/** What an entry costs in JavaScript, in those that WebAssembly streams. */
export const LOOP_COST = 1.6;

export function chargeLoop(entries: number): void {
  charge(Work.Stream, LOOP_COST * entries);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  chargeLoop(a.length);
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** `to += times · from`. */
export function addTimes(to: Float64Array, times: number, from: Float64Array): void {
  for (let k = 0; k < to.length; k++) to[k] += times * from[k];
  chargeLoop(to.length);
}

/** The geometric mean of the entries' sizes, each plus 1. A few huge ones hardly count. */
export function typicalSize(vector: Float64Array): number {
  let [logarithms, product] = [0, 1];
  for (let k = 0; k < vector.length; k++) {
    product *= 1 + Math.abs(vector[k]);
    if (product < 1e150) continue;
    logarithms += Math.log(product);
    product = 1;
  }
  chargeLoop(vector.length);
  return Math.exp((logarithms + Math.log(product)) / Math.max(1, vector.length));
}
