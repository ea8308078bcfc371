import { gzipSync } from "node:zlib";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { isScenarioTable, MAX_SCENARIOS, readScenarios } from "../../shared/model/scenarios/read.ts";
import { applyScenario } from "../../shared/model/scenarios/scenario.ts";

const variables = ["make[chair,1]", "crème", "both", "Case", "CASE"].map((name) => ({ name, upper: 9 }));
const terms = { crème: 1 };
const { model } = readModel(
  Buffer.from(
    JSON.stringify({
      variables: [...variables, { name: "on", type: "binary" }],
      objective: { sense: "maximize", terms },
      constraints: [
        { name: "most", terms, upper: 8 },
        { name: "least", terms, lower: 1 },
        { name: "just", terms, lower: 2, upper: 2 },
        { name: "between", terms, lower: 1, upper: 5 },
        { name: "both", terms, upper: 7, indicator: { variable: "on", value: 1 } },
      ],
    }),
  ),
);

const HEADER = "scenario,name,field,value\n";
const read = (text) => readScenarios(Buffer.from(text), model);
const summary = (text) =>
  read(text).scenarios.map(({ name, stated, error }) => [
    name,
    error?.message ?? stated.map(({ name, field, to }) => `${name} ${field} ${to}`).join("; "),
  ]);
const values = (text) => read(text).scenarios.map(({ stated, error }) => error?.message ?? stated[0].to);

describe("a table as people save it", () => {
  const clean = `${HEADER}High,most,rhs,1250.5\nHigh,crème,cost,-2\nLow,"make[chair,1]",upper,0.125\n`;
  const semicolons =
    "scenario;name;field;value\nHigh;most;rhs;1.250,5\nHigh;crème;cost;-2\nLow;make[chair,1];upper;0,125";
  const tabs = semicolons.replaceAll(";", "\t");

  test.for(
    Object.entries({
      clean,
      semicolons,
      tabs,
      "Excel's separator line": `sep=;\r\n${semicolons.replaceAll("\n", "\r\n")}`,
      "a byte-order mark": `\uFEFF${clean}`,
      "UTF-16": Buffer.from(`\uFEFF${tabs}`, "utf16le"),
      "Windows-1252": Buffer.from(semicolons, "latin1"),
      "accents apart": clean.normalize("NFD"),
      gzip: gzipSync(clean),
      "old Macs": clean.replaceAll("\n", "\r"),
      "a title and empty rows": `"What if? 12" pipes,,,\n"open\n,,,\n${clean.replaceAll("\n", "\n,,,\n\n")}`,
      "any letter case": clean.replace(HEADER, HEADER.toUpperCase()).replace("High,crème,cost", "HIGH,CRÈME,Cost"),
      "other columns, in any order": `Note,Value (t),Field,Scenario,Name\n"a\nb",1250.5,rhs,High,most\n,-2,cost,High,crème\n7,.125,ub,Low,"make[chair, 1]"`,
      "merged cells": clean.replace("High,crème", ",crème"),
      headings: `${HEADER}High,,,\n,most,rhs,1250.5\n,crème,cost,-2\nLow\n,"make[chair,1]",upper,0.125`,
      "typed by hand": `${HEADER}# first\nHigh , most , rhs , 1250.5\nLow, make[chair,1], upper, 0.125\nHigh, "crème" , cost, −2`,
      "two tables joined": clean.replace("Low", `${HEADER}Low`),
      "a line twice": `${clean}High,most,rhs,1250.50`,
      Markdown: `|${semicolons.replace("value\n", "value\n---;---;---;--:\n").replaceAll(";", " | ").replaceAll("\n", " |\n| ")} |`,
      blanks: semicolons.replaceAll(";", "   "),
      accounting: clean.replace("1250.5", '"$1,250.50"').replace("-2", "($2.00)"),
    }),
  )("%s", ([, text]) => {
    expect(summary(text)).toEqual([
      ["High", "most rhs 1250.5; crème cost -2"],
      ["Low", "make[chair,1] upper 0.125"],
    ]);
    expect(isScenarioTable(Buffer.from(text))).toBe(true);
  });

  test("any number in any locale's format is read rightly or refused", () => {
    const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE");
    const numbers = fc.array(fc.tuple(fc.integer({ min: -1e7, max: 1e7 }), fc.constantFrom(1, 100, 1000, 1e4)), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(locales, fc.boolean(), numbers, (locale, useGrouping, parts) => {
      const wanted = parts.map(([digits, scale]) => digits / scale);
      const cells = wanted.map((value) => value.toLocaleString(locale, { useGrouping, maximumFractionDigits: 4 }));
      const delimiter = locale.startsWith("en") ? "," : ";";
      const rows = cells.map((cell, k) => [k, "crème", "cost", cell]);
      for (const [k, value] of values(stringify([HEADER.trim().split(","), ...rows], { delimiter })).entries()) {
        if (typeof value === "number") expect(value).toBe(wanted[k]);
        else expect(cells[k]).toMatch(/^[-−]?\d{1,3}[.,]\d{3}$/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("1.250 is read by the table's other numbers, and refused where they do not tell", () => {
    const table = (...cells) =>
      `scenario;name;field;value\n${cells.map((cell, k) => `${k};most;rhs;${cell}`).join("\n")}`;
    expect(values(table("1.250", "2,5"))).toEqual([1250, 2.5]);
    expect(values(table("1.250", "2.5"))).toEqual([1.25, 2.5]);
    expect(values(table("1,250", "2,5"))).toEqual([1.25, 2.5]);
    expect(values(table("3", "1.250"))).toEqual([3, expect.stringMatching(/line 3: .*"1.250" may have thousands/)]);
    expect(values(table("1.250", "2,5", "2.5"))).toEqual([expect.stringContaining("line 2"), 2.5, 2.5]);
    expect(values(`${HEADER}a,most,rhs,1.250`)).toEqual([1.25]);
    expect(values(`${HEADER}a,most,rhs,"1,250"`)).toEqual([expect.stringContaining("may have thousands")]);
  });

  test("full-width letters make no other scenario, and a stray full stop is warned of", () => {
    const { scenarios, warnings } = read(`${HEADER}a,most,rhs,3\n\uff41,most,rhs,3\na.,most,rhs,4`);
    expect(scenarios.map(({ name }) => name)).toEqual(["a", "a."]);
    expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining("two scenarios") }]);
  });

  test("a note below the table is no scenario, and is warned of", () => {
    const { scenarios, warnings } = read(`${HEADER}a,most,rhs,3\nSource: sales`);
    expect(scenarios).toHaveLength(1);
    expect(warnings).toMatchObject([{ line: 3 }]);
  });
});

test.for([
  ["mots,rhs,3", 'no row or variable "mots"', 'Did you mean "most"?'],
  ["most,uper,3", 'no field "uper"', 'Did you mean "upper"?'],
  ["most,rhs,", "has no value"],
  ["most,rhs,1,5", "runs on into the next cell"],
  ["most,rhs,10%", "not a number", "Write the new value itself, not a percentage."],
  ["most,rhs,10²", "not a number"],
  ["most,cost,3", "is a row, and has no cost"],
  ["crème,rhs,3", "is a variable, and has no rhs"],
  ["between,rhs,3", "has two sides", "Write lower or upper."],
  ["both,upper,3", 'could be the row "both" or the variable "both"'],
  ["case,upper,3", 'could be the variable "Case" or the variable "CASE"'],
  ["crème,lower,inf", "cannot be infinity"],
  ["crème,cost,-1e30", "cannot be minus infinity"],
  ["just,rhs,inf", "cannot be infinity"],
  ["on,upper,2", "must stay binary"],
  ["least,rhs,4", "makes that 3, and this one 4"],
])("%s spoils only its scenario, and is told with its line", ([line, message, hint]) => {
  const [good, bad, last] = read(`${HEADER}a,most,rhs,3\nb,least,lower,3\n\nb,${line}\nc,most,rhs,3`).scenarios;
  expect([good.error, last.error]).toEqual([undefined, undefined]);
  expect(bad.error).toMatchObject({ line: 5, text: `b,${line}`, ...(hint && { hint }) });
  expect(bad.error?.message).toContain(message);
  expect(bad.error?.message).toContain("line 5");
});

test.for([
  ["", "It is empty"],
  [HEADER, "no scenario below the header"],
  ["a,most,rhs,3", "no header"],
  ["scenario,name,feild,value\na,most,rhs,3", 'no column "field"'],
  ["scenario,name,field,value,value\na,most,rhs,3,4", 'more than one column "value"'],
  [`${HEADER},most,rhs,3`, "line 2: This line names no scenario"],
  [`${HEADER}a,most,rhs,3\n"b,most,rhs,3\nc,most,rhs,3`, "line 3: A quotation mark"],
  [HEADER + Array.from({ length: MAX_SCENARIOS + 1 }, (_, k) => `${k},most,rhs,3\n`).join(""), "more than 10,000"],
  [Buffer.alloc(17 * 2 ** 20), "16 MiB"],
])("a table that cannot be used is refused whole (%#)", ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});

test("a scenario changes what its lines name, and leaves the base model as it was", () => {
  const before = structuredClone(model);
  const lines = ["most,rhs,1e30,", "least,rhs,0,", "just,rhs,3,", "between,lower,-inf,", "both,upper,6,row"];
  lines.push("both,upper,4,Variable", "both,cost,5,", "CASE,lower,1,");
  const [scenario] = read(`scenario,name,field,value,kind\n${lines.map((line) => `a,${line}`).join("\n")}`).scenarios;
  const changed = applyScenario(model, scenario);
  expect([...changed.rowLower]).toEqual([-Infinity, 0, 3, -Infinity, -Infinity]);
  expect([...changed.rowUpper]).toEqual([Infinity, Infinity, 3, 5, 6]);
  expect([...changed.lower]).toEqual([0, 0, 0, 0, 1, 0]);
  expect([...changed.upper]).toEqual([9, 9, 4, 9, 9, 1]);
  expect([...changed.cost]).toEqual([0, 1, 5, 0, 0, 0]);
  expect(structuredClone(model)).toEqual(before);
});
