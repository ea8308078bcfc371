import { expect, test } from "vitest";
import { chanceOf, compare } from "../../bench/tune/compare.ts";

const trials = (integralOf) =>
  Array.from({ length: 36 }, (_, k) => {
    const [model, seed] = [k % 12, Math.floor(k / 12)];
    return { model: `m${model}`, seed, units: 10, integral: integralOf(model, seed), solved: true, proved: false };
  });

test("six differences of one sign come by chance twice in 64 times", () => {
  expect(chanceOf([1, 2, 3, 4, 5, 6])).toBeCloseTo(2 / 64, 2);
});

test("a small gain on every model is beyond chance, and a large one on one model is not", () => {
  const stored = trials(() => 0.2);
  expect(
    compare(
      stored,
      trials(() => 0.19),
    ).text,
  ).toContain("Better, beyond chance");
  expect(
    compare(
      stored,
      trials(() => 0.21),
    ).text,
  ).toContain("Worse, beyond chance");
  expect(
    compare(
      stored,
      trials((model) => (model === 0 ? 0.001 : 0.2)),
    ).text,
  ).toContain("No difference beyond chance");
});
