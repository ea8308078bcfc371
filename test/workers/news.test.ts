import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { crossByParts } from "../../shared/solver/heuristics/partition-crossover.ts";
import { adopt, deductionsOf, fingerprintOf } from "../../shared/solver/portfolio/crew/bulletin.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { recordingStore } from "../solver/recording-search.ts";

/** Three choices of one in two, and a budget that allows `b` and `d` but not `f` as well. */
const CHOICES = `Minimize\n 5 a + 1 b + 5 c + 2 d + 9 e + 1 f\nSubject To
 first: a + b = 1\n second: c + d = 1\n third: e + f = 1\n budget: b + d + f <= 2\nBinary\n a b c d e f\nEnd`;
const problemOf = (text) => relaxationOf(readModel(Buffer.from(text)).model);

test("two solutions are crossed part by part, as far as the rows allow", () => {
  const loose = recordingStore(problemOf(CHOICES.replace("<= 2", "<= 3")));
  const [best, other] = [Float64Array.of(1, 0, 1, 0, 0, 1), Float64Array.of(0, 1, 0, 1, 1, 0)];
  crossByParts(loose, best, other);
  expect([...loose.run.best().values]).toEqual([0, 1, 0, 1, 0, 1]);
  const tight = recordingStore(problemOf(CHOICES));
  crossByParts(tight, best, other);
  expect(tight.run.refused).toBe(0);
});

test("bounds and conflicts reach another store only once that wants no worse solutions", () => {
  const problem = problemOf(CHOICES);
  const [{ store: one }, { store: other }] = [recordingStore(problem), recordingStore(problem)];
  const solution = Float64Array.of(1, 0, 1, 0, 0, 1);
  one.offer(solution, "test");
  one.tighten(4, 0, 0);
  one.addConflict({ bounds: Int32Array.of(0, 4), values: Float64Array.of(1, 1) });
  const deductions = deductionsOf(one);
  expect([adopt(other, deductions), other.upper[4]]).toEqual([false, 1]);
  other.offer(solution, "test");
  expect([adopt(other, deductions), adopt(other, deductions)]).toEqual([true, true]);
  expect([other.upper, other.conflicts]).toEqual([one.upper, one.conflicts]);
});

test("a problem's fingerprint changes with any of its numbers", () => {
  const edits = [
    ["5 a", "6 a"],
    ["<= 2", "<= 3"],
    ["b + d + f", "b + 2 d + f"],
    [" a b c", " b c"],
    ["", ""],
  ];
  const prints = edits.map(([from, to]) => fingerprintOf(problemOf(CHOICES.replace(from, to))));
  expect(new Set(prints).size).toBe(edits.length);
  expect(prints.at(-1)).toBe(fingerprintOf(problemOf(CHOICES)));
});
