import { copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { PRIMAL_TOLERANCE } from "../../core/tolerances.ts";
import type { Proof } from "./proof.ts";
import { RatioTest } from "./ratio-test.ts";
import { FAILED, INFEASIBLE, MOVED, RETRY } from "./status.ts";
import type { Tableau } from "./tableau.ts";

/** The relative difference between a pivot by row and by column that shows the factorization has drifted. */
const DRIFT = 1e-7;
/** A pivot below this is taken only from a fresh factorization. */
const SMALL_PIVOT = 1e-6;
/** A violation that nothing can mend, and that no proof confirms, is rounding error up to this size. */
const UNPROVED_VIOLATION = 1e-5;
/** The rounding error of a proof, as a share of its side. */
const PROOF_ROUNDING = 1e-12;

/** Iterations of the dual simplex method. */
export class Dual {
  /** The variable that the last iteration released. */
  entering: int = -1;

  private readonly tableau: Tableau;
  private readonly proof: Proof;
  private readonly ratioTest: RatioTest;

  constructor(tableau: Tableau, proof: Proof) {
    this.tableau = tableau;
    this.proof = proof;
    this.ratioTest = new RatioTest(tableau.value.length);
  }

  /** The position with the steepest edge among those out of bounds, or -1. */
  chooseRow(): int {
    const { tableau } = this;
    const { suspects, isSuspect, basic, value, lower, upper, weight } = tableau;
    let count = tableau.suspectCount;
    let chosen = -1;
    let best: number = 0;
    for (let k = count - 1; k >= 0; k--) {
      const position = suspects[k];
      const variable = basic[position];
      const below = lower[variable] - value[variable];
      const above = value[variable] - upper[variable];
      const violation = Math.max(below, above);
      if (violation <= PRIMAL_TOLERANCE && violation <= tableau.tolerance(variable)) {
        isSuspect[position] = 0;
        suspects[k] = suspects[--count];
      } else if (violation * violation > best * weight[position]) {
        best = (violation * violation) / weight[position];
        chosen = position;
      }
    }
    charge(Work.Update, tableau.suspectCount);
    tableau.suspectCount = count;
    return chosen;
  }

  /** Takes the variable at `position` to the bound that it passes: price, choose, exchange. */
  iterate(position: int): int {
    const { tableau, ratioTest } = this;
    const leaving = tableau.basic[position];
    const toUpper = tableau.value[leaving] > tableau.upper[leaving];
    const excess = tableau.value[leaving] - (toUpper ? tableau.upper[leaving] : tableau.lower[leaving]);
    tableau.solveRow(position);
    tableau.pricing.price(tableau.row);
    const entering = ratioTest.choose(tableau, leaving, excess);
    if (entering < 0) return this.explainDeadEnd(leaving, excess);

    tableau.solveColumn(entering);
    const pivot = Math.abs(tableau.column.values[position]);
    const doubtful = pivot < SMALL_PIVOT || Math.abs(pivot - ratioTest.pivotSize) > DRIFT * pivot;
    if (doubtful && tableau.factor.updates > 0) return this.refresh();
    if (!(pivot > 0.5 * ratioTest.pivotSize)) return FAILED;

    for (let k = 0; k < ratioTest.flips; k++) {
      tableau.moveTo(ratioTest.candidates[k], tableau.move[ratioTest.candidates[k]] > 0);
    }
    tableau.follow();
    // Harris's test may choose a reduced cost just past zero, and the objective must not fall.
    if (ratioTest.flips === 0 && tableau.dualInfeasibility(entering) > 0) {
      tableau.shiftCost(entering, -tableau.reducedCost[entering]);
    }
    tableau.exchange(position, entering, toUpper);
    this.entering = entering;
    if (doubtful || tableau.isWorn()) this.refresh();
    return MOVED;
  }

  /** Factorizes anew, and makes the recomputed reduced costs feasible. */
  refresh(): int {
    const { tableau } = this;
    if (!tableau.shifted) copy(tableau.cost, tableau.baseCost);
    tableau.refactor();
    this.makeFeasible();
    return RETRY;
  }

  makeFeasible(): void {
    const { tableau } = this;
    const { move } = tableau;
    charge(Work.Update, move.length);
    for (let variable = 0; variable < move.length; variable++) {
      if (move[variable] !== 0) tableau.makeDualFeasible(variable);
    }
    tableau.follow();
  }

  private explainDeadEnd(leaving: int, excess: number): int {
    const { tableau, proof } = this;
    proof.ofInfeasibility(leaving, excess > 0 ? 1 : -1);
    if (proof.violation() > 0.5 * tableau.tolerance(leaving) + PROOF_ROUNDING * Math.abs(proof.side)) return INFEASIBLE;
    if (tableau.factor.updates > 0) return this.refresh();
    if (Math.abs(excess) > UNPROVED_VIOLATION) return FAILED;
    tableau.value[leaving] -= excess;
    return RETRY;
  }
}
