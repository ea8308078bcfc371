import { describe, expect, it } from "vitest";
import { contradictions } from "../../bench/race/audit.ts";
import { primalGap, primalIntegral, shiftedGeometricMean } from "../../bench/race/measures.ts";
import { readCbcLog, readEvents, readPeerLog } from "../../bench/race/outputs.ts";
import { plotRace } from "../../bench/race/plot.ts";
import { renderRace } from "../../bench/race/report.ts";
import { standingOf, targetsOf } from "../../bench/race/standings.ts";

const course = { set: "set", name: "model", row: 1, status: "optimal", objective: 100, maximize: false };
const seen = (...pairs) => pairs.map(([seconds, objective]) => ({ seconds, objective }));
const lines = (...texts) => texts.map((text, index) => ({ seconds: index + 1, text }));
const verdict = (status, objective, bound = null, seconds = 5) => ({ seconds, status, objective, bound });
const run = (solver, sightings, more = {}) => ({
  solver,
  course,
  sightings,
  seconds: 10,
  peakBytes: 1e8,
  faults: [],
  ...more,
});

describe("measures", () => {
  it.each([
    [100, 100, false, 0],
    [90, 100, false, 0],
    [125, 100, false, 0.2],
    [-80, -100, false, 0.2],
    [5, -100, false, 1],
    [3, 0, false, 1],
    [1e-12, 0, false, 0],
    [80, 100, true, 0.2],
    [125, 100, true, 0],
  ])("gives %d against %d (maximize: %s) a gap of %d", (value, objective, maximize, gap) => {
    expect(primalGap(value, { objective, maximize })).toBeCloseTo(gap, 12);
  });

  it("integrates the best gap so far, up to the limit", () => {
    expect(primalIntegral([], course, 10)).toBe(1);
    // 1 for 1 s, 0.5 for 3 s, 0.2 for 6 s.
    expect(primalIntegral(seen([1, 200], [4, 125], [5, 400], [11, 100]), course, 10)).toBeCloseTo(0.37, 12);
  });

  it("shifts the geometric mean", () => {
    expect(shiftedGeometricMean([0, 3, 15], 1)).toBeCloseTo(3, 12);
  });

  it("counts nothing after the limit", () => {
    const late = run("highs", seen([10.1, 100]), { verdict: verdict("optimal", 100, 100, 10.1) });
    const standing = standingOf([late], 10);
    expect(standing).toMatchObject({ solved: 0, withinOnePercent: 0, proved: 0 });
    expect(standing.firstSeconds).toBeCloseTo(10);
  });
});

describe("outputs", () => {
  it("reads events and the result", () => {
    const outcome = readEvents(
      lines(
        '{"event":"incumbent","objective":120,"foundBy":"pivot"}',
        '{"status":"feasible","objective":120,"bound":90}',
      ),
    );
    expect(outcome.sightings).toEqual([{ seconds: 1, objective: 120, foundBy: "pivot" }]);
    expect(outcome.verdict).toEqual(verdict("feasible", 120, 90, 2));
  });

  it("credits CBC from its first mention of each solution", () => {
    const log = lines(
      "Continuous objective value is 60 - 0.01 seconds",
      "Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 70 (0.84 seconds)",
      "Cbc0038I Solution found of 1.5e+06",
      "Cbc0038I Rounding solution of 180 is better than previous of 1.5e+06",
      "Cbc0038I Mini branch and bound improved solution from 180 to 150.5 (0.04 seconds)",
      "Cbc0038I Round again with cutoff of 140",
      "Cbc0012I Integer solution of 150.5 found by feasibility pump after 0 iterations and 0 nodes (0.14 seconds)",
      "Cbc0016I Integer solution of 100 found by strong branching after 6954 iterations and 28 nodes (1.18 seconds)",
      "Result - Optimal solution found",
      "Objective value:                100.00000000",
    );
    expect(readCbcLog(log, course)).toEqual({
      sightings: seen([3, 1.5e6], [4, 180], [5, 150.5], [8, 100]),
      verdict: verdict("optimal", 100, null, 9),
    });
  });

  it("reads the table and the report of HiGHS", () => {
    const log = lines(
      "         0       0         0   0.00%   76.8     inf                  inf        0      0      2       178     0.2s",
      " L       0       0         0   0.00%   77.4     120.5               35.74%     5410     31    132       840     5.5s",
      "         0       0         0   0.00%   77.5     120.5               35.74%       16      0      0      3311     6.4s",
      " T      54      10        16  14.20%   77.5     100                 22.53%     2190     16   1085     36921    13.4s",
      "  Status            Optimal",
      "  Primal bound      100",
      "  Dual bound        99.999",
    );
    expect(readPeerLog("highs", log)).toEqual({
      sightings: seen([2, 120.5], [4, 100]),
      verdict: verdict("optimal", 100, 99.999, 5),
    });
  });

  it("gives HiGHS no solution for an LP that it did not finish", () => {
    const log = lines("Model status        : Time limit reached", "Objective value     :  5.5e+01");
    expect(readPeerLog("highs", log)).toEqual({ sightings: [], verdict: verdict("no-solution", null, null, 1) });
  });

  it("reads the table and the report of SCIP", () => {
    const log = lines(
      "  0.1s|     1 |     0 |   409 |     - |  5721k |   0 | 7.649866e+01 |      --      |    Inf | unknown",
      "feasible solution found by trivial heuristic after 0.1 seconds, objective value 5.000000e+02",
      "o 0.1s|     1 |     0 |  1044 |     - |feaspump|   0 | 7.650000e+01 | 1.200000e+02 |  57.05%| unknown",
      "SCIP Status        : solving was interrupted [time limit reached]",
      "Primal Bound       : +1.20000000000000e+02 (3 solutions)",
      "Dual Bound         : +8.00000000000000e+01",
    );
    expect(readPeerLog("scip", log)).toEqual({
      sightings: seen([2, 500], [3, 120]),
      verdict: verdict("feasible", 120, 80, 4),
    });
  });

  it("drops a value that CBC cannot have had", () => {
    const log = lines("Cbc0038I Solution found of 20", "Cbc0038I Solution found of 130");
    expect(readCbcLog(log, course)).toEqual({ sightings: seen([2, 130]) });
  });
});

describe("audit", () => {
  it.each([
    [verdict("optimal", 100.005, 100), []],
    [verdict("feasible", 120, 90), []],
    [undefined, ["gave no result"]],
    [verdict("infeasible", null), ["says infeasible"]],
    [verdict("feasible", 99), ["99 is better than is possible"]],
    [verdict("feasible", 120, 101), ["the bound 101 cuts off the reference"]],
    [verdict("optimal", 101), ["says 101 is optimal"]],
  ])("judges %j", (verdict, faults) => {
    expect(contradictions({ sightings: [], verdict }, course)).toEqual(faults);
  });

  it("notices a solution that was announced and then lost", () => {
    expect(contradictions({ sightings: seen([1, 110]), verdict: verdict("feasible", 120) }, course)).toHaveLength(1);
  });
});

describe("report", () => {
  const runs = [
    run("superbasic", [{ seconds: 0.3, objective: 100, foundBy: "pivot" }], { seconds: 11.5 }),
    run("highs", seen([1, 100])),
    run("cbc", seen([0.1, 100]), { borrowedFrom: "yesterday" }),
  ];
  const race = { version: 1, date: "today", command: "race", machine: "machine", limit: 10, runs };

  it("says which targets are missed", () => {
    const missed = targetsOf(runs, 10).filter((target) => !target.met);
    expect(missed.map((target) => target.name)).toEqual(["integral over the best peer's", "longest overrun, s"]);
  });

  it("labels borrowed runs, and lists strategies and losses", () => {
    const markdown = renderRace(race, false);
    expect(markdown).toContain("earlier race: CBC (yesterday)");
    expect(markdown).toContain("| `pivot` | 1 | 1 | 1 |");
    expect(markdown).toContain("| model | 0.0300 (first at 0.30 s, ends 0.00% off) |");
  });

  it("plots a line for each solver", () => {
    expect(plotRace(race).match(/<polyline points="[\d., ]+"/g)).toHaveLength(3);
  });
});
