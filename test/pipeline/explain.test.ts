import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { activitiesOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { findConflict } from "../../shared/solver/explain/conflict.ts";
import { explainingMilliseconds } from "../../shared/solver/explain/explain.ts";
import { createHighsModel, loadHighs } from "../../shared/solver/lp/highs.ts";
import { highsOptimum, randomProblem } from "../solver/random-problems.ts";
import { solveModel, solveText } from "../support/solve.ts";
import { BAKERY, modelOf, valuesIn } from "./models.ts";

const CASES = Number(process.env.CASES ?? 60);
const highs = await loadHighs();

/** Whether HiGHS finds that these members of a conflict, and nothing else, can hold. */
function canHold(problem, members) {
  const kept = { ...structuredClone(problem), cost: problem.cost.map(() => 0) };
  for (const side of ["lower", "rowLower"]) kept[side].fill(-Infinity);
  for (const side of ["upper", "rowUpper"]) kept[side].fill(Infinity);
  for (const { kind, name, side, value } of members) {
    const field = kind === "bound" ? side : side === "lower" ? "rowLower" : "rowUpper";
    const index = Number(name.slice(1));
    expect(value).toBe(problem[field][index] + 0);
    kept[field][index] = value;
  }
  return highsOptimum(kept) < Infinity;
}

function* infeasibleProblems() {
  for (let seed = 0; ; seed++) {
    const size = 4 + (seed % 14);
    const problem = randomProblem(seed, { integers: 0, continuous: size, rows: size + 3, density: 3 / size });
    problem.rowLower[0] += 6;
    problem.rowUpper[0] += 6;
    if (highsOptimum({ ...problem, cost: problem.cost.map(() => 0) }) === Infinity) yield [seed, problem];
  }
}

test("a conflict is infeasible, and feasible without any one member", async () => {
  const sizes = [];
  for (const [seed, problem] of infeasibleProblems()) {
    const { status, conflict } = await solveModel(modelOf(problem));
    expect({ seed, status, ...conflict }).toMatchObject({ status: "infeasible", cause: "linear", irreducible: true });
    const { members } = conflict;
    expect(canHold(problem, members), `seed ${seed}`).toBe(false);
    for (const member of members) {
      const rest = members.filter((other) => other !== member);
      expect(canHold(problem, rest), `seed ${seed} without ${member.text}`).toBe(true);
    }
    if (sizes.push(members.length) === CASES) break;
  }
  expect(Math.max(...sizes)).toBeGreaterThan(6);
});

test("a conflict that there was no time to reduce is marked", () => {
  const [, problem] = infeasibleProblems().next().value;
  expect(findConflict(problem, new Float64Array(problem.rows).fill(1), () => true)).toMatchObject({
    irreducible: false,
  });
});

test("a conflict is written in the user's names", async () => {
  const { conflict } = await solveText(BAKERY.replace("Bounds", " party: cake - 0.5 dough >= 8\nBounds"));
  expect(conflict.members.map(({ text }) => text)).toContain("party: cake - 0.5 dough >= 8");
  expect(conflict.members.map(({ text }) => text)).toContain("dough >= 0");
});

const PARITY = ["c: 2 x + 2 y = 3", "c: 2 x + 2 y = 3"];

test.each([
  ["crossed bounds", "c: x + y >= 1\nBounds\n 3 <= x <= 2", "linear", ["x >= 3", "x <= 2"]],
  ["no whole number", "c: x + y >= 1\nBounds\n 0.2 <= x <= 0.8\nGeneral\n x", "integrality", ["x >= 0.2", "x <= 0.8"]],
  ["parity", "c: 2 x + 2 y = 3\nGeneral\n x y", "integrality", PARITY],
  [
    "a set",
    "a: x >= 1\n b: y >= 1\nGeneral\n x\nSOS\n s: S1:: x:1 y:2",
    "special-constraints",
    ["a: x >= 1", "b: y >= 1"],
  ],
  ["parity beside a set", "c: 2 x + 2 y = 3\nGeneral\n x y\nSOS\n s: S1:: x:1 y:2", "integrality", PARITY],
])("names the cause for %s", async (_, rest, cause, texts) => {
  const { status, conflict } = await solveText(`Minimize\n x + y\nSubject To\n ${rest}\nEnd`);
  expect([status, conflict.cause, conflict.members.map(({ text }) => text)]).toEqual(["infeasible", cause, texts]);
});

test("a ray keeps to every row and bound, and improves the objective", async () => {
  for (let seed = 0, seen = 0; seen < CASES / 2; seed++) {
    const problem = randomProblem(seed, { integers: seed % 3, continuous: 8, rows: 4 });
    if (highsOptimum(problem) > -Infinity) continue;
    const model = modelOf(problem, seed % 2 ? "maximize" : "minimize");
    const result = await solveModel(model);
    if (result.status === "infeasible") continue;
    seen++;
    expect(result, `seed ${seed}`).toMatchObject({ status: "unbounded", objective: null, bound: null, values: {} });
    const ray = Float64Array.from(model.columnNames, (name) => result.ray[name] ?? 0);
    const allowed = (lower, upper) => (rate, k) =>
      (rate < 1e-6 || upper[k] === Infinity) && (rate > -1e-6 || lower[k] === -Infinity);
    expect(ray.every(allowed(problem.lower, problem.upper))).toBe(true);
    const activities = activitiesOf(problem.byColumn, problem.rows, ray);
    expect(activities.every(allowed(problem.rowLower, problem.rowUpper))).toBe(true);
    expect(ray.reduce((sum, rate, j) => sum + rate * problem.cost[j], 0)).toBeLessThan(-1e-6);
  }
});

/** HiGHS's solution of the model, in its own sense, with the integers fixed. */
function highsFixed(problem, model, values) {
  const fix = (bounds) => bounds.map((bound, j) => (problem.integer[j] ? values[j] : bound));
  const fixed = { ...problem, cost: model.cost, lower: fix(problem.lower), upper: fix(problem.upper) };
  const lp = createHighsModel(highs, fixed, "relaxation");
  try {
    lp.options.set("presolve", "off");
    lp.changeObjectiveSense(model.sense === "maximize" ? -1 : 1);
    lp.run();
    return lp.getSolution();
  } finally {
    lp.dispose();
  }
}

test.each(["minimize", "maximize"])("activities, duals and reduced costs agree with HiGHS, to %s", async (sense) => {
  let binding = 0;
  for (let seed = 0, seen = 0; seen < CASES / 2; seed++) {
    const problem = randomProblem(seed, { integers: seed % 4, continuous: 6, rows: 6 });
    // Sides and costs with no pattern make the optimum and its multipliers unique.
    const random = new Random(seed);
    problem.cost.set(problem.cost.map((cost) => cost + random.next()));
    problem.rowLower.set(problem.rowLower.map((side) => side - random.next()));
    problem.rowUpper.set(problem.rowUpper.map((side) => side + random.next()));
    const model = modelOf(problem, sense);
    const result = await solveModel(model, { gap: 0 });
    if (result.status !== "optimal") continue;
    seen++;
    const { rowValue, rowDual, colDual } = highsFixed(problem, model, valuesIn(model, result));
    model.rowNames.forEach((name, i) => {
      const slack = Math.min(rowValue[i] - model.rowLower[i], model.rowUpper[i] - rowValue[i]);
      const [activity, dual] = [expect.closeTo(rowValue[i], 3), expect.closeTo(rowDual[i], 4)];
      expect(result.rows[name], `seed ${seed}`).toEqual({ activity, slack: expect.closeTo(slack, 3), dual });
      if (rowDual[i] !== 0) binding++;
    });
    expect(Object.values(result.reducedCosts)).toEqual(Array.from(colDual, (cost) => expect.closeTo(cost, 4)));
  }
  expect(binding).toBeGreaterThan(CASES / 2);
});

test("a row that its indicator turns off has no slack and no price", async () => {
  const text = BAKERY.replace("Bounds", " rule: big = 0 -> cake <= 1\nBounds").replace("End", "Binary\n big\nEnd");
  const { rows } = await solveText(text);
  expect(rows.rule).toEqual({ activity: 4, slack: null, dual: 0 });
  expect(rows.flour).toEqual({ activity: 41, slack: 0, dual: 2.25 });
});

test.each(["0.4999998997", "0.499999999"])("a solution with dough at %s ends on its vertex", async (dough) => {
  const result = await solveText(BAKERY, {}, { start: `bread 8\ncake 4\ndough ${dough}` });
  expect(result).toMatchObject({ status: "optimal", objective: 102.25, values: { dough: 0.5 } });
  expect(result.incumbents.at(-1).objective).toBe(result.objective);
  expect(result.bound).toBeGreaterThanOrEqual(result.objective);
});

test("a value with no cost ends on its vertex too, and the solution keeps its finder", async () => {
  const text = BAKERY.replace("Bounds", " scraps: 2 waste - dough = 0\nBounds");
  const result = await solveText(text, {}, { start: "bread 8\ncake 4\ndough 0.5\nwaste 0.2499999" });
  expect(result).toMatchObject({ objective: 102.25, values: { waste: 0.25 }, rows: { scraps: { activity: 0 } } });
  expect(result.incumbents).toMatchObject([{ foundBy: "start" }]);
});

test("a solution that gains from a tolerance is not replaced by a worse one", async () => {
  const result = await solveText(BAKERY, {}, { start: "bread 8\ncake 4\ndough 0.5000001" });
  expect(result).toMatchObject({ objective: result.incumbents[0].objective, rows: { flour: { dual: 2.25 } } });
  expect(result.values.dough).toBe(0.5000001);
});

test("the time kept for duals follows the continuous part, and is a small share of the limit", () => {
  const { model } = readModel(Buffer.from(BAKERY));
  const kept = (integer: number, continuous: number) => {
    const start = Int32Array.of(0, 0, integer, integer + continuous);
    return explainingMilliseconds({ ...model, matrix: { ...model.matrix, start } }, 10);
  };
  expect(kept(200_000, 2000)).toBeGreaterThan(100);
  expect(kept(0, 50_000)).toBe(500);
  expect(kept(0, 5_000_000)).toBe(0);
});
