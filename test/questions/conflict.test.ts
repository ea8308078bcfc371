import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { highsOptimum } from "../solver/random-problems.ts";
import { solveFile, solveText } from "../support/solve.ts";
import { CASES, infeasibleModels, solutionsOf, solveJson } from "./small-models.ts";

/** The model of these members and integers alone. Where `box` is given, it stands in for a missing bound. */
function only(model, members, integers, box = null) {
  const sidesOf = (kind, name, none) => {
    const side = (which) => members.find((each) => each.kind === kind && each.name === name && each.side === which);
    return { lower: side("lower")?.value ?? (none && -none), upper: side("upper")?.value ?? none };
  };
  return {
    variables: model.variables.map(({ name }) => ({
      name,
      type: integers.includes(name) ? "integer" : "continuous",
      ...sidesOf("bound", name, box),
    })),
    constraints: model.constraints.map((row) => ({ ...row, ...sidesOf("row", row.name, null) })),
  };
}

/** By HiGHS, since enumeration cannot follow a variable that need not be whole. */
function canHold(model) {
  return highsOptimum(relaxationOf(readModel(Buffer.from(JSON.stringify(model))).model), "integer") < Infinity;
}

test("a conflict in whole numbers has no solution, and has one without any of its parts", async () => {
  let [seen, irreducibles] = [0, 0];
  for (const [seed, model] of infeasibleModels(3 * CASES, { columns: 3, rows: 3, slack: -1 })) {
    const { conflict } = await solveJson(model);
    if (conflict.cause === "linear") continue;
    const { members, integers, irreducible } = conflict;
    expect(integers.length, `seed ${seed}`).toBeGreaterThan(0);
    const everyInteger = model.variables.map(({ name }) => name);
    expect(solutionsOf(only(model, members, everyInteger, 8)), `seed ${seed}`).toEqual([]);
    expect(canHold(only(model, members, integers, 50)), `seed ${seed}`).toBe(false);
    if (irreducible) {
      const without = (list, part) => list.filter((other) => other !== part);
      for (const part of [...members, ...integers]) {
        expect(canHold(only(model, without(members, part), without(integers, part), 1e4)), `seed ${seed}`).toBe(true);
      }
      irreducibles++;
    }
    if (++seen >= CASES / 2) break;
  }
  expect(irreducibles).toBeGreaterThan(0.3 * CASES);
});

test("three jobs do not fit on two trucks", async () => {
  const { conflict } = await solveFile("test/fixtures/cases/two-trucks.lp");
  expect(conflict).toMatchObject({ cause: "integrality", irreducible: true });
  const rows = conflict.members.filter(({ kind }) => kind === "row").map(({ name, side }) => `${name} ${side}`);
  expect(rows).toEqual(["jobA lower", "jobB lower", "jobC lower", "truck1 upper", "truck2 upper"]);
  expect(conflict.integers).not.toContain("z");
});

test("special constraints are written out", async () => {
  const rest = "Bounds\n 10 <= x <= 20\nBinary\n b\nSemi-Continuous\n x\nEnd";
  const rows = "on: b >= 1\n rule: b = 1 -> x >= 2\n cap: x <= 9\n other: y >= 1";
  const { conflict } = await solveText(`Minimize\n x + y\nSubject To\n ${rows}\n${rest}`);
  expect(conflict).toMatchObject({ cause: "special-constraints", irreducible: true });
  const texts = ["on: b >= 1", "rule: b = 1 -> x >= 2", "cap: x <= 9", "x >= 10 or x = 0"];
  expect(conflict.members.map(({ text }) => text)).toEqual(texts);
});
