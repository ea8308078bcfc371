import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readSolution } from "../../shared/model/solution-file.ts";
import { renderCsv, renderSol } from "../../shared/report/solution-files.ts";
import { withHighs } from "./oracle.ts";
import { name } from "./random-models.ts";
import { form, hasProgram, read, refusal, scratchFolder } from "./support.ts";

const { model } = read(form("clean.lp"));
const solution = (text: string | Uint8Array, of = model) => readSolution(Buffer.from(text), of);
const PARTIAL = Float64Array.of(8, NaN, 0.5);

it.each([
  ["MIPLIB", "=obj= 58.25\nbread 8\ndough 5e-1\n", true, 58.25],
  [
    "SCIP",
    "solution status: optimal solution found\nobjective value:   58.25\nbread   8 \t(obj:7)\ndough  0.5 \t(obj:4.5)\n",
    true,
    58.25,
  ],
  ["Pyomo's start for CBC", "0 bread 8\n1 dough 0.5\n", false, undefined],
  ["Gurobi", "# Solution for model a\n# Objective value = 5.825e+01\nbread 8\ndough 0.5\n", false, 58.25],
  [
    "Gurobi's JSON",
    '{"SolutionInfo":{},"Vars":[{"VarName":"bread","X":"8"},{"VarName":"dough","X":0.5}]}',
    true,
    undefined,
  ],
  [
    "HiGHS's sparse style",
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 58.25\n# Columns -2\nbread 8 0\ndough 0.5 2\n",
    true,
    58.25,
  ],
  [
    "CPLEX",
    '<?xml version="1.0"?>\n<CPLEXSolution version="1.2">\n<header\n objectiveValue="58.25"/>\n<variable name="bread" index="0" value="8"/>\n<variable name="dough" index="2" value="0.5"/>\n',
    false,
    58.25,
  ],
  [
    "CPLEX's non-zeros, on one line",
    '<CPLEXSolution><header objectiveValue="58.25" writeLevel="3"/><variables><variable index="0" name="bread" value="8"/><variable\nname="dough" value="0.5"/></variables></CPLEXSolution>',
    true,
    58.25,
  ],
  [
    "DOcplex's JSON",
    '{"CPLEXSolution":{"header":{"objectiveValue":"58.25"},"variables":[{"index":"0","name":"bread","value":"8.0"},{"index":"2","name":"dough","value":"0.5"}]}}',
    true,
    58.25,
  ],
  ["python-mip", "Feasible solution - objective 58.25\n0 bread 8.0 7.0\n1 dough 0.5 4.5\n", true, 58.25],
  ["Xpress", "NAME plan\n C      bread 8\n C      dough 0.5\n S      cake 3\nENDATA\n", false, undefined],
  ["JSON with numbers as text", '{"objective":"58.25","values":{"bread":"8","dough":"0.5"}}', false, 58.25],
  ["semicolons with decimal points", "bread;8.000\ndough;0.500\n", false, undefined],
  ["a typed list", "bread = 8\r\n\r\ndough:0.5", false, undefined],
  ["a list with a header", "name\tvalue\nbread\t8\ndough\t0.5", false, undefined],
  ["our result", '{"version":1,"objective":58.25,"values":{"bread":8,"dough":0.5}}', false, 58.25],
  ["plain JSON", '{"bread":8,"cake":null,"dough":0.5}', false, undefined],
  ["CSV with no header", "bread,8\ndough,0.5\n", false, undefined],
  ["CSV with a header of its own", "product,amount\nbread,8\ndough,0.5\n", false, undefined],
  [
    "CSV from a European spreadsheet",
    "sep=;\nMonday;;\n;;\nValue;Variable;Note\n8;bread;\n;cake;\n0,5;dough;x\n",
    false,
    undefined,
  ],
  ["UTF-16", Buffer.from("\ufeffbread 8\r\ndough 0.5\r\n", "utf16le"), false, undefined],
  ["gzip", gzipSync("=obj= 1\nbread 8\ndough 0.5"), true, 1],
])("reads %s", (_, text, absentMeansZero, objective) => {
  const found = solution(text);
  expect(found).toMatchObject({ values: PARTIAL, absentMeansZero, warnings: [] });
  expect(found.objective).toBe(objective);
});

it("warns of a name that the model lacks", () => {
  const { values, warnings } = solution("bread 8\ncaek 4\ndough 0.5");
  expect(values).toEqual(PARTIAL);
  expect(warnings).toMatchObject([
    { line: 2, message: expect.stringContaining('"caek"'), hint: 'Did you mean "cake"?' },
  ]);
});

it.each([
  ["", /empty/],
  ["=infeas=\n", /no solution/],
  ['{"status":"infeasible","values":{}}', /no solution/],
  ["bread 8\ndough 0,5", /comma/],
  ["variable,value\ndough,0,5", /3 cells, not 2/],
  ["bread;1.200\ndough;0,5", /"1.200" may separate thousands/],
  ["bread;1.200\ncake;4", /"1.200" may separate thousands/],
  ["NAME plan\n C bread 8\n", /cut short/],
  ['<CPLEXSolution>\n<variable index="0" value="8"/>', /no name/],
  ["bread 8\ncake", /a name and a value/],
  ["bread nan", /not a number/],
  ["bread inf", /not finite/],
  ["bread 8\nbread 7", /two values/],
  ["# Primal solution values\nFeasible\n# Columns 3\nbread 8\n", /cut short/],
])("refuses %j", (text, pattern) => expect(refusal(() => solution(text)).message).toMatch(pattern));

it.each([renderSol, renderCsv, JSON.stringify])("reads back what %o writes, whatever the names", (render) => {
  const property = fc.property(fc.uniqueArray(name, { minLength: 1 }), (columnNames) => {
    const values = Float64Array.from(columnNames, (_, k) => k / 3);
    const result = {
      status: "optimal",
      objective: 1,
      values: Object.fromEntries(columnNames.map((each, k) => [each, values[k]])),
    };
    expect(solution(render(result), { ...model, columnNames })).toMatchObject({ values, warnings: [] });
  });
  fc.assert(property, { seed: 1, numRuns: 300 * Number(process.env.RUNS ?? 1) });
});

describe("what solvers really write", () => {
  const INTEGER = String(form("clean.lp"));
  const OPTIMUM = Float64Array.of(8, 4, 0.5);

  it.each([false, true])("HiGHS, pretty: %s", (pretty) => {
    for (const text of [INTEGER, INTEGER.replace(/General\n.*\n/, "")]) {
      const [written, { colValue }] = withHighs({ format: "lp", data: Buffer.from(text) }, (solver) => {
        solver.run();
        return [solver.exportSolution(pretty), solver.getSolution()];
      });
      const found = solution(written);
      expect(found).toMatchObject({ format: "HiGHS", warnings: [] });
      expect([...found.values]).toEqual([...colValue].map((value) => expect.closeTo(value, 4)));
    }
  });

  it.skipIf(!hasProgram("cbc")).each(["normal", "all", "csv"])("CBC, printing %s", (printing) => {
    const cwd = scratchFolder();
    // CBC lists rows and columns alike, and this row has the name of a variable.
    writeFileSync(join(cwd, "a.lp"), INTEGER.replace("oven", "cake"));
    execFileSync("cbc", ["a.lp", "solve", "printingOptions", printing, "solution", "a.sol"], { cwd });
    expect(solution(readFileSync(join(cwd, "a.sol")))).toMatchObject({ values: OPTIMUM, warnings: [] });
  });

  it.skipIf(!hasProgram("lp_solve"))("lp_solve", () => {
    const output = execFileSync("lp_solve", ["-S4"], { input: form("by-lp_solve.lp") });
    expect(solution(output)).toMatchObject({ values: OPTIMUM, objective: 102.25, warnings: [] });
  });
});

it.each(["// Monday", "/* Monday\n */", "# Monday"])(
  "names the comment %j as the fault of a JSON solution",
  (comment) => {
    for (const text of [`${comment}\n{"bread": 8}`, `{\n${comment}\n"bread": 8}`]) {
      expect(() => solution(text)).toThrow(expect.objectContaining({ code: "syntax", hint: "JSON has no comments." }));
    }
  },
);
