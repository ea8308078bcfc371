import fc from "fast-check";
import { expect, test } from "vitest";
import { excerpt } from "../../shared/report/excerpt.ts";
import { renderReport } from "../../shared/report/html.ts";
import { formatGap, formatGrouped, formatMargin, formatNumber } from "../../shared/report/numbers.ts";
import { describeOutcome } from "../../shared/report/outcome.ts";
import { result } from "./results.ts";

test("numbers lose their floating-point noise and nothing else", () => {
  expect([0.1 + 0.2, -0, 123456789012, 1e-9, null].map((value) => formatNumber(value))).toEqual([
    "0.3",
    "0",
    "123456789012",
    "1e-9",
    "-",
  ]);
});

test("only the whole part of a number is grouped", () => {
  expect([-1234567.12, 0.123456, 999].map((value) => formatGrouped(value))).toEqual([
    "-1,234,567.12",
    "0.123456",
    "999",
  ]);
});

test.each([
  ["optimal", "maximize", 97, 102, "The objective is 97, at most 5 below the highest possible."],
  ["optimal", "maximize", 53407, 53412.33536, "The objective is 53,407, at most 5.34 below the highest possible."],
  ["optimal", "minimize", 0, -0.000012341, "The objective is 0, at most 0.0000124 above the lowest possible."],
  ["optimal", "minimize", 3e-10, 2e-10, "The objective is 3e-10, at most 1e-10 above the lowest possible."],
  ["optimal", "minimize", 1e12, 1e12 - 1, "The objective is 1,000,000,000,000, at most 1 above the lowest possible."],
  ["optimal", "minimize", -230, -230, "The lowest possible objective is -230."],
  ["optimal", "maximize", 0.3, 0.1 + 0.2, "The highest possible objective is 0.3."],
  ["optimal", "maximize", 97, null, "The best solution found has objective 97."],
  ["feasible", "minimize", 9000, 1234.5, "The objective is 9,000, at most 7,766 above the lowest possible."],
  ["feasible", "minimize", 97, 97, "The best solution found has objective 97."],
])("the headline of %s, to %s, at %d with the bound %s", (status, sense, objective, bound, headline) => {
  expect(describeOutcome(result({ status, sense, objective, bound }))[0]).toBe(headline);
});

test("a margin is never shown smaller than it is, nor more than 1% larger", () => {
  const property = fc.property(fc.double({ min: 1e-300, max: 1e30, noNaN: true }), (margin) => {
    const ratio = Number(formatMargin(margin).replaceAll(",", "")) / margin;
    return ratio > 1 - 1e-9 && ratio < 1.0101;
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

test("a gap is never shown smaller than it is", () => {
  expect([0, 1e-8, 0.0031, 0.003101, 0.07, 0.1234, 25].map(formatGap)).toEqual([
    "0%",
    "0.0001%",
    "0.31%",
    "0.32%",
    "7%",
    "12.4%",
    "2500%",
  ]);
});

test("an excerpt splits at the column, counting whole characters", () => {
  expect(excerpt("🚚\tx ? y", 5)).toEqual({ before: "🚚 x ", after: "? y" });
  const { before, after } = excerpt(`${"a".repeat(150)}?${"b".repeat(50)}`, 151);
  expect([before, after]).toEqual([`…${"a".repeat(36)}`, `?${"b".repeat(35)}…`]);
});

test("any history gives a plot with finite coordinates and a bounded number of labels", () => {
  const value = fc.oneof(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.constantFrom(0, 1, 1 + 1e-12, 1e15));
  const history = fc.array(fc.tuple(fc.double({ min: 0, max: 1e5, noNaN: true }), value), { maxLength: 4 });
  const property = fc.property(history, history, (solutions, bounds) => {
    const report = renderReport(
      result({
        seconds: 0,
        bound: null,
        incumbents: solutions.map(([seconds, objective]) => ({ seconds, objective, foundBy: "pivot" })),
        bounds: bounds.map(([seconds, bound]) => ({ seconds, bound })),
      }),
    );
    const body = report.slice(report.indexOf("<body>"), report.indexOf("</main>"));
    expect(body).not.toMatch(/NaN|Infinity|undefined/);
    expect(body.split("<text").length).toBeLessThan(40);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
