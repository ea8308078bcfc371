import type { AddedRow } from "../../core/extend.ts";
import type { Switch } from "./switches.ts";

/** A switch that is on by less than this leaves the ratio of its variable to it all rounding error. */
const BARELY_ON = 1e-7;

/**
 * A term `weight · δ²/2` of the objective, with `δ = x − centre`, and the column `t` that stands for it in an LP. The
 * tangent at `δ = p` is `t ≥ weight · (p·δ − p²/2)`. Where a binary `z` holds δ at zero, the perspective cut
 * `t ≥ weight · (p·δ − z·p²/2)` holds too, and is much stronger (Frangioni and Gentile).
 */
export class Square {
  constructor(
    readonly column: number,
    readonly epigraph: number,
    readonly weight: number,
    readonly centre: number,
    /** The range of δ, while the switch is on. */
    readonly from: number,
    readonly to: number,
    /** For an integer, the chord between two neighbouring values takes the tangent's place. */
    private readonly isWhole: boolean,
    private readonly toggle?: Switch,
  ) {}

  valueAt(values: Float64Array): number {
    return (this.weight * (values[this.column] - this.centre) ** 2) / 2;
  }

  isOffAt(values: Float64Array): boolean {
    return this.onAt(values) < BARELY_ON;
  }

  /** The nearest point at which a cut is made. */
  snap(point: number): number {
    const inside = Math.min(Math.max(point, this.from), this.to);
    if (!this.isWhole) return inside;
    return Math.min(Math.floor(inside + this.centre), Math.round(this.to + this.centre) - 1) + 0.5 - this.centre;
  }

  /** The point whose cut is the deepest at these values. */
  pointAt(values: Float64Array): number {
    const on = this.onAt(values);
    return this.snap((values[this.column] - this.centre) / (on < BARELY_ON ? 1 : on));
  }

  /** What the cut at a point demands of `t` at these values. */
  demand(point: number, values: Float64Array): number {
    return this.weight * point * (values[this.column] - this.centre) - this.onAt(values) * this.drop(point);
  }

  cut(point: number): AddedRow {
    const { toggle, epigraph, column } = this;
    const slope = this.weight * point;
    const drop = this.drop(point);
    const lower = -slope * this.centre - (toggle?.off === 0 ? 0 : drop);
    const row = { index: [epigraph], value: [1], lower, upper: Infinity };
    if (slope !== 0) {
      row.index.push(column);
      row.value.push(-slope);
    }
    if (toggle && drop !== 0) {
      row.index.push(toggle.binary);
      row.value.push(toggle.off === 0 ? drop : -drop);
    }
    return row;
  }

  /** How far below zero the cut passes at the centre. */
  private drop(point: number): number {
    return (this.weight * (point * point - (this.isWhole ? 0.25 : 0))) / 2;
  }

  private onAt(values: Float64Array): number {
    return this.toggle ? Math.abs(values[this.toggle.binary] - this.toggle.off) : 1;
  }
}
