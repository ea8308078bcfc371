import { expect, test } from "vitest";
import { solveText } from "../support/solve.ts";
import { CASES, holds, infeasibleModels, pointsOf, rankedObjectives, solveJson, sumOf } from "./small-models.ts";

/** How far beyond its bounds enumeration follows a variable. */
const REACH = 3;

const isBinary = ({ lower, upper }) => lower >= 0 && upper <= 1;

function stretch(level, { lower, upper }, isKept) {
  const parts = [lower === null ? 0 : (lower - level) / Math.max(1, Math.abs(lower))];
  parts.push(upper === null ? 0 : (level - upper) / Math.max(1, Math.abs(upper)));
  const total = parts.reduce((sum, part) => sum + Math.max(0, part), 0);
  return isKept && total > 0 ? Infinity : total;
}

function totalAt({ variables, constraints }, point, kept) {
  return [
    ...variables.map((each) => stretch(point[each.name], each, isBinary(each) || kept(each.name))),
    ...constraints.map((row) => stretch(sumOf(row.terms, point), row, kept(row.name))),
  ].reduce((a, b) => a + b);
}

function repaired(model, changes) {
  const changed = structuredClone(model);
  for (const { kind, name, side, from, to } of changes) {
    const item = changed[kind === "row" ? "constraints" : "variables"].find((each) => each.name === name);
    expect(item[side]).toBe(from);
    item[side] = to;
  }
  return changed;
}

test.each([
  ["nothing", undefined, () => false],
  ["the bounds and a row", "x*, r0", (name) => name[0] === "x" || name === "r0"],
])("a repair that keeps %s is the least by enumeration, and its plan the best", async (_, keep, kept) => {
  let exact = 0;
  for (const [seed, model] of infeasibleModels(CASES, { columns: 3 })) {
    const wide = model.variables.map((each) => ({ ...each, lower: each.lower - REACH, upper: each.upper + REACH }));
    const least = Math.min(...pointsOf(wide).map((point) => totalAt(model, point, kept)));
    const { status, repair, warnings } = await solveJson(model, { repair: true, keep });
    expect(status).toBe("infeasible");
    if (least === Infinity) {
      expect([repair, warnings.at(-1).message]).toEqual([undefined, expect.stringContaining("No repair exists")]);
      continue;
    }
    const changed = repaired(model, repair.changes);
    expect(holds(changed, repair.values), `seed ${seed}`).toBe(true);
    expect(repair.total).toBeCloseTo(totalAt(model, repair.values, kept), 9);
    expect(repair, `seed ${seed}`).toMatchObject({ proved: true, status: "optimal" });
    expect(repair.objective).toBe(rankedObjectives(changed)[0]);
    expect(repair.total, `seed ${seed}`).toBeLessThan(least + 1e-9);
    if (repair.total > least - 1e-9) exact++;
  }
  expect(exact).toBeGreaterThan(CASES / 2);
});

const PARTY = `Maximize
 profit: 7 bread + 11 cake
Subject To
 flour: 3 bread + 4 cake <= 41
 oven[1,a]: 2 bread + 5 cake <= 37
 party: cake >= 8
End`;

const changesOf = ({ repair }) => repair.changes.map(({ name, side, from, to }) => `${name} ${side} ${from} ${to}`);

test.each([
  [undefined, "party lower 8 7.4", 81.4],
  ["party", "oven[1,a] upper 37 40", 88],
  ["party,oven[1,a]", "bread lower 0 -1.5", 77.5],
  [["p*y", "*[1,*]"], "bread lower 0 -1.5", 77.5],
])("keeping %j changes %s", async (keep, change, objective) => {
  const result = await solveText(PARTY, { repair: true, keep });
  expect(changesOf(result)).toEqual([change]);
  expect(result).toMatchObject({ status: "infeasible", objective: null, values: {}, conflict: { irreducible: true } });
  expect(result.repair.objective).toBeCloseTo(objective, 9);
});

test("a name to keep that the model lacks is an error, and a pattern that matches nothing a warning", async () => {
  const { status, error } = await solveText(PARTY, { repair: true, keep: "partie" });
  expect([status, error.code, error.hint]).toEqual(["invalid", "unknown-name", 'Did you mean "party"?']);
  const { warnings, repair } = await solveText(PARTY, { repair: true, keep: "demand*" });
  expect([warnings[0].message, repair.proved]).toEqual([expect.stringContaining('"demand*"'), true]);
});

test.each([
  ["crossed bounds", "c: x + y >= 1\nBounds\n 30 <= x <= 20", ["x lower 30 20"]],
  ["a row whose sides cross", "c: 30 <= x + y <= 20", ["c lower 30 20"]],
  ["no whole number", "c: x + y >= 1\nBounds\n 0.3 <= x <= 0.8\nGeneral\n x", ["x upper 0.8 1"]],
  ["a semi-continuous variable", "c: 2 <= x <= 9\nBounds\n 10 <= x <= 20\nSemi-Continuous\n x", ["x lower 10 9"]],
  ["an indicator", "a: b = 1 -> x >= 50\n c: b = 0 -> x >= 80\n d: x <= 40\nBinary\n b", ["a lower 50 40"]],
  ["a set", "a: x >= 0.5\n b: y >= 9\nSOS\n s: S1:: x:1 y:2", ["a lower 0.5 0"]],
])("repairs %s", async (_, rest, changes) => {
  const result = await solveText(`Minimize\n x + y\nSubject To\n ${rest}\nEnd`, { repair: true, keep: "y" });
  expect(changesOf(result)).toEqual(changes);
  expect(result.repair).toMatchObject({ proved: true, status: "optimal" });
});

test("the plan follows a quadratic objective, and says if there is no best", async () => {
  const rows = "Subject To\n a: x + y >= 10\n b: x + y <= 8\nEnd";
  const { repair } = await solveText(`Minimize\n [ 2 x ^ 2 + 2 y ^ 2 ] / 2\n${rows}`, { repair: true });
  expect(repair).toMatchObject({ status: "optimal", objective: expect.closeTo(32, 4) });
  expect((await solveText(`Maximize\n x + z\n${rows}`, { repair: true })).repair.status).toBe("unbounded");
});

test("a side that has no short form is rounded outwards, so that it can be typed in", async () => {
  const result = await solveText("Minimize\n x\nSubject To\n a: 3 x >= 1\n b: x <= 0\nEnd", {
    repair: true,
    keep: "a",
  });
  expect(changesOf(result)).toEqual(["b upper 0 0.3333333334"]);
});

test("a feasible model needs no repair", async () => {
  const result = await solveText(PARTY.replace(">= 8", ">= 2"), { repair: true });
  expect([result.status, result.repair, result.warnings]).toEqual(["optimal", undefined, []]);
});

test("a change that is tiny beside its side is still the least", async () => {
  const rows = "a: x + y >= 40000000\n b: 2 x + 2 y <= 79999000\n c: x + y <= 39999600";
  const result = await solveText(`Minimize\n x\nSubject To\n ${rows}\nEnd`, { repair: true });
  expect(changesOf(result)).toEqual(["a lower 40000000 39999500"]);
});
