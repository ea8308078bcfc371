import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../../shared/index.ts";
import { readPlain } from "../../shared/model/objects/plain.ts";

/** Mostly what is ordinary, so that whole models often are. */
const mostly = <T>(usual: fc.Arbitrary<T>, ...odd: unknown[]) =>
  fc.oneof({ arbitrary: usual, weight: 60 }, { arbitrary: fc.constantFrom(...odd), weight: 1 });
const ODD_NUMBERS = [0, -0, NaN, Infinity, -Infinity, 1e20, -1e30, 1e-12, 1e13, "3", null, undefined, true];
const number = (min: number, max: number) =>
  mostly(
    fc.integer({ min, max }).map((k) => k / 2),
    ...ODD_NUMBERS,
  );
const NAMES = ["x", "y", "7", "__proto__"];

const entries = fc.uniqueArray(fc.tuple(mostly(fc.constantFrom(...NAMES), "z", "", Symbol.iterator), number(-9, 9)), {
  selector: ([name]) => name,
  maxLength: 4,
});
const terms = fc.oneof(
  entries.map((pairs) => Object.fromEntries(pairs)),
  entries.map((pairs) => new Map(pairs)),
);
const record = (fields: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[]) =>
  fc
    .tuple(fc.record(fields, { requiredKeys, noNullPrototype: true }), mostly(fc.constant({}), { colour: 1 }))
    .map(([known, more]) => ({ ...known, ...more }));
const sides = { lower: number(-9, 1), upper: number(1, 9) };
const type = mostly(fc.constantFrom("continuous", "integer", "binary"), "Binary", "semicontinuous", 1);
const variable = (name: string) =>
  record({ name: mostly(fc.constant(name), "x", "", " x", 7), type, ...sides }, ["name"]);
const rowName = mostly(fc.constantFrom("a", "b", "c", "R0", "R1", "R2", "obj"), "", 1, "x");
const sense = mostly(fc.constantFrom("minimize", "maximize"), "max", undefined);
const models = record(
  {
    name: fc.constantFrom("plan", ""),
    variables: fc.tuple(...NAMES.map(variable)),
    objective: record({ sense, terms, name: rowName, constant: number(-9, 9) }, ["sense"]),
    constraints: fc.array(record({ name: rowName, terms, ...sides }, ["terms", "upper"]), { maxLength: 3 }),
  },
  ["variables"],
);

test("an object that is taken directly gives the JSON reader's model, and that has no warning", () => {
  const samples = fc.sample(models, { seed: 1, numRuns: 3000 });
  const taken = samples.filter((object) => readPlain(object, 1000));
  for (const object of taken) expect({ model: readPlain(object, 1000), warnings: [] }).toEqual(read(object));
  expect(taken.length).toBeGreaterThan(600);
  expect(taken.length).toBeLessThan(2500);
});

test("an object with too many entries is left to the JSON reader", () => {
  const object = { variables: [{ name: "x" }, { name: "y" }], constraints: [{ terms: { x: 1, y: 2 }, upper: 3 }] };
  expect(readPlain(object, 5)).toBeDefined();
  expect(readPlain(object, 4)).toBeUndefined();
});
