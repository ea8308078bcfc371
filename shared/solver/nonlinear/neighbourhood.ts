import type { Solution } from "../core/findings.ts";
import { Assignment } from "./assignment.ts";
import { betterThan, type Context } from "./context.ts";
import { type Move, Moves } from "./moves.ts";
import { hasPoint } from "./relaxation.ts";

/** How much of the neighbourhood a scan looks at: the best few first moves, each with its best few partners. */
interface Scan {
  readonly firsts: number;
  readonly partners: number;
  /** How many improvements may pass between offers. */
  readonly offerEvery: number;
}

export const QUICK_SCAN: Scan = { firsts: 16, partners: 6, offerEvery: 32 };
export const COMPLETE_SCAN: Scan = { firsts: Infinity, partners: Infinity, offerEvery: 1 };

/** How many draws a kick may need to find one feasible move. */
const KICK_DRAWS = 8;

/** The neighbourhood search (II.D): moves of ±1, singly and in pairs, with the continuous variables optimised again. */
export class Neighbourhood {
  private readonly assignment: Assignment;
  private readonly moves: Moves;
  /** For each variable and direction, whether this scan has been through all its pairs already. */
  private readonly scanned: Uint8Array;

  constructor(private readonly context: Context) {
    this.assignment = new Assignment(context);
    this.moves = new Moves(context, this.assignment);
    this.scanned = new Uint8Array(2 * context.problem.columns);
  }

  /** Goes to a solution and optimises its continuous variables. Says whether that worked. */
  load(values: Float64Array): boolean {
    const { assignment } = this;
    assignment.load(values);
    if (assignment.conflicts > 0 || !this.solve(Infinity)) return false;
    assignment.relaxation.mark();
    return true;
  }

  solution(): Solution {
    return this.assignment.relaxation.solution();
  }

  /** The reduced gradient there. Rows with one continuous variable count as its bounds, and take no part in it. */
  slopes(): Float64Array {
    return this.assignment.relaxation.partition.reduced;
  }

  /** Moves some of the continuous variables at random and optimises from there. Says whether that worked. */
  shake(): boolean {
    const { random } = this.context;
    const { relaxation } = this.assignment;
    relaxation.scatter(random.next(), random.next());
    if (!this.solve(Infinity)) return false;
    relaxation.mark();
    return true;
  }

  /** Takes better neighbours until a scan finds none. */
  descend(scan: Scan, foundBy: string): Solution {
    const { context, moves, scanned } = this;
    const { relaxation } = this.assignment;
    const key = (variable: number, by: number): number => 2 * variable + (by > 0 ? 1 : 0);
    const skip = (variable: number, by: number): boolean => scanned[key(variable, by)] === 1;
    let improvements = 0;
    for (let before = -1; improvements > before; ) {
      before = improvements;
      scanned.fill(0);
      let failures = 0;
      for (const { variable, by } of moves.singles()) {
        if (failures >= scan.firsts || context.stopped()) break;
        const { value } = relaxation.partition;
        const target = betterThan(value);
        const candidates = moves.around(variable, by, target - value, skip).slice(0, scan.partners);
        if (!candidates.some((move) => !context.stopped() && this.attempt(move, target))) failures++;
        else if (++improvements % scan.offerEvery === 0) context.offer(relaxation.solution(), foundBy);
        if (scan.partners === Infinity && improvements === before) scanned[key(variable, by)] = 1;
      }
    }
    const reached = relaxation.solution();
    context.offer(reached, foundBy);
    return reached;
  }

  /** Takes `count` feasible moves at random, whatever they cost. Promising first moves are drawn more often. */
  kick(count: number): void {
    const { random } = this.context;
    const singles = this.moves.singles();
    for (let draws = KICK_DRAWS * count, taken = 0; draws > 0 && taken < count && singles.length > 0; draws--) {
      const { variable, by } = singles[Math.floor(singles.length * random.next() ** 3)];
      const candidates = this.moves.around(variable, by, Infinity);
      if (candidates.length > 0 && this.attempt(candidates[random.below(candidates.length)], Infinity)) taken++;
    }
  }

  /** Takes the move if it leads below `target`. */
  private attempt(move: Move, target: number): boolean {
    const { relaxation } = this.assignment;
    this.shift(move, 1);
    const taken = this.solve(target);
    if (taken) relaxation.mark();
    else {
      this.shift(move, -1);
      relaxation.rewind();
    }
    return taken;
  }

  private solve(target: number): boolean {
    const { relaxation } = this.assignment;
    return hasPoint(relaxation.solve(target)) && relaxation.partition.value < target;
  }

  private shift({ variable, by, second }: Move, sign: number): void {
    this.assignment.shift(variable, sign * by);
    if (second) this.assignment.shift(second.variable, sign * second.by);
  }
}
