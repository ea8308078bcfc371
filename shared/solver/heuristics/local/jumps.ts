import { fewer } from "../../../model/portable.ts";
import { Style } from "./style.ts";

/** A step samples this many violated rows, with this much work on each, and this many variables with a cost. */
const SAMPLED_ROWS = 3;
const ROW_EFFORT = 1000;
const SAMPLED_COSTS = 30;
const LONGEST_TENURE = 4;
/** The weight of a typical cost at first, and what it gains at a feasible and at an infeasible local minimum. */
const FIRST_COST_WEIGHT = 0.1;
const FEASIBLE_RISE = 0.25;
const INFEASIBLE_RISE = 0.0125;

/**
 * Moves one variable at a time, to where a violated row becomes tight or the objective reaches its target. At a local
 * minimum, whatever is violated gains weight, and one violated row has its way.
 */
export class Jumps extends Style {
  begin(): void {
    this.moves.costWeight = FIRST_COST_WEIGHT / this.moves.typicalCost;
  }

  step(target: number): void {
    const { point, moves } = this;
    const { items, size } = point.violated;
    const excess = point.objective - target;
    moves.begin();
    for (let k = fewer(size, SAMPLED_ROWS) - 1; k >= 0; k--) {
      moves.scanRow(size <= SAMPLED_ROWS ? items[k] : this.anyViolated(), ROW_EFFORT);
    }
    if (excess > 0) moves.scanObjective(excess, SAMPLED_COSTS);
    if (moves.score <= 0) {
      if (excess > 0) moves.costWeight += (size === 0 ? FEASIBLE_RISE : INFEASIBLE_RISE) / moves.typicalCost;
      if (size > 0) {
        this.weighViolated();
        moves.begin();
        moves.scanRow(this.anyViolated(), ROW_EFFORT);
      }
    }
    this.makeBest(LONGEST_TENURE);
  }
}
