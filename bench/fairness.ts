// How long a small job takes while two long jobs with eight workers each run: npm run bench:fairness
import { setTimeout as sleep } from "node:timers/promises";
import { BAKERY, BAKERY_OPTIMUM, hardModel } from "../test/support/job-models.ts";
import { startService } from "../test/support/service.ts";
import { median, printFigures } from "./figures.ts";

const WORKERS = 8;
const SMALL_JOBS = 7;
/** Between small jobs, so that they meet the long ones both before and after their extra workers have yielded. */
const PAUSE_MILLIS = 8000;
const TARGET_SECONDS = 15;

const service = await startService();
try {
  const { client } = service;
  const options = { workers: WORKERS, timeLimit: 3600 };
  const long = await Promise.all([1, 2].map((seed) => client.submit({ model: hardModel(seed), options })));
  const times: number[] = [];
  while (times.length < SMALL_JOBS) {
    await sleep(PAUSE_MILLIS);
    const began = performance.now();
    const { objective } = await client.wait((await client.submit({ model: BAKERY })).id);
    if (objective !== BAKERY_OPTIMUM) throw new Error(`The small job gave ${objective}.`);
    times.push((performance.now() - began) / 1000);
  }
  for (const { id } of long) {
    if ((await client.status(id)).state !== "running") throw new Error("A long job was not running.");
  }
  const running = service.wiring.eventSources
    .filter(({ target }) => target.name === "integerize")
    .reduce((sum, { queue }) => sum + service.emulator.queue(queue.arn).inflightMessages.size, 0);
  printFigures(`${SMALL_JOBS} small jobs beside two with \`workers: ${WORKERS}\`, on the embedded stack`, [
    ["submission to result, median", `${median(times).toFixed(1)} s`],
    ["submission to result, longest", `${Math.max(...times).toFixed(1)} s`],
    ["workers running at the end", running],
  ]);
  if (Math.max(...times) > TARGET_SECONDS) process.exitCode = 1;
} finally {
  await service.stop();
}
