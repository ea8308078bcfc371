import { copy, type int, type Numbers } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Tableau } from "./tableau.ts";

/** A copy of a tableau's state, to return to after a trial. */
export class Checkpoint {
  private readonly tableau: Tableau;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly value: Float64Array;
  private readonly baseCost: Float64Array;
  private readonly cost: Float64Array;
  private readonly reducedCost: Float64Array;
  private readonly weight: Float64Array;
  private readonly basic: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly move: Int8Array;
  private objective: number = 0;
  private shifted: boolean = false;
  private builds: int = 0;
  private updates: int = 0;

  constructor(tableau: Tableau) {
    const total = tableau.value.length;
    this.tableau = tableau;
    this.lower = new Float64Array(total);
    this.upper = new Float64Array(total);
    this.value = new Float64Array(total);
    this.baseCost = new Float64Array(total);
    this.cost = new Float64Array(total);
    this.reducedCost = new Float64Array(total);
    this.weight = new Float64Array(tableau.rows);
    this.basic = new Int32Array(tableau.rows);
    this.positionOf = new Int32Array(total);
    this.move = new Int8Array(total);
  }

  save(): void {
    const { tableau } = this;
    this.transfer(true);
    this.objective = tableau.objective;
    this.shifted = tableau.shifted;
    this.builds = tableau.factor.builds;
    this.updates = tableau.factor.updates;
  }

  restore(): void {
    const { tableau } = this;
    const { factor, pricing, move } = tableau;
    this.transfer(false);
    tableau.objective = this.objective;
    tableau.shifted = this.shifted;
    for (let j = 0; j < tableau.columns; j++) {
      if (pricing.isActive(j) !== (move[j] !== 0)) pricing.setActive(j, move[j] !== 0);
    }
    tableau.listSuspects();
    if (factor.builds === this.builds) factor.undoTo(this.updates);
    else {
      tableau.refactor();
      this.builds = factor.builds;
      this.updates = 0;
    }
  }

  private transfer(saving: boolean): void {
    const { tableau } = this;
    charge(Work.Copy, tableau.value.length);
    carry(saving, tableau.lower, this.lower);
    carry(saving, tableau.upper, this.upper);
    carry(saving, tableau.value, this.value);
    carry(saving, tableau.baseCost, this.baseCost);
    carry(saving, tableau.cost, this.cost);
    carry(saving, tableau.reducedCost, this.reducedCost);
    carry(saving, tableau.weight, this.weight);
    carry(saving, tableau.basic, this.basic);
    carry(saving, tableau.positionOf, this.positionOf);
    carry(saving, tableau.move, this.move);
  }
}

function carry<T extends Numbers>(saving: boolean, original: T, kept: T): void {
  if (saving) copy(kept, original);
  else copy(original, kept);
}
