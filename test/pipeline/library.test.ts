import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import * as library from "../../shared/index.ts";
import { BAKERY, ENDLESS } from "./models.ts";

const { check, ModelError, OptionsError, read, solve, write } = library;

test("the entry point exports what the manual lists", () => {
  expect(Object.keys(library).sort()).toEqual([
    "ModelError",
    "OptionsError",
    "check",
    "createModel",
    "read",
    "solve",
    "solveScenarios",
    "sum",
    "write",
  ]);
});

test("solves text, bytes, a model that was read and an object", async () => {
  const { model } = read(BAKERY);
  for (const input of [BAKERY, gzipSync(BAKERY), model, JSON.parse(write(model, "json")), write(model, "mps")]) {
    const result = await solve(input, { name: "bakery" });
    expect(result).toMatchObject({ model: "bakery", status: "optimal", values: { bread: 8, cake: 4, dough: 0.5 } });
  }
});

test("takes a result or plain values as a start, and checks either", async () => {
  const yesterday = await solve(BAKERY);
  expect(check(BAKERY, yesterday)).toMatchObject({ feasible: true, objective: 102.25, violations: [], warnings: [] });
  expect((await solve(BAKERY, { start: yesterday })).incumbents).toMatchObject([{ foundBy: "start" }]);
  expect((await solve(BAKERY, { start: { cake: 2 }, first: true })).values.cake).toBe(2);
  const { feasible, violations } = check(BAKERY, { bread: 14 });
  expect(feasible).toBe(false);
  expect(violations).toMatchObject([
    { kind: "row", name: "flour", amount: 1, message: expect.stringContaining("flour is 42") },
  ]);
});

test("reports progress, and an abort gives the best solution", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => {
    if (progress.event === "incumbent" && seen.push(progress.objective)) controller.abort();
  };
  const result = await solve(ENDLESS, { timeLimit: 1000, signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: "feasible", stop: "cancelled", objective: seen.at(-1) });
});

test("a callback that throws ends the solve with its error", async () => {
  const onProgress = () => {
    throw new RangeError("mine");
  };
  await expect(solve(ENDLESS, { timeLimit: 1000, onProgress })).rejects.toThrow(RangeError);
});

test("names that objects have already are names like any other", async () => {
  const result = await solve(BAKERY.replaceAll("bread", "__proto__").replaceAll("cake", "constructor"));
  expect(Object.entries(result.values)).toEqual([
    ["__proto__", 8],
    ["constructor", 4],
    ["dough", 0.5],
  ]);
});

test("options that are used again count as they then are", async () => {
  const options = { method: "pivot", first: true, keep: ["oven"] };
  expect((await solve(BAKERY, options)).stop).toBe("first");
  options.first = false;
  expect((await solve(BAKERY, options)).stop).not.toBe("first");
  options.keep.push(7);
  await expect(solve(BAKERY, options)).rejects.toThrow("keep must be");
  expect((await solve(BAKERY)).stop).toBe("proved");
});

test("bad input is refused by name", async () => {
  expect(() => read("Maximize\n x\nSubject To\n c: x y <= 1\nEnd")).toThrow(ModelError);
  expect(await solve("")).toMatchObject({ status: "invalid", error: { code: "empty" } });
  await expect(solve(BAKERY, { timelimit: 1 })).rejects.toThrow(OptionsError);
  await expect(solve(undefined)).rejects.toThrow("The model must be a file's contents or an object, not undefined.");
  expect((await solve("plans/monday.lp")).error.hint).toMatch(/not its path/);
  expect(() => check(BAKERY, { chairs: 2 })).toThrow(ModelError);
  expect(() => write(BAKERY, "xml")).toThrow(TypeError);
});

test("an infinite bound in an object is no bound, and NaN is an error", async () => {
  const model = (upper) => ({
    version: 1,
    variables: [{ name: "x", lower: -Infinity, upper }],
    objective: { sense: "minimize", terms: { x: 1 } },
    constraints: [{ terms: { x: 1 }, lower: -3 }],
  });
  expect((await solve(model(Infinity))).objective).toBe(-3);
  expect((await solve(model(Number.NaN))).status).toBe("invalid");
});

test("an object that would lose something is refused by every function, and a Map is read", async () => {
  const model = (terms) => ({ variables: [{ name: "x", upper: 3 }], objective: { sense: "maximize", terms } });
  const good = model(new Map([["x", 2]]));
  const result = await solve(good, { start: new Map([["x", 3]]) });
  expect(result).toMatchObject({ objective: 6, incumbents: [{ foundBy: "start" }] });
  const bad = model(Promise.resolve({ x: 2 }));
  const message = "There is a promise in the model, at objective.terms.";
  expect(await solve(bad)).toMatchObject({ status: "invalid", error: { message } });
  for (const use of [read, (input) => write(input, "lp"), (input) => check(input, result)]) {
    expect(() => use(bad)).toThrow(message);
  }
  expect((await solve(good, { start: { x: undefined } })).error.message).toBe("There is undefined in the start, at x.");
  expect((await solve({ ...read(good).model, columnNames: [] })).error.message).toContain("columnNames.length");
  await expect(solve(good, new Map([["timeLimit", 1]]))).rejects.toThrow("not an instance of Map");
});

test("solves what a builder holds, and gives values and duals back by variable and constraint", async () => {
  const { createModel, sum } = library;
  const profit = { doors: 3, windows: 5 };
  const hours = { 1: { doors: 1, windows: 0 }, 2: { doors: 0, windows: 2 }, 3: { doors: 3, windows: 2 } };
  const available = { 1: 4, 2: 12, 3: 18 };
  const products = Object.keys(profit);
  const model = createModel();
  const make = model.variables("make", products);
  const idle = model.variable("idle");
  const plants = model.constraints("plant", [1, 2, 3], (plant) =>
    sum(products, (product) => make.at(product).times(hours[plant][product])).atMost(available[plant]),
  );
  const total = sum(products, (product) => make.at(product).times(profit[product]));
  model.maximize(total.minus(idle.times(7)));
  const result = await solve(model);
  expect(make.values(result)).toEqual([
    ["doors", 2],
    ["windows", 6],
  ]);
  expect([total.value(result), idle.reducedCost(result), check(model, result).objective]).toEqual([36, -7, 36]);
  expect([...plants].map((plant) => [plant.slack(result), plant.dual(result)])).toEqual([
    [2, 0],
    [0, expect.closeTo(1.5, 9)],
    [0, expect.closeTo(1, 9)],
  ]);

  const late = model.variable("late", { lower: 2, upper: 1 });
  expect(() => late.value(result)).toThrow('The result has nothing for "late".');
  const again = await solve(model);
  expect(again.warnings[0].message).toContain('"late" has a lower bound of 2');
  expect(() => total.value(again)).toThrow('The result has no solution: its status is "infeasible".');
});
