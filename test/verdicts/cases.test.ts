import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { check } from "../../shared/index.ts";
import { COMMAND, ending, folderWith, jsonLines, ROOT, superbasic } from "../support/command.ts";
import { hasSharedModels, sharedPath } from "../support/shared-files.ts";

const folder = join(ROOT, "test/fixtures/cases");
const cases = readFileSync(join(folder, "expected.tsv"), "utf8")
  .trimEnd()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"))
  .map(([file, status, objective]) => ({ file, path: join(folder, file), status, objective }));
if (hasSharedModels("qgrow7")) {
  const path = sharedPath("models/maros-meszaros/qgrow7.mps.gz");
  cases.push({ file: "qgrow7", path, status: "optimal", objective: "-42798714" });
}
const isOpen = ({ status }) => status === "not-worse";

describe.each(["solve", "run"])("through %s", (command) => {
  const results = new Map();

  beforeAll(async () => {
    const groups = [
      [cases.filter(isOpen), "2"],
      [cases.filter((each) => !isOpen(each)), "120"],
    ] as const;
    for (const [group, seconds] of groups) {
      const args = [COMMAND, command, ...group.map(({ path }) => path), "--json", "--time-limit", seconds];
      const ended = jsonLines((await ending(spawn(process.execPath, args))).stdout);
      for (const [k, { file }] of group.entries()) results.set(file, ended[k]);
    }
  }, 300_000);

  test.each(cases)("$file is $status", ({ file, path, status, objective }) => {
    const result = results.get(file);
    const sign = result.sense === "maximize" ? -1 : 1;
    if (status === "not-worse") {
      expect(result.status).not.toMatch(/infeasible|unbounded|failed|invalid/);
      expect(sign * (result.bound ?? -sign * Infinity)).toBeLessThanOrEqual(sign * Number(objective));
      if (result.status === "optimal") expect(result.objective).toBeCloseTo(Number(objective), 6);
      return;
    }
    expect(result.status).toBe(status);
    if (objective) expect(result.objective / Number(objective)).toBeCloseTo(1, 6);
    const { proof } = check(readFileSync(path), result);
    if (proof?.certificate !== "verified") expect(proof?.message).toMatch(/needs integrality/);
  });
});

test.each([
  ["big-sides.lp", /Verified: the solution is optimal/, 0],
  ["infeasible-lp.lp", /Verified: the model has no solution/, 0],
  ["two-trucks.lp", /Not verified: that the model is infeasible/, 3],
])("the command checks the result for %s", async (file, said, code) => {
  const path = join(folder, file);
  const { stdout } = await superbasic(folder, "solve", path, "--json");
  const checked = await superbasic(folderWith({ "result.json": stdout }), "check", path, "result.json");
  expect(checked).toMatchObject({ code, stdout: expect.stringMatching(said) });
});

test("the command fails a result whose certificate has been changed", async () => {
  const path = join(folder, "small-cost-big-side.lp");
  const result = JSON.parse((await superbasic(folder, "solve", path, "--json")).stdout);
  result.certificate.multipliers.steel *= 0.99;
  const checked = await superbasic(
    folderWith({ "result.json": JSON.stringify(result) }),
    "check",
    path,
    "result.json",
    "--json",
  );
  expect(checked.code).toBe(3);
  expect(JSON.parse(checked.stdout)).toMatchObject({
    feasible: true,
    proof: { claim: "optimal", certificate: "rejected" },
  });
});
