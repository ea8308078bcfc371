import type { int } from "../../../model/portable.ts";
import { Style } from "./style.ts";

const LONGEST_CHAIN = 12;
/** The work on a row for a careful choice, and for a hasty one, which gives the first link some variety. */
const ROW_EFFORT = 1500;
const HASTY_EFFORT = 20;
const SAMPLED_COSTS = 6;
/** This many failed chains count as a local minimum. */
const PATIENCE = 15;
/** There, violated rows gain this share of their weight and this share of the costs', or else the costs gain. */
const ROW_GROWTH = 0.2;
const ROW_FLOOR = 0.02;
const COST_GROWTH = 1.1;
/** For repairs: costs only break ties, rows gain weight faster, and each start draws its longest chain, from this up. */
const REPAIR_COST_WEIGHT = 0.001;
const REPAIR_FLOOR = 0.4;
const REPAIR_CHAIN = 4;
/** All weights are scaled back when that of a typical cost reaches the first, and are worn when a row's is the second. */
const RESCALE_AT: number = 100;
const WORN_AT = 1e5;
/** A smaller gain may be rounding error. */
const LEAST_GAIN = 1e-6;

/**
 * Ejection chains. Each link mends the row that the links before it hurt most, and the chain stands as soon as it
 * gains as a whole. That moves an item between machines, or a flow together with the binary that allows it.
 */
export class Chains extends Style {
  /** Whether any feasible point will do. That comes about three times as soon as a cheap one. */
  repairsOnly: boolean = false;
  private longest: int = LONGEST_CHAIN;
  private readonly columns: Int32Array = new Int32Array(LONGEST_CHAIN);
  private readonly origins: Float64Array = new Float64Array(LONGEST_CHAIN);
  private failures: int = 0;

  begin(): void {
    this.moves.costWeight = (this.repairsOnly ? REPAIR_COST_WEIGHT : 1) / this.moves.typicalCost;
    if (this.repairsOnly) this.longest = REPAIR_CHAIN + this.random.below(LONGEST_CHAIN - REPAIR_CHAIN);
    this.worn = false;
  }

  step(target: number): void {
    const { point, moves, random } = this;
    const excess = point.objective - target;
    moves.begin();
    if (point.violated.size === 0 || (excess > 0 && random.below(2) === 0)) moves.scanObjective(excess, SAMPLED_COSTS);
    else moves.scanRow(this.anyViolated(), random.below(2) === 0 ? HASTY_EFFORT : ROW_EFFORT);
    if (this.follow() || ++this.failures < PATIENCE) return;
    this.failures = 0;
    this.reweigh();
  }

  /** Follows a chain from the best move found, and takes it back unless it gains. */
  private follow(): boolean {
    const { point, moves, columns, origins } = this;
    let total: number = 0;
    let length = 0;
    while (moves.column >= 0) {
      columns[length] = moves.column;
      origins[length++] = point.values[moves.column];
      total += moves.score;
      moves.make(this.longest);
      const row = total > LEAST_GAIN || length === this.longest ? -1 : this.mostHurt(length);
      moves.begin();
      if (row >= 0) moves.scanRow(row, ROW_EFFORT);
    }
    moves.clock += this.longest;
    if (total > LEAST_GAIN) return true;
    while (length-- > 0) point.set(columns[length], origins[length]);
    return false;
  }

  /** The worst of the rows that the latest link has pushed out, or failing that, the link before. */
  private mostHurt(length: int): int {
    const { point, columns, origins } = this;
    const { start, index, value } = point.problem.byColumn;
    let worst = -1;
    let most: number = 0;
    for (let link = length - 1; link >= 0 && worst < 0; link--) {
      const j = columns[link];
      const step = point.values[j] - origins[link];
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const i = index[p];
        if (value[p] * step > 0 ? point.activity[i] <= point.high[i] : point.activity[i] >= point.low[i]) continue;
        const pain = point.pain(i);
        if (pain > most) {
          most = pain;
          worst = i;
        }
      }
      point.work += start[j + 1] - start[j];
    }
    return worst;
  }

  private reweigh(): void {
    const { point, moves } = this;
    const { items, size } = point.violated;
    const costs = moves.costWeight * moves.typicalCost;
    const floor = this.repairsOnly ? REPAIR_FLOOR : ROW_FLOOR * costs;
    for (let k = 0; k < size; k++) {
      const weight = point.weightOf(items[k]);
      point.addWeight(items[k], ROW_GROWTH * weight + floor);
      if (weight > WORN_AT) this.worn = true;
    }
    if (size === 0) moves.costWeight *= COST_GROWTH;
    if (costs < RESCALE_AT) return;
    point.scaleWeights(1 / RESCALE_AT);
    moves.costWeight /= RESCALE_AT;
  }
}
