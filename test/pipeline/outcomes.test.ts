import { existsSync, readFileSync } from "node:fs";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { ResultSchema } from "../../shared/solver/core/result.ts";
import { Gate } from "../../shared/solver/portfolio/gate.ts";
import { takeApart } from "../../shared/solver/reformulate/formulation.ts";
import { Ledger } from "../../shared/solver/runtime/ledger.ts";
import { enumerate, randomProblem } from "../solver/random-problems.ts";
import { sharedPath } from "../support/shared-files.ts";
import { solveFile, solveModel, solveText } from "../support/solve.ts";
import { BAKERY, ENDLESS, modelOf } from "./models.ts";

test.each([false, true])("verdicts agree with enumeration in both senses (skipsTry: %s)", async (skipsTry) => {
  const statuses = new Set();
  for (let seed = 0; seed < 80; seed++) {
    const problem = randomProblem(seed, { integers: 3, continuous: 3, rows: 2 + (seed % 4) });
    const optimum = enumerate(problem);
    const sign = seed % 2 ? -1 : 1;
    const result = await solveModel(modelOf(problem, seed % 2 ? "maximize" : "minimize"), { gap: 0 }, { skipsTry });
    const status = optimum === Infinity ? "infeasible" : optimum === -Infinity ? "unbounded" : "optimal";
    expect(result, `seed ${seed}`).toMatchObject({ status, stop: "proved" });
    expect(v.parse(ResultSchema, JSON.parse(JSON.stringify(result)))).toEqual(result);
    statuses.add(status);
    if (status !== "optimal") continue;
    expect(result.objective).toBeCloseTo(sign * optimum, 4);
    expect(result.bound).toBeCloseTo(sign * optimum, 4);
    expect(result.incumbents.at(-1).objective).toBe(result.objective);
    expect(["x0", "x1", "x2"].every((name) => Number.isInteger(result.values[name]))).toBe(true);
  }
  expect(statuses.size).toBe(3);
});

test.each([
  ["no rows", "Maximize\n x - y\nSubject To\nBounds\n x <= 3.5\nGeneral\n x", "optimal", 3],
  ["no rows and no limit", "Maximize\n x\nSubject To\nGeneral\n x", "unbounded", null],
  ["no objective", "Minimize\nSubject To\n c: 2 x >= 1\nGeneral\n x", "optimal", 0],
  ["an unbounded LP", "Maximize\n x\nSubject To\n c: x - y <= 1", "unbounded", null],
  [
    "an unbounded relaxation with no integer point",
    "Maximize\n z\nSubject To\n c: 2 x + 2 y = 3\nGeneral\n x y",
    "infeasible",
    null,
  ],
])("a model with %s", async (_, text, status, objective) => {
  expect(await solveText(`${text}\nEnd`)).toMatchObject({ status, objective, stop: "proved" });
});

test("a model with no variables is its constant, unless a row cannot hold", async () => {
  const empty = (rows) => modelOf({ ...randomProblem(1, { integers: 0, continuous: 0, rows }), offset: 4 });
  expect(await solveModel(empty(0))).toMatchObject({ status: "optimal", objective: 4, bound: 4, values: {} });
  const impossible = { ...empty(1), rowLower: Float64Array.of(1), rowUpper: Float64Array.of(2) };
  expect(await solveModel(impossible)).toMatchObject({ status: "infeasible", conflict: { cause: "linear" } });
});

test("`first` stops at a solution, and the time limit keeps the best", async () => {
  const first = await solveText(ENDLESS, { first: true });
  expect(first).toMatchObject({ status: "feasible", stop: "first" });
  const start = first.values;
  const timed = await solveText(ENDLESS, { timeLimit: 0.02 }, { start: JSON.stringify(start) });
  expect(timed).toMatchObject({ status: "feasible", stop: "time-limit" });
  expect(timed.objective).toBeLessThanOrEqual(first.objective);
});

test("a long history is thinned, and keeps its ends", () => {
  const ledger = new Ledger({ name: "long", options: parseOptions({}) }, {});
  ledger.apply({ kind: "model", model: readModel(Buffer.from(ENDLESS)).model });
  for (let objective = 5000; objective > 0; objective--) {
    ledger.apply({ kind: "solution", solution: { objective, values: new Float64Array(86) }, foundBy: "test" });
    ledger.apply({ kind: "bound", bound: -objective });
  }
  const { incumbents, bounds } = ledger.current();
  expect(Math.max(incumbents.length, bounds.length)).toBeLessThanOrEqual(1000);
  expect([incumbents[0].objective, incumbents.at(-1).objective, bounds.at(-1).bound]).toEqual([5000, 1, -1]);
});

test("rounding error about zero does not pass for a better bound", () => {
  const { model } = readModel(Buffer.from(ENDLESS));
  const bounds = [];
  const client = { raiseBound: (bound) => bounds.push(bound), poll() {}, stopped: () => false };
  const { upstream } = new Gate(model, takeApart(model), { gap: 0 }, client).store;
  for (const bound of [-3e-13, 5e-12, 1e-6]) upstream.raiseBound(bound);
  expect(bounds).toEqual([0, 0, 1e-6]);
});

describe("a start", () => {
  const firstOf = async (start, text = BAKERY) => solveText(text, { first: true }, { start });

  test("that fits is the first solution, and the search goes on from it", async () => {
    const result = await solveText(BAKERY, {}, { start: "bread 1\ncake 1\ndough 0" });
    expect(result).toMatchObject({ status: "optimal", objective: 102.25, warnings: [] });
    expect(result.incumbents[0]).toMatchObject({ objective: 18, foundBy: "start" });
  });

  test("that fits is kept even with no time at all", async () => {
    const result = await solveText(BAKERY, { timeLimit: 1e-9 }, { start: "bread 8\ncake 4\ndough 0.25" });
    expect(result).toMatchObject({ status: "feasible", stop: "time-limit", objective: 101.125 });
  });

  test("that is partial is completed around the given values", async () => {
    const result = await firstOf('{"cake": 5}');
    expect(result).toMatchObject({ values: { cake: 5 }, warnings: [] });
    expect(result.incumbents[0].foundBy).toMatch(/start$/);
  });

  test("with a continuous value that no longer fits keeps its integers", async () => {
    const result = await firstOf("bread 8\ncake 4\ndough 2");
    expect(result.values).toMatchObject({ bread: 8, cake: 4 });
    expect(result.warnings[0].message).toMatch(
      /does not fit.*flour.* by 3\. 1 more constraint is broken. It was repaired/,
    );
  });

  test("with integers that no longer fit keeps those that are not in the way", async () => {
    const text = BAKERY.replace("Bounds", " shelf: jam <= 9\nBounds").replace("bread cake\n", "bread cake jam\n");
    const result = await firstOf("bread 20\ncake 4\ndough 0\njam 7\npie 2", text);
    expect(result.values.jam).toBe(7);
    expect(result.incumbents[0].foundBy).toMatch(/start$/);
    expect(result.warnings.map(({ message }) => message).join()).toMatch(/In the start file.*pie.*It was repaired/);
  });

  test("proves nothing about the model", async () => {
    const text = BAKERY.replace("Bounds", " many: cake >= 9\nBounds");
    const result = await solveText(text, {}, { start: "bread 8\ncake 4\ndough 0" });
    expect(result.status).toBe("infeasible");
    expect(result.warnings[0].message).toMatch(/could not be repaired/);
  });

  test("that cannot be read is an error that names the start file", async () => {
    const { status, error } = await firstOf("bread 8\ncake four");
    expect(status).toBe("invalid");
    expect(error.message).toMatch(/^In the start file, line 2/);
    expect(error.line).toBeUndefined();
  });
});

const table = sharedPath("forms/expected.tsv");
if (!existsSync(table)) console.warn("Skipping the saved forms of one model: ../shared/forms is absent.");
const forms = existsSync(table) ? readFileSync(table, "utf8").split("\n").slice(1).filter(Boolean) : [];

test.each(forms.map((row) => row.split("\t")))("%s %s", async (file, outcome, objective, line, names) => {
  const result = await solveFile(sharedPath(`forms/${file}`));
  if (outcome !== "flags" && outcome !== "either")
    expect(result.status).toBe(outcome === "solves" ? "optimal" : "invalid");
  if (objective && !result.error) expect(result.objective).toBeCloseTo(Number(objective), 6);
  if (outcome === "solves") {
    if (names) expect(result.values).toHaveProperty(names);
    return;
  }
  if (outcome === "either" && !result.error) return;
  const remarks = result.error ? [result.error] : result.warnings;
  expect(remarks.length).toBeGreaterThan(0);
  expect(JSON.stringify(remarks).toLowerCase()).toContain(names.toLowerCase());
  if (line) expect(result.error.line).toBe(Number(line));
});

test.each(["auto", "pivot"])("with %s, a tiny cost can make a model unbounded", async (method) => {
  const model = "Minimize\n 0.001 n - 1e-8 y\nSubject To\n 2 n >= 3\n n + y >= 1\nGeneral\n n\nEnd";
  expect(await solveText(model, { method })).toMatchObject({ status: "unbounded", ray: { y: 1 } });
});

test("a result with too many rows for its time keeps its values, and says what it left out", () => {
  const { model } = readModel(Buffer.from("Minimize\n x\nSubject To\n r: x >= 1\nEnd"));
  const rows = 400_000;
  const tall = {
    ...model,
    rowLower: new Float64Array(rows).fill(-Infinity),
    rowUpper: new Float64Array(rows).fill(Infinity),
    rowNames: Array.from({ length: rows }, (_, i) => `r${i}`),
  };
  const [hurried, leisurely] = [1e-3, 1e6].map((timeLimit) => {
    const ledger = new Ledger({ name: "tall", options: parseOptions({ timeLimit }) }, {});
    ledger.apply({ kind: "model", model: tall });
    ledger.apply({ kind: "solution", solution: { objective: 1, values: Float64Array.of(1) }, foundBy: "test" });
    return ledger.result();
  });
  expect([hurried.values, hurried.rows]).toEqual([{ x: 1 }, undefined]);
  expect(hurried.warnings[0].message).toContain("left out");
  expect([leisurely.rows.r0.activity, leisurely.warnings]).toEqual([1, []]);
});

test("a model that HiGHS 1.15's presolve calls infeasible has GLPK's optimum", async () => {
  const result = await solveText(`Minimize
 -28 a + 2 b + 30 c + 13 d + 10 e - 23 f - 30 g + 13 h + 3 i
Subject To
 14 a + 12 b + 11 d + f + 5 i >= -3
 14 a + 12 b + 11 d + f + 5 i <= 6
 c + d - g >= -4
 c + d - g <= -1
 g = 0
 - c - f - i = 0
 a + b + 11 c + 14 e + g + 20 h + 9 i >= 296
 a + 19 c + 2 f - h <= -23
Bounds
 -3 <= a <= 3
 -10 <= b <= 10
 -1 <= c <= 1
 e <= 100
 g <= 1
 h <= 3
General
 b e h
Binary
 d f i
End`);
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(212, 5) });
});
