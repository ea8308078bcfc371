import { fewer, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Knapsack } from "./knapsack.ts";
import { AT_BOUND } from "./vertex.ts";

/** The divided capacity must be this far from a whole number: rounding magnifies errors by the inverse of it. */
const MIN_FRACTION = 0.01;

/** A big M may take it this close below one, where what is lacking is so many times the capacity's own error. */
const BIG_M_FRACTION = 1e-5;
const BIG_M_OVER_NOISE = 1e8;

/** A divided capacity above this has too few digits left after the point. */
const MAX_QUOTIENT = 1e7;

/** No divisor is smaller than this. */
const MIN_DIVISOR = 1e-5;

/** How many weights are tried as divisors, and how many integers from their other bound. */
const MAX_DIVISORS = 6;
const MAX_FLIPS = 12;

/** The best divisor is also tried at a half, a quarter and an eighth, as in the paper. */
const HALVINGS = 3;

/** A quotient this close below a whole number is that number. */
const WHOLE = 1e-12;

/** Mixed-integer rounding: the coefficient of a divided weight, where the divided capacity has the part `fraction`. */
// @inline
function rounded(weight: number, fraction: number): number {
  const floor = Math.floor(weight + WHOLE);
  const part = weight - floor - fraction;
  return part > WHOLE ? floor + part / (1 - fraction) : floor;
}

/** Finds the complemented mixed-integer rounding cut of a knapsack, after Marchand and Wolsey. */
export class Rounder {
  /** The integers that are off their bound, which alone decide whether a cut is violated. */
  private readonly active: Int32Array;
  private activeCount: int = 0;
  private readonly divisors: Float64Array = new Float64Array(MAX_DIVISORS + 2);
  private readonly knapsack: Knapsack;

  constructor(knapsack: Knapsack) {
    this.knapsack = knapsack;
    this.active = new Int32Array(knapsack.weight.length);
  }

  separate(): void {
    const { knapsack, divisors } = this;
    const count = this.listDivisors();
    let best: number = 0;
    let divisor: number = 0;
    for (let k = 0; k < count; k++) {
      const efficacy = this.efficacyOf(divisors[k]);
      if (efficacy <= best) continue;
      best = efficacy;
      divisor = divisors[k];
    }
    if (best === 0) return;
    let halved = divisor;
    for (let left = HALVINGS; left > 0; left--) {
      halved /= 2;
      const efficacy = this.efficacyOf(halved);
      if (efficacy <= best) continue;
      best = efficacy;
      divisor = halved;
    }
    for (let k = 0; k < fewer(this.activeCount, MAX_FLIPS); k++) {
      const item = this.active[k];
      if (knapsack.range[item] * Math.abs(knapsack.weight[item]) > MAX_QUOTIENT * divisor) continue;
      knapsack.flip(item);
      const efficacy = this.efficacyOf(divisor);
      if (efficacy > best) best = efficacy;
      else knapsack.flip(item);
    }
    const side = Math.floor(knapsack.capacity / divisor);
    const fraction = knapsack.capacity / divisor - side;
    for (let k = 0; k < knapsack.count; k++) knapsack.trial[k] = rounded(knapsack.weight[k] / divisor, fraction);
    this.chooseGates(1 / divisor, fraction);
    knapsack.propose(side, 1 / (divisor * (1 - fraction)));
  }

  /** Takes a gate for its flow wherever that adds to the violation, as a flow cover does. Returns what is added. */
  private chooseGates(scale: number, fraction: number): number {
    const { gatedCount, gatedValue, load, opening, gateTrial } = this.knapsack;
    let gain: number = 0;
    for (let k = 0; k < gatedCount; k++) {
      const coefficient = rounded(-load[k] * scale, fraction);
      const more = coefficient * opening[k] + (gatedValue[k] * scale) / (1 - fraction);
      gateTrial[k] = more > 0 ? coefficient : 0;
      if (more > 0) gain += more;
    }
    return gain;
  }

  /** The distinct weights of the active integers, then 1 and one above all weights. */
  private listDivisors(): int {
    const { weight, value, count } = this.knapsack;
    const { divisors } = this;
    let size = 0;
    let largest: number = 0;
    this.activeCount = 0;
    for (let k = 0; k < count; k++) {
      if (value[k] <= AT_BOUND) continue;
      this.active[this.activeCount++] = k;
      const divisor = Math.abs(weight[k]);
      if (divisor > largest) largest = divisor;
      if (size < MAX_DIVISORS) size = this.addDivisor(size, divisor);
    }
    const { gatedCount, load } = this.knapsack;
    for (let k = 0; k < gatedCount; k++) largest = Math.max(largest, load[k]);
    if (largest === 0) return 0;
    size = this.addDivisor(size, 1);
    divisors[size] = largest + 1;
    return size + 1;
  }

  private addDivisor(size: int, divisor: number): int {
    for (let k = 0; k < size; k++) if (Math.abs(this.divisors[k] - divisor) <= AT_BOUND * divisor) return size;
    this.divisors[size] = divisor;
    return size + 1;
  }

  private efficacyOf(divisor: number): number {
    const { weight, value, count, capacity, continuousValue, continuousSquares } = this.knapsack;
    const scale = 1 / divisor;
    const side = Math.floor(capacity * scale);
    const fraction = capacity * scale - side;
    if (divisor < MIN_DIVISOR || Math.abs(side) > MAX_QUOTIENT) return 0;
    if (fraction < MIN_FRACTION || fraction > 1 - BIG_M_FRACTION) return 0;
    const { noise, gatedCount, gatedWeight, gateTrial } = this.knapsack;
    const lacking = (1 - fraction) * divisor;
    if (fraction > 1 - MIN_FRACTION && lacking < Math.max(MIN_FRACTION, BIG_M_OVER_NOISE * noise)) return 0;
    const multiplier = 1 / lacking;
    let violation = this.chooseGates(scale, fraction) - side - multiplier * continuousValue;
    for (let k = 0; k < this.activeCount; k++) {
      violation += rounded(weight[this.active[k]] * scale, fraction) * value[this.active[k]];
    }
    charge(Work.Hop, this.activeCount + gatedCount + (violation > AT_BOUND ? count : 0));
    if (violation <= AT_BOUND) return 0;
    let squares = multiplier * multiplier * continuousSquares;
    for (let k = 0; k < count; k++) {
      const coefficient = rounded(weight[k] * scale, fraction);
      squares += coefficient * coefficient;
    }
    for (let k = 0; k < gatedCount; k++) {
      const dropped = multiplier * gatedWeight[k];
      if (gateTrial[k] !== 0) squares += gateTrial[k] * gateTrial[k] - dropped * dropped;
    }
    return violation / Math.sqrt(squares);
  }
}
