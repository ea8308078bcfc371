// Results made up for the report's tests.
import type { Result } from "../../shared/solver/core/result.ts";

export function result(fields: Partial<Result> = {}): Result {
  return {
    version: 1,
    model: "plans/monday.lp",
    status: "feasible",
    stop: "time-limit",
    sense: "maximize",
    objective: 102.25,
    bound: 102.57,
    gap: 0.0031,
    seconds: 30,
    size: { variables: 4, integers: 2, rows: 3, nonzeros: 8 },
    values: { bread: 8, cake: 4, dough: 0.5, scones: 0 },
    rows: {
      flour: { activity: 41, slack: 0, dual: 2.25 },
      oven: { activity: 36.75, slack: 0.25, dual: 0 },
      spare: { activity: 4, slack: null, dual: 0 },
    },
    reducedCosts: { bread: 0.25, cake: 2, dough: 0, scones: -1 },
    incumbents: [
      { seconds: 0.004, objective: 100, foundBy: "pivot" },
      { seconds: 0.3, objective: 102.25, foundBy: "rins" },
    ],
    bounds: [
      { seconds: 0.002, bound: 103.5 },
      { seconds: 3, bound: 102.57 },
    ],
    walk: {
      relaxation: 103.5,
      steps: [
        {
          variable: "cake",
          from: 4.14,
          to: 4,
          released: { kind: "row", name: "oven" },
          blocked: false,
          objective: 103,
        },
        {
          variable: "bread",
          from: 8.3,
          to: 8,
          released: { kind: "variable", name: "dough" },
          blocked: true,
          objective: 100,
        },
      ],
      omitted: 0,
    },
    work: { lpIterations: 3, pivots: 2, steps: 2 },
    warnings: [],
    ...fields,
  };
}

export function unsolved(fields: Partial<Result>): Result {
  const nothing = { objective: null, bound: null, gap: null, values: {}, incumbents: [], bounds: [] };
  return result({ ...nothing, rows: undefined, reducedCosts: undefined, walk: undefined, stop: "proved", ...fields });
}

/** A third of the variables are zero, and every fourth row binds. */
export function large(count: number): Result {
  const each = <Value>(name: string, value: (index: number) => Value) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`${name}_${index}`, value(index)]));
  return result({
    sense: "minimize",
    objective: 5001,
    bound: 4900,
    gap: 0.02,
    size: { variables: count, integers: count, rows: count, nonzeros: 5 * count },
    values: each("ship", (index) => (index % 3 === 0 ? 0 : index)),
    reducedCosts: each("ship", (index) => (index % 7) / 8),
    rows: each("demand", (index) => ({ activity: index, slack: index % 4, dual: index % 4 ? 0 : 1.5 })),
    incumbents: Array.from({ length: 5000 }, (_, index) => ({
      seconds: 0.05 + index / 200,
      objective: index === 0 ? 1e9 : 5000 + 5000 / (index + 1),
      foundBy: "walk",
    })),
    bounds: Array.from({ length: 5000 }, (_, index) => ({ seconds: 1 + index / 200, bound: 4400 + index / 10 })),
  });
}

export const HOSTILE_NAMES = [
  "<script>window.injected=1</script>",
  '"><img src=x onerror="window.injected=1">',
  "</title></style></svg><b id=injected>",
  "<!--<script>",
  "&lt;&amp;",
  "$& $1 $`",
  "=SUM(A1:A9)",
  "+1",
  "-x",
  "@cmd",
  "＝1",
  "'quoted",
  '"quoted"',
  "a,b",
  "a;=1+1",
  "# comment",
  "=obj=",
  "two words 3",
  " padded ",
  "line\nbreak",
  "\u001b[31mred\u009b2J",
  "\u202ereversed",
  "__proto__",
  "constructor",
  "Zürich 北京 🚚",
];
