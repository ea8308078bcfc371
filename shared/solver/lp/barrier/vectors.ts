import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";

export function dot(a: Float64Array, b: Float64Array): number {
  let sum: number = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  charge(Work.Stream, a.length);
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** `to += times · step`, from one place up to another. */
export function addTimes(to: Float64Array, times: number, step: Float64Array, from: int, end: int): void {
  for (let k = from; k < end; k++) to[k] += times * step[k];
  charge(Work.Stream, end - from);
}

export function scale(vector: Float64Array, factor: number): void {
  for (let k = 0; k < vector.length; k++) vector[k] *= factor;
}

/** The geometric mean of the first entries' sizes, each plus 1. A few huge ones hardly count. */
export function typicalSize(vector: Float64Array, count: int): number {
  let logarithms: number = 0;
  let product: number = 1;
  for (let k = 0; k < count; k++) {
    product *= 1 + Math.abs(vector[k]);
    if (product < 1e150) continue;
    logarithms += Math.log(product);
    product = 1;
  }
  charge(Work.Stream, count);
  return Math.exp((logarithms + Math.log(product)) / Math.max(1, count));
}
