import type { Problem } from "../core/problem.ts";
import { orderByScore } from "../presolve/order.ts";
import { Prober } from "../presolve/prober.ts";
import type { Vertex } from "./vertex.ts";

/** Probing gets this much work for each non-zero of the problem, over all rounds, within these limits. */
const WORK_PER_NONZERO = 20;
const MIN_WORK = 20_000;
const MAX_WORK = 1e6;

/** A slope beyond this size makes cuts that are too badly scaled to keep. */
const MAX_SLOPE = 1e7;

/**
 * Variable bounds: each says that `sign * column ≤ constant + slope * integer`. They come from rows with two entries,
 * and from probing the binaries that turn up fractional.
 */
export class Implications {
  /** `2 * column + 1` for an upper bound (sign 1), `2 * column` for a lower one (sign -1). */
  readonly end: number[] = [];
  readonly integer: number[] = [];
  readonly constant: number[] = [];
  readonly slope: number[] = [];
  /** By end, as of `choose`: the variable bound that is tightest at the vertex or -1, and its slack there. */
  readonly tightest: Int32Array;
  readonly slack: Float64Array;
  private readonly problem: Problem;
  prober: Prober | undefined;
  private readonly probed: Uint8Array;

  constructor(problem: Problem, integral: Uint8Array) {
    this.problem = problem;
    this.tightest = new Int32Array(2 * problem.columns);
    this.slack = new Float64Array(2 * problem.columns);
    this.probed = new Uint8Array(problem.columns);
    const { start, index } = problem.byRow;
    for (let i = 0; i < problem.rows; i++) {
      const p = start[i];
      if (start[i + 1] !== p + 2 || integral[index[p]] === integral[index[p + 1]]) continue;
      if (integral[index[p]] === 1) this.addRow(i, p + 1, p);
      else this.addRow(i, p, p + 1);
    }
  }

  private addRow(row: number, continuous: number, integer: number): void {
    const { index, value } = this.problem.byRow;
    const size = Math.abs(value[continuous]);
    const up = value[continuous] > 0 ? 1 : 0;
    const slope = value[integer] / size;
    this.add(2 * index[continuous] + up, index[integer], this.problem.rowUpper[row] / size, -slope);
    this.add(2 * index[continuous] + 1 - up, index[integer], -this.problem.rowLower[row] / size, slope);
  }

  private add(end: number, integer: number, constant: number, slope: number): void {
    if (!(Math.abs(constant) <= MAX_SLOPE && Math.abs(slope) <= MAX_SLOPE)) return;
    this.end.push(end);
    this.integer.push(integer);
    this.constant.push(constant);
    this.slope.push(slope);
  }

  /** Probes the fractional binaries that are new, the most fractional first, while work is left. */
  probe(vertex: Vertex): void {
    const { problem } = this;
    this.prober ??= new Prober(problem);
    const limit = Math.min(MIN_WORK + WORK_PER_NONZERO * problem.byRow.start[problem.rows], MAX_WORK);
    if (this.prober.work > limit) return;
    const scores = new Float64Array(problem.columns).fill(-1);
    for (let j = 0; j < problem.columns; j++) {
      if (this.probed[j] === 0 && vertex.isFractional(j) && this.prober.isBinary(j))
        scores[j] = Math.abs(vertex.distance(j));
    }
    const order = orderByScore(scores, problem.columns);
    for (let k = 0; k < order.length && this.prober.work <= limit; k++) {
      this.probed[order[k]] = 1;
      this.probeAt(this.prober, order[k], 0);
      this.probeAt(this.prober, order[k], 1);
    }
  }

  private probeAt(prober: Prober, binary: number, at: number): void {
    const { lower, upper } = this.problem;
    if (!prober.assume(binary, at, at)) this.add(2 * binary + at, binary, at - 1, 0);
    else {
      for (let k = 0; k < prober.changedCount; k++) {
        const j = prober.changed[k];
        if (j === binary) continue;
        if (prober.upper[j] < upper[j]) this.addImplied(2 * j + 1, binary, at, prober.upper[j], upper[j]);
        if (prober.lower[j] > lower[j]) this.addImplied(2 * j, binary, at, -prober.lower[j], -lower[j]);
      }
    }
    prober.undo();
  }

  private addImplied(end: number, binary: number, at: number, implied: number, otherwise: number): void {
    if (at === 0) this.add(end, binary, implied, otherwise - implied);
    else this.add(end, binary, otherwise, implied - otherwise);
  }

  /** Finds each column's tightest variable bounds at the vertex. */
  choose({ value }: Vertex): void {
    const { end, integer, constant, slope, tightest, slack } = this;
    tightest.fill(-1);
    slack.fill(Infinity);
    for (let k = 0; k < end.length; k++) {
      const own = end[k] & 1 ? value[end[k] >> 1] : -value[end[k] >> 1];
      const room = constant[k] + slope[k] * value[integer[k]] - own;
      if (room < slack[end[k]] - TIE) {
        slack[end[k]] = room;
        tightest[end[k]] = k;
      }
    }
  }
}

/** Of two variable bounds this close, the earlier is taken, so that those of the model's own rows go first. */
const TIE = 1e-9;
