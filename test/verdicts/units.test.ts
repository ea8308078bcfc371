import { expect, test } from "vitest";
import { enumerate } from "../../bench/verdicts/enumerate.ts";
import { disguise, FAMILIES, generate } from "../../bench/verdicts/generate.ts";
import { trial } from "../../bench/verdicts/trial.ts";
import { betterUnits } from "../../shared/solver/reformulate/units.ts";
import { read } from "../model/support.ts";
import { solveText } from "../support/solve.ts";

test.each(FAMILIES)(
  "scaling and permuting a model of the family %s changes neither status nor optimum",
  async (family) => {
    for (let seed = 0; seed < 30; seed++) {
      const plain = generate(family, seed);
      const optimum = enumerate(plain);
      for (const reach of [0, 5, 9]) {
        const { kind, note } = await trial(disguise(plain, seed, reach), optimum);
        expect(kind, `seed ${seed}, reach ${reach}: ${note}`).toBe("right");
      }
    }
  },
);

test("a member of a set that only its square shows to be tiny does not pass for zero", async () => {
  const [seed, reach] = [201564, 9];
  const plain = generate("special", seed);
  const { kind, note } = await trial(disguise(plain, seed + 0x1000000 * reach, reach), enumerate(plain));
  expect(kind, note).toBe("right");
});

test.each([
  ["a big M", "Minimize\n x + 5 y\nSubject To\n a: x - 1e9 y <= 0\n b: x >= 3\nBinary\n y\nEnd"],
  [
    "bounds that stand for no limit",
    "Maximize\n x + y\nSubject To\n a: x + 2 y <= 7\nBounds\n x <= 1e12\n y <= 1e12\nEnd",
  ],
  ["whole millions on integers", "Minimize\n x\nSubject To\n a: 6e6 x + 6e7 y = 125999995\nGeneral\n x y\nEnd"],
  ["a zero that has a rounding error", "Minimize\n x\nSubject To\n a: x + y <= -2.8e-17\n b: x + z >= 1\nEnd"],
  ["the cosine of a right angle", "Maximize\n x\nSubject To\n a: 6e-17 x <= 0\n b: x + z <= 1\nEnd"],
  ["costs in millions", "Minimize\n 3e6 x + 5e6 y\nSubject To\n a: x + y >= 2\nGeneral\n x y\nEnd"],
])("a model with %s keeps its units", (_, text) => {
  expect(betterUnits(read(text).model)).toBeUndefined();
});

// In plain units: 3 x + 2 y under x + y ≤ 4.5 and x ≤ 3.5, with a whole x.
const GRAMS = (more: string) =>
  `Maximize\n 3e-12 x + 2e-21 grams\nSubject To\n a: 1e-8 x + 1e-17 grams <= 4.5e-8\n b: 1e10 x <= 3.5e10\n${more}\nEnd`;
const near = (value: number) => expect.toSatisfy((found: number) => Math.abs(found / value - 1) < 1e-9);

test.each([
  ["an LP", "", 3.5, 1e9],
  ["a MIP", "General\n x", 3, 1.5e9],
])("the result of %s is in the model's own units", async (_, more, x, grams) => {
  const result = await solveText(GRAMS(more));
  const objective = near(3e-12 * x + 2e-21 * grams);
  expect(result).toMatchObject({
    status: "optimal",
    objective,
    bound: objective,
    values: { x: near(x), grams: near(grams) },
  });
  expect(result.rows?.a.dual).toEqual(near(2e-4));
  expect(result.reducedCosts).toEqual({ x: more ? near(1e-12) : 0, grams: 0 });
});

test("so are a start and a conflict", async () => {
  const started = await solveText(GRAMS("General\n x"), { first: true }, { start: "x 1\ngrams 2e9" });
  expect(started).toMatchObject({ values: { x: 1, grams: 2e9 }, incumbents: [{ foundBy: "start" }] });
  const { conflict } = await solveText(GRAMS(" c: grams >= 5e9"));
  expect(conflict?.members.map(({ text }) => text)).toEqual([
    "a: 1e-8 x + 1e-17 grams <= 4.5e-8",
    "c: grams >= 5000000000",
    "x >= 0",
  ]);
});

test("an empty row holds in any units", async () => {
  expect((await solveText("Minimize\n x\nSubject To\n a: 0 x >= 4e-9\nEnd")).status).toBe("infeasible");
});

test("a ray too gentle for the search is not taken for an optimum", async () => {
  const text =
    "Minimize\n 0.00004 x - 400 z\nSubject To\n a: y - 5e7 x >= -300000009\nBounds\n -inf <= x <= 13\nBinary\n y z\nEnd";
  expect(await solveText(text)).toMatchObject({ status: "unbounded", certificate: { kind: "unbounded" } });
});

test("a bound that stands for no limit does not keep a tiny row from being scaled", async () => {
  const { kind, note } = await trial(disguise(generate("big-m", 16141), 16141 + 0x1000000 * 9, 9), -9);
  expect(kind, note).toBe("right");
});
