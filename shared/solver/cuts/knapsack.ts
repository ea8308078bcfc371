import type { int } from "../../model/portable.ts";

/**
 * A mixed knapsack: the sum of `weight` times integers in `[0, range]` is at most `capacity + s`, where `s ≥ 0` stands for
 * all continuous terms. A separator answers with the cut `coefficient · integers ≤ side + multiplier * s`.
 */
export class Knapsack {
  count: int = 0;
  readonly weight: Float64Array;
  readonly range: Float64Array;
  /** The integers' values at the vertex. */
  readonly value: Float64Array;
  /** 1 where an integer is measured down from its variable's upper bound, 0 where up from the lower one. */
  readonly flipped: Uint8Array;
  capacity: number = 0;
  /** The value of `s` at the vertex, and the sum of the squares of its coefficients. */
  continuousValue: number = 0;
  continuousSquares: number = 0;
  /** The rounding error that the capacity may carry. */
  noise: number = 0;
  /** Terms of `s` that are off zero and have a gate: each is at most `load` times a binary, whose value is `opening`. */
  gatedCount: int = 0;
  readonly gatedValue: Float64Array;
  readonly gatedWeight: Float64Array;
  readonly load: Float64Array;
  readonly opening: Float64Array;

  /** The best cut so far, over the integers as `cutFlipped` measures them. */
  readonly coefficient: Float64Array;
  readonly cutFlipped: Uint8Array;
  side: number = 0;
  multiplier: number = 0;
  efficacy: number = 0;
  /** Where this is not zero, the gate has it for a coefficient, and its term leaves `s`. */
  readonly gateCoefficient: Float64Array;
  /** Where a separator writes the coefficients that it proposes. */
  readonly trial: Float64Array;
  readonly gateTrial: Float64Array;

  constructor(size: int) {
    this.weight = new Float64Array(size);
    this.range = new Float64Array(size);
    this.value = new Float64Array(size);
    this.flipped = new Uint8Array(size);
    this.coefficient = new Float64Array(size);
    this.cutFlipped = new Uint8Array(size);
    this.trial = new Float64Array(size);
    this.gatedValue = new Float64Array(size);
    this.gatedWeight = new Float64Array(size);
    this.load = new Float64Array(size);
    this.opening = new Float64Array(size);
    this.gateCoefficient = new Float64Array(size);
    this.gateTrial = new Float64Array(size);
  }

  /** Measures an integer from its other bound. */
  flip(k: int): void {
    this.capacity -= this.weight[k] * this.range[k];
    this.weight[k] = -this.weight[k];
    this.value[k] = this.range[k] - this.value[k];
    this.flipped[k] ^= 1;
  }

  /** Keeps the cut in `trial` if it is the best so far. */
  propose(side: number, multiplier: number): void {
    const { trial, value, count } = this;
    let violation = -side - multiplier * this.continuousValue;
    let squares = multiplier * multiplier * this.continuousSquares;
    for (let k = 0; k < count; k++) {
      violation += trial[k] * value[k];
      squares += trial[k] * trial[k];
    }
    const { gateTrial, gatedCount } = this;
    for (let k = 0; k < gatedCount; k++) {
      if (gateTrial[k] === 0) continue;
      violation += gateTrial[k] * this.opening[k] + multiplier * this.gatedValue[k];
      const dropped = multiplier * this.gatedWeight[k];
      squares += gateTrial[k] * gateTrial[k] - dropped * dropped;
    }
    const efficacy = violation / Math.sqrt(squares);
    if (!(efficacy > this.efficacy)) return;
    this.efficacy = efficacy;
    this.side = side;
    this.multiplier = multiplier;
    for (let k = 0; k < gatedCount; k++) this.gateCoefficient[k] = gateTrial[k];
    for (let k = 0; k < count; k++) {
      this.coefficient[k] = trial[k];
      this.cutFlipped[k] = this.flipped[k];
    }
  }
}
