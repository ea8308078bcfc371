import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Iterate } from "./iterate.ts";

/** The trend of a bound is taken over a fall of the products by at least this factor. */
const SPAN: number = 30;

/** Tapia's indicators: a bound binds if its dual grows beside its slack as their product falls. No units matter to that. */
export class Trend {
  readonly binds: Uint8Array;
  private older: Float64Array;
  private newer: Float64Array;
  private newerProducts: number = Infinity;

  constructor(bounds: int) {
    this.binds = new Uint8Array(bounds);
    this.older = new Float64Array(bounds);
    this.newer = new Float64Array(bounds).fill(1);
  }

  note(point: Iterate): void {
    const { slack, dual, complementarity } = point;
    if (SPAN * complementarity < this.newerProducts || complementarity > this.newerProducts) {
      const ratios = this.older;
      for (let k = 0; k < slack.length; k++) ratios[k] = dual[k] / slack[k];
      this.older = this.newer;
      this.newer = ratios;
      this.newerProducts = complementarity;
    }
    for (let k = 0; k < slack.length; k++) this.binds[k] = dual[k] > this.older[k] * slack[k] ? 1 : 0;
    charge(Work.Stream, 2 * slack.length);
  }
}
