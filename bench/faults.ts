// The fault test at full size: npm run bench:faults -- [--jobs 1000] [--splits 50] [--scenarios 1000] [--seed 1] [--logs]
// It runs `jobs` of every kind, and then `splits` whose proofs three workers share. `scenarios` runs one batch instead.
import { parseArgs } from "node:util";
import { runBatchUnderFaults } from "../test/support/faults/batch.ts";
import { runUnderFaults } from "../test/support/faults/run.ts";
import { runSplitsUnderFaults } from "../test/support/faults/splits.ts";
import { printFigures } from "./figures.ts";

const { values } = parseArgs({
  options: {
    jobs: { type: "string", default: "1000" },
    splits: { type: "string", default: "50" },
    scenarios: { type: "string" },
    seed: { type: "string", default: "1" },
    logs: { type: "boolean" },
  },
});
const onLog = values.logs ? (name: string, line: string) => console.error(`${name}: ${line}`) : undefined;
const seed = Number(values.seed);

interface Report {
  readonly faults: Record<string, number>;
  readonly notifications: number;
  readonly violations: string[];
}

async function measure<Figures extends Report>(
  title: string,
  count: string,
  run: (count: number, seed: number, log: typeof onLog) => Promise<Figures>,
  workOf: (figures: Figures) => Record<string, number>,
): Promise<void> {
  if (Number(count) === 0) return;
  const began = performance.now();
  const report = await run(Number(count), seed, onLog);
  printFigures(`${title} under faults, seed ${seed}`, [
    ...Object.entries({ ...workOf(report), ...report.faults }),
    ["notifications", report.notifications],
    ["promises broken", report.violations.length],
    ["seconds", Math.round((performance.now() - began) / 1000)],
  ]);
  for (const violation of report.violations) console.error(violation);
  if (report.violations.length > 0) process.exitCode = 1;
}

const GIVEN_UP = "jobs given up, with a `failed` result";
if (values.scenarios) {
  await measure("A batch", values.scenarios, runBatchUnderFaults, ({ scenarios, right }) => ({
    "scenarios in one batch": scenarios,
    "right results": right,
  }));
} else {
  await measure("Jobs", values.jobs, runUnderFaults, ({ jobs, published, givenUp }) => ({
    jobs,
    "solutions published in mid-job": published,
    [GIVEN_UP]: givenUp,
  }));
  await measure("Split trees", values.splits, runSplitsUnderFaults, ({ jobs, shared, givenUp }) => ({
    jobs,
    "jobs in which an extra worker searched a subtree": shared,
    [GIVEN_UP]: givenUp,
  }));
}
