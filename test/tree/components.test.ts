import { describe, expect, test } from "vitest";
import { createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { charge, Work } from "../../shared/solver/core/tally.ts";
import { rootLp } from "../../shared/solver/lp/root-lp.ts";
import { components } from "../../shared/solver/tree/components/components.ts";
import { componentsOf } from "../../shared/solver/tree/components/split.ts";
import { enumerate } from "../presolve/oracle.ts";
import { problemOf, tightProblem } from "../presolve/random-problems.ts";
import { recordingStore, searchWith } from "../solver/recording-search.ts";
import { watching } from "../support/watch.ts";

/** The problems side by side, with their columns dealt out in turn. All have as many columns. */
function interleaved(problems, offset) {
  const columns = Array.from({ length: problems.length * problems[0].columns }, (_, place) => {
    const [{ cost, lower, upper, integer }, j] = [
      problems[place % problems.length],
      Math.floor(place / problems.length),
    ];
    return { cost: cost[j], lower: lower[j], upper: upper[j], integer: integer[j] === 1 };
  });
  const rows = problems.flatMap(({ byRow: { start, index, value }, rowLower, rowUpper }, part) =>
    Array.from(rowLower, (lower, i) => ({
      terms: Array.from(index.subarray(start[i], start[i + 1]), (j, k) => [
        j * problems.length + part,
        value[start[i] + k],
      ]),
      lower,
      upper: rowUpper[i],
    })),
  );
  return createProblem({ ...problemOf(columns, rows), offset });
}

function solveApart(problem) {
  const { run, store } = recordingStore(problem);
  searchWith(store, [rootLp]).run();
  // The components wait a little for other subsolvers.
  charge(Work.Call, 100_000);
  searchWith(store, [components]).run();
  return { objective: run.best()?.objective ?? Infinity, ending: store.ending, refused: run.refused };
}

describe("independent components", () => {
  test("give the sum of the optima that enumeration finds, or no solution where one has none", async () => {
    let [infeasible, checked] = [0, 0];
    for (let seed = 0; seed < 30; seed++) {
      const problems = Array.from({ length: 2 + (seed % 5) }, (_, part) =>
        tightProblem(7 * seed + part, 8, 3 + (seed % 3)),
      );
      const optima = problems.map(
        (part) => enumerate(part).sort((a, b) => objectiveOf(part, a) - objectiveOf(part, b))[0],
      );
      const whole = interleaved(problems, seed);
      const point = optima.includes(undefined)
        ? undefined
        : Float64Array.from(whole.cost, (_, place) => optima[place % optima.length][Math.floor(place / optima.length)]);
      const { result, checks } = await watching(
        point ? [point, ...optima] : [],
        () => solveApart(whole),
        `seed ${seed}`,
      );
      expect(result.objective, `seed ${seed}`).toBeCloseTo(point ? objectiveOf(whole, point) : Infinity, 6);
      expect([result.ending, result.refused], `seed ${seed}`).toEqual(["exhausted", 0]);
      infeasible += Number(!point);
      checked += checks.proved;
    }
    expect(infeasible).toBeGreaterThan(0);
    expect(checked).toBeGreaterThan(30);
  });

  test("leave the continuous ones and the empty rows to the smallest", () => {
    const [whole, free] = [{ upper: 1, integer: true }, { upper: 1 }];
    const row = (...columns) => ({ terms: columns.map((j) => [j, 1]), upper: 1 });
    const problem = problemOf([whole, free, whole, whole, free, free], [row(3, 4), row(), row(1, 5), row(0, 4)]);
    expect(componentsOf(problem)).toEqual([
      { columns: [1, 2, 5], rows: [1, 2], integers: 1 },
      { columns: [0, 3, 4], rows: [0, 3], integers: 2 },
    ]);
    expect(componentsOf(problemOf([whole, whole], [row(0, 1)]))).toEqual([]);
  });
});
