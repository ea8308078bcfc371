// The commands and the client, on the real bundles.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, jsonLines, superbasic } from "../support/command.ts";
import { runBatchUnderFaults } from "../support/faults/batch.ts";
import { KNAPSACK, knapsackScenarios } from "../support/scenario-models.ts";
import { startService } from "../support/service.ts";

const { table, scenarios } = knapsackScenarios(4);
const files = { "m.lp": KNAPSACK, "t.csv": table };
const verdictsOn = (stdout) => jsonLines(stdout).map((result, k) => scenarios[k].isRight(result));

test("run --scenarios gives one result for each, and the comparison", async () => {
  const folder = folderWith(files);
  const { code, stdout, stderr } = await superbasic(
    folder,
    "run",
    "m.lp",
    "--scenarios",
    "t.csv",
    "--json",
    "-o",
    "r.html",
  );
  expect(verdictsOn(stdout)).toEqual([true, true, true, true]);
  expect(stderr).toContain('t.csv:9: error: Scenario "case 4"');
  expect(readFileSync(join(folder, "r.html"), "utf8")).toContain("Of 4 scenarios");
  expect(code).toBe(2);
});

test("submit, result, status and the client take a batch", async () => {
  const { client, endpoint, stop } = await startService();
  onTestFinished(stop);
  const folder = folderWith(files);
  const command = (...args) => superbasic(folder, ...args, "--endpoint", endpoint);
  const submitted = await command("submit", "m.lp", "--scenarios", "t.csv", "--wait");
  expect(submitted.stdout).toMatch(new RegExp(`^case 1 +optimal +${scenarios[0].objective} `, "m"));
  const [{ id }] = (await client.list()).jobs;
  expect(verdictsOn((await command("result", id, "--json")).stdout)).toEqual([true, true, true, true]);
  expect((await command("status", id)).stdout).toContain("m.lp (4 of 4 scenarios)");

  const job = await client.submit({
    model: KNAPSACK,
    scenarios: [{ scenario: "計画", name: "room", field: "rhs", value: 4 }],
  });
  expect((await client.wait(job.id)).scenarios).toMatchObject([{ scenario: "計画", objective: 25 }]);
  expect((await client.scenarios(job.id).next()).value).toMatchObject({ scenario: "計画", values: { take_3: 1 } });
});

test("under faults a batch gives every right result, and its notification", { timeout: 300_000 }, async () => {
  const { right, faults, violations } = await runBatchUnderFaults(15, 1);
  expect(violations).toEqual([]);
  expect(right).toBe(15);
  expect(faults["calls failed"] + faults["messages duplicated"]).toBeGreaterThan(0);
});
