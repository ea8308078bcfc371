import { expect, test } from "vitest";
import { describeDifference, differencesOf } from "../../shared/report/differences.ts";
import { result, unsolved } from "./results.ts";

test("values differ by more than rounding, and a variable that a model lacks counts as zero", () => {
  const a = { same: 0.3, moved: 1, large: 1e12, gone: 2, idle: 0 };
  const b = { same: 0.1 + 0.2, moved: 0, large: 1e12 + 1, constructor: 4 };
  expect(differencesOf(a, b)).toEqual([
    { name: "moved", from: 1, to: 0 },
    { name: "large", from: 1e12, to: 1e12 + 1 },
    { name: "gone", from: 2, to: undefined },
    { name: "constructor", from: undefined, to: 4 },
  ]);
});

test("the better of two results depends on the sense, and is named only where they share one", () => {
  const [low, high] = [10.1, 1210.3].map((objective) => (sense) => result({ objective, sense }));
  const none = unsolved({ status: "infeasible" });
  const pairs = [
    [low("maximize"), high("maximize")],
    [low("minimize"), high("minimize")],
    [high("minimize"), low("minimize")],
    [high("maximize"), low("minimize")],
    [low("minimize"), low("minimize")],
    [none, low("minimize")],
    [low("minimize"), none],
    [none, none],
  ];
  expect(pairs.map(([a, b]) => describeDifference(a, b))).toEqual([
    "B's objective is 1,200.2 higher than A's, so B is better.",
    "B's objective is 1,200.2 higher than A's, so A is better.",
    "B's objective is 1,200.2 lower than A's, so B is better.",
    "B's objective is 1,200.2 lower than A's.",
    "Both have the objective 10.1.",
    "Only B has a solution.",
    "Only A has a solution.",
    "Neither has a solution.",
  ]);
});
