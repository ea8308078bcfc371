import { expect, it } from "vitest";
import { checkSolution, describeViolation } from "../../shared/model/check.ts";
import { form, read } from "./support.ts";

const check = (text: string | Uint8Array, ...values: number[]) =>
  checkSolution(read(text).model, Float64Array.from(values));
const broken = (text: string | Uint8Array, ...values: number[]) =>
  check(text, ...values).violations.map(({ kind, name, amount }) => `${kind} ${name} ${Number(amount.toPrecision(3))}`);
const lp = (body: string) => `min\n x + y + z\nst\n${body}\nend`;

it("passes the optimum and recomputes its objective", () => {
  expect(check(form("objective-constant.lp"), 8, 4, 0.5)).toEqual({
    feasible: true,
    objective: 202.25,
    violations: [],
  });
});

it("names what is broken and by how much, the worst first", () => {
  const { feasible, violations } = check(form("clean.lp"), 0.25, 3, 14);
  expect(feasible).toBe(false);
  expect(violations.map(describeViolation)).toEqual([
    "The variable dough is 14, above its upper bound of 2.5 by 11.5.",
    "The row orders is -2.75, below its lower bound of -2 by 0.75.",
    "The integer variable bread is 0.25, 0.25 from a whole number.",
  ]);
});

it("allows 1e-6, scaled for large sides but not for integrality", () => {
  const model = lp("a: x <= 0.5\nb: y = 1e6\ngeneral\n z");
  expect(broken(model, 0.5 + 9e-7, 1e6 - 0.9, 1e6 + 9e-7)).toEqual([]);
  expect(broken(model, 0.5 + 2e-6, 1e6 - 2, 1e6 + 3e-6)).toEqual([
    "row b 2",
    "integrality z 0.000003",
    "row a 0.000002",
  ]);
});

it("does not let a big M on the right-hand side widen the tolerance", () => {
  const model = lp("turn: x - y + 1e7 z <= 9999995\nbinary\n z");
  expect(broken(model, 0, 5, 1)).toEqual([]);
  expect(broken(model, 0, 4.999, 1)).toEqual(["row turn 0.001"]);
  expect(broken(model, 9999996, 0, 0)).toEqual([]);
});

it("lets no huge term hide a small one", () => {
  expect(broken(lp("c: x + y - z <= 0"), 1e17, 1, 1e17)).toEqual(["row c 1"]);
});

it.each([NaN, Infinity, -Infinity])("never passes %s, even for a free variable in no row", (value) => {
  expect(broken(lp("bounds\n x free"), value, 0, 0)).toEqual(["value x Infinity"]);
});

it("never passes a row that overflows", () => {
  expect(broken(lp("c: 1e9 x - 1e9 y = 0"), 1e300, 2e300, 0)).toEqual(["row c Infinity"]);
});

it("allows a semi-continuous variable zero or its range", () => {
  const model = lp("bounds\n 2 <= x <= 5\nsemi\n x");
  expect([0, 2, 5, 0.5, 1.75, 6, -1].map((x) => broken(model, x, 0, 0).join())).toEqual([
    "",
    "",
    "",
    "semi x 0.5",
    "semi x 0.25",
    "semi x 1",
    "semi x 1",
  ]);
});

it("checks sets in the order of their weights", () => {
  expect(broken(lp("sos\n s: S1:: x:1 y:2 z:3"), 0, 4, 1e-7)).toEqual([]);
  expect(broken(lp("sos\n s: S1:: x:1 y:2 z:3"), 1, 4, 0)).toEqual(["sos s 1"]);
  expect(broken(lp("sos\n s: S2:: x:1 y:3 z:2"), 1, 0, 4)).toEqual([]);
  expect(broken(lp("sos\n s: S2:: x:1 y:3 z:2"), 1, 4, 0)).toEqual(["sos s 1"]);
});

it("checks an indicator's row only where it is turned on", () => {
  const model = lp("c: z = 0 -> x <= 1\nbinary\n z");
  expect(broken(model, 3, 0, 1)).toEqual([]);
  expect(broken(model, 3, 0, 1e-7)).toEqual(["indicator c 2"]);
});

it("recomputes quadratic and smooth objectives, and passes no point outside their domain", () => {
  expect(check("min\n x + [ 4 x^2 + 6 x * y ] / 2\nend", 2, 5).objective).toBe(2 + 8 + 30);
  const of = (op: string, ...args: unknown[]) => ({ op, args });
  const model = (smooth: unknown) =>
    JSON.stringify({ variables: [{ name: "x" }], objective: { sense: "minimize", smooth } });
  const every = of(
    "sum",
    of("product", 3, of("sqrt", "x")),
    of("quotient", of("power", "x", 2), 8),
    of("exp", of("log", "x")),
  );
  expect(check(model(every), 4).objective).toBeCloseTo(6 + 2 + 4, 12);
  for (const smooth of [every, of("quotient", 1, "x"), of("power", of("log", "x"), 0)])
    expect(broken(model(smooth), 0)).toEqual(["objective obj Infinity"]);
});

it("refuses the wrong number of values", () => {
  expect(() => check(form("clean.lp"), 1)).toThrow(RangeError);
});

it("allows for the rounding of values in a row of huge terms, and for no more", () => {
  const model = lp("a: 3e15 x - 7e15 y = 0");
  expect(broken(model, 1 / 3, 1 / 7 + 2 ** -54, 0)).toEqual([]);
  expect(broken(model, 1 / 3, 1 / 7 + 1e-12, 0)).toHaveLength(1);
  expect(broken(lp("a: x - y = 0"), 1e7, 1e7 + 2e-6, 0)).toHaveLength(1);
});
