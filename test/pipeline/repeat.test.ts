// A search decides by its work alone, so it repeats, and a limit only cuts it short.
import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { parseOptions, startIntegerize, startRelax, startSolve } from "../../shared/solver/index.ts";
import { solveText } from "../support/solve.ts";

const range = (count) => Array.from({ length: count }, (_, k) => k);

/** A knapsack with many rows and a continuous part: quick to improve, and slow to prove. */
function knapsack({ items, rows, isFlat = false, objective = "", more = "" }) {
  const random = new Random(items);
  const sum = () => range(items).map((j) => `${10 + random.below(90)} x${j}`);
  const limits = range(rows).map((i) => `r${i}: ${sum().join(" + ")} - s${i} <= ${14 * items}`);
  const costs = range(rows).map((i) => `- 3.7 s${i}`);
  // Nearly equal profits leave many packings nearly as good as the best.
  const profits = isFlat ? range(items).map((j) => `${50 + random.next()} x${j}`) : sum();
  const binaries = range(items).map((j) => `x${j}`);
  return `Maximize\n ${profits.join(" + ")} ${costs.join(" ")} ${objective}\nSubject To\n ${limits.join("\n ")}\nBinary\n ${binaries.join(" ")}\n${more}End\n`;
}

const MODELS = {
  "a small model": knapsack({ items: 98, rows: 15, isFlat: true }),
  "a presolved model": knapsack({ items: 150, rows: 20 }),
  "a quadratic model": knapsack({ items: 80, rows: 12, objective: "+ [ - 9 x0 ^ 2 - 4 x0 * x1 - 9 x1 ^ 2 ] / 2" }),
  "a model with a branching rule": knapsack({ items: 120, rows: 25, more: "SOS\n s: S1:: s0:1 s1:2 s2:3\n" }),
};
const OPTIONS = { workLimit: 0.25, timeLimit: 1e6, gap: 0, seed: 3 };

const sequenceOf = ({ incumbents }) =>
  incumbents.filter(({ foundBy }) => foundBy !== "polish").map(({ seconds: _, ...incumbent }) => incumbent);
const outcomeOf = (result) => {
  const { status, stop, objective, bound, values, work } = result;
  return { status, stop, objective, bound, values, work, sequence: sequenceOf(result) };
};

/** Makes the wall clock move by so much at each reading, as on a crowded machine. */
function crowd(milliseconds) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => {
    now += milliseconds;
    return now;
  });
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(MODELS))("%s", (_, text) => {
  test("gives the same at any pace, and the beginning of it under a time limit or less work", async () => {
    const whole = await solveText(text, OPTIONS);
    expect(whole.stop).toBe("work-limit");
    expect(whole.work.units).toBeGreaterThanOrEqual(OPTIONS.workLimit);
    expect(sequenceOf(whole).length).toBeGreaterThan(1);
    const { units } = sequenceOf(whole).at(-1);
    const less = await solveText(text, { ...OPTIONS, workLimit: units / 2 });
    expect(sequenceOf(less)).toEqual(sequenceOf(whole).filter((incumbent) => incumbent.units < units / 2));

    crowd(7);
    expect(outcomeOf(await solveText(text, OPTIONS))).toEqual(outcomeOf(whole));
    const cut = await solveText(text, { ...OPTIONS, timeLimit: 3 });
    expect(cut.stop).toBe("time-limit");
    expect(sequenceOf(cut)).toEqual(sequenceOf(whole).slice(0, cut.incumbents.length));
  });

  test("gives the same through a snapshot as in one thread", async () => {
    const task = { name: "model", bytes: Buffer.from(text), options: parseOptions(OPTIONS) };
    const { snapshot } = await startRelax(task).done;
    const [staged, whole] = [await startIntegerize({ snapshot, worker: 0 }).done, await startSolve(task).done];
    expect(outcomeOf(staged)).toEqual(outcomeOf(whole));
  });
});

test("another seed gives another search", async () => {
  const [one, other] = [0, 1].map((seed) => () => solveText(MODELS["a presolved model"], { ...OPTIONS, seed }));
  expect(sequenceOf(await one())).not.toEqual(sequenceOf(await other()));
});

test("the subsolvers' accounts add up to the search", async () => {
  const result = await solveText(readFileSync("examples/roster.lp", "utf8"), OPTIONS);
  const total = (field) => result.subsolvers.reduce((sum, account) => sum + account[field], 0);
  expect(total("solutions")).toBe(sequenceOf(result).length);
  expect(total("bounds")).toBeGreaterThan(0);
  expect(total("units") / result.work.units).toBeCloseTo(1, 1);
});
