import { copy, type int, toInt } from "../../../model/portable.ts";
import type { Random } from "../../core/random.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp } from "../../lp/simplex/lp.ts";
import { typicalCostOf } from "./sums.ts";
import { Rule } from "./terms.ts";

/** A bound beyond this stands for no bound, and is nothing to aim at. */
const FARTHEST_AIM = 1e9;
/** What a plan costs for each column, in entries. */
const PLAN_WORK = 12;

/** Maps the line into (0, 1), keeping its order. */
function squash(value: number): number {
  return 0.5 + (0.5 * value) / (1 + Math.abs(value));
}

/** The order in which a dive fixes the integer variables, and the value that it tries for each variable. */
export class Plan {
  readonly order: Int32Array;
  readonly aim: Float64Array;

  private readonly problem: Lp;
  private readonly random: Random;
  /** Rows that a rise may break, less those that a fall may. */
  private readonly lockBalance: Int32Array;
  /** For a binary in an equation that chooses among its members, the number of such rows. */
  private readonly choices: Int32Array;
  private readonly typicalCost: number;
  /** In [0, 1). The least goes first. */
  private readonly keys: Float64Array;
  private readonly buckets: Int32Array;

  constructor(problem: Lp, random: Random) {
    const { columns, integer } = problem;
    let integers = 0;
    for (let j = 0; j < columns; j++) if (integer[j] === 1) integers++;
    this.problem = problem;
    this.random = random;
    this.order = new Int32Array(integers);
    this.aim = new Float64Array(columns);
    this.lockBalance = new Int32Array(columns);
    this.choices = new Int32Array(columns);
    this.typicalCost = typicalCostOf(problem);
    this.keys = new Float64Array(columns);
    this.buckets = new Int32Array(4 * columns + 2);
    for (let i = 0; i < problem.rows; i++) this.countRow(i);
  }

  make(rule: Rule, guide: Float64Array): void {
    const { columns } = this.problem;
    copy(this.aim, guide);
    for (let j = 0; j < columns; j++) {
      if (rule >= Rule.Near) this.keys[j] = this.follow(j, rule === Rule.Hopeful);
      else if (rule >= Rule.Rounding) this.keys[j] = this.round(j, rule === Rule.Drawing);
      else this.keys[j] = this.choose(j, rule);
    }
    this.sort();
    charge(Work.Sweep, PLAN_WORK * columns);
  }

  /** Choices are made by setting a member to one, which implies far more than a zero. */
  private choose(j: int, rule: Rule): number {
    const { choices, aim } = this;
    const { columns, cost, lower, upper } = this.problem;
    const locks: number = this.lockBalance[j];
    const lean = (rule === Rule.CheapSide ? cost[j] !== 0 : locks === 0) ? cost[j] : locks;
    aim[j] = choices[j] > 0 || lean < 0 ? upper[j] : lower[j];
    if (Math.abs(aim[j]) > FARTHEST_AIM) aim[j] = 0;
    const price = cost[j] / this.typicalCost;
    const place: number = j;
    if (rule === Rule.AsWritten) return place / columns;
    if (rule === Rule.Chance) return this.random.next() / 2 + (choices[j] > 0 ? 0 : 0.5);
    if (choices[j] > 0) return squash(price / choices[j]) / 2;
    return 0.5 + squash(aim[j] === lower[j] ? -price : price) / 2;
  }

  private round(j: int, byChance: boolean): number {
    const { aim } = this;
    const { lower, upper, integer } = this.problem;
    if (integer[j] === 0) return 0;
    const floor = Math.max(lower[j], Math.min(upper[j] - 1, Math.ceil(aim[j]) - 1));
    let height = aim[j] - floor;
    if (byChance && height > 0) height /= height + (1 - Math.min(1, height)) * 2 * this.random.next();
    aim[j] = this.choices[j] > 0 ? upper[j] : height >= 0.5 ? floor + 1 : floor;
    return squash(-height);
  }

  private follow(j: int, hopeful: boolean): number {
    const { aim } = this;
    const { cost, lower, upper, integer } = this.problem;
    const chance = this.random.next() / 3;
    const cheap = cost[j] > 0 ? lower[j] : upper[j];
    if (hopeful && cost[j] !== 0 && integer[j] === 1 && Math.abs(cheap) < FARTHEST_AIM) {
      const isThere = aim[j] === cheap;
      aim[j] = cheap;
      return isThere ? chance / 2 : (1 + 3 * chance) / 6;
    }
    const tier: number = aim[j] > lower[j] ? 1 : 2;
    return chance + tier / 3;
  }

  /** A counting sort, which takes near keys as equal. */
  private sort(): void {
    const { keys, buckets, order } = this;
    const { columns, integer } = this.problem;
    const count = buckets.length - 2;
    buckets.fill(0);
    for (let j = 0; j < columns; j++) if (integer[j] === 1) buckets[toInt(keys[j] * count) + 1]++;
    for (let bucket = 0; bucket <= count; bucket++) buckets[bucket + 1] += buckets[bucket];
    for (let j = 0; j < columns; j++) {
      if (integer[j] === 0) continue;
      const bucket = toInt(keys[j] * count);
      order[buckets[bucket]] = j;
      buckets[bucket] += 1;
    }
  }

  private countRow(row: int): void {
    const { rowLower, rowUpper, integer, lower, upper } = this.problem;
    const { start, index, value } = this.problem.byRow;
    const balance = (rowUpper[row] < Infinity ? 1 : 0) - (rowLower[row] > -Infinity ? 1 : 0);
    charge(Work.Sweep, 2 * (start[row + 1] - start[row]) + 2);
    let chooses = rowLower[row] === rowUpper[row];
    for (let p = start[row]; p < start[row + 1]; p++) {
      const j = index[p];
      this.lockBalance[j] += value[p] > 0 ? balance : -balance;
      chooses = chooses && value[p] === rowUpper[row] && integer[j] === 1 && lower[j] === 0 && upper[j] === 1;
    }
    if (chooses) for (let p = start[row]; p < start[row + 1]; p++) this.choices[index[p]]++;
  }
}
