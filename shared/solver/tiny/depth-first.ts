// Branch and bound, depth first and upwards first, with pseudocosts and reduced-cost fixing. A node is closed only by a sum of the model's
// own rows, so nothing rests on the factorization. Where there is no such sum, the search gives up.
import type { int } from "../../model/portable.ts";
import { commonParts, PARTS } from "../core/common-parts.ts";
import { watcher } from "../core/watch.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { CUTOFF, FAILED, INFEASIBLE, OPTIMAL } from "../lp/simplex/status.ts";
import { Relaxation } from "./relaxation.ts";
import { Tightening } from "./tightening.ts";

/** A tree this deep is running away along an integer with no bound. */
const MOST_DEPTH: int = 200;
/** A gain below this, plus `LEAST_SHARE` of the objective, is within the relaxation's own error. */
const LEAST_GAIN = 1e-6;
const LEAST_SHARE = 1e-9;
/** Where objectives lie whole steps apart, a gain is at least this share of one. */
const OF_STEP = 0.999;
/** Fixing allows for this error in a reach, and needs this reduced cost. */
const FIXING_MARGIN = 1e-6;
const LEAST_RATE = 1e-5;
/** A side of a branch counts for at least this share of the mean loss. */
const LEAST_LOSS = 1e-3;

/** The objectives of a problem's solutions differ by multiples of this, if it is not 0. */
function stepOf(problem: Lp): number {
  const { cost, integer } = problem;
  let parts: number = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    if (integer[j] === 0) return 0;
    parts = commonParts(parts, cost[j]);
    if (!(parts > 0)) return 0;
  }
  return parts > 0 ? parts / PARTS : 1;
}

class DepthFirst {
  /** The nodes and pivots that the search may still take. */
  private left: int;
  private readonly relaxation: Relaxation;
  private readonly step: number;
  private cutoff: number = Infinity;
  /** What the branches have cost for each unit of a move: down at `2j`, up at `2j + 1`, and all together at the end. */
  private readonly losses: Float64Array;
  private readonly counts: Float64Array;

  constructor(relaxation: Relaxation, budget: int) {
    this.relaxation = relaxation;
    this.step = stepOf(relaxation.problem);
    this.left = budget;
    this.losses = new Float64Array(2 * relaxation.problem.columns + 1);
    this.counts = new Float64Array(2 * relaxation.problem.columns + 1);
  }

  search(): boolean {
    this.lowerCutoff();
    return this.explore(0);
  }

  private lowerCutoff(): void {
    const best = this.relaxation.bestObjective;
    if (best === Infinity) return;
    const noise = LEAST_SHARE * Math.abs(best);
    this.cutoff = best - Math.max(LEAST_GAIN + noise, OF_STEP * this.step - noise);
  }

  /** Searches below a node whose LP is at its optimum. False to give up. */
  private explore(depth: int): boolean {
    const { relaxation } = this;
    const { solver } = relaxation;
    const { value, lower, upper } = solver.tableau;
    const objective = relaxation.objective();
    if (objective > this.cutoff && this.isCutOff()) return true;
    const column = this.choose();
    if (column < 0) {
      relaxation.keepSolution();
      this.lowerCutoff();
      return this.isCutOff();
    }
    if (depth === MOST_DEPTH) return false;
    const floor = Math.floor(value[column]);
    const fraction = value[column] - floor;
    solver.save(depth + 1);
    for (let side = 0; side < 2; side++) {
      if (side === 1) solver.restore(depth + 1);
      if (!this.narrow()) return true;
      const up = side === 0;
      if (up ? upper[column] <= floor : lower[column] > floor) continue;
      solver.setBounds(
        column,
        Math.max(lower[column], up ? floor + 1 : -Infinity),
        Math.min(upper[column], up ? Infinity : floor),
      );
      const status = this.solveNode(column);
      if (status === FAILED) return false;
      if (status !== INFEASIBLE) {
        this.record(2 * column + (up ? 1 : 0), (relaxation.objective() - objective) / (up ? 1 - fraction : fraction));
      }
      if (status === OPTIMAL && !this.explore(depth + 1)) return false;
    }
    return true;
  }

  /** `INFEASIBLE` and `CUTOFF` are proved. */
  private solveNode(column: int): int {
    const { relaxation } = this;
    const { tableau } = relaxation.solver;
    const { pivots } = tableau;
    let status = relaxation.solve(this.cutoff, column);
    if (status === CUTOFF && !this.isCutOff()) status = relaxation.solve(Infinity, -1);
    if (status !== INFEASIBLE && status !== CUTOFF && status !== OPTIMAL) return FAILED;
    watcher?.within(relaxation.problem, tableau, status === INFEASIBLE ? Infinity : -Infinity);
    this.left -= 1 + tableau.pivots - pivots;
    return this.left < 0 ? FAILED : status;
  }

  /** By how much the objective may rise above the duals' bound within the node. Leaves their sum in the solver's proof. */
  private room(): number {
    const { proof } = this.relaxation.solver;
    proof.ofCutoff(this.cutoff);
    return -proof.violation();
  }

  private isCutOff(): boolean {
    if (!(this.room() < 0)) return false;
    watcher?.within(this.relaxation.problem, this.relaxation.solver.tableau, this.cutoff);
    return true;
  }

  /** Tightens the integers that cannot move far before the objective passes the cutoff. False where it has passed. */
  private narrow(): boolean {
    if (this.cutoff === Infinity) return true;
    const { solver, problem } = this.relaxation;
    const { lower, upper } = solver.tableau;
    const { values, index } = solver.proof.coefficients;
    const room = this.room();
    if (room < 0) return !this.isCutOff();
    for (let k = 0; k < solver.proof.coefficients.count; k++) {
      const j = index[k];
      const rate = Math.abs(values[j]);
      if (problem.integer[j] === 0 || rate < LEAST_RATE) continue;
      const reach = Math.floor(room / rate + FIXING_MARGIN);
      if (!(reach < upper[j] - lower[j])) continue;
      const least = values[j] > 0 ? lower[j] : upper[j] - reach;
      watcher?.within(problem, solver.tableau, this.cutoff, j, least, least + reach);
      solver.setBounds(j, least, least + reach);
    }
    return true;
  }

  /** The fractional variable whose two branches are expected to cost most, or -1. */
  private choose(): int {
    const { relaxation } = this;
    const { basic } = relaxation.solver.tableau;
    const least = LEAST_LOSS * this.meanRate();
    let chosen = -1;
    let best: number = -1;
    for (let position = 0; position < basic.length; position++) {
      const j = basic[position];
      const fraction = relaxation.fractionOf(j);
      if (fraction === 0) continue;
      const score =
        Math.max(least, this.rate(2 * j)) * fraction * Math.max(least, this.rate(2 * j + 1)) * (1 - fraction);
      if (score <= best) continue;
      best = score;
      chosen = j;
    }
    return chosen;
  }

  private meanRate(): number {
    const all = this.counts.length - 1;
    return this.losses[all] > 0 ? this.losses[all] / this.counts[all] : 1;
  }

  private rate(branch: int): number {
    return this.counts[branch] > 0 ? this.losses[branch] / this.counts[branch] : this.meanRate();
  }

  private record(branch: int, loss: number): void {
    const { losses, counts } = this;
    const all = counts.length - 1;
    losses[branch] += Math.max(0, loss);
    losses[all] += Math.max(0, loss);
    counts[branch]++;
    counts[all]++;
  }
}

/**
 * Searches from a relaxation's saved optimum, for so many nodes and pivots, and leaves its best solution there. Says
 * whether it has proved that nothing beats that one, or that there is none.
 */
export function branchAndBound(relaxation: Relaxation, budget: int): boolean {
  const tightening = new Tightening(relaxation.problem);
  if (!tightening.hasChanged) {
    relaxation.solver.restore(0);
    return new DepthFirst(relaxation, budget).search();
  }
  const tightened = new Relaxation(tightening.problem);
  tightened.bestObjective = relaxation.bestObjective;
  const isProved = tightened.solveRoot(false) === OPTIMAL && new DepthFirst(tightened, budget).search();
  relaxation.takeOver(tightened);
  return isProved;
}
