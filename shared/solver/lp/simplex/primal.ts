import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { DUAL_TOLERANCE, PIVOT_TOLERANCE, PRIMAL_TOLERANCE } from "../../core/tolerances.ts";
import { MOVED, OPTIMAL, UNBOUNDED } from "./status.ts";
import { FREE, type Tableau } from "./tableau.ts";

/** After this many steps of no length, the entering variable is chosen with some chance in it, which ends a cycle. */
const STALL = 50;
/** A Devex weight beyond this has lost its meaning. */
const WORN_WEIGHT = 1e6;
/** A pivot below this is taken only from a fresh factorization. */
const SMALL_PIVOT = 1e-5;

/** Iterations of the primal simplex method with Devex pricing, which take out what cost shifts have left. */
export class Primal {
  private readonly tableau: Tableau;
  private readonly weight: Float64Array;
  private stalled: int = 0;
  private step: number = 0.5;

  constructor(tableau: Tableau) {
    this.tableau = tableau;
    this.weight = new Float64Array(tableau.value.length);
  }

  reset(): void {
    this.weight.fill(1);
    this.stalled = 0;
  }

  iterate(): int {
    const { tableau } = this;
    const entering = this.chooseColumn();
    if (entering < 0) return OPTIMAL;
    const direction = tableau.reducedCost[entering] < 0 ? 1 : -1;
    tableau.solveColumn(entering);
    const position = this.chooseRow(direction);
    const range = tableau.upper[entering] - tableau.lower[entering];
    if (range < Infinity && range <= this.step) {
      tableau.moveTo(entering, direction > 0);
      tableau.follow();
      return MOVED;
    }
    const pivot: number = position < 0 ? 0 : tableau.column.values[position];
    if (Math.abs(pivot) < SMALL_PIVOT && tableau.factor.updates > 0) {
      tableau.refactor();
      return MOVED;
    }
    if (position < 0) return UNBOUNDED;
    this.stalled = this.step > PRIMAL_TOLERANCE ? 0 : this.stalled + 1;
    tableau.solveRow(position);
    tableau.pricing.price(tableau.row);
    this.updateWeights(entering, tableau.basic[position], pivot);
    tableau.exchange(position, entering, direction * pivot < 0);
    if (tableau.isWorn()) tableau.refactor();
    return MOVED;
  }

  private chooseColumn(): int {
    const { move, reducedCost } = this.tableau;
    const { weight } = this;
    charge(Work.Update, move.length);
    let chosen = -1;
    let best: number = 0;
    for (let variable = 0; variable < move.length; variable++) {
      const gain = move[variable] === FREE ? Math.abs(reducedCost[variable]) : -move[variable] * reducedCost[variable];
      if (gain <= DUAL_TOLERANCE) continue;
      const merit =
        ((gain * gain) / weight[variable]) * (this.stalled > STALL ? this.tableau.chance() * this.tableau.chance() : 1);
      if (merit < best) continue;
      best = merit;
      chosen = variable;
    }
    return chosen;
  }

  /** Harris's two passes (29–31): the longest step within the tolerance, then the largest pivot within that step. */
  private chooseRow(direction: int): int {
    const { tableau } = this;
    const { values, index, count } = tableau.column;
    let limit = Infinity;
    for (let k = 0; k < count; k++) {
      const rate = direction * values[index[k]];
      if (this.isNoise(index[k], rate)) continue;
      const tolerance = tableau.tolerance(tableau.basic[index[k]]);
      limit = Math.min(limit, (this.room(index[k], rate) + tolerance) / Math.abs(rate));
    }
    let chosen = -1;
    let largest: number = 0;
    this.step = Infinity;
    for (let k = 0; k < count && limit < Infinity; k++) {
      const rate = direction * values[index[k]];
      if (Math.abs(rate) <= largest || this.isNoise(index[k], rate)) continue;
      if (this.room(index[k], rate) > limit * Math.abs(rate)) continue;
      largest = Math.abs(rate);
      chosen = index[k];
      this.step = this.room(chosen, rate) / largest;
    }
    return chosen;
  }

  private isNoise(position: int, rate: number): boolean {
    const { tableau } = this;
    const size = Math.abs(rate);
    return size <= PIVOT_TOLERANCE && size <= PIVOT_TOLERANCE * tableau.rowFineness(tableau.basic[position]);
  }

  /** How far the basic variable at `position` can go when it falls at `rate`. */
  private room(position: int, rate: number): number {
    const { basic, value, lower, upper } = this.tableau;
    const variable = basic[position];
    return Math.max(0, rate > 0 ? value[variable] - lower[variable] : upper[variable] - value[variable]);
  }

  private updateWeights(entering: int, leaving: int, pivot: number): void {
    const { weight } = this;
    const { variables, entries, count } = this.tableau.pricing;
    const reference = weight[entering] / (pivot * pivot);
    for (let k = 0; k < count; k++) {
      weight[variables[k]] = Math.max(weight[variables[k]], entries[k] * entries[k] * reference);
    }
    weight[leaving] = Math.max(1, reference);
    if (reference > WORN_WEIGHT) weight.fill(1);
  }
}
