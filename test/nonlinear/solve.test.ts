import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { solveFile, solveModel, solveText } from "../support/solve.ts";
import {
  checked,
  exp,
  log,
  modelOf,
  power,
  problemOf,
  product,
  quotient,
  sparse,
  sqrt,
  sum,
  variable,
} from "./models.ts";

const folder = new URL("../fixtures/quadratic/", import.meta.url).pathname;
const references = readFileSync(`${folder}reference.tsv`, "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"))
  .map(([name, , objective]) => [name, Number(objective)]);
const patient = { timeLimit: 100 };
const [x, y] = [variable(0), variable(1)];
const [positive, free] = [
  [0, Infinity],
  [-Infinity, Infinity],
];
const minus = (a, b) => sum(a, product(-1, b));

describe("the reference models", { timeout: 120_000 }, () => {
  it.each(references)("%s is proved optimal", async (name, objective) => {
    const result = await solveFile(`${folder}${name}.lp`, patient);
    expect(result).toMatchObject({ status: "optimal", stop: "proved" });
    expect(result.objective).toBeCloseTo(objective, 5);
    expect(result.bound).toBeLessThanOrEqual(objective + 1e-6);
  });

  it.each(references)("%s is solved by pivot alone, the same way each time", async (name, objective) => {
    const solve = () => solveFile(`${folder}${name}.lp`, { ...patient, method: "pivot", seed: 3 });
    const [result, again] = [await solve(), await solve()];
    const sequence = ({ incumbents }) => incumbents.map((each) => [each.objective, each.foundBy]);
    expect(result).toMatchObject({ status: "feasible", stop: "local-optimum" });
    expect(result.objective).toBeGreaterThanOrEqual(objective - 1e-6);
    expect(result.incumbents[0].foundBy).toBe("pivot");
    expect(result.work.steps).toBeGreaterThanOrEqual(result.walk.steps.length);
    const path = [result.walk.relaxation, ...result.walk.steps.map((step) => step.objective)];
    for (let k = 1; k < path.length; k++) expect(path[k]).toBeGreaterThan(path[k - 1] - 1e-7);
    expect(path.at(-1)).toBeCloseTo(result.incumbents[0].objective, 6);
    expect(sequence(again)).toEqual(sequence(result));
  });

  it("pivot ends where no move of one or two integers is better", async () => {
    const { model } = readModel(readFileSync(`${folder}least-squares-8.lp`));
    for (let seed = 0; seed < 5; seed++) {
      const result = await solveModel(model, { ...patient, method: "pivot", seed });
      const point = model.columnNames.map((name) => result.values[name]);
      const moves = point.flatMap((_, j) => [-1, 0, 1].map((by) => point.map((_, k) => (k === j ? by : 0))));
      const neighbours = moves.flatMap((a) =>
        moves.map((b) => point.map((value, j) => value + Math.sign(a[j] + b[j]))),
      );
      expect(Math.min(...neighbours.map((values) => checked(model, values)))).toBe(result.objective);
    }
  });
});

describe("quadratic statuses", { timeout: 120_000 }, () => {
  it.each([
    ["a concave maximum", "max\n 4 x + [ -2 x^2 ] / 2\nst\n c: x <= 10\nend", "optimal", 4],
    ["an unbounded linear part", "min\n -6 x + [ 2 x^2 ] / 2\nst\n c: x + y >= 1\ngeneral\n x\nend", "optimal", -9],
    ["an exact fit", "min\n 9 - 6 x + [ 2 x^2 ] / 2\nst\n c: x <= 10\ngeneral\n x\nend", "optimal", 0],
    ["a tiny curvature", "min\n - x + [ 2e-8 x^2 ] / 2\nst\n c: x >= 0\nend", "optimal", -2.5e7],
    ["a large switch", "min\n -2 x + 0.5 z + [ 2 x^2 ] / 2\nst\n c: x - 1e7 z <= 0\nbinary\n z\nend", "optimal", -0.5],
    [
      "a semi-continuous variable",
      "min\n -4 x + [ 2 x^2 ] / 2\nst\n c: x <= 9\nbounds\n 3 <= x <= 8\nsemi-continuous\n x\nend",
      "optimal",
      -3,
    ],
    [
      "a flat valley",
      "min\n - x + [ 2 x^2 - 4 x * y + 2 y^2 ] / 2\nst\n c: x + y >= 1\ngeneral\n x\nend",
      "unbounded",
      null,
    ],
    ["a dome", "min\n x + [ -2 x^2 ] / 2\nst\n c: x >= 2\nend", "unbounded", null],
    ["a dome whose foot is a local optimum", "min\n 10 x + [ -2 x^2 ] / 2\nst\n c: x >= 0\nend", "unbounded", null],
    [
      "a ray with no whole point",
      "min\n - z + [ 2 x^2 ] / 2\nst\n c: 2 x + 2 y = 3\ngeneral\n x y\nend",
      "infeasible",
      null,
    ],
    [
      "a saddle with no whole point",
      "min\n [ 2 x * y ] / 2\nst\n c: 2 x + 2 y = 3\ngeneral\n x y\nend",
      "infeasible",
      null,
    ],
    ["a saddle", "max\n [ 2 x * y ] / 2\nst\n c: x + y <= 4\nend", "feasible", 4],
    ["a bowl to maximise", "max\n [ 2 x^2 ] / 2\nst\n c: x <= 2\nbounds\n x >= -3\nend", "feasible", 9],
  ])("%s", async (_, text, status, objective) => {
    const result = await solveText(text, patient);
    expect(result.status).toBe(status);
    if (objective !== null) expect(result.objective).toBeCloseTo(objective, 5);
    if (status === "feasible") expect(result).toMatchObject({ bound: null, gap: null, stop: "local-optimum" });
  });

  it("proves a dispatch of 1,100 free units", async () => {
    const random = new Random(1);
    const curvature = Array.from({ length: 1100 }, () => 1 + random.next());
    const problem = problemOf(
      curvature.map(() => [0, 10]),
      [[2000, curvature.map(() => 1), 2000]],
    );
    const quadratic = sparse(curvature.map((entry, j) => curvature.map((_, i) => (i === j ? entry : 0))));
    const result = await solveModel(modelOf(problem, { quadratic }), patient);
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(2000 ** 2 / 2 / curvature.reduce((total, entry) => total + 1 / entry, 0), 4);
  });
});

describe("smooth objectives", { timeout: 120_000 }, () => {
  const many = Array.from({ length: 12 }, (_, j) => variable(j));
  const simplex = problemOf(
    many.map(() => positive),
    [[1, many.map(() => 1), 1]],
  );
  const entropy = sum(...many.map((p, j) => sum(product(p, log(p)), product(j / 3, p))));
  const partition = many.reduce((total, _, j) => total + Math.exp(-j / 3), 0);
  const budget = (bound) => problemOf([bound, bound], [[-Infinity, [1, 2], 12]]);

  describe.each(["auto", "pivot"])("with %s", (method) => {
    it.each([
      ["logarithms that start at zero", budget(positive), product(-1, sum(log(x), log(y))), -Math.log(18)],
      ["logarithms of integers", budget([0, 20, true]), product(-1, sum(log(x), log(y))), -Math.log(18)],
      ["roots that start at zero", budget(positive), product(-1, sum(sqrt(x), sqrt(y))), -Math.sqrt(18)],
      ["a Cobb-Douglas utility", budget(positive), product(-1, power(x, 0.5), power(y, 0.5)), -Math.sqrt(18)],
      ["quotients that start at zero", budget(positive), sum(quotient(1, x), quotient(2, y)), 0.75],
      ["an optimum on the domain's edge", problemOf([free, free]), sum(sqrt(sum(x, -1)), power(sum(y, -2), 2)), 0],
      [
        "a slanted edge",
        problemOf([free, free]),
        sum(power(minus(x, y), 1.5), power(sum(x, 1), 2), power(sum(y, -1), 2)),
        2,
      ],
      [
        "a curved domain",
        problemOf([
          [-9, 9],
          [-9, 9],
        ]),
        product(-1, log(minus(1, sum(power(sum(x, -5), 2), power(sum(y, -5), 2))))),
        0,
      ],
      [
        "Rosenbrock's valley",
        problemOf([free, free]),
        sum(product(100, power(minus(y, power(x, 2)), 2)), power(minus(1, x), 2)),
        0,
      ],
      ["an exponential", problemOf([[-1000, 1000]]), minus(exp(x), product(2, x)), 2 - 2 * Math.log(2)],
      ["a start at a maximum", problemOf([free]), minus(power(x, 4), product(2, power(x, 2))), -1],
      ["entropy", simplex, entropy, -Math.log(partition)],
    ])("%s", async (_, problem, smooth, objective) => {
      const result = await solveModel(modelOf(problem, { smooth }), { ...patient, method });
      expect(result).toMatchObject({ status: "feasible", stop: "local-optimum", bound: null });
      expect(result.objective).toBeCloseTo(objective, 6);
    });

    it.each([
      ["a domain that the bounds exclude", problemOf([[-5, -1]]), log(x), "no-solution"],
      [
        "a domain that the rows exclude",
        problemOf([free, free], [[-Infinity, [1, 1], -1]]),
        log(sum(x, y)),
        "no-solution",
      ],
      ["an empty domain", problemOf([free]), log(minus(-1, power(x, 2))), "no-solution"],
      ["rows that conflict", problemOf([positive], [[-Infinity, [1], -1]]), log(x), "infeasible"],
      ["a fall that no ray proves", problemOf([positive]), product(-1, log(x)), "feasible"],
      ["a ray outside the expression", problemOf([positive, positive], [], [0, -1]), exp(x), "unbounded"],
    ])("%s", async (_, problem, smooth, status) => {
      const result = await solveModel(modelOf(problem, { smooth }), { ...patient, method });
      expect(result.status).toBe(status);
      expect(result.stop).not.toBe("time-limit");
      expect(Object.values(result.values).every(Number.isFinite)).toBe(true);
    });
  });
});

it("leaves aside a start where the bounds exclude the objective's domain", async () => {
  const model = modelOf(problemOf([[-5, -1]]), { smooth: log(variable(0)) });
  const result = await solveModel(model, {}, { start: `${model.columnNames[0]} 3` });
  expect([result.status, result.warnings.length]).toEqual(["no-solution", 1]);
});
