import { expect, test } from "vitest";
import { ENDLESS } from "../pipeline/models.ts";
import { solveText } from "../support/solve.ts";
import { CASES, holds, objectiveAt, rankedObjectives, smallModel, solveJson } from "./small-models.ts";

test("the N best agree with enumeration, and say what they change", async () => {
  let short = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const { model } = smallModel(seed, { rows: 3, slack: 6 });
    const ranked = rankedObjectives(model);
    const result = await solveJson(model, { solutions: 6 });
    const plans = [result, ...result.alternatives];
    expect(
      plans.map(({ objective }) => objective + 0),
      `seed ${seed}`,
    ).toEqual(ranked.slice(0, 6));
    expect(new Set(plans.map(({ values }) => JSON.stringify(values))).size).toBe(plans.length);
    for (const { values, objective, proved, changes } of result.alternatives) {
      expect([holds(model, values), objectiveAt(model.objective, values), proved]).toEqual([true, objective, true]);
      const moved = Object.keys(values).filter((name) => values[name] !== result.values[name]);
      expect(changes).toEqual(moved.map((name) => ({ name, from: result.values[name], to: values[name] })));
    }
    expect(result.warnings.some(({ message }) => message.startsWith("The model has only"))).toBe(ranked.length < 6);
    if (ranked.length < 6) short++;
  }
  expect(short).toBeGreaterThan(0);
});

test("integers need no bounds, and each plan has its best continuous part", async () => {
  const text =
    "Minimize\n a + b\nSubject To\n a - x >= -2.3\n a + x >= 2.3\n b >= 0\nBounds\n x free\nGeneral\n x\nEnd";
  const result = await solveText(text, { solutions: 5 });
  const plans = [result, ...result.alternatives].map(({ objective, values }) => [values.x, objective]);
  expect(plans).toEqual([2, 3, 1, 4, 0].map((x) => [x, expect.closeTo(Math.abs(x - 2.3), 9)]));
});

test("a quadratic objective has alternatives too", async () => {
  const text = "Minimize\n -4.6 x + [ 2 x ^ 2 ] / 2\nSubject To\n x + y <= 9\nGeneral\n x\nEnd";
  const { values, alternatives } = await solveText(text, { solutions: 3 });
  expect([values.x, ...alternatives.map((plan) => plan.values.x)]).toEqual([2, 3, 1]);
});

test("a model with no integers has none, and says so", async () => {
  const { alternatives, warnings } = await solveText("Minimize\n x\nSubject To\n x >= 1\nEnd", { solutions: 3 });
  expect([alternatives, warnings[0].message]).toEqual([[], expect.stringContaining("no integers")]);
});

test("at a work limit they are in order, marked as unproved, and the same each time", async () => {
  const run = () => solveText(ENDLESS, { solutions: 4, workLimit: 0.2, timeLimit: 600 });
  const [result, again] = [await run(), await run()];
  expect(result).toMatchObject({ status: "feasible", stop: "work-limit" });
  expect(result.work.units).toBeLessThan(0.25);
  expect(result.alternatives.map(({ proved }) => proved)).toEqual([false, false, false]);
  const objectives = [result, ...result.alternatives].map(({ objective }) => objective);
  expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
  expect(again.alternatives).toEqual(result.alternatives);
});
