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
    expect(result.warnings.at(-1)?.message).toMatch(/seems to be optimal/);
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
