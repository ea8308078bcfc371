import { expect, it } from "vitest";
import { perform, useHighs, withHighsModel } from "../../shared/solver/lp/highs.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { searchWithHighs, suitsHighs } from "../../shared/solver/tree/highs-search.ts";
import { read } from "../model/support.ts";
import { recordingStore } from "./recording-search.ts";

const problemOf = (text) => relaxationOf(read(text).model);

it("does not take the word of HiGHS's presolve that a model is infeasible", async () => {
  // HiGHS 1.15 says so of this one. GLPK finds the optimum, 212.
  const problem = problemOf(`Minimize
 -28 a + 2 b + 30 c + 13 d + 10 e - 23 f - 30 g + 13 h + 3 i
Subject To
 14 a + 12 b + 11 d + f + 5 i >= -3
 14 a + 12 b + 11 d + f + 5 i <= 6
 c + d - g >= -4
 c + d - g <= -1
 g = 0
 - c - f - i = 0
 a + b + 11 c + 14 e + g + 20 h + 9 i >= 296
 a + 19 c + 2 f - h <= -23
Bounds
 -3 <= a <= 3
 -10 <= b <= 10
 -1 <= c <= 1
 e <= 100
 g <= 1
 h <= 3
General
 b e h
Binary
 d f i
End`);
  const { store } = recordingStore(problem);
  await perform(useHighs());
  withHighsModel(problem, "integer", (model) => searchWithHighs(model, store, () => {}));
  expect([store.ending, store.best().objective]).toEqual(["exhausted", expect.closeTo(212, 5)]);
});

it("keeps a very large M from HiGHS", () => {
  const suits = (M) => suitsHighs(problemOf(`Minimize\n x\nSubject To\n x - ${M} y <= 0\nBinary\n y\nEnd`));
  expect([1e3, 1e7, 1e9].map(suits)).toEqual([true, true, false]);
});

it("keeps from HiGHS a coefficient that it would drop or refuse", () => {
  const suits = (a) => suitsHighs(problemOf(`Minimize\n x\nSubject To\n ${a} x + ${a} y >= 1\nGeneral\n y\nEnd`));
  expect([1e-9, 1, 1e15].map(suits)).toEqual([false, true, false]);
});
