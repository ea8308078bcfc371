// The model builder.
import fc from "fast-check";
import { expect, it } from "vitest";
import { check, createModel, read, sum, write } from "../../shared/index.ts";
import { canonical, outline, refusal } from "./support.ts";

const outlineOf = (model) => outline(canonical(read(model).model));

it("builds the model that an LP file states", () => {
  const model = createModel("plan");
  const make = model.variables("make", ["a", "b"], new Set([1, 2]), { type: "integer", upper: (_, week) => 5 * week });
  const open = model.variable("open", { type: "binary" });
  const batch = model.variable("batch", { type: "semi-continuous", lower: 2, upper: 9 });
  const free = model.variable("free", { lower: null });
  const [first] = make;
  model.maximize(sum(make).times(3).minus(free.squared().dividedBy(2), open.times(batch)).plus(10), "gain");
  model.constraints("rise", ["a", "b"], [1, 2].values(), (p, w) =>
    w > 1 ? make.at(p, w).atLeast(make.at(p, w - 1)) : null,
  );
  model.constraint("band", sum([first, free, 4]).between(1, 6));
  model.constraint(first.plus(first).equals(batch.plus(1)).when(open, 0));
  model.sos("pick", 2, [free, first, batch]);
  const text = `\\ Problem name: plan
Maximize
 gain: 3 make[a,1] + 3 make[a,2] + 3 make[b,1] + 3 make[b,2] - open * batch - 0.5 free^2 + 10
Subject To
 rise[a,2]: make[a,2] - make[a,1] >= 0
 rise[b,2]: make[b,2] - make[b,1] >= 0
 band: -3 <= make[a,1] + free <= 2
 open = 0 -> 2 make[a,1] - batch = 1
Bounds
 make[a,1] <= 5 make[b,1] <= 5 make[a,2] <= 10 make[b,2] <= 10
 2 <= batch <= 9
 -inf <= free
General
 make[a,1] make[a,2] make[b,1] make[b,2]
Binary
 open
Semi-Continuous
 batch
SOS
 pick: S2:: free:1 make[a,1]:2 batch:3
End`;
  for (const form of [model, JSON.stringify(model), write(model, "lp"), write(model, "mps")]) {
    expect(canonical(read(form).model)).toEqual(canonical(read(text).model));
  }
});

it("indexes by tuples, and lists a family", () => {
  const model = createModel();
  const routes = [
    ["Köln", "Bonn"],
    ["Bonn", "Ulm"],
  ];
  const ship = model.variables("ship", routes, [1]);
  const limits = model.constraints("cap", routes, ([from, to]) =>
    from === "Bonn" ? ship.at([from, to], 1).atMost(2) : null,
  );
  expect(ship.entries().map(([route, week, { name }]) => [route, week, name])).toEqual([
    [routes[0], 1, "ship[Köln,Bonn,1]"],
    [routes[1], 1, "ship[Bonn,Ulm,1]"],
  ]);
  expect([ship.has(["Bonn", "Ulm"], "1"), ship.has(["Ulm", "Bonn"], 1), limits.has(routes[0])]).toEqual([
    true,
    false,
    false,
  ]);
  expect([...limits].map(({ name }) => name)).toEqual(["cap[Bonn,Ulm]"]);
  expect(() => limits.at(routes[0])).toThrow('There is no "cap[Köln,Bonn]": its rule returned null.');
});

it("gives any expression the value that arithmetic does, in a result and in the model", () => {
  const small = fc.integer({ min: -3, max: 3 });
  const step = fc.tuple(fc.constantFrom("plus", "minus", "scale", "shift", "times", "sum"), fc.nat(), fc.nat(), small);
  const property = fc.property(fc.array(step, { maxLength: 12 }), fc.tuple(small, small, small), (steps, point) => {
    const model = createModel();
    const known = point.map((value, k) => [model.variable(`x${k}`, { lower: null }), value]);
    for (const [kind, i, j, k] of steps) {
      const [[a, p], [b, q]] = [i, j].map((index) => known.at(-1 - (index % known.length)));
      if (kind === "plus") known.push([a.plus(b), p + q]);
      else if (kind === "minus") known.push([a.minus(b, k), p - q - k]);
      else if (kind === "scale") known.push([a.times(k).dividedBy(2), (p * k) / 2]);
      else if (kind === "sum") known.push([sum([a, b, a, k]), 2 * p + q + k]);
      else if (kind === "times" && a.degree + b.degree === 2) known.push([a.times(b), p * q]);
      else known.push([a.plus(k), p + k]);
    }
    const [expression, expected] = known.at(-1);
    const values = Object.fromEntries(point.map((value, k) => [`x${k}`, value]));
    model.minimize(expression);
    expect([expression.value({ status: "feasible", values }) + 0, check(model, values).objective + 0]).toEqual([
      expected + 0,
      expected + 0,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("takes a sum that grows in a long loop, and a recurrence that uses each step twice", () => {
  const model = createModel();
  const x = model.variable("x");
  let [chain, stock] = [sum([]), x];
  for (let k = 0; k < 100_000; k++) chain = chain.plus(x);
  for (let week = 0; week < 200; week++) stock = stock.times(2).minus(stock).plus(x);
  model.minimize(chain);
  model.constraint("c", stock.atMost(1));
  expect(outlineOf(model)).toBe("min 100000x | c: 201x ..1");
});

it("can be changed after it is used, without changing what was read", () => {
  const model = createModel();
  const x = model.variable("x");
  model.minimize(x.squared());
  const before = read(model).model;
  model.maximize(x);
  model.constraint("R2", x.atMost(1));
  model.constraint(x.atMost(2));
  expect([outline(before), outlineOf(model)]).toEqual(["min Q 2x*x", "max 1x | R2: 1x ..1 | R2_: 1x ..2"]);
});

const missing = {}.price;

it.each([
  [/found undefined, in term 2 of a sum \("b"\)\./, ({ x }) => sum(["a", "b"], (key) => x.times({ a: 1 }[key]))],
  [
    /found NaN, in the constraint "c\[2\]"/,
    ({ model, x }) => model.constraints("c", [1, 2], (k) => x.atMost([0, 1][k] * 2)),
  ],
  [/a relation, but found undefined, in the constraint "c\[1\]"/, ({ model }) => model.constraints("c", [1], () => {})],
  [/a relation, but found null/, ({ model }) => model.constraint("c", null)],
  [/call constraints\(\)/, ({ model, x }) => model.constraint("c", [1], () => x.atMost(1))],
  [
    /found undefined, in the variable "z\[2\]"/,
    ({ model }) => model.variables("z", [1, 2], { upper: (k) => [0, 1][k] }),
  ],
  [/found undefined, in the objective/, ({ model }) => model.minimize(missing)],
  [/a promise.*Await it/, () => sum([1], async () => 1)],
  [/found "3"/, ({ x }) => x.times("3")],
  [/divides by zero/, ({ x }) => x.dividedBy(0)],
  [/operators do not work/, ({ x }) => x + x],
  [/operators do not work/, ({ x }) => x <= 4],
  [/sum\(\[x, y\]\)/, ({ x }) => sum(x, x)],
  [/more than two variables/, ({ x }) => x.squared().times(x)],
  [/Quadratic constraints/, ({ x }) => x.atMost(x.squared())],
  [/"w" belongs to another model/, ({ model, x }) => model.constraint(x.atMost(createModel().variable("w")))],
  [/"x" is not binary/, ({ model, x }) => model.constraint(x.atMost(1).when(x))],
  [/Two variables are named "x"/, ({ model }) => model.variable("x")],
  [/"y\[chairs\]": "chairs" is not in index set 1. Did you mean "chair"/, ({ y }) => y.at("chairs")],
  [/one key for each/, ({ y }) => y.at("chair", 1)],
  [/key "1" twice/, ({ model }) => model.variables("z", [1, "1"])],
  [/as a key, but found an object/, ({ model }) => model.variables("z", [{ id: 1 }])],
  [/to go over, but found "ab"/, ({ model }) => model.variables("z", "ab")],
  [/"uper" is not an option.*"upper"/, ({ model }) => model.variable("z", { uper: 1 })],
  [/found "int"/, ({ model }) => model.variable("z", { type: "int" })],
  [/limit on variables/, ({ model }) => model.variables("z", ...Array(4).fill([...Array(100).keys()]))],
  [/lists a variable twice/, ({ model, x }) => model.sos("s", 1, [x, x])],
  [/a result, but found a promise/, ({ x }) => x.value(Promise.resolve())],
])("says %s, and adds nothing", (pattern, slip) => {
  const model = createModel();
  const [x, y] = [model.variable("x"), model.variables("y", ["chair"])];
  const before = write(model, "json");
  const { message, hint, stack } = refusal(() => slip({ model, x, y }));
  expect(`${message} ${hint}`).toMatch(pattern);
  expect(stack).toContain(message);
  expect(write(model, "json")).toBe(before);
});

it.each([
  ['Two variables are named "x[a,b,c]".', (model) => model.variables("x", ["a,b", "a"], ["c", "b,c"])],
  ['Two variables are named "x[1]".', (model) => [model.variable("x[1]"), model.variables("x", [1])]],
  ['Two variables are named "x[a[b]".', (model) => [model.variables("x[a", ["b"]), model.variables("x", ["a[b"])]],
  ["name length", (model) => model.variables("x", ["€".repeat(700)], ["€".repeat(700)])],
])("says %s once the model is used", (said, fill) => {
  const model = createModel();
  fill(model);
  expect(() => read(model)).toThrow(said);
});
