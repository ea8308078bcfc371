import type { int } from "../../../model/portable.ts";
import type { Lp } from "../../lp/simplex/lp.ts";
import { Domain } from "../../propagation/domain.ts";

/** Holding stops after the work of so many passes over the problem. */
const PASSES = 40;

/** Holds integers at given values, as far as propagation lets it. */
export class Holder {
  readonly domain: Domain;
  /** The columns to hold, the first first. */
  readonly order: Int32Array;
  private readonly isFeasible: boolean;

  constructor(problem: Lp) {
    const domain = new Domain(problem);
    this.domain = domain;
    this.order = new Int32Array(problem.columns);
    this.isFeasible = domain.propagate();
  }

  /** Lets go of the columns held before. One that leads to a dead end stays free. */
  hold(values: Float64Array, count: int): void {
    const { domain, order } = this;
    const { lower, upper, problem } = domain;
    domain.backtrackTo(0);
    const until = domain.work + PASSES * (problem.columns + problem.byRow.index.length);
    for (let k = 0; k < count && this.isFeasible && domain.work < until; k++) {
      const j = order[k];
      const value = Math.floor(values[j] + 0.5);
      if (lower[j] === upper[j] || value < lower[j] || value > upper[j]) continue;
      if (!domain.fix(j, value)) domain.backtrackTo(domain.level - 1);
    }
  }
}
