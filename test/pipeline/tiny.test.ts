import fc from "fast-check";
import { expect, test } from "vitest";
import { check, read, solve } from "../../shared/index.ts";
import { parseOptions, startSolve } from "../../shared/solver/index.ts";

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

test.each(["continuous", "integer"])("a tiny %s model has the same result in a thread", async (type) => {
  const timeless = (result: object) =>
    JSON.parse(JSON.stringify(result, (key, value) => (key === "seconds" ? 0 : value)));
  for (const each of CASES.slice(0, 5)) {
    const object = modelOf(each, type);
    const inThread = await startSolve({ name: "model", model: read(object).model, options: parseOptions({}) }).done;
    expect(timeless(await solve(object))).toEqual(timeless(inThread));
  }
});
