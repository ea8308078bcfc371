import { expect, it } from "vitest";
import { aimOf } from "../../shared/solver/linear/aim.ts";
import { loadHighs } from "../../shared/solver/lp/highs.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { Context } from "../../shared/solver/strategies/context.ts";
import { searchWithHighs, suitsHighs } from "../../shared/solver/strategies/highs-search.ts";
import { read } from "../model/support.ts";
import { recordingSearch } from "./recording-search.ts";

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
  const search = recordingSearch(problem);
  const context = new Context(problem, aimOf(problem, search), search);
  searchWithHighs(await loadHighs(), context, { gap: 0, seed: 0, pause() {} });
  expect(search.best()?.objective).toBeCloseTo(212, 5);
});

it("keeps a very large M from HiGHS", () => {
  const suits = (M) => suitsHighs(problemOf(`Minimize\n x\nSubject To\n x - ${M} y <= 0\nBinary\n y\nEnd`));
  expect([1e3, 1e7, 1e9].map(suits)).toEqual([true, true, false]);
});
