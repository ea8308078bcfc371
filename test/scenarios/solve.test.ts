import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ModelError, solveScenarios } from "../../shared/index.ts";
import { folderWith, jsonLines, superbasic } from "../support/command.ts";
import { BASE_OPTIMUM, KNAPSACK, knapsackScenarios } from "../support/scenario-models.ts";

const room = (scenario, value) => ({ scenario, name: "room", field: "rhs" as const, value });

describe("the library", () => {
  test("agrees with enumeration on every scenario", async () => {
    const { table, scenarios: known } = knapsackScenarios(40);
    const { base, scenarios } = await solveScenarios(KNAPSACK, table);
    expect(base).toMatchObject({ status: "optimal", objective: BASE_OPTIMUM });
    expect(new Set(known.map(({ status }) => status)).size).toBe(3);
    expect(known.filter((one, k) => !one.isRight(scenarios[k]))).toEqual([]);
    expect(scenarios.flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  test("starts each scenario from the base model's solution", async () => {
    const { scenarios } = await solveScenarios(KNAPSACK, [room("wide", 30.125)]);
    expect(scenarios[0].incumbents[0]).toMatchObject({ foundBy: "start", objective: BASE_OPTIMUM });
    expect(scenarios[0].rows?.room).toMatchObject({ activity: 30, slack: 0.125 });
  });

  test("solves the scenarios of an infeasible model, and finds crossed bounds infeasible", async () => {
    const crossed = { scenario: "crossed", name: "take_0", field: "lower" as const, value: 2 };
    const lines = [room("mended", 21), room("crossed", 21), crossed];
    const { base, scenarios } = await solveScenarios(KNAPSACK.replace("<= 21", "<= -1"), lines);
    expect([base, ...scenarios].map(({ status }) => status)).toEqual(["infeasible", "optimal", "infeasible"]);
    expect(scenarios[0].objective).toBe(BASE_OPTIMUM);
  });

  test("gives a result for each scenario when aborted", async () => {
    const controller = new AbortController();
    const onProgress = (_, scenario) => scenario === "b" && controller.abort();
    const lines = [room("a", 9), room("b", 10), room("c", 11)];
    const { scenarios } = await solveScenarios(KNAPSACK, lines, { signal: controller.signal, onProgress });
    expect(scenarios).toMatchObject([{ stop: "proved" }, { scenario: "b" }, { scenario: "c", stop: "cancelled" }]);
  });

  test("rejects a model or a table that cannot be read", async () => {
    await expect(solveScenarios("nonsense", [room("a", 1)])).rejects.toThrow(ModelError);
    await expect(solveScenarios(KNAPSACK, "what-if.csv")).rejects.toThrow("no header");
    await expect(solveScenarios(KNAPSACK, room("a", 1) as never)).rejects.toThrow(TypeError);
  });
});

describe("solve --scenarios", () => {
  const { table, scenarios } = knapsackScenarios(6);
  const solve = (folder, ...args) => superbasic(folder, "solve", "m.lp", "--scenarios", "t.csv", ...args);

  test("--json prints one result for each, and a mistake is told with its line", async () => {
    const { code, stdout, stderr } = await solve(folderWith({ "m.lp": KNAPSACK, "t.csv": table }), "--json");
    expect(jsonLines(stdout).map((result, k) => scenarios[k].isRight(result))).toEqual(Array(6).fill(true));
    expect(stderr).toMatch(/^t\.csv:9: error: Scenario "case 4": The model has no row or variable "rooom"/);
    expect(code).toBe(2);
  });

  test("says how to repair the base model, and where further plans are", async () => {
    const mended = "scenario,name,field,value\nmended,room,rhs,21\n";
    const broken = folderWith({ "m.lp": KNAPSACK.replace("<= 21", "<= -1"), "t.csv": mended });
    const { stdout } = await solve(broken, "--repair", "--verbose");
    expect(stdout).toContain("To repair the base model:\n  raise room from -1 to 0");
    expect(stdout).toContain("The search of scenario mended took");
    const several = await solve(folderWith({ "m.lp": KNAPSACK, "t.csv": mended }), "--solutions", "2");
    expect(several.stdout).toContain("Each scenario's own result has its next best plans");
  });

  test("prints a table, and writes the comparison and each scenario's files", async () => {
    const names = ["../up", "a/b", "a:b", "=1+1", "\x1b[2Jt", "t"];
    const text = `scenario,name,field,value\n${names.map((name) => `${name},room,rhs,4`).join("\n")}`;
    const folder = folderWith({ "m.lp": KNAPSACK, "t.csv": text });
    const { code, stdout, stderr } = await solve(folder, "-o", "all.csv", "-o", "all.json", "-o", "{scenario}.csv");
    expect(code).toBe(0);
    expect(stdout).toContain("Of 6 scenarios, 6 do worse than the base model.");
    expect(stdout).toMatch(new RegExp(`^a/b +optimal +25 +-${Number(BASE_OPTIMUM) - 25} `, "m"));
    expect(stdout + stderr).not.toContain("\x1b");
    const written = ["=1+1", "_._up", "_[2Jt", "a_b-2", "a_b", "all", "t-2", "t"].map((name) => `${name}.csv`);
    expect(readdirSync(folder).sort()).toEqual([...written, "all.json", "m.lp"].sort());
    const file = (name) => readFileSync(join(folder, name), "utf8");
    expect(file("t.csv")).toBe(text);
    expect(file("a_b.csv")).toContain("take_3,1");
    expect(file("all.csv")).toContain("\r\n'=1+1,optimal,25,");
    expect(JSON.parse(file("all.json")).scenarios[1].changes).toEqual([
      { name: "room", field: "rhs", from: 21, to: 4 },
    ]);
  });

  test.for([
    [["-o", "t.csv"], "would overwrite the scenario table"],
    [["-o", "plan.sol"], "Put {scenario} in it"],
    [["m.lp"], "takes one model"],
    [["--scenarios", "m.lp"], "m.lp:1: error: There is no header"],
    [["--scenarios", "none.csv"], "none.csv: error: The file cannot be read"],
  ])("refuses %j", async ([args, message]) => {
    const { code, stdout, stderr } = await solve(folderWith({ "m.lp": KNAPSACK, "t.csv": table }), ...args);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
  });
});
