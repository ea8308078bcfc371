// Finds the exponents that bring a model's numbers nearest to 1: Curtis and Reid's least squares by conjugate
// gradients, weighted so that a big M or a bound that stands for "no limit" does not set the units.

/** Beyond this many doublings above 1, a number that may well be large pulls no harder (Huber). */
const HUBER = 3;
/** The fit is repeated this often with new weights, for at most this many steps, until this share of its error is left. */
const ROUNDS = 6;
const MOST_STEPS = 50;
const SETTLED = 1e-6;
/** Steps times numbers in a round, a few milliseconds' worth. A large model gets the least steps and rounds. */
const EFFORT = 1e6;
const LEAST_STEPS = 10;
const LEAST_ROUNDS = 2;

/** Numbers, each of which is multiplied by up to three powers of two. The exponent numbered 0 stays zero. */
export class UnitFit {
  private count = 0;
  private readonly logs: Float64Array;
  private readonly factors: Int32Array;
  private readonly pulls: Float64Array;

  constructor(
    private readonly unknowns: number,
    capacity: number,
  ) {
    this.logs = new Float64Array(capacity);
    this.factors = new Int32Array(3 * capacity);
    this.pulls = new Float64Array(capacity);
  }

  /** `pull` is how much it counts while it is too large. Negative, it counts so while it is too small. */
  add(number: number, pull: number, first: number, second = 0, third = 0): void {
    if (number === 0 || !Number.isFinite(number) || first + second + third === 0) return;
    const k = this.count++;
    this.logs[k] = Math.log2(Math.abs(number));
    this.pulls[k] = pull;
    this.factors[3 * k] = first;
    this.factors[3 * k + 1] = second;
    this.factors[3 * k + 2] = third;
  }

  /** Gives up once it is plain that no exponent will reach `worthwhile`. */
  solve(worthwhile: number): Float64Array {
    const exponents = new Float64Array(this.unknowns);
    const weights = this.pulls.slice(0, this.count).map(Math.abs);
    for (let round = 0; round < (this.count * LEAST_STEPS > EFFORT ? LEAST_ROUNDS : ROUNDS); round++) {
      this.descend(exponents, weights);
      if (exponents.every((exponent) => Math.abs(exponent) < worthwhile)) break;
      for (let k = 0; k < this.count; k++) weights[k] = this.weight(k, this.logs[k] + this.shift(k, exponents));
    }
    return exponents;
  }

  private weight(k: number, log: number): number {
    const pull = this.pulls[k];
    return pull < 1 && pull * log > 0 ? Math.abs(pull) * Math.min(1, HUBER / Math.abs(log)) : 1;
  }

  private shift(k: number, exponents: Float64Array): number {
    const { factors } = this;
    return exponents[factors[3 * k]] + exponents[factors[3 * k + 1]] + exponents[factors[3 * k + 2]];
  }

  /** For each exponent, the sum of `amount` over the numbers that it multiplies. */
  private gather(amount: (k: number) => number): Float64Array {
    const { factors } = this;
    const sums = new Float64Array(this.unknowns);
    for (let k = 0; k < this.count; k++) {
      const each = amount(k);
      sums[factors[3 * k]] += each;
      sums[factors[3 * k + 1]] += each;
      sums[factors[3 * k + 2]] += each;
    }
    sums[0] = 0;
    return sums;
  }

  private descend(exponents: Float64Array, weights: Float64Array): void {
    const diagonal = this.gather((k) => weights[k]).map((sum) => sum || 1);
    const residual = this.gather((k) => -weights[k] * (this.logs[k] + this.shift(k, exponents)));
    const errorLeft = () => residual.reduce((sum, part, v) => sum + (part * part) / diagonal[v], 0);
    const direction = residual.map((part, v) => part / diagonal[v]);
    const steps = Math.max(LEAST_STEPS, Math.min(MOST_STEPS, EFFORT / this.count));
    for (let step = 0, error = errorLeft(); step < steps && error > SETTLED; step++) {
      const change = this.gather((k) => weights[k] * this.shift(k, direction));
      const length = error / change.reduce((sum, part, v) => sum + part * direction[v], 0);
      for (let v = 0; v < exponents.length; v++) {
        exponents[v] += length * direction[v];
        residual[v] -= length * change[v];
      }
      const before = error;
      error = errorLeft();
      for (let v = 0; v < exponents.length; v++)
        direction[v] = residual[v] / diagonal[v] + (error / before) * direction[v];
    }
  }
}
