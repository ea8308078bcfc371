// Compiled, and never run: what the compiler has to take, and what it has to refuse.
import type { Client, Submission } from "../../../shared/client/index.ts";
import {
  check,
  createModel,
  type Linear,
  type ModelObject,
  type Quadratic,
  solve,
  sum,
} from "../../../shared/index.ts";

export async function builder(client: Client): Promise<void> {
  const products = ["chair", "table"] as const;
  const profit = { chair: 3, table: 5 };
  const routes = [["Ulm", "Bonn"]] as const;
  const model = createModel();
  const make = model.variables("make", products, new Set([1]), { upper: (product, week) => profit[product] * week });
  const ship = model.variables("ship", routes);
  const open = model.variable("open", { type: "binary" });
  const total = sum(products, [{ week: 1 }], (product, { week }) => (week > 0 ? make.at(product, week) : 0));
  const limits = model.constraints("limit", products, (product) => make.at(product, 1).atMost(total).when(open));
  total.plus(1, open).minus(sum(ship)) satisfies Linear;
  sum([open, 2, open.squared()]) satisfies Quadratic;
  model.maximize(total.minus(open.times(total)));

  const result = await solve(model, { start: new Map([[open.name, 1]]) });
  make.values(result) satisfies ["chair" | "table", number, number][];
  limits.at("chair").dual(result) satisfies number | undefined;
  ship
    .at(["Ulm", "Bonn"])
    .value(await client.wait((await client.submit({ model, start: result })).id)) satisfies number;

  // @ts-expect-error: no such product
  make.at("stool", 1);
  // @ts-expect-error: an index is missing
  make.at("chair");
  // @ts-expect-error: the indices are exchanged
  make.at(1, "chair");
  // @ts-expect-error: no such route
  ship.at(["Bonn", "Ulm"]);
  // @ts-expect-error: no such constraint
  limits.at("stool");
  // @ts-expect-error: a string is no set
  model.variables("x", "ab");
  // @ts-expect-error: an object is no key
  model.variables("x", [{ id: 1 }]);
  // @ts-expect-error: no such option
  model.variables("x", products, { uper: 1 });
  // @ts-expect-error: no such type
  model.variable("x", { type: "int" });
  // @ts-expect-error: a quadratic constraint
  open.times(total).atMost(1);
  // @ts-expect-error: a quadratic constraint, by way of a sum
  sum(products, () => open.squared()).atMost(1);
  // @ts-expect-error: a quadratic constraint, by way of plus
  total.plus(1, open.squared()).atMost(1);
  // @ts-expect-error: a cubic term
  open.squared().times(open);
  // @ts-expect-error: an expression is no relation
  model.constraint("c", total);
  // @ts-expect-error: the rule returns nothing
  model.constraints("c", products, () => {});
  // @ts-expect-error: a relation is no objective
  model.minimize(total.atMost(1));
  // @ts-expect-error: the result is not awaited
  open.value(solve(model));
}

export function plainObjects(): ModelObject[] {
  const variables = [{ name: "x", type: "binary", lower: null }] as const;
  return [
    { variables, constraints: [{ terms: new Map([["x", 1]]), upper: 1 }], sets: [{ type: 1, members: { x: 1 } }] },
    { variables, objective: { sense: "minimize", quadratic: [["x", "x", 1]], smooth: { op: "exp", args: ["x"] } } },
    // @ts-expect-error: no such sense
    { variables, objective: { sense: "max" } },
    // @ts-expect-error: no such key
    { variables, constraints: [{ terms: {}, rhs: 1 }] },
    // @ts-expect-error: terms that are not awaited
    { variables, constraints: [{ terms: Promise.resolve({ x: 1 }), upper: 1 }] },
    // @ts-expect-error: a coefficient that is text
    { variables, constraints: [{ terms: { x: "1" }, upper: 1 }] },
    // @ts-expect-error: a product lacks its coefficient
    { variables, objective: { sense: "minimize", quadratic: [["x", "x"]] } },
  ];
}

/** These compiled against version 0.1.0. */
export function earlierPrograms(client: Client, anything: object, input: Submission["model"]): unknown[] {
  const widened = { version: 1, variables: [{ name: "x", type: "binary" }], objective: { sense: "minimize" } };
  return [
    solve(widened),
    solve({ variables: [], mine: 1 }),
    check(anything, { x: 1 }),
    client.submit({ model: { json: anything }, start: input }),
  ];
}
