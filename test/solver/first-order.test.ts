import { expect, it } from "vitest";
import { FirstOrder } from "../../shared/solver/lp/first-order/first-order.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";

const SHAPE = { integers: 6, continuous: 10, rows: 12 };
const problems = Array.from({ length: 40 }, (_, seed) => randomProblem(seed, SHAPE));

it("reaches HiGHS's optimum, and never claims one where there is none", () => {
  let solved = 0;
  for (const problem of problems) {
    const optimum = highsOptimum(problem);
    const method = new FirstOrder(problem);
    const converged = method.solve(1e-8, Number.isFinite(optimum) ? 200_000 : 3000);
    expect(converged).toBe(Number.isFinite(optimum));
    if (converged) expect(method.objective()).toBeCloseTo(optimum, 3);
    solved += Number(converged);
    method.release();
  }
  expect(solved).toBeGreaterThan(20);
});

it("goes on under other bounds and costs, in turns of a few steps", () => {
  let solved = 0;
  for (const problem of problems) {
    const [upper, cost] = [problem.upper.slice(), problem.cost.map((own, j) => (j < 4 ? -own : own))];
    upper[0] = problem.lower[0];
    const optimum = highsOptimum({ ...problem, cost }, "relaxation", problem.lower, upper);
    if (!Number.isFinite(optimum)) continue;
    const method = new FirstOrder(problem);
    method.solve(1e-4, 2000);
    method.setBounds(0, upper[0], upper[0]);
    method.setCosts(cost);
    while (!method.solve(1e-8, 7)) expect(method.steps).toBeLessThan(200_000);
    const { values, objective } = method.point();
    expect(objective).toBeCloseTo(optimum, 3);
    expect(values[0]).toBeCloseTo(upper[0], 12);
    method.release();
    solved++;
  }
  expect(solved).toBeGreaterThan(10);
});
