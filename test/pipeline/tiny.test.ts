import fc from "fast-check";
import { expect, test } from "vitest";
import { check, read, solve } from "../../shared/index.ts";
import { parseOptions, startSolve } from "../../shared/solver/index.ts";
import { tryTiny } from "../../shared/solver/runtime/tiny.ts";
import { randomProblem } from "../solver/random-problems.ts";
import { modelOf as modelOfProblem } from "./models.ts";

const NAMES = ["a", "b", "c", "d"];
const RANGE = [-1, 0, 1, 2, 3];
const POINTS = NAMES.reduce<number[][]>((points) => points.flatMap((point) => RANGE.map((x) => [...point, x])), [[]]);

const vector = fc.tuple(...NAMES.map(() => fc.integer({ min: -9, max: 9 })));
const row = fc.record({ uses: vector, upper: fc.integer({ min: -8, max: 20 }), width: fc.constantFrom(0, 3, 99, 99) });
const CASES = fc.sample(fc.record({ profits: vector, rows: fc.array(row, { minLength: 1, maxLength: 4 }) }), {
  seed: 1,
  numRuns: 150,
});

const terms = (numbers: number[]) => Object.fromEntries(NAMES.map((name, j) => [name, numbers[j]]));
const dot = (a: number[], b: number[]) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);
const modelOf = ({ profits, rows }: (typeof CASES)[number], type: string) => ({
  variables: NAMES.map((name) => ({ name, type, lower: RANGE[0], upper: RANGE.at(-1) })),
  objective: { sense: "maximize", terms: terms(profits) },
  constraints: rows.map(({ uses, upper, width }) => ({ terms: terms(uses), lower: upper - width, upper })),
});

test("tiny integer models have the optimum that enumeration finds, and most need no presolve", async () => {
  let tried = 0;
  for (const each of CASES) {
    const fits = (x: number[]) =>
      each.rows.every(({ uses, upper, width }) => dot(uses, x) <= upper && dot(uses, x) >= upper - width);
    const best = Math.max(...POINTS.filter(fits).map((x) => dot(each.profits, x)));
    const { status, objective, subsolvers = [] } = await solve(modelOf(each, "integer"));
    expect([status, objective]).toEqual(best === -Infinity ? ["infeasible", null] : ["optimal", best + 0]);
    if (subsolvers.every(({ name }) => name !== "presolve")) tried++;
  }
  expect(tried).toBeGreaterThan(0.9 * CASES.length);
});

test("a tiny LP's verdict has a certificate that the checker accepts", async () => {
  for (const each of CASES) {
    const model = modelOf(each, "continuous");
    const result = await solve(model);
    expect(result.stop).toBe("proved");
    expect(check(model, result).proof).toMatchObject({ certificate: "verified" });
  }
});

const timeless = (result: object) => JSON.stringify(result, (key, value) => (key === "seconds" ? 0 : value));

test("a result is the same whether or not a ledger makes it, which it does for progress", async () => {
  let direct = 0;
  for (let seed = 0; seed < 150; seed++) {
    const problem = randomProblem(seed, { integers: seed % 4, continuous: seed % 5, rows: 1 + (seed % 3) });
    const model = modelOfProblem(problem, seed % 2 ? "maximize" : "minimize");
    if (!tryTiny(model, parseOptions({}), false)?.found.length) continue;
    direct++;
    expect(timeless(await solve(model)), `seed ${seed}`).toBe(timeless(await solve(model, { onProgress() {} })));
  }
  expect(direct).toBeGreaterThan(40);
});

test("the walk leads from the relaxation to the first solution, at which `first` stops", async () => {
  let walks = 0;
  for (const each of CASES) {
    const model = modelOf(each, "integer");
    if (!tryTiny(read(model).model, parseOptions({}), false)?.walk?.steps.length) continue;
    walks++;
    const { walk, incumbents, objective, stop, rows } = await solve(model, { first: true });
    expect(walk?.relaxation).toBeCloseTo((await solve(modelOf(each, "continuous"))).objective ?? NaN, 6);
    expect(walk?.steps.at(-1)?.objective).toBeCloseTo(objective ?? NaN, 6);
    for (const { from, to } of walk?.steps ?? []) expect([Math.floor(from) + 0, Math.ceil(from) + 0]).toContain(to);
    expect(incumbents).toMatchObject([{ foundBy: "pivot" }]);
    expect(["first", "proved"]).toContain(stop);
    expect(Object.keys(rows ?? {})).toHaveLength(each.rows.length);
  }
  expect(walks).toBeGreaterThan(10);
});

test("the portfolio goes on from a try that has run out of nodes", async () => {
  // Branching alone cannot show that an even sum misses an odd side.
  const names = Array.from({ length: 31 }, (_, j) => `x${j}`);
  const each = (value: number) => Object.fromEntries(names.map((name) => [name, value]));
  const model = {
    variables: [...names.map((name) => ({ name, type: "binary" })), { name: "rest", upper: 1 }],
    objective: { sense: "minimize", terms: { rest: 1 } },
    constraints: [{ terms: { ...each(2), rest: 1 }, lower: 31, upper: 31 }],
  };
  expect(tryTiny(read(model).model, parseOptions({}), false)).toMatchObject({
    proof: undefined,
    found: [{ objective: 1 }],
  });
  expect(await solve(model)).toMatchObject({ status: "optimal", objective: 1, incumbents: [{ objective: 1 }] });
});

test.each([
  ["an entry of 1e-9", "c: 1e-9 x + 2e-9 y <= 3e-9"],
  ["an M of 1e9", "c: x - 1e9 y <= 0\n d: x + y <= 7"],
])("a model with %s gets no try", (_, rows) => {
  const modelWith = (text: string) => read(`Maximize\n x + y\nSubject To\n ${text}\nGeneral\n y\nEnd`).model;
  expect(tryTiny(modelWith(rows), parseOptions({}), false)).toBeUndefined();
  expect(tryTiny(modelWith(rows.replace(/e-?9/g, "")), parseOptions({}), false)?.proof).toBe("exhausted");
});

test.each(["continuous", "integer"])("a tiny %s model has the same result in a thread", async (type) => {
  for (const each of CASES.slice(0, 5)) {
    const object = modelOf(each, type);
    const inThread = await startSolve({ name: "model", model: read(object).model, options: parseOptions({}) }).done;
    expect(timeless(await solve(object))).toEqual(timeless(inThread));
  }
});
