// The paper's walk, as in walk/walk.ts with the rule `length`, but with no propagation and no learning.
import type { int } from "../../model/portable.ts";
import { OPTIMAL } from "../lp/simplex/status.ts";
import type { Relaxation } from "./relaxation.ts";

/** The tree follows at once, so the walk gives up early. */
const MOST_DEAD_ENDS: int = 6;
const MOST_STEPS: int = 100;
/** Keeps a rating finite where a cost is zero. */
const LEAST_COST = 1e-6;
/** The numbers that a `Step` has, in the order of its fields. */
export const STEP_FIELDS: int = 6;

export class ShortWalk {
  readonly steps: Float64Array = new Float64Array(STEP_FIELDS * MOST_STEPS);
  /** With those that were taken back. */
  taken: int = 0;

  private readonly relaxation: Relaxation;
  private deadEnds: int = 0;

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
  }

  /** Walks on from an optimum that so many steps have led to. Returns the number of steps to a solution, or -1. */
  advance(depth: int): int {
    const { relaxation } = this;
    const { solver, problem } = relaxation;
    const { tableau } = solver;
    const variable = this.choose();
    if (variable < 0) {
      relaxation.keepSolution();
      return depth;
    }
    if (depth === MOST_STEPS) return -1;
    const from = tableau.value[variable];
    if (depth > 0) solver.save(depth);
    for (let side = 0; side < 2 && this.deadEnds < MOST_DEAD_ENDS; side++) {
      if (side === 1) solver.restore(depth);
      const to = problem.cost[variable] >= 0 === (side === 0) ? Math.ceil(from) : Math.floor(from);
      const { pivots } = tableau;
      this.taken++;
      solver.setBounds(variable, to, to);
      if (relaxation.solve(Infinity, variable) === OPTIMAL) {
        this.note(depth, variable, from, to, tableau.pivots > pivots + 1);
        const length = this.advance(depth + 1);
        if (length >= 0) return length;
      }
      this.deadEnds++;
    }
    return -1;
  }

  /** The fractional variable that loses the least objective for each row that it settles, or -1. */
  private choose(): int {
    const { relaxation } = this;
    const { basic } = relaxation.solver.tableau;
    const { cost, byColumn } = relaxation.problem;
    let chosen = -1;
    let best: number = 0;
    for (let position = 0; position < basic.length; position++) {
      const j = basic[position];
      const fraction = relaxation.fractionOf(j);
      if (fraction === 0) continue;
      const rows: number = byColumn.start[j + 1] - byColumn.start[j] + 1;
      const rating = rows / (cost[j] >= 0 ? (1 - fraction) * (cost[j] + LEAST_COST) : -fraction * cost[j]);
      if (rating <= best) continue;
      best = rating;
      chosen = j;
    }
    return chosen;
  }

  private note(depth: int, variable: int, from: number, to: number, blocked: boolean): void {
    const { steps, relaxation } = this;
    const at = STEP_FIELDS * depth;
    steps[at] = variable;
    steps[at + 1] = from;
    steps[at + 2] = to;
    steps[at + 3] = relaxation.solver.released;
    steps[at + 4] = blocked ? 1 : 0;
    steps[at + 5] = relaxation.objective();
  }
}
