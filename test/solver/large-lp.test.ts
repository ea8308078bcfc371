import { expect, it, vi } from "vitest";
import { transpose } from "../../shared/model/sparse.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { loadHighs } from "../../shared/solver/lp/highs.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";
import { runStages } from "./recording-search.ts";

const PADDING = 100_000;

/** Adds variables of cost 1, each with a row that holds it to at least 2. */
function padded(problem) {
  const { columns, rows, byRow } = problem;
  const more = (array, next) => {
    const longer = new array.constructor(array.length + PADDING);
    longer.set(array);
    for (let k = 0; k < PADDING; k++) longer[array.length + k] = next(k);
    return longer;
  };
  const matrix = {
    start: more(byRow.start, (k) => byRow.start[rows] + k + 1),
    index: more(byRow.index, (k) => columns + k),
    value: more(byRow.value, () => 1),
  };
  return createProblem({
    offset: problem.offset,
    cost: more(problem.cost, () => 1),
    lower: more(problem.lower, () => 0),
    upper: more(problem.upper, () => Infinity),
    integer: more(problem.integer, () => 0),
    rowLower: more(problem.rowLower, () => 2),
    rowUpper: more(problem.rowUpper, () => Infinity),
    byColumn: transpose(matrix, columns + PADDING),
  });
}

it("presolves a large LP, and keeps the verdict of its core", async () => {
  const cores = Array.from({ length: 100 }, (_, seed) => randomProblem(seed, { integers: 0, continuous: 6, rows: 5 }));
  const withOptimum = (wanted) => cores.find((core) => wanted(highsOptimum(core)));
  const vanishing = randomProblem(0, { integers: 0, continuous: 0, rows: 0 });
  for (const core of [withOptimum(Number.isFinite), vanishing]) {
    const problem = padded(core);
    const { ending, objective } = await runStages(problem);
    expect(ending).toBe("exhausted");
    expect(objective - 2 * PADDING).toBeCloseTo(core === vanishing ? core.offset : highsOptimum(core), 5);
  }
  for (const [optimum, ending] of [
    [Infinity, "exhausted"],
    [-Infinity, "unbounded"],
  ]) {
    const problem = padded(withOptimum((value) => value === optimum));
    const outcome = await runStages(problem);
    expect([outcome.ending, outcome.objective < Infinity]).toEqual([ending, optimum < 0]);
  }
});

it("goes on with the kernel where HiGHS runs out of memory", async () => {
  const problem = randomProblem(1, { integers: 0, continuous: 6, rows: 5 });
  const optimum = highsOptimum(problem);
  const aborted = await loadHighs();
  vi.spyOn(aborted, "createModel").mockImplementation(() => {
    throw new WebAssembly.RuntimeError("Aborted()");
  });
  const { ending, objective } = await runStages(problem, { method: "pivot" });
  expect([ending, objective]).toEqual(["exhausted", expect.closeTo(optimum, 6)]);
  expect(await loadHighs()).not.toBe(aborted);
});
