// Models on which rounding or a tolerance would change the answer. The optima are those of exact arithmetic.
import { expect, test } from "vitest";
import { judgeSolution } from "../../shared/report/verdict.ts";
import { read } from "../model/support.ts";
import { solveText } from "../support/solve.ts";

/** Reading 19.9988 as a double moves the optimum in its fifth digit. */
const SENSITIVE_LP = `Minimize
 90000000 a - 50000000 d
Subject To
 -19999948 <= - 40000000 b + 9 c <= -19999946
 60 c - 70000000 d <= 355
 - 40 b - 2 c - 5 d = -32
 - 0.0004 a + 40 b - 0.0002 c = 19.9988
Bounds
 b >= 0.3
 c >= 4
End`;

const SENSITIVE_MIP = `Minimize
 5000 c
Subject To
 - 3 a + 0.000006 b - 0.000002 n >= -17.999968
 50000 a - 2000000 b - 8 d = -11700037
 4519 <= 7 c + 900 d <= 4528
Bounds
 6 <= a <= 8
 b >= 4
 c >= 1
 2 <= n <= 3
General
 n
End`;

test.each([
  ["an LP", SENSITIVE_LP, 4.102635246780147],
  ["a MIP", SENSITIVE_MIP, 254642.85714285713],
])(
  "the bound of %s that is sensitive to its last digits holds for the numbers as written",
  async (_, text, optimum) => {
    const result = await solveText(text, { gap: 0 });
    expect(result).toMatchObject({ status: "feasible", stop: "local-optimum" });
    expect(result.warnings.at(-1)?.message).toMatch(/differ too widely/);
    for (const { bound } of [result, ...result.bounds]) expect(bound).toBeLessThan(optimum);
    expect(result.bound).toBeGreaterThan(0.99 * optimum);
    const { proof } = judgeSolution(Buffer.from(JSON.stringify(result)), read(text).model);
    expect(proof?.certificate).not.toBe("rejected");

    const loose = await solveText(text, { gap: 0.01 });
    expect(loose.status).toBe("optimal");
    expect(loose.bound).toBeLessThan(optimum);
  },
);

test("digits that are lost beside a big M gain nothing", async () => {
  const text = `Minimize
 - 0.06 x + 3 u + 26 v + 2 y
Subject To
 0.01 x - 1e10 v <= 0
 y - 1e7 u <= 0
 - 4 y <= -24
 - 0.001 x >= -0.7
Binary
 u v
End`;
  expect(await solveText(text)).toMatchObject({ status: "optimal", values: { x: 700, y: 6 } });
});

test("a switch that is off lets nothing through a tiny coefficient", async () => {
  const text = `Minimize
 19 on
Subject To
 0.000001 d - 10000 on <= 0
 8 a - 5 b + c - 4 e >= -18
 - 8 b - 7 c - 6 d <= -72
 - 9 a + 6 c + 8 e = 28
Bounds
 1 <= a <= 2
 5 <= b <= 1e9
 d >= -1
 3 <= e <= 10
General
 a
Binary
 on
End`;
  expect(await solveText(text)).toMatchObject({ status: "optimal", objective: 19 });
});

test.each([
  [
    "a bound that stands for no limit",
    "Minimize\n - 7 x + 0 n\nSubject To\n 37 <= 7 x <= 43\nBounds\n -3 <= x <= 1e13",
    -43,
  ],
  [
    "a variable that counts in ten-thousandths",
    "Minimize\n 14 b\nSubject To\n 13 <= 5 n + 90000 x <= 15\n 7 <= 5 n <= 10\n 0.001 x - 1000 b <= 0\nBounds\n -1e6 <= x <= 1e6\nBinary\n b",
    14,
  ],
  ["an integer that counts in trillions", "Maximize\n 1e-12 n\nSubject To\n 1e-12 n + x <= 1", 1],
  ["a tiny cost of a huge amount", "Minimize\n -1e-15 x + n\nSubject To\n x - n <= 1e12\nBounds\n n <= 1", -1e-3],
])("a model with %s has its optimum", async (_, text, optimum) => {
  const { status, objective, bound } = await solveText(`${text}\nGeneral\n n\nEnd`);
  expect(status).toBe("optimal");
  for (const value of [objective, bound]) expect((value ?? NaN) / optimum).toBeCloseTo(1, 7);
});

test("integers that count in billions get no false verdict", async () => {
  const text = `Minimize
 - 7e-12 a - 3e-9 b - 0.5 x - 8e-12 c
Subject To
 - 900 x + 8e-9 c <= -1600
 6e-8 a + 0.00003 b + 5e-8 c >= 22000
 -0.033 <= - 0.004 x - 8e-14 c <= -0.031
 500 x >= 1900
 34000 <= - 0.00007 b + 5000 x + 4e-8 c <= 36000
 4e-14 a - 9e-11 b + 0.004 x >= 0.04
 -0.012 <= - 3e-11 b <= -0.01
Bounds
 a free
 b free
 x free
 -inf <= c <= 5e11
General
 a b c
End`;
  expect(await solveText(text)).toMatchObject({ status: "unbounded", certificate: { kind: "unbounded" } });
});

test("a relaxation that the simplex takes for infeasible proves nothing", async () => {
  const text = `Minimize
 300000 a - 200 x - 900000000000 y - 7000000 b - 100000 c
Subject To
 0.00008 x - 90000000 y + 0.00003 b = -1799.84
 3000 a - 7 x + 200000000000000 y = 3999986000
 0.00006 a + 9 y - 0.00009 b = 0.00018
 8000 a - 90000 b = 0
 9000000 a - 60000000000 x + 70000000000000 y + 7000000 b <= -119998600000000
 1 <= 2 c <= 5
Bounds
 x <= 3000
 0.00001 <= y <= 0.00009
 c <= 9
General
 c
Binary
 a b
End`;
  // The only solutions have a = b = 0, x = 2000 and y = 0.00002, and the relaxation's have c = 2.5.
  const { status } = await solveText(text);
  expect(status).not.toBe("infeasible");
});

test("a flat quadratic whose terms cancel at a distant bound gets no false proof", async () => {
  // With u = 3 a − 2 b + 200000 c, the objective is u² / 2 + u / 2 − 1.5 a.
  const optimum = -1.5e9 - 0.125;
  const { status, objective, bound, warnings } = await solveText(`Minimize
 - b + 100000 c + [ 9 a ^ 2 - 12 a * b + 1200000 a * c + 4 b ^ 2 - 800000 b * c + 40000000000 c ^ 2 ] / 2
Subject To
Bounds
 a <= 1e9
 b <= 1e13
 -0.00002 <= c <= 1e8
End`);
  if (status === "optimal") expect(objective / optimum).toBeCloseTo(1, 4);
  else expect(warnings.map(({ message }) => message).join()).toContain("Rounding errors");
  expect(bound ?? -Infinity).toBeLessThanOrEqual(optimum + 1);
  expect(objective).toBeGreaterThanOrEqual(optimum - 1);
});
