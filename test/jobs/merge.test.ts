import fc from "fast-check";
import { expect, it } from "vitest";
import { mergeResults } from "../../shared/jobs/outcome.ts";
import { gbSecondsUsed, isSuperseded, withClaims } from "../../shared/jobs/record.ts";
import { emptyResult } from "../../shared/solver/core/result-of.ts";

/** What a search of a model whose optimum is 0 could report: a value on one side of it, a bound on the other. */
function report(sense, { above, below, seconds }) {
  const sign = sense === "maximize" ? -1 : 1;
  const objective = above === null ? null : sign * above;
  const bound = below === null ? null : -sign * below;
  return {
    ...emptyResult("m"),
    ...{ sense, objective, bound, seconds },
    status: objective === null ? "no-solution" : "feasible",
    values: objective === null ? {} : { x: objective },
    incumbents: objective === null ? [] : [{ seconds, objective, foundBy: "pivot" }],
    bounds: bound === null ? [] : [{ seconds, bound }],
  };
}

const distance = fc.option(fc.integer({ min: 1, max: 9 }));
const reports = fc.array(fc.record({ above: distance, below: distance, seconds: fc.nat(9) }), { minLength: 1 });

it("keeps the best solution and the tightest bound of any reports, in any order", () => {
  const property = fc.property(fc.constantFrom("minimize", "maximize"), reports, (sense, points) => {
    const merged = points.map((point) => report(sense, point)).reduce((stored, next) => mergeResults(stored, next));
    const least = (name) => {
      const known = points.map((point) => point[name]).filter((value) => value !== null);
      return known.length > 0 ? Math.min(...known) : null;
    };
    const expected = report(sense, { above: least("above"), below: least("below"), seconds: 0 });
    const { status, objective, bound, values } = expected;
    expect(merged).toMatchObject({ status, objective, bound, values });
    expect(merged.incumbents.at(-1)?.objective ?? null).toBe(objective);
    const history = merged.incumbents.map((point) => Math.abs(point.objective));
    expect(history).toEqual([...new Set(history)].sort((a, b) => b - a));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("does not call a model infeasible that has a checked solution", () => {
  const stored = report("minimize", { above: 3, below: 1, seconds: 1 });
  const proof = { ...emptyResult("m"), sense: "minimize", status: "infeasible", stop: "proved" };
  expect(mergeResults(stored, proof)).toMatchObject({ status: "feasible", stop: "error", objective: 3 });
  expect(mergeResults({ ...stored, objective: null }, proof)).toMatchObject({ status: "infeasible", bound: null });
});

it("keeps the rows of a solution that is offered again without them", () => {
  const bare = report("maximize", { above: 3, below: 1, seconds: 1 });
  const rows = { flour: { activity: 1, slack: 0 } };
  expect(mergeResults({ ...bare, rows }, bare).rows).toEqual(rows);
  expect(mergeResults({ ...bare, rows }, report("maximize", { above: 2, below: 1, seconds: 2 })).rows).toBeUndefined();
});

const claim = (messageId, leg, since, until) => ({ messageId, leg, since, until, gigabytes: 2, earlierGbSeconds: 0 });

it("adds up the GB-seconds of every stage, worker and leg", () => {
  let record = withClaims({}, { relax: claim("r", 0, 0, 1000), 0: claim("a", 0, 1000, 11_000) });
  record = withClaims(record, { relax: claim("r", 0, 0, 1000), 1: claim("b", 0, 2000, 900_000) });
  record = withClaims(record, { 0: claim("c", 1, 15_000, 900_000) });
  expect(gbSecondsUsed(record, 20_000)).toBe(2 * (1 + 10 + 18 + 5));
});

it("never leaves two messages each thinking that the other has the work", () => {
  const [first, second] = [claim("first", 0, 0, 10), claim("second", 0, 5, 10)];
  const record = withClaims(withClaims({}, { relax: first }), { relax: second });
  expect([first, second].map((mine) => isSuperseded(record, "relax", mine))).toEqual([false, true]);
});
