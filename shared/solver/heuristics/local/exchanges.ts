import { Style } from "./style.ts";

const SAMPLED_COSTS = 700;
const ROW_EFFORT = 3000;
const LONGEST_TENURE = 2;

/**
 * Treats the target as a budget. Over it, the move that loses least for its saving is made; within it, a violated row
 * buys the most for its money. This is the row weighting that suits covering and packing.
 */
export class Exchanges extends Style {
  begin(): void {
    this.moves.byRatio = true;
  }

  step(target: number): void {
    const { point, moves } = this;
    const excess = point.objective - target;
    moves.begin();
    if (excess > 0) moves.scanObjective(excess, SAMPLED_COSTS);
    if (moves.column < 0 && point.violated.size > 0) {
      this.weighViolated();
      moves.scanRow(this.anyViolated(), ROW_EFFORT);
    }
    this.makeBest(LONGEST_TENURE);
  }
}
