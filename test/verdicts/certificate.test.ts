import { describe, expect, test } from "vitest";
import { check } from "../../shared/index.ts";
import { checkBound, checkInfeasible, checkUnbounded } from "../../shared/model/certificate.ts";
import { Sums } from "../../shared/model/sums.ts";
import { read, refusal } from "../model/support.ts";

const model = (text) => read(`${text}\nEnd`).model;
const vector = (numbers) => Float64Array.from(numbers);
const bound = (text, duals, point?) => checkBound(model(text), vector(duals), point && vector(point));
const flaw = (pattern) => ({ flaw: expect.stringMatching(pattern) });

// The optimum is 11 at (3, 1), with the duals 2 and 1.
const PLAN = "Maximize\n 3 x + 2 y\nSubject To\n a: x + y <= 4\n b: x <= 3";
const CLASH = "Minimize\n x + y\nSubject To\n a: x + y >= 5\n b: x + y <= 4";
const OPEN = "Maximize\n x + 0 y\nSubject To\n a: x - y <= 1";

test("sums lose nothing to rounding", () => {
  const sums = new Sums(1);
  sums.add(0, 2 ** 30 + 1, 2 ** 30 + 1);
  sums.add(0, -(2 ** 30), 2 ** 30 + 2);
  expect(sums.total(0)).toBe(1);
});

describe("duals", () => {
  test("give the optimum where they are optimal, and a weaker bound where they are not", () => {
    expect(bound(PLAN, [2, 1])).toMatchObject({ bound: 11 });
    expect(bound(PLAN, [3, 0])).toMatchObject({ bound: 12 });
  });

  test.each([
    ["that are too small", PLAN, [2, 0.999999], /variable x/],
    ["of the wrong sign", PLAN, [4, -1], /row b/],
    ["that are not numbers", PLAN, [NaN, 1], /./],
    ["that pass over a tiny cost", "Maximize\n 1e-12 x + y\nSubject To\n a: y <= 1", [1], /variable x/],
    ["that hide a cost among huge terms", "Maximize\n x\nSubject To\n a: x - y = 0\n b: x - y = 0", [1e14, -1e14], /x/],
    ["on an indicator's row", "Maximize\n x\nSubject To\n a: z = 1 -> x <= 1\nBinary\n z", [1], /indicator/],
    ["for a dome", "Minimize\n [ -2 x^2 ] / 2\nSubject To\n a: x <= 1", [0], /convex/],
    ["for a saddle", "Minimize\n [ x^2 + 3 x * y + y^2 ] / 2\nSubject To\n a: x <= 1", [0], /convex/],
  ])("%s are refused", (_, text, duals, pattern) => {
    expect(bound(text, duals)).toEqual(flaw(pattern));
  });

  test("allow for a semi-continuous variable at zero", () => {
    const text = "Minimize\n x\nSubject To\n a: x <= 9\nBounds\n 2 <= x <= 5\nSemi-Continuous\n x";
    expect(bound(text, [0])).toMatchObject({ bound: 0 });
  });

  test("bound a convex quadratic by its tangent", () => {
    const text = "Minimize\n [ 2 x^2 + 2 x * y + 2 y^2 ] / 2\nSubject To\n a: x + y >= 2";
    expect(bound(text, [3], [1, 1])).toMatchObject({ bound: 3 });
    expect(bound(text, [3], [2, 0])).toEqual(flaw(/variable y/));
    expect(bound(text, [2], [2, 0])).toMatchObject({ bound: 0 });
    expect(bound("Maximize\n 2 x + [ -2 x^2 ] / 2\nSubject To\n a: x >= 0", [0], [0.5])).toMatchObject({ bound: 1 });
  });
});

describe("Farkas multipliers", () => {
  const farkas = (text, ...weights) => checkInfeasible(model(text), vector(weights));

  test.each([1e-30, 1, 1e30])("pass at any size: %s", (size) => {
    expect(farkas(CLASH, size, -size)).toBeUndefined();
  });

  test("are not needed for bounds that cross", () => {
    expect(farkas(`${PLAN}\nBounds\n 2 <= y <= 1`, 0, 0)).toBeUndefined();
  });

  test("are refused where they prove nothing", () => {
    expect(farkas(CLASH, 0, 0)).toEqual(flaw(/can still hold/));
    expect(farkas(CLASH, 1, -2)).toEqual(flaw(/can still hold/));
    expect(farkas(CLASH, -1, 1)).toEqual(flaw(/row a/));
    expect(farkas("Minimize\n x\nSubject To\n a: x - y >= 1\n b: x - 1.000000001 y <= 0", 1, -1)).toEqual(flaw(/y/));
    expect(farkas("Minimize\n x\nSubject To\n a: 1e-15 x >= 3", 1)).toEqual(flaw(/variable x/));
    expect(farkas("Minimize\n x\nSubject To\n a: x + y <= 0.3\nBounds\n x >= 0.1\n y >= 0.2", -1)).toEqual(
      flaw(/hold/),
    );
  });
});

test.each([
  ["of an LP", OPEN, [0, 0], [1, 1], undefined],
  ["that is fractional on integers", `${OPEN}\nGeneral\n x y`, [0, 0], [0.5, 1], undefined],
  ["from a point that is no solution", OPEN, [5, 0], [1, 1], /no solution/],
  ["from a fractional point", `${OPEN}\nGeneral\n x y`, [0.5, 0], [1, 1], /no solution/],
  ["that nears a row slowly", OPEN, [0, 0], [1, 0.999999999], /row a/],
  ["that meets a far bound", `${OPEN}\nBounds\n y <= 1e15`, [0, 0], [1, 1], /variable y/],
  ["that gains nothing", OPEN, [0, 0], [0, 1], /not improve/],
  ["that breaks a set", `${OPEN}\nSOS\n s: S1:: x:1 y:2`, [0, 0], [1, 1], /set s/],
  ["past a row that is off", "Maximize\n x\nSubject To\n a: z = 1 -> x <= 1\nBinary\n z", [0, 0], [1, 0], undefined],
  ["into a row that is on", "Maximize\n x\nSubject To\n a: z = 1 -> x <= 1\nBinary\n z", [0, 1], [1, 0], /row a/],
  ["into a bowl", "Minimize\n - x + [ 1e-12 x^2 ] / 2\nSubject To\n a: x >= 0", [0], [1], /not improve/],
  ["down a dome", "Minimize\n x + [ - x^2 ] / 2\nSubject To\n a: x >= 0", [0], [1], undefined],
  ["along a trough", "Minimize\n - x + [ x^2 - 2 x * y + y^2 ] / 2\nSubject To\n a: x >= 0", [0, 0], [1, 1], undefined],
  [
    "nearly along one",
    "Minimize\n - x + [ x^2 - 2 x * y + y^2 ] / 2\nSubject To\n a: x >= 0",
    [0, 0],
    [1, 1.000001],
    /not/,
  ],
])("a ray %s", (_, text, point, ray, pattern) => {
  expect(checkUnbounded(model(text), vector(point), vector(ray))).toEqual(pattern && flaw(pattern));
});

describe("check", () => {
  const certificate = { kind: "bound", multipliers: { a: 2, b: 1 } };
  const optimal = { status: "optimal", objective: 11, bound: 11, gap: 0, values: { x: 3, y: 1 }, certificate };
  const infeasible = {
    status: "infeasible",
    values: {},
    certificate: { kind: "infeasible", multipliers: { a: 1, b: -1 } },
  };
  const unbounded = {
    status: "unbounded",
    values: {},
    certificate: { kind: "unbounded", point: {}, ray: { x: 1, y: 1 } },
  };
  const proof = (text, result) => check(`${text}\nEnd`, result).proof;

  test.each([
    ["an optimum", PLAN, optimal, "verified", /solution is optimal/],
    ["a retyped status", PLAN, { ...optimal, status: " Optimal." }, "verified", /solution is optimal/],
    [
      "numbers as text",
      PLAN,
      { ...optimal, certificate: { kind: "bound", multipliers: { a: "2", b: "1" } } },
      "verified",
      /optimal/,
    ],
    ["a bound", PLAN, { ...optimal, status: "feasible", values: { x: 0, y: 0 } }, "verified", /better than 11/],
    ["infeasibility", CLASH, infeasible, "verified", /no solution/],
    ["unboundedness", OPEN, unbounded, "verified", /without limit/],
    ["a worse solution", PLAN, { ...optimal, values: { x: 3, y: 0 } }, "rejected", /within its gap/],
    ["a bound beyond the proved one", PLAN, { ...optimal, status: "feasible", bound: 10 }, "rejected", /bound is 10/],
    ["another status", CLASH, { ...infeasible, status: "unbounded" }, "rejected", /kind/],
    ["another model's certificate", OPEN, infeasible, "rejected", /row b/],
    ["a proof by search", `${PLAN}\nGeneral\n x`, { ...optimal, certificate: undefined }, "absent", /integrality/],
  ])("judges %s", (_, text, result, outcome, pattern) => {
    expect(proof(text, result)).toMatchObject({ certificate: outcome, message: expect.stringMatching(pattern) });
  });

  test("has nothing to say of a plain solution, and refuses a damaged certificate", () => {
    expect(proof(PLAN, { x: 3, y: 1 })).toBeUndefined();
    for (const damaged of [7, { kind: "other" }, { kind: "bound" }, { kind: "bound", multipliers: { a: "two" } }]) {
      expect(refusal(() => proof(PLAN, { ...optimal, certificate: damaged })).message).toMatch(/damaged/);
    }
  });
});
