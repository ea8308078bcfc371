import type { Problem } from "../../core/problem.ts";
import type { Random } from "../../core/random.ts";
import { charge, Work } from "../../core/tally.ts";
import { typicalCostOf } from "./goal.ts";

/** The order in which a dive fixes the integer variables, and the value that it tries for each variable. */
export interface Plan {
  readonly order: Int32Array;
  readonly aim: Float64Array;
  /** Whether the variables of the latest dead ends go ahead of the order. */
  readonly adapts: boolean;
}

/** The rules that need no guide, in the order in which they are first tried. */
export const RULES = ["as-written", "cheap-side", "cheap-choices", "random"] as const;
type Rule = (typeof RULES)[number];

/** A bound beyond this stands for no bound, and is nothing to aim at. */
const FARTHEST_AIM = 1e9;

/** Maps the line into (0, 1), keeping its order. */
function squash(value: number): number {
  return 0.5 + (0.5 * value) / (1 + Math.abs(value));
}

/** Makes plans for one problem. */
export class Planner {
  /** Rows that a rise may break, less those that a fall may. */
  private readonly lockBalance: Int32Array;
  /** For a binary in an equation that chooses among its members, the number of such rows. */
  private readonly choices: Int32Array;
  private readonly typicalCost: number;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    this.lockBalance = new Int32Array(problem.columns);
    this.choices = new Int32Array(problem.columns);
    this.typicalCost = typicalCostOf(problem);
    for (let i = 0; i < problem.rows; i++) this.countRow(i);
  }

  /** Choices are made by setting a member to one, which implies far more than a zero. */
  byRule(rule: Rule, adapts: boolean): Plan {
    const { choices, lockBalance, random, typicalCost } = this;
    const { columns, cost, lower, upper } = this.problem;
    const keys = new Float64Array(columns);
    const aim = new Float64Array(columns);
    for (let j = 0; j < columns; j++) {
      const lean = rule === "cheap-side" ? cost[j] || lockBalance[j] : lockBalance[j] || cost[j];
      aim[j] = choices[j] > 0 || lean < 0 ? upper[j] : lower[j];
      if (Math.abs(aim[j]) > FARTHEST_AIM) aim[j] = 0;
      const price = cost[j] / typicalCost;
      if (rule === "as-written") keys[j] = j / columns;
      else if (rule === "random") keys[j] = (random.next() + (choices[j] > 0 ? 0 : 1)) / 2;
      else if (choices[j] > 0) keys[j] = squash(price / choices[j]) / 2;
      else keys[j] = 0.5 + squash(aim[j] === lower[j] ? -price : price) / 2;
    }
    return { order: this.sorted(keys), aim, adapts };
  }

  /** Rounds a guide, starting with the variables that it holds highest. Values beyond a bound rank further. */
  byGuide(guide: Float64Array): Plan {
    const { choices } = this;
    const { columns, lower, upper, integer } = this.problem;
    const keys = new Float64Array(columns);
    const aim = new Float64Array(columns);
    for (let j = 0; j < columns; j++) {
      const wanted = guide[j];
      const height = wanted - Math.max(lower[j], Math.min(upper[j] - 1, Math.ceil(wanted) - 1));
      keys[j] = squash(-height);
      aim[j] = choices[j] > 0 ? upper[j] : integer[j] ? Math.round(wanted) : wanted;
    }
    return { order: this.sorted(keys), aim, adapts: false };
  }

  /** Follows a solution in a random order, so that a dive held below its objective stays near it. */
  near(solution: Float64Array): Plan {
    const keys = new Float64Array(solution.length);
    for (let j = 0; j < keys.length; j++) {
      keys[j] = (this.random.next() + (solution[j] > this.problem.lower[j] ? 0 : 1)) / 2;
    }
    return { order: this.sorted(keys), aim: solution, adapts: true };
  }

  /** The integer columns by ascending key in [0, 1). A counting sort, which takes near keys as equal. */
  private sorted(keys: Float64Array): Int32Array {
    const { columns, integer } = this.problem;
    const buckets = 4 * columns;
    const next = new Int32Array(buckets + 2);
    for (let j = 0; j < columns; j++) next[((keys[j] * buckets) | 0) + 1] += integer[j];
    for (let bucket = 0; bucket <= buckets; bucket++) next[bucket + 1] += next[bucket];
    const order = new Int32Array(next[buckets + 1]);
    for (let j = 0; j < columns; j++) if (integer[j]) order[next[(keys[j] * buckets) | 0]++] = j;
    charge(Work.Pass, 12 * columns);
    return order;
  }

  private countRow(row: number): void {
    const { rowLower, rowUpper, integer, lower, upper } = this.problem;
    const { start, index, value } = this.problem.byRow;
    const balance = Number(rowUpper[row] < Infinity) - Number(rowLower[row] > -Infinity);
    charge(Work.Pass, 2 * (start[row + 1] - start[row]) + 2);
    let chooses = rowLower[row] === rowUpper[row];
    for (let p = start[row]; p < start[row + 1]; p++) {
      const j = index[p];
      this.lockBalance[j] += value[p] > 0 ? balance : -balance;
      chooses &&= value[p] === rowUpper[row] && integer[j] === 1 && lower[j] === 0 && upper[j] === 1;
    }
    if (chooses) for (let p = start[row]; p < start[row + 1]; p++) this.choices[index[p]]++;
  }
}
