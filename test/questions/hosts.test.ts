// The questions through the command, threads and the service, on the real bundles.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { solve } from "../../shared/index.ts";
import { mergeResults } from "../../shared/jobs/outcome.ts";
import { emptyResult } from "../../shared/solver/index.ts";
import { ENDLESS } from "../pipeline/models.ts";
import { folderWith, superbasic } from "../support/command.ts";
import { type Service, startService } from "../support/service.ts";
import { rankedObjectives, smallModel } from "./small-models.ts";

const TRUCKS = readFileSync("test/fixtures/cases/two-trucks.lp", "utf8");
const TRUCK2 = { changes: [{ kind: "row", name: "truck2", side: "upper", from: 10, to: 12 }], objective: 4 };

/** The most profit is 27, with an overtime of 9. */
const PRIORITIES = `Maximize multi-objectives
 profit: Priority=2 RelTol=0.1
  2 x + 3 y
 overtime: Priority=1 Weight=-1
  y
Subject To
 hours: 2 x + 2 y <= 19
General
 x y
End`;
const TRADED = [
  { name: "profit", value: 25 },
  { name: "overtime", value: 7 },
];

const { model: SMALL } = smallModel(3, { rows: 2, slack: 9 });
const objectivesOf = (result) => [result, ...result.alternatives].map(({ objective }) => objective);

test("the command says what to change, and takes --keep more than once", async () => {
  const flags = ["--repair", "--keep", "truck1", "--keep", "job*"];
  const { code, stdout } = await superbasic(folderWith({ "m.lp": TRUCKS }), "solve", "m.lp", ...flags);
  expect(stdout).toMatch(/^ {2}integer +\w+$/m);
  expect(stdout).toContain("raise truck2 from 10 to 12");
  expect(stdout).toContain("The best plan then has objective 4.");
  expect(code).toBe(3);
});

test.each([1, 2])("the library answers with %d workers", async (workers) => {
  expect(objectivesOf(await solve(SMALL, { solutions: 4, workers }))).toEqual(rankedObjectives(SMALL).slice(0, 4));
  expect(await solve(PRIORITIES, { workers })).toMatchObject({ status: "optimal", objectives: TRADED });
  expect((await solve(TRUCKS, { repair: true, keep: ["truck1"], workers })).repair).toMatchObject(TRUCK2);
  const tiny = { variables: [{ name: "x", upper: 4 }], objective: { sense: "maximize", terms: { x: 2 } } };
  expect((await solve(tiny, { ranging: true, workers })).ranging.costs).toEqual({
    x: { value: 2, lower: 0, upper: null },
  });
});

test("a plan that another worker has overtaken becomes the first alternative", () => {
  const plan = (x) => ({ ...emptyResult("m"), status: "feasible", sense: "maximize", objective: x, values: { x } });
  const alternatives = [3, 2].map((x) => ({ objective: x, values: { x }, proved: true, changes: [] }));
  const merged = mergeResults(plan(9), { ...plan(5), stop: "time-limit", alternatives });
  const changed = (x) => ({ objective: x, values: { x }, proved: false, changes: [{ name: "x", from: 9, to: x }] });
  expect(merged).toMatchObject({ objective: 9, alternatives: [changed(5), changed(3)] });
});

describe("the service", () => {
  let service: Service;
  beforeAll(async () => {
    service = await startService();
  });
  afterAll(() => service.stop());
  const solved = async (model, options) => service.client.wait((await service.client.submit({ model, options })).id);

  test("takes them as metadata", async () => {
    const { repair, conflict } = await service.solveUpload("t.lp", TRUCKS, { repair: "yes", keep: "truck1, job*" });
    expect([repair, conflict]).toMatchObject([TRUCK2, { cause: "integrality", irreducible: true }]);
    const result = await service.solveUpload("s.json", JSON.stringify(SMALL), { solutions: "4", ranging: "true" });
    expect(objectivesOf(result)).toEqual(rankedObjectives(SMALL).slice(0, 4));
    expect(Object.keys(result.ranging.sides)).toEqual(["r0", "r1"]);
  });

  test("keeps the plan that has given up some of its first objective", async () => {
    const result = await solved(PRIORITIES, { workers: 2 });
    expect(result).toMatchObject({ status: "optimal", objective: 25, objectives: TRADED });
  });

  test("gives alternatives at a limit too", async () => {
    const { stop, alternatives } = await solved(ENDLESS, { solutions: 3, workers: 2, workLimit: 0.4, timeLimit: 600 });
    expect([stop, alternatives.map(({ proved }) => proved)]).toEqual(["work-limit", [false, false]]);
  });
});
