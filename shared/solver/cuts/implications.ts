import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { orderByScore } from "../presolve/order.ts";
import { Domain } from "../propagation/domain.ts";
import type { Vertex } from "./vertex.ts";

/** Probing gets this much work for each non-zero of the problem, over all rounds, within these limits. */
const WORK_PER_NONZERO: number = 40;
const MIN_WORK = 40_000;
const MAX_WORK = 2e6;

/** A slope beyond this size makes cuts that are too badly scaled to keep. */
const MAX_SLOPE = 1e7;

/** Of two columns, the one of lower rank is bounded by the other. */
function rankOf(problem: Lp, integral: Uint8Array, column: int): int {
  return integral[column] === 0 ? 0 : problem.upper[column] - problem.lower[column] > 1 ? 1 : 2;
}

/**
 * Variable bounds: each says that `sign * column ≤ constant + slope * integer`. They come from rows with two entries,
 * and from probing the binaries that turn up fractional.
 */
export class Implications {
  /** `2 * column + 1` for an upper bound (sign 1), `2 * column` for a lower one (sign -1). */
  readonly end: int[] = [];
  readonly integer: int[] = [];
  readonly constant: number[] = [];
  readonly slope: number[] = [];
  /** By end, as of `choose`: the variable bound that is tightest at the vertex or -1, and its slack there. */
  readonly tightest: Int32Array;
  readonly slack: Float64Array;
  /**
   * By column, as of `choose`: a literal without which it stays at its lower bound, or -1; that literal's value; and how
   * far it lets the column rise. Literal `2 * binary + 1` is the binary, and `2 * binary` its complement.
   */
  readonly gate: Int32Array;
  readonly opening: Float64Array;
  readonly capacity: Float64Array;
  readonly problem: Lp;
  private readonly domain: Domain;
  private readonly probed: Uint8Array;

  constructor(problem: Lp, integral: Uint8Array) {
    this.problem = problem;
    this.tightest = new Int32Array(2 * problem.columns);
    this.slack = new Float64Array(2 * problem.columns);
    this.gate = new Int32Array(problem.columns);
    this.opening = new Float64Array(problem.columns);
    this.capacity = new Float64Array(problem.columns);
    this.domain = new Domain(problem, true);
    // A problem without solutions is left for the tree to prove so.
    this.probed = new Uint8Array(problem.columns).fill(this.domain.propagate() ? 0 : 1);
    const { start, index } = problem.byRow;
    for (let i = 0; i < problem.rows; i++) {
      const p = start[i];
      if (start[i + 1] !== p + 2) continue;
      const lead = rankOf(problem, integral, index[p]) - rankOf(problem, integral, index[p + 1]);
      if (lead > 0) this.addRow(i, p + 1, p);
      else if (lead < 0) this.addRow(i, p, p + 1);
    }
  }

  private addRow(row: int, continuous: int, integer: int): void {
    const { index, value } = this.problem.byRow;
    const size = Math.abs(value[continuous]);
    const up = value[continuous] > 0 ? 1 : 0;
    const slope = value[integer] / size;
    this.add(2 * index[continuous] + up, index[integer], this.problem.rowUpper[row] / size, -slope);
    this.add(2 * index[continuous] + 1 - up, index[integer], -this.problem.rowLower[row] / size, slope);
  }

  private add(end: int, integer: int, constant: number, slope: number): void {
    if (!(Math.abs(constant) <= MAX_SLOPE && Math.abs(slope) <= MAX_SLOPE)) return;
    this.end.push(end);
    this.integer.push(integer);
    this.constant.push(constant);
    this.slope.push(slope);
  }

  /** Probes the fractional binaries that are new, the most fractional first, while work is left. */
  probe(vertex: Vertex): void {
    const { problem, domain } = this;
    const limit = Math.min(MIN_WORK + WORK_PER_NONZERO * problem.byRow.start[problem.rows], MAX_WORK);
    if (domain.work > limit) return;
    const scores = new Float64Array(problem.columns).fill(-1);
    for (let j = 0; j < problem.columns; j++) {
      if (this.probed[j] === 0 && vertex.isFractional(j) && domain.isBinary(j))
        scores[j] = Math.abs(vertex.distance(j));
    }
    const order = orderByScore(scores, problem.columns);
    for (let k = 0; k < order.length && domain.work <= limit; k++) {
      this.probed[order[k]] = 1;
      this.probeAt(order[k], 0);
      this.probeAt(order[k], 1);
    }
  }

  private probeAt(binary: int, at: int): void {
    const { domain } = this;
    const { lower, upper } = this.problem;
    if (!domain.fix(binary, at)) this.add(2 * binary + at, binary, at - 1, 0);
    else {
      for (let place = domain.levelStart[0] + 1; place < domain.trailSize; place++) {
        const bound = domain.trailBound[place];
        const j = bound >> 1;
        if (domain.latest[bound] !== place) continue;
        if (bound & 1) this.addImplied(bound, binary, at, domain.upper[j], upper[j]);
        else this.addImplied(bound, binary, at, -domain.lower[j], -lower[j]);
      }
    }
    domain.backtrackTo(0);
  }

  private addImplied(end: int, binary: int, at: int, implied: number, otherwise: number): void {
    if (at === 0) this.add(end, binary, implied, otherwise - implied);
    else this.add(end, binary, otherwise, implied - otherwise);
  }

  /** Finds each column's tightest variable bounds at the vertex. */
  choose(vertex: Vertex): void {
    const { value } = vertex;
    const { end, integer, constant, slope, tightest, slack } = this;
    charge(Work.Hop, end.length);
    tightest.fill(-1);
    slack.fill(Infinity);
    this.gate.fill(-1);
    for (let k = 0; k < end.length; k++) {
      const own = end[k] & 1 ? value[end[k] >> 1] : -value[end[k] >> 1];
      const room = constant[k] + slope[k] * value[integer[k]] - own;
      if (room < slack[end[k]] - TIE) {
        slack[end[k]] = room;
        tightest[end[k]] = k;
      }
      if (end[k] & 1) this.considerGate(k, vertex);
    }
  }

  /** As of `choose`: how far a column is from its nearest bound, variable bounds included. */
  roomOf(column: int, vertex: Vertex): number {
    return Math.min(vertex.distance(column), Math.min(this.slack[2 * column], this.slack[2 * column + 1]));
  }

  private considerGate(k: int, vertex: Vertex): void {
    const column = this.end[k] >> 1;
    const binary = this.integer[k];
    const slope = this.slope[k];
    const closed = this.constant[k] + Math.min(0, slope);
    if (closed > vertex.lower[column] || slope === 0 || !vertex.isBinary(binary) || vertex.isBinary(column)) return;
    const opening = slope > 0 ? vertex.value[binary] : 1 - vertex.value[binary];
    if (this.gate[column] >= 0 && opening >= this.opening[column] - TIE) return;
    this.gate[column] = 2 * binary + (slope > 0 ? 1 : 0);
    this.opening[column] = opening;
    this.capacity[column] = Math.abs(slope);
  }
}

/** Of two variable bounds this close, the earlier is taken, so that those of the model's own rows go first. */
const TIE = 1e-9;
