import fc from "fast-check";
import { expect, test } from "vitest";
import { renderReport } from "../../shared/report/html.ts";
import { planOf } from "../../shared/report/plan/tables.ts";
import { HOSTILE_NAMES, result } from "./results.ts";

const numbered = (names) => Object.fromEntries(names.map((name, at) => [name, at + 1]));
const range = (count) => Array.from({ length: count }, (_, at) => at + 1);
const cross = (rows, columns, name) => rows.flatMap((row) => columns.map((column) => name(row, column)));

function lines({ title, across = [], rows }) {
  return [[title, ...across], ...rows.map(({ labels, values }) => [...labels, ...values])].map((row) => row.join(" "));
}

function tablesOf(values) {
  const { tables, others } = planOf(Array.isArray(values) ? numbered(values) : values);
  return [...tables, ...(others ? [others] : [])].map(lines);
}

test.each([
  ["Gurobi, and the MPS of JuMP and GLPK", (p, w) => `make[${p},${w}]`],
  ["AMPL", (p, w) => `make['${p}',${w}]`],
  ["GLPK's LP", (p, w) => `make(${p === "bread" ? p : `'${p}'`},${w})`],
  ["Pyomo", (p, w) => `make(${p}_${w})`],
  ["PuLP, from nested indices", (p, w) => `make_${p}_${w}`],
  ["PuLP, from tuples", (p, w) => `make_('${p}',_${w})`],
  ["JuMP's LP", (p, w) => `make_${p},${w}_`],
  ["OPL", (p, w) => `make("${p}")(${w})`],
  ["ZIMPL", (p, w) => `make$${p}#${w}`],
  ["a person", (p, w) => `make[${p}, ${w}]`],
  ["a programmer", (p, w) => `make[${p}][${w}]`],
])("a grid, from names as written by %s", (_, name) => {
  const names = cross(["bread", "rye_bun"], [1, 10, 2], name);
  expect(tablesOf(names)).toEqual([["make 1 2 10", "bread 1 3 2", "rye_bun 4 6 5"]]);
});

test.each([[(i, j) => `x_(${i},_${j})`], [(i, j) => `x_${i}_${j}_`], [(i, j) => `x_${i}_${j}`]])(
  "a grid, from numbers alone: %#",
  (name) => {
    expect(tablesOf(cross([1, 2], [1, 2], name))).toEqual([["x 1 2", "1 1 2", "2 3 4"]]);
  },
);

test("a comma inside quotes is part of its index", () => {
  const names = cross(["'Bath, UK'", "O'Hare"], [1, 2], (town, day) => `fly[${town},${day}]`);
  expect(tablesOf(names)).toEqual([["fly 1 2", "Bath, UK 1 2", "O'Hare 3 4"]]);
});

test("words that all of a family share belong to its title", () => {
  expect(tablesOf(["is_open_york", "is_open_hull", "total_cost", "x1", "x2"])).toEqual([
    ["is_open", "york 1", "hull 2"],
    ["x", "1 4", "2 5"],
    ["Other variables", "total_cost 3"],
  ]);
  expect(tablesOf(["open_york", "open_new_york", "open_hull"])[0]).toEqual(["open", "york 1", "hull 3"]);
  expect(tablesOf(["open_bath", "open_new_york", "open_hull"])).toEqual([["open", "bath 1", "hull 3", "new_york 2"]]);
});

test("a shorter name with the same stem leaves a grid whole", () => {
  const grid = cross(["york", "hull"], ["jan", "feb"], (town, month) => `stock_${town}_${month}`);
  for (const shorter of [["stock_total"], ["stock_york", "stock_hull"]]) {
    expect(tablesOf([...grid, ...shorter])[0]).toEqual(["stock jan feb", "york 1 2", "hull 3 4"]);
  }
});

test("lists over the same labels share a table", () => {
  expect(tablesOf(["make[1]", "make[2]", "keep[2]", "keep[1]"])).toEqual([["make, keep 1 2", "make 1 2", "keep 4 3"]]);
  const names = cross(["bath", "ely"], ["york", "hull"], (town, depot) => `${town}_from_${depot}`);
  expect(tablesOf(names)).toEqual([["*_from_* york hull", "bath 1 2", "ely 3 4"]]);
});

test.each([
  ["w10 w2 w1", "w1 w2 w10"],
  ["week-10 week-2", "week-2 week-10"],
  ["1 -1 0", "-1 0 1"],
  ["Feb Jan Mar", "Jan Feb Mar"],
  ["nov dec jan", "nov dec jan"],
  ["fri mon tue", "mon tue fri"],
  ["york bath", "york bath"],
])("the labels %s stand as %s", (given, shown) => {
  const [{ rows }] = planOf(numbered(given.split(" ").map((label) => `x[${label}]`))).tables;
  expect(rows.map(({ labels }) => labels[0]).join(" ")).toBe(shown);
});

test("one set of labels has one order in every table", () => {
  const names = [
    ...cross([1, 2], ["early", "late"], (day, shift) => `a[${day},${shift}]`),
    ...cross([1, 2], ["late", "early"], (day, shift) => `b[${day},${shift}]`),
  ];
  expect(tablesOf(names)[1]).toEqual(["b early late", "1 6 5", "2 8 7"]);
});

test("further indices go down the side, and a long one does not go across", () => {
  expect(tablesOf(cross(["a,p", "a,q"], [1, 2], (row, week) => `x[${row},${week}]`))).toEqual([
    ["x 1 2", "a p 1 2", "a q 3 4"],
  ]);
  const [table] = tablesOf(cross(["a", "b"], range(100), (row, hour) => `x[${row},${hour}]`));
  expect([table.length, ...table.slice(0, 2)]).toEqual([101, "x a b", "1 1 101"]);
});

test("the indices down the side keep their numbers when one between them goes across", () => {
  const values = numbered(cross(["a,north", "a,south"], range(20), (row, week) => `x[${row},${week}]`));
  expect(renderReport(result({ values }))).toMatch(/>Index 1<.*>Index 3<.*>north<.*>south</);
});

test("a large assignment is a list of what was chosen", () => {
  const entries = cross(range(300), range(40), (job, crew) => [`do[${job},${crew}]`, Number(crew === (job % 40) + 1)]);
  const [table] = planOf(Object.fromEntries(entries)).tables;
  expect(table).toMatchObject({ variables: 12_000, nonZero: 300, trimmed: true });
  expect([table.rows.length, ...lines(table).slice(0, 3)]).toEqual([300, "do", "1 2 1", "2 3 1"]);
});

test("of very many families the largest get tables, and the rest one list", () => {
  const small = cross(range(1000), ["a", "b"], (family, label) => `f${family}[${label}${family}]`);
  const { tables, others } = planOf(numbered([...small, "big[1]", "big[2]", "big[3]"]));
  expect([tables.length, tables.at(-1)?.title, others?.rows.length]).toEqual([24, "big", 2 * (1000 - 23)]);
});

test("past its limit a plan leaves out the zeros, and then gives up", () => {
  const values = { x_1: 4, x_2: 0, x_3: 5 };
  expect(planOf(values, 3).tables.map(lines)).toEqual([["x", "1 4", "2 0", "3 5"]]);
  expect(planOf(values, 2).tables.map(lines)).toEqual([["x", "1 4", "3 5"]]);
  expect(planOf(values, 1)).toBeUndefined();
});

test("whatever the names, each value is shown once, beside the parts of its own name", () => {
  const piece = fc.constantFrom("a", "b", "ab", "1", "2", "01", "'a'", " a", "a_b", "jan", "");
  const indices = fc.array(piece, { minLength: 1, maxLength: 3 });
  const written = fc.tuple(fc.constantFrom("x", "y", "x_a", "y_a"), indices, fc.nat(5)).map(([stem, list, form]) => {
    const forms = [`[${list}]`, `_${list.join("_")}`, `(${list.join("_")})`, `_(${list.join(",_")})`, `_${list}_`];
    return stem + (forms[form] ?? list.join(""));
  });
  const name = fc.oneof({ arbitrary: written, weight: 8 }, fc.constantFrom(...HOSTILE_NAMES), fc.string());
  const property = fc.property(fc.uniqueArray(name, { maxLength: 60, size: "max" }), (names) => {
    const values = numbered(names);
    const { tables, others } = planOf(values);
    const cells = [...tables, ...(others ? [others] : [])].flatMap(({ rows, across = [""] }) =>
      rows.flatMap(({ labels, values }) =>
        values.flatMap((value, at) => (value ? { value, parts: [...labels, across[at]] } : [])),
      ),
    );
    expect(cells.map(({ value }) => value).sort((a, b) => a - b)).toEqual(range(names.length));
    // In JuMP's names a comma parts words as an underscore does.
    const plain = (text) => text.replaceAll(",", "_");
    for (const { value, parts } of cells) {
      for (const part of parts) expect(plain(names[value - 1])).toContain(plain(part));
    }
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
});
