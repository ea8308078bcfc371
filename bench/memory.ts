// What one model takes of warm functions, solved twice:
// npm run bench:memory -- MODEL [--memory-size MB] [--time-limit S] [--work-limit UNITS]
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { megabytesOf } from "../test/support/processes.ts";
import { startService } from "../test/support/service.ts";
import { printFigures } from "./figures.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "memory-size": { type: "string" },
    "time-limit": { type: "string", default: "60" },
    "work-limit": { type: "string" },
  },
});
if (positionals.length !== 1) throw new Error("Name one model file.");
const model = readFileSync(positionals[0]);
const limit = values["memory-size"];
const service = await startService({ environment: limit ? { MEMORY_LIMIT_MB: limit } : {} });
const rows: [string, string][] = [];

try {
  while (!service.isIdle()) await sleep(100);
  let job = 1;
  service.events.on("invocation", async ({ functionName, instance, outcome }) => {
    const ending = await outcome;
    const held = "error" in ending ? undefined : megabytesOf(instance.pid);
    const figure = held ? `${held.peak} MB at its peak so far, ${held.now} MB after` : JSON.stringify(ending);
    console.error(`job ${job}, ${functionName}: ${figure}`);
    rows.push([`job ${job}, ${functionName} in process ${instance.pid}`, figure]);
  });
  for (; job <= 2; job++) {
    const { status, error, seconds, objective, bound, incumbents, work } = await service.solveUpload(`${job}`, model, {
      "time-limit": values["time-limit"],
      ...(values["work-limit"] && { "work-limit": values["work-limit"] }),
    });
    while (!service.isIdle()) await sleep(100);
    rows.push([
      `job ${job}`,
      `${error?.code ?? status} at ${objective}, bound ${bound}, after ${seconds.toFixed(0)} s and ${work.units.toFixed(0)} units; ` +
        `the first solution took ${incumbents[0]?.units?.toFixed(2)}`,
    ]);
  }
  printFigures(`${positionals[0]} on the embedded stack`, rows);
} finally {
  await service.stop();
}
