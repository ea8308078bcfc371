// The fault test at full size: npm run bench:faults -- [--jobs 1000 | --scenarios 1000] [--seed 1] [--logs]
import { parseArgs } from "node:util";
import { runBatchUnderFaults } from "../test/support/faults/batch.ts";
import { runUnderFaults } from "../test/support/faults/run.ts";
import { printFigures } from "./figures.ts";

const { values } = parseArgs({
  options: {
    jobs: { type: "string", default: "1000" },
    scenarios: { type: "string" },
    seed: { type: "string", default: "1" },
    logs: { type: "boolean" },
  },
});
const onLog = values.logs ? (name: string, line: string) => console.error(`${name}: ${line}`) : undefined;
const began = performance.now();
const report = await (values.scenarios
  ? runBatchUnderFaults(Number(values.scenarios), Number(values.seed), onLog)
  : runUnderFaults(Number(values.jobs), Number(values.seed), onLog));
const work =
  "jobs" in report
    ? {
        jobs: report.jobs,
        "solutions published in mid-job": report.published,
        "jobs given up, with a `failed` result": report.givenUp,
      }
    : { "scenarios in one batch": report.scenarios, "right results": report.right };

printFigures(`Jobs under faults, seed ${values.seed}`, [
  ...Object.entries(work),
  ...Object.entries(report.faults),
  ["notifications", report.notifications],
  ["promises broken", report.violations.length],
  ["seconds", Math.round((performance.now() - began) / 1000)],
]);
for (const violation of report.violations) console.error(violation);
process.exitCode = report.violations.length === 0 ? 0 : 1;
