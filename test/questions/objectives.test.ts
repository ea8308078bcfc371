import { describe, expect, test } from "vitest";
import { createModel } from "../../shared/model/algebra/create-model.ts";
import { readyModel } from "../../shared/model/objects/input.ts";
import { readModel } from "../../shared/model/read.ts";
import { readScenarios } from "../../shared/model/scenarios/read.ts";
import { writeModel } from "../../shared/model/write.ts";
import { ENDLESS } from "../pipeline/models.ts";
import { solveModel, solveText } from "../support/solve.ts";
import { CASES, holds, objectiveAt, signOf, smallModel, solutionsOf, solveJson } from "./small-models.ts";

const read = (text) => readModel(Buffer.from(text));

function withObjectives(seed) {
  const { model, between, objective } = smallModel(seed, { rows: 2, slack: 8 });
  const objectives = Array.from({ length: between(2, 4) }, (_, k) => ({
    ...objective(),
    name: `goal ${k}`,
    priority: between(0, 2),
    weight: between(1, 3),
    tolerance: [0, 0.25, 0.5][between(0, 2)],
    absoluteTolerance: [0, 0, 5][between(0, 2)],
  }));
  return { ...model, objective: undefined, objectives };
}

/** For each priority from the highest, its blend in the minimising sense, and how far that may worsen from a value. */
function levelsOf({ objectives }) {
  const priorities = [...new Set(objectives.map(({ priority }) => priority))].sort((a, b) => b - a);
  return priorities.map((priority) => {
    const own = objectives.filter((each) => each.priority === priority);
    return {
      at: (point) => own.reduce((sum, each) => sum + signOf(each) * each.weight * objectiveAt(each, point), 0),
      room: (best) => Math.max(...own.flatMap((each) => [each.tolerance * Math.abs(best), each.absoluteTolerance])),
    };
  });
}

/** The points that meet every level but the last within its tolerance, and are the best by the last. */
function bestPoints(model, points) {
  return levelsOf(model).reduce((left, { at, room }, k, levels) => {
    const best = Math.min(...left.map(at));
    return left.filter((point) => at(point) <= best + (k + 1 < levels.length ? room(best) : 0));
  }, points);
}

test("priorities, tolerances and blends agree with enumeration, for the second plan too", async () => {
  let traded = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const model = withObjectives(seed);
    const points = solutionsOf(model);
    const result = await solveJson(model, { solutions: 2 });
    const { status, values, objectives, alternatives } = result;
    expect([status, holds(model, values)], `seed ${seed}`).toEqual(["optimal", true]);
    expect(bestPoints(model, points), `seed ${seed}`).toContainEqual(values);
    expect(objectives).toEqual(model.objectives.map((each) => ({ name: each.name, value: objectiveAt(each, values) })));
    const others = points.filter((point) => JSON.stringify(point) !== JSON.stringify(values));
    if (others.length > 0) expect(bestPoints(model, others), `seed ${seed}`).toContainEqual(alternatives[0].values);
    if (result.objective !== result.bound) traded++;
  }
  expect(traded).toBeGreaterThan(2);
});

const LP = `Minimize multi-objectives
  overtime: Priority=1 Weight=1 AbsTol=0 RelTol=0
   y
  profit: Priority=2 Weight=-1 AbsTol=0 RelTol=0.1
   2 x + 3 y + 5
Subject To
 hours: x + y <= 10
End`;

const MPS = `NAME
ROWS
 N  overtime 1 1 0 0
 N  profit 2 -1 0 0.1
 L  hours
COLUMNS
    y  overtime 1  profit 3
    y  hours 1
    x  profit 2  hours 1
RHS
    RHS  hours 10  profit -5
ENDATA`;

function built() {
  const model = createModel();
  const [y, x] = [model.variable("y"), model.variable("x")];
  model.constraint("hours", x.plus(y).atMost(10));
  const profit = x.times(2).plus(y.times(3)).plus(5);
  model.objectives([
    { name: "overtime", sense: "minimize", priority: 1, terms: y },
    { name: "profit", sense: "maximize", priority: 2, tolerance: 0.1, terms: profit },
  ]);
  return { model, x };
}

test.each([
  ["Gurobi's LP", () => read(LP).model],
  ["Gurobi's MPS", () => read(MPS).model],
  ["the builder", () => readyModel(built().model).model],
  ["the builder's JSON", () => read(JSON.stringify(built().model)).model],
])("%s gives up a tenth of the profit for less overtime", async (_, modelOf) => {
  const result = await solveModel(modelOf());
  expect(result).toMatchObject({ status: "optimal", stop: "proved", rows: { hours: { slack: 0 } } });
  expect(result.objectives).toEqual([
    { name: "overtime", value: expect.closeTo(6.5, 9) },
    { name: "profit", value: expect.closeTo(31.5, 9) },
  ]);
  expect([result.reducedCosts, result.rows.hours.dual]).toEqual([undefined, undefined]);
});

test.each(["lp", "mps", "json"] as const)("they are written as %s, and read back the same", (format) => {
  for (let seed = 0; seed < CASES; seed++) {
    const { model } = read(JSON.stringify(withObjectives(seed)));
    const { objectives, sense, cost, offset, objectiveName } = model;
    expect(readModel(writeModel(model, format)).model).toMatchObject({
      objectives,
      sense,
      cost,
      offset,
      objectiveName,
    });
  }
});

test("a repair's plan follows the priorities", async () => {
  const { repair } = await solveText(LP.replace("End", " least: x + y >= 20\nEnd"), { repair: true, keep: "least" });
  expect(repair).toMatchObject({ changes: [{ name: "hours", to: 20 }], status: "optimal" });
  expect(repair.objectives.map(({ value }) => value)).toEqual([expect.closeTo(13.5, 9), expect.closeTo(58.5, 9)]);
});

describe("a plan is not called optimal", () => {
  test("where a lower priority is unbounded", async () => {
    const { status, warnings } = await solveText(LP.replace("   y\n", "   y - z\n"));
    expect([status, warnings[0].message]).toEqual(["feasible", expect.stringContaining('"overtime" can improve')]);
  });

  test("where a lower priority meets the work limit", async () => {
    const { model } = read(ENDLESS);
    const rank = { weight: 1, tolerance: 0, absoluteTolerance: 0, offset: 0 };
    const easy = { ...rank, name: "easy", priority: 1, cost: model.cost.map(() => 0) };
    const objectives = [easy, { ...rank, name: "hard", priority: 0, cost: model.cost }];
    const result = await solveModel(readyModel({ ...model, objectives }).model, { workLimit: 0.1, timeLimit: 600 });
    expect(result).toMatchObject({ status: "feasible", stop: "work-limit", gap: 0 });
  });

  test("after a cancellation between the priorities", async () => {
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === "explain" && stop.abort();
    expect(await solveText(LP, {}, { signal: stop.signal, onProgress })).toMatchObject({
      status: "feasible",
      stop: "cancelled",
    });
  });
});

test("mistakes are refused by name", () => {
  const { model, x } = built();
  const one = { name: "a", sense: "minimize", terms: x };
  expect(() => model.objectives([{ ...one, prority: 1 }])).toThrow(/"prority" is not known/);
  expect(() => model.objectives([one, { ...one, name: "b", terms: x.squared() }])).toThrow(/"b" has to be linear/);
  expect(() => model.objectives([one, one])).toThrow(/listed twice/);
  const json = { ...model.toJSON(), objective: { sense: "minimize" } };
  expect(() => read(JSON.stringify(json))).toThrow(/not both/);
  const table = readScenarios(Buffer.from("scenario,name,field,value\ndear,x,cost,3"), read(LP).model);
  expect(table.scenarios[0].error.message).toContain("several objectives");
});
