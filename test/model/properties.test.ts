import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { fuzzReaders } from "../../bench/verdicts/readers.ts";
import { writeModel } from "../../shared/model/write.ts";
import { models } from "./random-models.ts";
import { canonical, outline, read, refusal } from "./support.ts";

/** `RUNS=20` searches twenty times as long. */
const EFFORT = Number(process.env.RUNS ?? 1);

it.each(["lp", "mps", "json"] as const)("reads back the model that it wrote as %s", (format) => {
  const property = fc.property(models(format === "json"), (model) => {
    expect(canonical(read(writeModel(model, format)).model)).toEqual(canonical(model));
  });
  fc.assert(property, { seed: 1, numRuns: 300 * EFFORT });
});

it("lets an edit to a range overrule the note on its exact sides", () => {
  const text = String(writeModel(read("min\n x\nst\n c: -0.9 <= x <= 1.3\nend").model, "mps"));
  expect(text).toContain('"sides"');
  expect(outline(read(text).model)).toContain("-0.9..1.3");
  expect(outline(read(text.replace(/(RNG +c +).*/, "$10.9")).model)).toContain("-0.9..0");
});

it("refuses to write what a format cannot hold", () => {
  const { model } = read("min\n x\nst\n c: 2 <= x <= 1\nend");
  expect(refusal(() => writeModel(model, "mps")).message).toContain('row "c"');
  expect(refusal(() => writeModel({ ...model, smooth: { op: "constant", value: 1 } }, "lp")).message).toContain(
    "smooth",
  );
});

it("gives a sound model, a solution or a located error for every damaged file", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const table = vi.spyOn(console, "table").mockImplementation(() => {});
  const failures = fuzzReaders(2100 * EFFORT, 1);
  expect(failures, log.mock.calls.join("\n")).toBe(0);
  for (const { read, refused } of Object.values(table.mock.calls[0][0]))
    expect(Math.min(read, refused)).toBeGreaterThan(0);
});
