import {
  type Bound,
  type Certificate,
  checkBound,
  checkInfeasible,
  checkUnbounded,
  closesGap,
  safeBound,
} from "../../../model/certificate.ts";
import { checkSolution } from "../../../model/check.ts";
import type { Model } from "../../../model/model.ts";
import { signOf } from "../../core/result-of.ts";
import { improves } from "../../core/store.ts";
import { inUnits, over, type Units } from "../../reformulate/units.ts";

/** Entries below these shares of the largest may be rounding error. The checker says which guess is right. */
const NOISE = [1e-11, 1e-15, 1e-24, 0];

/** A point that beats a proved bound by more than this share owes that to the tolerances. */
const BEATS = 1e-6;

/** The vector without what may be noise, in as many ways as that can be read. */
export function* cleaned(vector: Float64Array): Generator<Float64Array> {
  const largest = vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  let before = -1;
  for (const share of NOISE) {
    const clean = vector.map((entry) => (Math.abs(entry) > share * largest ? entry : 0));
    const count = clean.reduce((sum, entry) => sum + (entry === 0 ? 0 : 1), 0);
    if (count > before) yield clean;
    before = count;
  }
}

/** What the checker has accepted about a model so far. All is in the model's own units, and nothing gets in unchecked. */
export class Evidence {
  /** Its objective is in the minimising sense. */
  best?: { readonly objective: number; readonly values: Float64Array };
  certificate?: Certificate;
  private proved?: Bound;
  private readonly scaled?: Model;

  constructor(
    readonly model: Model,
    private readonly gap: number,
    private readonly units?: Units,
  ) {
    this.scaled = units && inUnits(model, units);
  }

  /** In the minimising sense. */
  get bound(): number {
    return this.proved ? this.worthOf(this.proved) : -Infinity;
  }

  /** The verdict that is certified, if one is. */
  status(): "optimal" | "infeasible" | "unbounded" | undefined {
    const { model, best, proved, certificate } = this;
    if (certificate && certificate.kind !== "bound") return certificate.kind;
    return best && proved && closesGap(model, best.values, proved, this.gap) ? "optimal" : undefined;
  }

  /** Whether the bound is the best solution's objective, to within rounding. */
  isExact(): boolean {
    const { model, best, proved } = this;
    return best !== undefined && proved !== undefined && closesGap(model, best.values, proved, 0);
  }

  /** Says whether the point is a solution, in the search's units too: a row of tiny numbers holds nothing back. */
  offerPoint(values: Float64Array): boolean {
    const { scaled, units } = this;
    if (scaled && units && !checkSolution(scaled, over(values, units.column)).feasible) return false;
    const checked = checkSolution(this.model, values);
    const objective = signOf(this.model) * checked.objective;
    const leans = this.best !== undefined && objective < this.bound - BEATS * Math.abs(objective);
    if (checked.feasible && !leans && improves(objective, this.best)) this.best = { objective, values };
    return checked.feasible;
  }

  /** `duals` are in the minimising sense. */
  offerDuals(duals: Float64Array, point?: Float64Array): void {
    const sign = signOf(this.model);
    const multipliers = this.onSides(duals).map((dual) => sign * dual + 0);
    const proved = checkBound(this.model, multipliers, point);
    if ("flaw" in proved || this.worthOf(proved) <= this.bound) return;
    this.proved = proved;
    this.certificate = { kind: "bound", multipliers, ...(point && { point }) };
  }

  /** A solution outweighs them: the model is then infeasible only by less than the tolerances. */
  offerFarkas(weights: Float64Array): void {
    const multipliers = this.onSides(weights);
    if (!this.best && !checkInfeasible(this.model, multipliers)) this.certificate = { kind: "infeasible", multipliers };
  }

  offerRay(point: Float64Array, ray: Float64Array): void {
    if (!checkUnbounded(this.model, point, ray)) this.certificate = { kind: "unbounded", point, ray };
  }

  private worthOf(proved: Bound): number {
    const { model, best } = this;
    return signOf(model) * (best ? safeBound(model, best.values, proved) : proved.bound);
  }

  /** Without the multipliers that point to a side which is not there. */
  private onSides(multipliers: Float64Array): Float64Array {
    const { rowLower, rowUpper, indicators } = this.model;
    const kept = multipliers.map((y, i) => (Number.isFinite(y > 0 ? rowLower[i] : rowUpper[i]) ? y : 0));
    for (const { row } of indicators) kept[row] = 0;
    return kept;
  }
}
