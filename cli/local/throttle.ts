export interface ThrottleSpec {
  /** Calls a second. */
  readonly rate: number;
  readonly burst: number;
}

/** API Gateway's token bucket. */
export class Throttle {
  readonly #spec: ThrottleSpec;
  #tokens: number;
  #filledAt = performance.now();

  constructor(spec: ThrottleSpec) {
    this.#spec = spec;
    this.#tokens = spec.burst;
  }

  admits(): boolean {
    const now = performance.now();
    this.#tokens = Math.min(this.#spec.burst, this.#tokens + (this.#spec.rate * (now - this.#filledAt)) / 1000);
    this.#filledAt = now;
    if (this.#tokens < 1) return false;
    this.#tokens--;
    return true;
  }
}
