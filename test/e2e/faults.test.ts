import { expect, test } from "vitest";
import { Audit } from "../support/faults/audit.ts";
import { runUnderFaults } from "../support/faults/run.ts";
import { runSplitsUnderFaults } from "../support/faults/splits.ts";

test("under faults no job is lost, changed or left untold", { timeout: 300_000 }, async () => {
  const { jobs, givenUp, faults, violations } = await runUnderFaults(50, 1);
  expect(violations).toEqual([]);
  expect(jobs).toBeGreaterThanOrEqual(50);
  expect(givenUp).toBeLessThan(5);
  expect(faults["kills at a call"] + faults["kills at a random moment"]).toBeGreaterThan(0);
  for (const fault of ["calls failed", "calls throttled", "messages duplicated"])
    expect(faults[fault]).toBeGreaterThan(0);
});

test("nor is a proof false that several workers share", { timeout: 300_000 }, async () => {
  const { jobs, givenUp, violations } = await runSplitsUnderFaults(1, 1);
  expect({ jobs, givenUp, violations }).toEqual({ jobs: 1, givenUp: 0, violations: [] });
});

test("the audit notices each broken promise", () => {
  const audit = new Audit();
  const write = (key, result) => audit.onWrite({ key, body: Buffer.from(JSON.stringify(result)) });
  write("jobs/a/best.json", { objective: 2 });
  write("jobs/a/result.json", { objective: 1 });
  write("jobs/a/result.json", { objective: 3 });
  write("jobs/c/job.json", {});
  const problem = { isRight: () => false };
  const orders = [
    { id: "a", problem, latestAt: "a.lp", tokens: ["t"] },
    { id: "b", problem },
  ];
  audit.conclude(orders, [], { denials: [], answers: [] });
  const faults = [
    "from 2 to 1",
    "second",
    "never asked",
    "wrong",
    "0 notifications",
    "results/",
    "answer t",
    "no result",
  ];
  expect(audit.violations).toEqual(faults.map((fault) => expect.stringContaining(fault)));
});
