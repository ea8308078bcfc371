import type { int } from "../../../model/portable.ts";
import type { Random } from "../../core/random.ts";
import type { Moves } from "./moves.ts";
import type { WeightedPoint } from "./weighted-point.ts";

/** One way of choosing moves and changing weights. */
export abstract class Style {
  /** Set where the weights have drifted too far apart to be of use, and should start afresh. */
  worn: boolean = false;
  protected readonly point: WeightedPoint;
  protected readonly moves: Moves;
  protected readonly random: Random;

  constructor(point: WeightedPoint, moves: Moves, random: Random) {
    this.point = point;
    this.moves = moves;
    this.random = random;
  }

  /** Called when every row has just been given a weight of 1. */
  abstract begin(): void;

  /** Takes one step towards a feasible point with an objective of at most `target`. */
  abstract step(target: number): void;

  protected anyViolated(): int {
    const { items, size } = this.point.violated;
    return items[this.random.below(size)];
  }

  protected weighViolated(): void {
    const { items, size } = this.point.violated;
    for (let k = 0; k < size; k++) this.point.addWeight(items[k], 1);
  }

  /** Makes the best move found, if any, and forbids the way back for 1 to `longestTenure` moves. */
  protected makeBest(longestTenure: int): void {
    if (this.moves.column >= 0) this.moves.make(1 + this.random.below(longestTenure));
    else this.moves.clock++;
  }
}
