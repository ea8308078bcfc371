// The searches here are stand-ins that hold a solution and tell nobody, as a real one does between two writes.
import { once } from "node:events";
import { expect, it, vi } from "vitest";
import { accessKeyOf } from "../../cli/local/instance.ts";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { StoredJob } from "../../shared/jobs/stored-job.ts";
import { supervise } from "../../shared/jobs/supervise.ts";
import { emptyResult } from "../../shared/solver/core/result-of.ts";
import { BAKERY, BAKERY_OPTIMUM } from "../support/job-models.ts";
import { useWorkbench } from "./workbench.ts";

const bench = useWorkbench();

const recordOf = (id) => bench.json(jobKeys(id).record);
const cancel = (id) => bench.api("POST /jobs/{id}/cancel", { id });
const patiently = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
const claim = () => ({
  messageId: "m",
  leg: 0,
  since: Date.now(),
  until: Date.now() + 900_000,
  gigabytes: 2,
  earlierGbSeconds: 0,
});

async function begin(workers) {
  const { id } = await bench.create({ model: { text: BAKERY }, options: { workers } });
  const held = Array(workers).fill(1);
  const searches = held.map(async (_, worker) => {
    const job = await StoredJob.open(bench.clouds.integerize, id);
    return supervise({ job, name: String(worker), claims: { [worker]: claim() } }, ({ signal }) => ({
      done: once(signal, "abort"),
      current: () => ({ ...emptyResult("m"), sense: "maximize", status: "feasible", objective: held[worker] }),
      share() {},
    }));
  });
  await patiently(() => Object.keys(recordOf(id).claims ?? {}).length === workers);
  return { id, held, stopped: Promise.all(searches) };
}

it.each([[[7]], [[5, 9, 7]]])("keeps the best of the unpublished solutions %j", async (objectives) => {
  const { id, held, stopped } = await begin(objectives.length);
  // The cancellation's reads are held up until the searches have answered, so a slow machine cannot make them late.
  bench.fault = async ({ accessKey }) => {
    if (accessKey === accessKeyOf({ name: "api" })) await patiently(() => !recordOf(id).askedToPublish?.length);
  };
  Object.assign(held, objectives);
  await cancel(id);
  await stopped;
  expect(bench.expectEnded(id)).toMatchObject({ stop: "cancelled", objective: Math.max(...objectives) });
});

it("ends the job though its search has died", async () => {
  const { id } = await bench.create({ model: { text: BAKERY } });
  const job = await StoredJob.open(bench.clouds.integerize, id);
  await job.update((record) => ({ ...record, claims: { 0: claim() } }));
  bench.fault = () => bench.wait(1);
  await cancel(id);
  expect(bench.expectEnded(id)).toMatchObject({ status: "no-solution", stop: "cancelled" });
});

it("leaves the job to run to its end when it dies after asking", async () => {
  const { id } = await bench.create({ model: { text: BAKERY } });
  await bench.step("relax");
  const job = await StoredJob.open(bench.clouds.integerize, id);
  await job.update((record) => ({ ...record, claims: { relax: claim() } }));
  await bench.killedAfter(2, () => cancel(id));
  expect(recordOf(id).askedToPublish).toEqual(["relax"]);
  await bench.settle();
  expect(bench.expectEnded(id)).toMatchObject({ stop: "proved", objective: BAKERY_OPTIMUM });
});
