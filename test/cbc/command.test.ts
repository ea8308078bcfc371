import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { superbasic } from "../support/command.ts";
import { BAKERY, BAKERY_OPTIMUM, BROKEN, hardModel, UNBOUNDED } from "../support/job-models.ts";
import { CBC, cbc, startCbc } from "./support.ts";

/** The hard knapsack, with a continuous variable that makes the dual of its row 3. */
const HARD = hardModel().replace("\nSubject To\n", " + 3 spare\nSubject To\n room: spare <= 2\n");

test("it answers Pyomo's questions about its version and about NL files", () => {
  const ask = (...args: string[]) => execFileSync(process.execPath, [CBC, ...args], { encoding: "utf8" });
  expect(ask("-stop").split("\n")[1]).toBe("Version: 2.10.13");
  expect(ask("dummy", "-AMPL", "-stop")).toContain("No match for AMPL");
  expect(ask()).toContain("Usage: superbasic-cbc");
});

test("-minimize overrules the file, and an unknown option is noted", async () => {
  const answer = await cbc(BAKERY, "-min -cuts off -solve");
  expect(answer).toMatchObject({ status: "Optimal", objective: 0, prices: { bread: 7, cake: 11, dough: 4.5 } });
  expect(answer.stdout).toContain("note: -cuts off has no meaning here");
});

test("the relaxation has no semi-continuous, set or indicator constraint", async () => {
  const rows = " c: s <= 1\n i: b = 1 -> x <= 0\nBounds\n 2 <= s <= 5\n x <= 3\nBinary\n b\n";
  const model = `Maximize\n s + x + b\nSubject To\n${rows}Semi-Continuous\n s\nSOS\n one: S1:: x:1 s:2\nEnd\n`;
  expect(await cbc(model, "-initialSolve")).toMatchObject({ objective: 5, values: { s: 1, x: 3, b: 1 } });
  expect(await cbc(model, "-solve")).toMatchObject({ objective: 3, values: { s: 0, x: 3, b: 0 } });
});

test("an infeasible model's log has the conflict, and its file the nearest point", async () => {
  const answer = await cbc(
    "Maximize\n y\nSubject To\n need: x >= 5\n link: y - x <= 1\nBounds\n x <= 3\nEnd\n",
    "-solve",
  );
  expect(answer).toMatchObject({ status: "Infeasible", values: { need: 3, x: 3, y: 4 } });
  expect(answer.stdout).toMatch(/These cannot hold together:\n.*need: x >= 5\n.*x <= 3\n/);
  expect(answer.stdout).not.toContain("your own names");
});

test.each([
  ["C0000001", "use_mps=False"],
  ["c_l_x3_", "symbolic_solver_labels=True"],
])("a conflict in the row %s says how to see the script's own names", async (row, advice) => {
  const { stdout } = await cbc(`Minimize\n x\nSubject To\n ${row}: x >= 5\nBounds\n x <= 3\nEnd\n`, "-solve");
  expect(stdout).toContain(advice);
});

test.each([
  ["Integer infeasible", "Maximize\n x\nSubject To\n c: 2 x - 2 y = 1\nBounds\n x <= 9\nGeneral\n x y\nEnd\n"],
  ["Infeasible", "Maximize\n x\nSubject To\n c: x <= 9\nBounds\n 3 <= x <= 2\nEnd\n"],
  ["Unbounded", UNBOUNDED],
])("%s", async (status, model) => {
  expect(await cbc(model, "-solve")).toMatchObject({ status });
});

test("with no time, the file says that it holds no solution", async () => {
  expect(await cbc(HARD, "-sec 0 -solve")).toMatchObject({
    status: "Stopped on time (no integer solution - continuous used)",
  });
});

test("a search with no time limit ends at a relative gap", async () => {
  expect(await cbc(HARD, "-ratio 0.2 -solve")).toMatchObject({ status: "Optimal", prices: { room: 3 } });
});

test("or at an absolute gap, and still gives its duals", async () => {
  const answer = await cbc(HARD, "-allow 5000 -solve");
  expect(answer).toMatchObject({ status: "Optimal (within gap tolerance)", prices: { room: 3 } });
  expect(Number(/Upper bound: +(\S+)/.exec(answer.stdout)?.[1]) - answer.objective).toBeLessThanOrEqual(5000);
});

test.each([1, 2])("or after %i solutions", async (count) => {
  const answer = await cbc(HARD, `-maxSolutions ${count} -solve`);
  expect(answer.status).toBe("Stopped on iterations");
  expect(answer.stdout).toContain("Result - Stopped on solution limit");
});

test("or at Ctrl-C, with its best solution", async () => {
  const run = startCbc(HARD, "-threads 2 -solve");
  const [, objective] = await run.logged(/Solution of ([1-9]\d+) /);
  run.child.kill("SIGINT");
  const answer = await run.answer();
  expect(answer.status).toBe("Stopped on ctrl-c");
  expect(answer.objective).toBeGreaterThanOrEqual(Number(objective));
});

test.each([
  ["PuLP's", "Stopped on time - objective value 0\n 0 bread 0 0\n 1 cake 2 0\n 2 dough 1 0\n", 26.5],
  ["Pyomo's", "0 cake 2\n", 22],
])("%s start is the first solution", async (_, start, objective) => {
  const answer = await cbc(BAKERY, "-mips start -solve", { files: { start } });
  expect(answer.stdout.match(/Solution of .*/)?.[0]).toContain(`Solution of ${objective} found by start`);
  expect(answer).toMatchObject({ objective: BAKERY_OPTIMUM, stderr: "" });
});

test.each([{ start: "" }, { start: "bread one\n" }, {}])(
  "a start that cannot be used stops nothing: %o",
  async (files) => {
    const answer = await cbc(BAKERY, "-mips start -solve", { files });
    expect(answer.stdout).toContain("note: The start start is passed over.");
    expect(answer.objective).toBe(BAKERY_OPTIMUM);
  },
);

test("superbasic solve begins from the solution file", async () => {
  const { cwd, ended } = startCbc(BAKERY, "-solve");
  await ended;
  const { stdout } = await superbasic(cwd, "solve", "m.lp", "--start", "m.sol", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ incumbents: [{ objective: BAKERY_OPTIMUM, foundBy: "start" }] });
});

test("a model that cannot be read gives its line, an exit code and no file", async () => {
  const { cwd, ended } = startCbc(BROKEN, "-solve");
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining("m.lp:4:") });
  expect(existsSync(join(cwd, "m.sol"))).toBe(false);
});

test("in PuLP's LP file, a name that begins with a digit is refused, and not read as a multiple", async () => {
  const solved = (name: string) => {
    const model = `\\* 9b *\\\nMaximize\nOBJ: ${name}\nSubject To\n2nd: 2e+00 ${name} <= 4.5\nEnd\n`;
    return startCbc("", "-import a-pulp.lp -solve", { files: { "a-pulp.lp": model } });
  };
  expect(await solved("2b").ended).toMatchObject({ code: 2, stderr: expect.stringContaining('named "2b"') });
  expect(await solved("b2").answer()).toMatchObject({ objective: 2.25 });
});

test("the solution is never written over the model", async () => {
  const { ended } = startCbc(BAKERY, "-solve -solution m.lp");
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining("overwrite the model") });
});
