// Cuts from the sets of a network's nodes: the dicuts of Ortega and Wolsey, and the flow covers of the same sets.
import type { int } from "../../model/portable.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Accumulator } from "./accumulator.ts";
import { Network, OUTSIDE } from "./network.ts";
import type { Round } from "./round.ts";
import { AT_BOUND } from "./vertex.ts";

/** A set is worth a cut while the gates of the arcs into it are open by less than this in all. */
const NEARLY_OPEN = 0.99;

/** Each demand gets up to this many sets, one around the other, whose cuts share no arc. */
const NESTED = 3;

/** A set's demand below this makes a cut that is all rounding error. */
const LEAST_DEMAND = 1e-3;

/** The most rounding error that a demand may carry, relative to its size. */
const DEMAND_ERROR = 1e-10;

/** Following arcs is so many times quicker than the work that an allowance counts. */
const ARCS_PER_WORK: number = 4;

export class CutSetSeparator {
  private readonly network: Network;
  /** By node: inflow less outflow at the vertex. */
  private readonly demand: Float64Array;
  /** The set so far, and by node the search that last reached it, and the arc by which. */
  private readonly members: Int32Array;
  private size: int = 0;
  private readonly reachedIn: Int32Array;
  private readonly reachedBy: Int32Array;
  private searches: int = 0;
  /** By arc: what it carries of one demand, and the demand for which it counts as wide open. */
  private readonly carried: Accumulator;
  private readonly openFor: Int32Array;
  private demands: int = 0;
  private readonly cut: Accumulator;
  private readonly problem: Lp;

  constructor(problem: Lp) {
    this.problem = problem;
    this.network = new Network(problem);
    const rows = this.network.nodes.length > 0 ? problem.rows : 0;
    const columns = rows > 0 ? problem.columns : 0;
    this.demand = new Float64Array(rows);
    this.members = new Int32Array(rows);
    this.reachedIn = new Int32Array(rows);
    this.reachedBy = new Int32Array(rows);
    this.carried = new Accumulator(columns);
    this.openFor = new Int32Array(columns);
    this.cut = new Accumulator(columns);
  }

  separate(round: Round): void {
    const { nodes } = this.network;
    if (nodes.length < 2) return;
    const hasGates = this.measureDemands(round);
    const limit = round.cutter.work + round.allowance;
    this.separateLooseSets(round);
    const tried = new Set<number>();
    for (let k = 0; hasGates && k < nodes.length && round.cutter.work < limit; k++) {
      const node = nodes[(k + round.firstOf(nodes.length)) % nodes.length];
      if (Math.abs(this.demand[node]) > LEAST_DEMAND) this.separateAround(round, node, tried, limit);
    }
  }

  /** Says whether any flow passes a gate that is only partly open. */
  private measureDemands(round: Round): boolean {
    const { vertex, implications } = round;
    const { head, tail } = this.network;
    let hasGates = false;
    this.demand.fill(0);
    for (let j = 0; j < head.length; j++) {
      if (head[j] === tail[j] || vertex.value[j] === 0) continue;
      if (head[j] !== OUTSIDE) this.demand[head[j]] += vertex.value[j];
      if (tail[j] !== OUTSIDE) this.demand[tail[j]] -= vertex.value[j];
      if (implications.gate[j] >= 0 && implications.opening[j] < NEARLY_OPEN) hasGates = true;
    }
    return hasGates;
  }

  /** The sets that are held together by flows at none of their bounds, which have to cancel for a cut to be violated. */
  private separateLooseSets(round: Round): void {
    const { vertex, implications, cutter, terms } = round;
    const { nodes, head, tail } = this.network;
    const { start, index } = this.problem.byRow;
    const { members, reachedIn } = this;
    const search = ++this.searches;
    for (let n = 0; n < nodes.length; n++) {
      const first = nodes[n];
      if (reachedIn[first] === search) continue;
      this.size = 0;
      this.reach(first, -1);
      for (let k = 0; k < this.size; k++) {
        for (let p = start[members[k]]; p < start[members[k] + 1]; p++) {
          const j = index[p];
          const other = head[j] === members[k] ? tail[j] : head[j];
          if (other === OUTSIDE || reachedIn[other] === search) continue;
          if (implications.roomOf(j, vertex) > AT_BOUND) this.reach(other, j);
        }
      }
      if (this.size === 1) continue;
      this.addUp(round, 1);
      cutter.cut(terms, 1, vertex, true);
      cutter.cut(terms, -1, vertex, true);
    }
  }

  private reach(node: int, arc: int): void {
    this.reachedIn[node] = this.searches;
    this.reachedBy[node] = arc;
    this.members[this.size++] = node;
  }

  private addUp(round: Round, sign: number): void {
    const { terms, vertex, cutter } = round;
    terms.clear();
    for (let k = 0; k < this.size; k++) {
      cutter.work += vertex.addRow(terms, this.members[k], sign * this.network.scale[this.members[k]]);
    }
  }

  /** Least cuts between a demand and all supplies, or the other way round, by augmenting paths. */
  private separateAround(round: Round, node: int, tried: Set<number>, limit: number): void {
    const { terms, cutter, vertex } = round;
    this.carried.clear();
    this.demands++;
    let flow: number = 0;
    for (let sets = 0; flow < NEARLY_OPEN && sets < NESTED && cutter.work < limit; ) {
      const more = this.augment(round, node, 1 - flow);
      flow += more;
      if (more > 0) continue;
      sets++;
      this.addUp(round, -Math.sign(this.demand[node]));
      const key: number = this.keyOfSet();
      if (!tried.has(key) && !this.offerDicut(round)) cutter.cut(terms, 1, vertex, true);
      tried.add(key);
      for (let k = 0; k < terms.count; k++) {
        const j = terms.index[k];
        if (j < this.openFor.length && terms.value[j] < 0) this.openFor[j] = this.demands;
      }
    }
  }

  /** A hash of the members, in whatever order they were reached. */
  private keyOfSet(): number {
    let key: number = 0;
    for (let k = 0; k < this.size; k++) {
      const mixed = Math.imul(this.members[k] + 1, 0x9e3779b1);
      key += Math.imul(mixed ^ (mixed >> 15), 0x2c1b3c6d);
    }
    return key;
  }

  /** The share of a demand that an arc can still bring towards it (`inwards`), or take back. */
  private roomOn(round: Round, arc: int, inwards: boolean, demand: number): number {
    const { vertex, implications } = round;
    if (!inwards) return this.carried.value[arc];
    const opening: number = implications.gate[arc] >= 0 ? implications.opening[arc] : 1;
    const capacity: number = this.openFor[arc] === this.demands ? 1 : Math.min(opening, vertex.value[arc] / demand);
    return capacity - this.carried.value[arc];
  }

  /** Sends more along a shortest path, and returns how much. Where there is none, `members` is the side of a least cut. */
  private augment(round: Round, sink: int, wanted: number): number {
    const { members, reachedIn, reachedBy } = this;
    const { start, index } = this.problem.byRow;
    const sign = Math.sign(this.demand[sink]);
    const demand = Math.abs(this.demand[sink]);
    const near = sign > 0 ? this.network.head : this.network.tail;
    const far = sign > 0 ? this.network.tail : this.network.head;
    this.searches++;
    this.size = 0;
    this.reach(sink, -1);
    for (let k = 0; k < this.size; k++) {
      const node = members[k];
      round.cutter.work += (start[node + 1] - start[node]) / ARCS_PER_WORK;
      for (let p = start[node]; p < start[node + 1]; p++) {
        const j = index[p];
        if (near[j] === far[j]) continue;
        const other = near[j] === node ? far[j] : near[j];
        if (other !== OUTSIDE && reachedIn[other] === this.searches) continue;
        if (this.roomOn(round, j, near[j] === node, demand) <= AT_BOUND) continue;
        if (other !== OUTSIDE && sign * this.demand[other] > -LEAST_DEMAND) {
          this.reach(other, j);
          continue;
        }
        let amount = wanted;
        for (let pass = 0; pass < 2; pass++) {
          for (let arc = j, at = node; arc >= 0; ) {
            if (pass === 0) amount = Math.min(amount, this.roomOn(round, arc, near[arc] === at, demand));
            else this.carried.add(arc, near[arc] === at ? amount : -amount);
            arc = reachedBy[at];
            if (arc >= 0) at = near[arc] === at ? far[arc] : near[arc];
          }
        }
        return amount;
      }
    }
    return 0;
  }

  /**
   * With each column measured from its lower bound, `terms ≤ 0` says that those with negative coefficients meet a demand.
   * Any of them can give way to its gate, times the whole demand.
   */
  private offerDicut(round: Round): boolean {
    const { terms, vertex, implications, pool, cutter } = round;
    const { cut } = this;
    const { columns } = this.problem;
    let demand: number = 0;
    let magnitude: number = 0;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const a = terms.value[j];
      const least: number = a === 0 ? 0 : a * (j >= columns && a < 0 ? vertex.upper[j] : vertex.lower[j]);
      demand += least;
      magnitude += Math.abs(least);
    }
    if (!(demand > LEAST_DEMAND + (ROUNDING * magnitude) / DEMAND_ERROR)) return false;
    cut.clear();
    cutter.work += 3 * terms.count;
    let side: number = -1;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const share = -terms.value[j] / demand;
      if (j >= columns || share <= 0) continue;
      const gated = Math.min(1, share * implications.capacity[j]);
      const flow = share * (vertex.value[j] - vertex.lower[j]);
      if (implications.gate[j] >= 0 && gated * implications.opening[j] <= flow + AT_BOUND) {
        side -= cut.addLiteral(implications.gate[j], -gated);
      } else {
        cut.add(j, -share);
        side -= share * vertex.lower[j];
      }
    }
    return pool.offer(cut, side, vertex);
  }
}
