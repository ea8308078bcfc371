import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { readSolution } from "../../shared/model/solution-file.ts";
import { renderCsv, renderSol } from "../../shared/report/solution-files.ts";
import { HOSTILE_NAMES, result } from "./results.ts";

const numbers = HOSTILE_NAMES.map((_, index) => (index % 2 ? index / 3 : -index * 1e-9) + 0);
const hostile = result({ values: Object.fromEntries(HOSTILE_NAMES.map((name, index) => [name, numbers[index]])) });

test.each([renderSol, renderCsv])("%o is read back exactly, whatever the names", (render) => {
  const columns = HOSTILE_NAMES.map((_, index) => `x${index}`).join(" + ");
  const { model } = readModel(Buffer.from(`Minimize\n ${columns}\nSubject To\n x0 >= 0\nEnd\n`));
  const { values, warnings } = readSolution(Buffer.from(render(hostile)), { ...model, columnNames: HOSTILE_NAMES });
  expect([[...values], warnings]).toEqual([numbers, []]);
});

test("a name that looks like a formula is text in a spreadsheet, and a negative number stays a number", () => {
  const values = { "=1+1": -2, "@x": 1, "a;=b": 3, plain: 0 };
  expect(renderCsv(result({ values, reducedCosts: { plain: -0.5 } }))).toBe(
    `\ufeffvariable,value,reduced_cost\r\n'=1+1,-2,\r\n'@x,1,\r\n"a;=b",3,\r\nplain,0,-0.5\r\n`,
  );
});

test("ranges and further plans are columns of the CSV, which still reads back as the first plan", () => {
  const alternatives = [{ objective: 1, values: { x: 3, constructor: 0 }, proved: true, changes: [] }];
  const ranging = { costs: { x: { value: 2, lower: -1, upper: null } }, sides: {} };
  const csv = renderCsv(result({ values: { x: 4, constructor: 1 }, reducedCosts: {}, alternatives, ranging }));
  expect(csv.split("\r\n")).toEqual([
    "\ufeffvariable,value,reduced_cost,cost,cost_from,cost_to,plan_2",
    "x,4,,2,-1,none,3",
    "constructor,1,,,,,0",
    "",
  ]);
  const { model } = readModel(Buffer.from("Minimize\n x + constructor\nSubject To\n x >= 0\nEnd\n"));
  expect([...readSolution(Buffer.from(csv), model).values]).toEqual([4, 1]);
});
