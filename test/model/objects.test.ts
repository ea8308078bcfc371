// Models and solutions that a program passes as objects.
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, read, write } from "../../shared/index.ts";
import { models } from "./random-models.ts";
import { canonical, outline, refusal } from "./support.ts";

const variables = [{ name: "x" }, { name: "upper" }];
const withTerms = (terms) => ({ variables, constraints: [{ terms, upper: 1 }] });
const message = (input) => refusal(() => read(input)).message;

class Terms {
  x = 2;
  scaled() {}
}

describe("a model in the JSON format", () => {
  it.each([
    ["a Map", new Map([["x", 2]])],
    ["a Map of another realm", runInNewContext('new Map([["x", 2]])')],
    ["an object of another realm", runInNewContext("({ x: 2 })")],
    ["an object with no prototype", Object.assign(Object.create(null), { x: 2 })],
    ["an instance with plain fields", new Terms()],
    ["an object with toJSON", { toJSON: () => new Map([["x", 2]]) }],
    ["a field that is not enumerable", Object.defineProperties({}, { x: { value: 2 }, __ob__: { value: {} } })],
    ["a boxed number", { x: Object(2) }],
  ])("takes %s as terms", (_, terms) => expect(outline(read(withTerms(terms)).model)).toBe("min | R1: 2x ..1"));

  it("takes a Map for every record, and an undefined field as absent", () => {
    const map = (record) => new Map(Object.entries(record));
    const model = map({
      name: undefined,
      variables: [map({ name: "__proto__", lower: -Infinity, upper: undefined }), { name: "7", upper: Infinity }],
      objective: map({ sense: "maximize", terms: new Map([["__proto__", 1]]), quadratic: undefined }),
      sets: [{ type: 1, members: new Map([[7, 1]]) }],
    });
    expect(outline(read(model).model)).toBe("max 1__proto__ | __proto__ .. | sos1: S1 7:1");
  });

  const cyclic = {};
  Object.assign(cyclic, { x: cyclic });
  const TERMS = "constraints[0].terms";

  it.each([
    ["a promise", TERMS, Promise.resolve({ x: 1 })],
    ["a function", TERMS, () => ({ x: 1 })],
    ["an instance of Set", TERMS, new Set(["x"])],
    ["an instance of WeakMap", TERMS, new WeakMap()],
    ["an instance of Float64Array", TERMS, Float64Array.of(1)],
    ["an instance of Generator", TERMS, (function* () {})()],
    [
      'an instance of Priced with the getter "upper"',
      TERMS,
      new (class Priced extends Terms {
        get upper() {
          return 1;
        }
      })(),
    ],
    ['an object with the inherited field "upper"', TERMS, Object.assign(Object.create({ upper: 1 }), { x: 1 })],
    ['a Map with the property "upper"', TERMS, Object.assign(new Map([["x", 1]]), { upper: 1 })],
    ["a key that is a symbol", TERMS, { [Symbol("x")]: 1 }],
    ["a key that is an object", TERMS, new Map([[variables[0], 1]])],
    ["undefined", `${TERMS}.x`, { x: undefined }],
    ["undefined", `${TERMS}.x`, new Map([["x", undefined]])],
    ["a function", `${TERMS}.x`, { x: () => 1 }],
    ["a symbol", `${TERMS}.x`, { x: Symbol() }],
    ["the bigint 1n", `${TERMS}.x`, { x: 1n }],
    ["NaN", `${TERMS}.x`, { x: Number.NaN }],
    ["Infinity", `${TERMS}.upper`, { upper: Infinity }],
    ["an object that contains itself", `${TERMS}.x`, cyclic],
  ])("refuses %s at %s", (found, place, terms) => {
    expect(message(withTerms(terms))).toBe(`There is ${found} in the model, at ${place}.`);
  });

  it.each([
    [/undefined .* at constraints\[0\]/, { constraints: Array(2 ** 30) }],
    [/array with the property "cap"/, { constraints: Object.assign([], { cap: {} }) }],
    [/a promise .* at objective/, { objective: Promise.resolve({}) }],
    [/Infinity .* at variables\[0\].lower/, { variables: [{ name: "x", lower: Infinity }] }],
    [/NaN .* at variables\[0\].name/, { variables: [{ name: Number.NaN }] }],
    [/NaN .* at variables\[0\].lower/, { variables: [{ name: "x", lower: Number.NaN }] }],
    [/undefined .* at objective.terms/, { objective: { sense: "minimize", terms: undefined } }],
    [/"terms" is missing/, withTerms(undefined)],
    [/"1" appears twice/, withTerms(new Map().set(1, 1).set("1", 2))],
    [
      /nesting/,
      {
        objective: {
          smooth: Array(9999)
            .fill(0)
            .reduce((inner) => ({ op: "exp", args: [inner] }), "x"),
        },
      },
    ],
  ])("says %s", (pattern, fields) => expect(message({ variables, ...fields })).toMatch(pattern));
});

describe("a solution", () => {
  const model = withTerms({ x: 1 });

  it("may be a Map, or hold one", () => {
    const values = new Map([["x", 3]]);
    for (const solution of [values, { values, gap: Infinity, rows: undefined }]) {
      expect(check(model, solution).violations).toMatchObject([{ amount: 2 }]);
    }
  });

  it.each([
    ["undefined in the solution, at x", { x: undefined, upper: 1 }],
    ["undefined in the solution, at values.x", { values: { x: undefined, upper: 1 } }],
    ["Infinity in the solution, at upper", { x: 1, upper: Infinity }],
    ["NaN in the solution, at values.x", { values: { x: Number.NaN } }],
    ["a promise in the solution, at values", { values: Promise.resolve({ x: 1 }) }],
    ["an instance of Set in place of the solution", new Set(["x"])],
  ])("is refused for %s", (said, solution) => expect(() => check(model, solution)).toThrow(`There is ${said}.`));
});

describe("a model of arrays", () => {
  const { model } = read("min\n x + [x^2 + 2 x*y]/2\nst\n c: x + y >= 1\n d: b = 1 -> y <= 2\nbin\n b\nend");
  const { matrix, quadratic } = model;
  const set = { name: "s", type: 1, columns: [0, 1], weights: [1, 2] };
  const looped = { op: "exp", args: [] };
  looped.args.push(looped);

  it("is taken as it is where a reader made it", () => {
    const property = fc.property(models(true), (given) => {
      const { model } = read(write(given, "json"));
      expect(read(model).model).toEqual(model);
      expect(canonical(model)).toEqual(canonical(given));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("is tidied as a file is, and left unchanged", () => {
    const untidy = { start: Int32Array.of(0, 2, 3, 3), index: Int32Array.of(0, 0, 1), value: Float64Array.of(1, 2, 0) };
    const given = { ...model, matrix: untidy, upper: model.upper.with(0, 1e30), note: () => "mine" };
    const before = structuredClone([untidy, given.upper]);
    expect(outline(read(given).model)).toContain("c: 3x 1.. | d: if b=1 ..2 | b 0..1 int");
    expect([untidy, given.upper]).toEqual(before);
  });

  it("warns of a key that is nearly one of its own", () => {
    expect(read({ ...model, uper: model.upper }).warnings).toMatchObject([{ hint: 'Did you mean "upper"?' }]);
  });

  it.each([
    ["lower.length", { lower: new Float64Array(2) }],
    ["Float64Array, but found an array, at upper", { upper: [1, 1, 1] }],
    ["Float32Array, at cost", { cost: new Float32Array(3) }],
    ["NaN, at cost[1]", { cost: model.cost.with(1, Number.NaN) }],
    ["NaN, at rowUpper[0]", { rowUpper: model.rowUpper.with(0, Number.NaN) }],
    ['"x" would have to be at least infinity', { lower: model.lower.with(0, Infinity) }],
    ["integer[0]", { integer: model.integer.with(0, 2) }],
    ['"max", at sense', { sense: "max" }],
    ["undefined, at offset", { offset: undefined }],
    ['Two variables are named "x"', { columnNames: ["x", "x", "b"] }],
    ["rowNames[1]", { rowNames: ["c", 2] }],
    ["undefined, at matrix", { matrix: undefined }],
    ["matrix.start[2]", { matrix: { ...matrix, start: matrix.start.with(2, 0) } }],
    ["matrix.index[0]", { matrix: { ...matrix, index: matrix.index.with(0, 2) } }],
    ["matrix.value.length", { matrix: { ...matrix, value: matrix.value.slice(1) } }],
    ["Infinity, at matrix.value[0]", { matrix: { ...matrix, value: matrix.value.with(0, Infinity) } }],
    ["not symmetric", { quadratic: { ...quadratic, value: quadratic.value.with(-1, 9) } }],
    ["semi[0]", { semi: [3] }],
    ["instance of Set, at semi", { semi: new Set([0]) }],
    ["sets[0].weights[1]", { sets: [{ ...set, weights: [2, 1] }] }],
    ["sets[0].weights.length", { sets: [{ ...set, weights: [1] }] }],
    ["lists a variable twice", { sets: [{ ...set, columns: [0, 0] }] }],
    ["indicators[0].row", { indicators: [{ row: 2, column: 2, value: 1 }] }],
    ['"x" is not binary', { indicators: [{ row: 0, column: 0, value: 1 }] }],
    ["smooth.args.length", { smooth: { op: "log", args: [] } }],
    ["smooth.args[0].column", { smooth: { op: "log", args: [{ op: "variable", column: -1 }] } }],
    ["nesting", { smooth: looped }],
    ['"constraints" is not known', { constraints: [] }],
  ])("says %s", (said, change) => expect(message({ ...model, ...change })).toContain(said));
});
