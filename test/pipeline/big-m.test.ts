// Once M is large enough, its size changes no optimum. So HiGHS answers with a small one, and we with a large one.
import { describe, expect, test } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { loadHighs } from "../../shared/solver/lp/highs.ts";
import { solveText } from "../support/solve.ts";

const CASES = Number(process.env.CASES ?? 6);
const SMALL_M = 2000;

const range = (count) => Array.from({ length: count }, (_, k) => k);
const pairs = (count) => range(count).flatMap((b) => range(b).map((a) => [a, b]));
const lp = (costs, rows, binaries) =>
  `Minimize\n ${costs.join(" + ")}\nSubject To\n ${rows.join("\n ")}\nBinary\n ${binaries.join(" ")}\nEnd\n`;

const KINDS = {
  "jobs in turn on one machine"(random, M) {
    const lengths = range(3 + random.below(3)).map(() => 1 + random.below(20));
    const order = pairs(lengths.length);
    const rows = order.flatMap(([a, b]) => [
      `s${a} - s${b} + ${M} y${a}${b} <= ${M - lengths[a]}`,
      `s${a} - s${b} + ${M} y${a}${b} >= ${lengths[b]}`,
    ]);
    return lp(
      lengths.map((_, j) => `${1 + random.below(9)} s${j}`),
      [...rows, ...lengths.map((_, j) => `s${j} >= ${random.below(20)}`)],
      order.map(([a, b]) => `y${a}${b}`),
    );
  },
  "jobs on two machines, with three binaries in a row"(random, M) {
    const lengths = range(4).map(() => 1 + random.below(20));
    const order = pairs(lengths.length);
    const rows = order.flatMap(([a, b]) => [
      `s${a} - s${b} + ${M} y${a}${b} + ${M} m${a} + ${M} m${b} <= ${3 * M - lengths[a]}`,
      `s${b} - s${a} - ${M} y${a}${b} + ${M} m${a} + ${M} m${b} <= ${2 * M - lengths[b]}`,
      `s${a} - s${b} + ${M} y${a}${b} - ${M} m${a} - ${M} m${b} <= ${M - lengths[a]}`,
      `s${b} - s${a} - ${M} y${a}${b} - ${M} m${a} - ${M} m${b} <= ${-lengths[b]}`,
    ]);
    return lp(
      lengths.map((_, j) => `${1 + random.below(9)} s${j} + ${1 + random.below(9)} m${j}`),
      rows,
      [...order.map(([a, b]) => `y${a}${b}`), ...lengths.map((_, j) => `m${j}`)],
    );
  },
  "lots with a set-up cost"(random, M) {
    const weeks = range(5 + random.below(8));
    const rows = weeks.flatMap((t) => [
      `make${t} - keep${t} ${t > 0 ? `+ keep${t - 1}` : ""} = ${random.below(80)}`,
      `make${t} - ${M} on${t} <= 0`,
    ]);
    return lp(
      weeks.map(
        (t) => `${1 + random.below(5)} make${t} + ${1 + random.below(3)} keep${t} + ${random.below(400)} on${t}`,
      ),
      rows,
      weeks.map((t) => `on${t}`),
    );
  },
};

describe.each(Object.entries(KINDS))("%s", (_, generate) => {
  test.each([1e5, 9_999_999, 1e9, 1e10, 1e13, 1e15])("is solved exactly with an M of %d", async (M) => {
    const highs = await loadHighs();
    for (let seed = 1; seed <= CASES; seed++) {
      const expected = highs.solve(generate(new Random(seed), SMALL_M), { mip_rel_gap: 0, output_flag: false });
      for (const skipsTry of M < 1e9 ? [false, true] : [false]) {
        const result = await solveText(generate(new Random(seed), M), {}, { skipsTry });
        expect(result.status, `seed ${seed}`).toBe("optimal");
        expect(result.objective, `seed ${seed}`).toBeCloseTo(expected.ObjectiveValue, 1);
      }
    }
  });
});

test.each([1e6, 1e9, 1e12])("a quadratic objective is solved with an M of %d", async (M) => {
  // Sharing the 10 units costs 25 + 25 + 2 × 30, and one machine alone 100 + 30.
  const rows = ["a + b = 10", `a - ${M} on <= 0`, `b - ${M} too <= 0`];
  const result = await solveText(lp(["30 on", "30 too", "[ 2 a^2 + 2 b^2 ] / 2"], rows, ["on", "too"]));
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(110, 4);
});

test("a row with a huge M has its slack and its dual, and the binary its reduced cost", async () => {
  const result = await solveText(`Maximize
 3 x - 100 open
Subject To
 gate: x - 1e12 open <= 4
 room: x + 1e12 shut <= 1000000000009
 cap: x <= 20
 stay: shut = 1
Binary
 open shut
End`);
  expect(result).toMatchObject({
    status: "optimal",
    objective: 12,
    rows: { gate: { slack: 0, dual: 3 }, room: { slack: 5, dual: 0 } },
    reducedCosts: { open: 3e12 - 100 },
  });
});

test("a huge M does not change why a model is infeasible", async () => {
  const rows = ["x - 1e12 y <= 0", "x >= 1", "y <= 0.5"];
  expect(await solveText(lp(["x"], rows, ["y"]))).toMatchObject({
    status: "infeasible",
    conflict: { cause: "integrality" },
  });
});
