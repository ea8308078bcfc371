import { describe, expect, test } from "vitest";
import { checkSolution } from "../../shared/model/check.ts";
import { transpose } from "../../shared/model/sparse.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { enumerate, randomProblem } from "../solver/random-problems.ts";
import { hasSharedModels, references } from "../support/shared-files.ts";
import { solveFile, solveModel, solveText } from "../support/solve.ts";
import { modelOf, valuesIn } from "./models.ts";

const CASES = Number(process.env.CASES ?? 70);

/** Each kind edits a problem, and gives the model's extra fields and, for each constraint, its alternatives as edits. */
const KINDS = {
  semi(problem, random) {
    const semi = [0, 2, 3, 4].filter(() => random.next() < 0.7);
    for (const j of semi) {
      const near = problem.integer[j] ? 1 + random.below(2) : 0.5 + random.below(3);
      const far = problem.integer[j] || random.next() < 0.5 ? near + random.below(4) : [Infinity, 1e6][random.below(2)];
      [problem.lower[j], problem.upper[j]] = random.next() < 0.8 ? [near, far] : [-far, -near];
    }
    const off = (j) => (p) => {
      p.lower[j] = p.upper[j] = 0;
    };
    const hull = (j) => (p) => {
      [p.lower[j], p.upper[j]] = [Math.min(0, p.lower[j]), Math.max(0, p.upper[j])];
    };
    return { extras: { semi }, choices: semi.map((j) => [off(j), () => {}]), ignoring: semi.map(hull) };
  },
  sos1: (problem, random) => orderedSets(problem, random, 1),
  sos2: (problem, random) => orderedSets(problem, random, 2),
  indicator(problem, random) {
    for (const j of [0, 1]) [problem.lower[j], problem.upper[j]] = [0, 1];
    const indicators = [0, 1, 2].map((row) => ({ row, column: row % 2, value: row === 2 ? 0 : 1 - random.below(2) }));
    const free = (row) => (p) => {
      [p.rowLower[row], p.rowUpper[row]] = [-Infinity, Infinity];
    };
    const at = (column, value) => (p) => {
      p.lower[column] = p.upper[column] = value;
      for (const each of indicators) if (each.column === column && each.value !== value) free(each.row)(p);
    };
    const choices = [0, 1].map((j) => [at(j, 0), at(j, 1)]);
    return { extras: { indicators }, choices, ignoring: [0, 1, 2].map(free) };
  },
};

function orderedSets(problem, random, type) {
  const order = Int32Array.from(problem.cost, (_, j) => j);
  random.shuffle(order);
  const lists = [[...order.slice(0, 2 + type)], [...order.slice(type + 1)]].slice(0, 1 + random.below(2));
  for (const j of order) {
    if (random.next() < 0.9)
      [problem.lower[j], problem.upper[j]] = [Math.min(0, problem.lower[j]), Math.max(0, problem.upper[j])];
  }
  const sets = lists.map((columns, k) => ({ name: `set${k}`, type, columns, weights: columns.map((_, w) => w) }));
  const window = (columns, first) => (p) => {
    for (const j of columns.filter((_, k) => k < first || k >= first + type)) {
      [p.lower[j], p.upper[j]] = [Math.max(0, p.lower[j]), Math.min(0, p.upper[j])];
    }
  };
  return { extras: { sets }, choices: lists.map((columns) => columns.map((_, k) => window(columns, k))), ignoring: [] };
}

function optimumAfter(problem, edits) {
  const copy = createProblem(structuredClone(problem));
  for (const edit of edits) edit(copy);
  if (copy.lower.some((lower, j) => lower > copy.upper[j])) return Infinity;
  try {
    return enumerate(copy);
  } catch {
    // HiGHS gives up on a few unbounded LPs, and such a case has no independent answer.
    return Number.NaN;
  }
}

function optimumOver(problem, [first, ...rest], edits = []) {
  if (!first) return optimumAfter(problem, edits);
  return Math.min(...first.map((edit) => optimumOver(problem, rest, [...edits, edit])));
}

/** Cases in which ignoring the constraints would change the answer. Few of them are infeasible. */
function* casesOf(kind) {
  for (let seed = 0; ; seed++) {
    const random = new Random(seed);
    const problem = randomProblem(seed, { integers: 2, continuous: 4, rows: 3 + (seed % 2), width: 2 });
    for (let j = 2; j < 6; j++) if (random.next() < 0.4) problem.upper[j] = Infinity;
    const { extras, choices, ignoring } = KINDS[kind](problem, random);
    const relaxed = optimumAfter(problem, ignoring);
    if (relaxed === Infinity) continue;
    const optimum = optimumOver(problem, choices);
    if (Number.isNaN(optimum)) continue;
    if (optimum === Infinity && seed % 4 !== 0) continue;
    if (optimum > relaxed + 1e-3 || (optimum === -Infinity && seed % 4 === 0)) yield { seed, problem, extras, optimum };
  }
}

describe.each(Object.keys(KINDS))("%s constraints", (kind) => {
  test("agree with enumeration", async () => {
    const seen = [];
    for (const { seed, problem, extras, optimum } of casesOf(kind)) {
      const sign = seed % 2 ? -1 : 1;
      const model = modelOf(problem, seed % 2 ? "maximize" : "minimize", extras);
      const result = await solveModel(model, { gap: 0 });
      const status = optimum === Infinity ? "infeasible" : optimum === -Infinity ? "unbounded" : "optimal";
      expect(result.status, `seed ${seed}`).toBe(status);
      if (status === "optimal") {
        expect(result.objective, `seed ${seed}`).toBeCloseTo(sign * optimum, Math.abs(optimum) > 1e4 ? -1 : 3);
        expect(checkSolution(model, valuesIn(model, result)).violations).toEqual([]);
        for (const { bound } of result.bounds)
          expect(sign * bound).toBeLessThan(optimum + 1e-3 + 1e-7 * Math.abs(optimum));
      }
      // The walk alone may prove less, but nothing false.
      const walked = await solveModel(model, { method: "pivot", timeLimit: 0.2 });
      if (walked.stop === "proved") expect(walked.status, `seed ${seed}, pivot`).toBe(status);
      if (seen.push(status) === CASES) break;
    }
    expect(seen.filter((status) => status === "optimal").length).toBeGreaterThan(CASES / 3);
    expect(seen).toContain("unbounded");
  });
});

test("a missing bound does not become a limit", async () => {
  const result = await solveText(`Minimize
 cost: x + 1e13 skip
Subject To
 need: x + 3e12 skip >= 3e12
 rule: skip = 1 -> x <= 0
Binary
 skip
End`);
  expect(result).toMatchObject({ status: "optimal", values: { x: 3e12, skip: 0 } });
});

test.each([1e6, 1e8, 1e10])("a user's own big-M of %d lets nothing leak", async (big) => {
  // Two depots, of which the dearer to open is the cheaper to use.
  const byRow = {
    start: Int32Array.of(0, 2, 4, 6),
    index: Int32Array.of(0, 2, 1, 3, 2, 3),
    value: Float64Array.of(-big, 1, -big, 1, 1, 1),
  };
  const problem = createProblem({
    offset: 0,
    cost: Float64Array.of(100, 60, 1, 20),
    lower: new Float64Array(4),
    upper: Float64Array.of(1, 1, Infinity, Infinity),
    integer: Uint8Array.of(1, 1, 0, 0),
    rowLower: Float64Array.of(-Infinity, -Infinity, 0.5),
    rowUpper: Float64Array.of(0, 0, Infinity),
    byColumn: transpose(byRow, 4),
  });
  expect(await solveModel(modelOf(problem))).toMatchObject({ status: "optimal", objective: 70 });
});

test("semi-continuous variables with no upper bound are proved optimal", async () => {
  const names = Array.from({ length: 12 }, (_, j) => `x${j}`);
  const result = await solveText(`Minimize
 cost: ${names.map((name, j) => `${1 + j / 100} ${name}`).join(" + ")}
Subject To
${names.map((name, j) => ` pair${j}: ${name} + ${names[j ^ 1]} >= 1`).join("\n")}
Bounds
${names.map((name, j) => ` ${name} >= ${j % 2 ? 2 : 3}`).join("\n")}
Semi-Continuous
 ${names.join(" ")}
End`);
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(2 * (6 + 36 / 100), 6);
});

describe.skipIf(!hasSharedModels("the public models with special constraints"))("public models", () => {
  test("reach their reference values", async () => {
    for (const { path, status, objective } of references("special")) {
      const result = await solveFile(path, { timeLimit: 100 });
      expect(result.status, path).toBe(status);
      if (status === "optimal") expect(result.objective, path).toBeCloseTo(objective, 5);
    }
  });
});

test("a quadratic objective keeps to a set whose variables have no bounds", async () => {
  // Alone, x gains 9 at 3 and y gains 4 at 2.
  const result = await solveText(`Minimize
 cost: -6 x - 4 y + [ 2 x ^ 2 + 2 y ^ 2 ] / 2
Subject To
 c: x + y >= 1
SOS
 one: S1:: x:1 y:2
End`);
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(-9, 5), values: { y: 0 } });
});
