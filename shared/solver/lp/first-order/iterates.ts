// The vectors of the primal-dual hybrid gradient method (Chambolle and Pock), and the passes over them.
import { copy } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp } from "../simplex/lp.ts";
import { equilibrate } from "./equilibration.ts";
import { SortedLines } from "./sorted-lines.ts";

/** What a row or column costs in one pass, in entries. */
const LINE_COST = 5;

function distance(a: Float64Array, b: Float64Array): number {
  let sum: number = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return Math.sqrt(sum);
}

/** All is in scaled units, but for the measures. `x` and `y` are the latest step's result, and lie within their bounds. */
export class Iterates {
  readonly problem: Lp;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** These are as of the last `measure`. The residuals are Euclidean norms, in the problem's own units. */
  readonly reducedCost: Float64Array;
  objective: number = 0.5;
  dualObjective: number = 0.5;
  primalResidual: number = 0.5;
  dualResidual: number = 0.5;
  /** The last step's squared lengths, and `Δyᵀ A Δx`. */
  primalMove: number = 0.5;
  dualMove: number = 0.5;
  interaction: number = 0.5;

  /** Where the next step starts, and the point of the last restart, towards which it is drawn. */
  private readonly fromX: Float64Array;
  private readonly fromY: Float64Array;
  private readonly anchorX: Float64Array;
  private readonly anchorY: Float64Array;
  /** `x + Δx`, its activities, and `Δy`. */
  private readonly reflected: Float64Array;
  private readonly reflectedActivity: Float64Array;
  private readonly changeOfY: Float64Array;
  private readonly activity: Float64Array;
  private readonly byColumn: SortedLines;
  private readonly byRow: SortedLines;

  /** Scales the problem's matrices and sides. Its costs and bounds are the caller's to scale. */
  constructor(problem: Lp) {
    const { columns, rows } = problem;
    this.problem = problem;
    this.rowScale = new Float64Array(rows);
    this.columnScale = new Float64Array(columns);
    this.x = new Float64Array(columns);
    this.y = new Float64Array(rows);
    this.reducedCost = new Float64Array(columns);
    this.fromX = new Float64Array(columns);
    this.fromY = new Float64Array(rows);
    this.anchorX = new Float64Array(columns);
    this.anchorY = new Float64Array(rows);
    this.reflected = new Float64Array(columns);
    this.reflectedActivity = new Float64Array(rows);
    this.changeOfY = new Float64Array(rows);
    this.activity = new Float64Array(rows);
    equilibrate(problem, this.rowScale, this.columnScale);
    this.byColumn = new SortedLines(problem.byColumn);
    this.byRow = new SortedLines(problem.byRow);
    for (let i = 0; i < rows; i++) {
      problem.rowLower[i] *= this.rowScale[i];
      problem.rowUpper[i] *= this.rowScale[i];
    }
  }

  /** Makes `x` and `y` the anchor, and starts from there. */
  anchor(): void {
    copy(this.fromX, this.x);
    copy(this.anchorX, this.x);
    copy(this.fromY, this.y);
    copy(this.anchorY, this.y);
  }

  primalDistance(): number {
    return distance(this.x, this.anchorX);
  }

  dualDistance(): number {
    return distance(this.y, this.anchorY);
  }

  /** One step. The next starts from its reflection, drawn towards the anchor by the share `pull` (Halpern). */
  step(primalStep: number, dualStep: number, pull: number): void {
    const { x, y, fromX, fromY, anchorX, anchorY, reflected, reflectedActivity, changeOfY } = this;
    const { columns, rows, cost, lower, upper, rowLower, rowUpper } = this.problem;
    this.byColumn.multiply(fromY, reflected);
    for (let j = 0; j < columns; j++) {
      const rate = cost[j] - reflected[j];
      const next = Math.min(upper[j], Math.max(lower[j], fromX[j] - primalStep * rate));
      const beyond = 2 * next - fromX[j];
      x[j] = next;
      reflected[j] = beyond;
      fromX[j] = beyond + pull * (anchorX[j] - beyond);
    }
    this.byRow.multiply(reflected, reflectedActivity);
    for (let i = 0; i < rows; i++) {
      const activity = reflectedActivity[i];
      const atLower = fromY[i] + dualStep * (rowLower[i] - activity);
      const atUpper = fromY[i] + dualStep * (rowUpper[i] - activity);
      const next = Math.max(atLower, Math.min(atUpper, 0));
      const beyond = 2 * next - fromY[i];
      y[i] = next;
      changeOfY[i] = next - fromY[i];
      fromY[i] = beyond + pull * (anchorY[i] - beyond);
    }
    this.chargePass();
  }

  measure(): void {
    this.objective = this.dualObjective = this.problem.offset;
    this.measureColumns();
    this.measureRows();
    this.chargePass();
  }

  private measureColumns(): void {
    const { x, y, reflected, reducedCost, columnScale } = this;
    const { columns, cost, lower, upper } = this.problem;
    this.byColumn.multiply(y, reducedCost);
    let residual: number = 0;
    let move: number = 0;
    for (let j = 0; j < columns; j++) {
      const rate = cost[j] - reducedCost[j];
      const bound = rate > 0 ? lower[j] : upper[j];
      reducedCost[j] = rate;
      move += (reflected[j] - x[j]) * (reflected[j] - x[j]);
      this.objective += cost[j] * x[j];
      if (Math.abs(bound) < Infinity) this.dualObjective += rate * bound;
      else residual += (rate * rate) / (columnScale[j] * columnScale[j]);
    }
    this.dualResidual = Math.sqrt(residual);
    this.primalMove = move;
  }

  private measureRows(): void {
    const { x, y, reflectedActivity, changeOfY, rowScale } = this;
    const { rows, rowLower, rowUpper } = this.problem;
    this.byRow.multiply(x, this.activity);
    let residual: number = 0;
    this.dualMove = this.interaction = 0;
    for (let i = 0; i < rows; i++) {
      const activity = this.activity[i];
      const miss = Math.max(0, Math.max(rowLower[i] - activity, activity - rowUpper[i])) / rowScale[i];
      residual += miss * miss;
      this.dualMove += changeOfY[i] * changeOfY[i];
      this.interaction += changeOfY[i] * (reflectedActivity[i] - activity);
      if (y[i] !== 0) this.dualObjective += y[i] * (y[i] > 0 ? rowLower[i] : rowUpper[i]);
    }
    this.primalResidual = Math.sqrt(residual);
  }

  private chargePass(): void {
    const { columns, rows, byColumn } = this.problem;
    charge(Work.Stream, 2 * byColumn.value.length + LINE_COST * (columns + rows));
  }
}
