// Models for tests of the service, whose answers are known without the solver.
import { Random } from "../../shared/solver/core/random.ts";

const BAKERY_LP = `Maximize
 profit: 7 bread + 11 cake + 4.5 dough
Subject To
 flour: 3 bread + 4 cake + 2 dough <= 41
 oven: 2 bread + 5 cake + 1.5 dough <= 37
 orders: bread - cake >= -2
Bounds
 dough <= 2.5
`;

/** Its relaxation is fractional, so it needs both stages. */
export const BAKERY = `${BAKERY_LP}General\n bread cake\nEnd\n`;
export const BAKERY_OPTIMUM = 102.25;
/** The optimum is where both rows bind: x = 3, y = 1. */
export const PURE_LP = "Minimize\n cost: 2 x + 3 y\nSubject To\n a: x + y >= 4\n b: x + 3 y >= 6\nEnd\n";
export const INFEASIBLE = "Minimize\n x\nSubject To\n low: x + y >= 5\n high: x + y <= 3\nGeneral\n x\nEnd\n";
export const UNBOUNDED = "Maximize\n x + y\nSubject To\n c: 2 x - 2 y <= 1\nGeneral\n x y\nEnd\n";
/** Wrong on line 4. */
export const BROKEN = "Maximize\n x + y\nSubject To\n c: x + y <= <= 4\nEnd\n";

/** A knapsack's parts as LP text, with `label` in each name. */
function knapsack(seed: number, items: number, rows: number, label = "") {
  const random = new Random(seed);
  const weights = Array.from({ length: rows }, () => Array.from({ length: items }, () => 1 + random.below(1000)));
  const total = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);
  const values = weights[0].map(
    (_, item) => Math.round(total(weights.map((row) => row[item])) / rows) + random.below(500),
  );
  const limits = weights.map((row) => Math.floor(total(row) / 2));
  const names = values.map((_, item) => `x${label}${item}`);
  const sum = (numbers: number[]) => numbers.map((number, item) => `${number} ${names[item]}`).join(" + ");
  const constraints = weights.map((row, index) => ` r${label}${index}: ${sum(row)} <= ${limits[index]}`).join("\n");
  return { objective: sum(values), constraints, names: names.join(" "), values, weights, limits };
}

type Knapsack = ReturnType<typeof knapsack>;

function textOf(parts: readonly Knapsack[]): string {
  const all = (name: "objective" | "constraints" | "names", glue: string) => parts.map((part) => part[name]).join(glue);
  return `Maximize\n value: ${all("objective", "\n + ")}\nSubject To\n${all("constraints", "\n")}\nBinary\n ${all("names", "\n ")}\nEnd\n`;
}

function enumerate({ values, weights, limits }: Knapsack): number {
  let optimum = 0;
  for (let chosen = 0; chosen < 2 ** values.length; chosen++) {
    const total = (numbers: number[]) =>
      numbers.reduce((sum, number, item) => sum + ((chosen >> item) & 1) * number, 0);
    if (weights.every((row, index) => total(row) <= limits[index])) optimum = Math.max(optimum, total(values));
  }
  return optimum;
}

/** A different small model for each seed. */
export function smallModel(seed: number): { text: string; optimum: number } {
  const part = knapsack(seed, 8, 2);
  return { text: textOf([part]), optimum: enumerate(part) };
}

/** As many separate small knapsacks as fill so many bytes. */
export function largeModel(bytes: number): { text: string; optimum: number } {
  const parts: Knapsack[] = [];
  for (let size = 0; size < bytes; ) {
    const part = knapsack(parts.length, 8, 4, `_loaded_on_lorry_${parts.length}_item_`);
    size += part.objective.length + part.constraints.length + part.names.length;
    parts.push(part);
  }
  return { text: textOf(parts), optimum: parts.reduce((sum, part) => sum + enumerate(part), 0) };
}

/** Solutions come at once and go on improving, and no proof comes in hours. */
export function hardModel(seed = 1): string {
  return textOf([knapsack(seed, 250, 30)]);
}

/** Large and easy: one small knapsack, which needs both stages, beside so many rows that each bind two variables. */
export function wideModel(rows: number): string {
  const pairs = Array.from({ length: rows }, (_, row) => `u${row} + v${row}`);
  const part = knapsack(1, 8, 2);
  const constraints = pairs.map((pair) => ` ${pair} <= 1`).join("\n");
  return textOf([{ ...part, constraints: `${part.constraints}\n${constraints}` }]);
}

/** The least distance from the targets to the sums of any choice of items, which is one choice from each half. */
function leastMiss(weights: readonly number[][], targets: readonly number[]): number {
  const sumsOf = (from: number, to: number): number[][] => {
    let sums = [targets.map(() => 0)];
    for (let item = from; item < to; item++)
      sums = sums.concat(sums.map((sum) => sum.map((own, i) => own + weights[i][item])));
    return sums;
  };
  const items = weights[0].length;
  const byFirstSum: number[][][] = [];
  for (const sum of sumsOf(0, items >> 1)) {
    byFirstSum[sum[0]] ??= [];
    byFirstSum[sum[0]].push(sum);
  }
  let least = targets.reduce((sum, target) => sum + target);
  for (const sum of sumsOf(items >> 1, items)) {
    const rest = targets.map((target, i) => target - sum[i]);
    for (let first = rest[0] - least; first < rest[0] + least; first++) {
      for (const other of byFirstSum[first] ?? []) {
        let miss = 0;
        for (let i = 0; i < rest.length; i++) miss += Math.abs(rest[i] - other[i]);
        least = Math.min(least, miss);
      }
    }
  }
  return least;
}

/**
 * A market split (Cornuéjols and Dawande): halve four sums at once, as nearly as can be. The relaxation says nothing, so
 * the proof takes a large tree, and the optimum is seldom found before that. It is known by trying every choice.
 */
export function splitModel(seed: number, items = 29): { text: string; optimum: number } {
  const random = new Random(seed);
  const weights = Array.from({ length: 4 }, () => Array.from({ length: items }, () => random.below(100)));
  const halves = weights.map((row) => Math.floor(row.reduce((sum, weight) => sum + weight) / 2));
  const names = weights[0].map((_, item) => `x${item}`);
  const rows = weights.map((row, i) => {
    const sum = row.map((weight, item) => `${weight} ${names[item]}`).join(" + ");
    return ` r${i}: ${sum} + under${i} - over${i} = ${halves[i]}`;
  });
  const misses = weights.map((_, i) => `- under${i} - over${i}`).join(" ");
  const text = `Maximize\n value: 10000 ${misses}\nSubject To\n${rows.join("\n")}\nBinary\n ${names.join(" ")}\nEnd\n`;
  return { text, optimum: 10_000 - leastMiss(weights, halves) };
}
