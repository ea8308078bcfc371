import { once } from "node:events";
import { expect, it, vi } from "vitest";
import { finishJob } from "../../shared/jobs/finish.ts";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { StoredJob } from "../../shared/jobs/stored-job.ts";
import { supervise } from "../../shared/jobs/supervise.ts";
import { emptyResult } from "../../shared/solver/core/result-of.ts";
import { setSecondsUsed } from "../support/job-clock.ts";
import { BAKERY, hardModel } from "../support/job-models.ts";
import { resent, useWorkbench } from "./workbench.ts";

const bench = useWorkbench();

async function begin(options, text = hardModel(), start = undefined) {
  const { id } = await bench.create({ model: { text }, start, options });
  await bench.step("relax");
  const workerOf = ({ body }) => JSON.parse(body).worker;
  return { id, searches: (await bench.take("integerize")).sort((a, b) => workerOf(a) - workerOf(b)) };
}

const cancel = async (id) => (await bench.api("POST /jobs/{id}/cancel", { id })).body;
const patiently = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
/** A search claims its work at its first tick. A published solution shows less: it may be the first stage's. */
const claimOf = (id, worker = 0) => bench.json(jobKeys(id).record).claims?.[worker];

it("publishes solutions as it runs, and a cancellation keeps the best and stops every worker", async () => {
  const { id, searches } = await begin({ timeLimit: 600, workers: 2 });
  const running = Promise.all(searches.map((search) => bench.deliver(search)));
  await patiently(() => claimOf(id, 0) && claimOf(id, 1));
  const first = await bench.firstSolution(id);
  const { job, best } = (await bench.api("GET /jobs/{id}/best", { id })).body;
  expect(job).toMatchObject({ state: "running", summary: { status: "feasible", stop: "running" } });
  expect((await (await fetch(best.url)).json()).objective).toBeGreaterThanOrEqual(first.objective);

  expect(await cancel(id)).toMatchObject({ state: "done", summary: { status: "feasible", stop: "cancelled" } });
  await running;
  const result = bench.expectEnded(id);
  expect(Object.keys(result.values)).toHaveLength(250);
  expect(result.incumbents.at(-1).objective).toBe(result.objective);
  expect(result.gbSeconds).toBeGreaterThan(0);
});

it("hands a search each better solution that another worker publishes, and stops it at another's proof", async () => {
  const { id } = await bench.create({ model: { text: BAKERY }, options: { workers: 2 } });
  const [job, other] = await Promise.all([0, 1].map(() => StoredJob.open(bench.clouds.integerize, id)));
  const solved = (objective) => ({ ...emptyResult("m"), sense: "maximize", status: "feasible", objective });
  const shared = [];
  const claim = { messageId: "m", leg: 0, since: 0, until: 0, gigabytes: 2, earlierGbSeconds: 0 };
  const supervised = supervise({ job, name: "0", claims: { 0: claim } }, ({ signal }) => ({
    done: once(signal, "abort"),
    current: () => emptyResult("m"),
    share: ({ objective }) => shared.push(objective),
  }));
  for (const objective of [50, 40, 60]) {
    await other.best.offer(solved(objective));
    await patiently(() => shared.at(-1) >= objective);
  }
  await finishJob(other, { ...solved(60), status: "optimal", stop: "proved" });
  expect(await supervised).toBeUndefined();
  expect(shared).toEqual([50, 60]);
});

it("keeps a start solution when it is cancelled between its stages", async () => {
  const { id } = await begin({}, BAKERY, { text: "bread 1\ncake 1\ndough 0\n" });
  expect((await cancel(id)).summary.objective).toBeGreaterThanOrEqual(18);
});

it("drops a second message for a search that is under way", async () => {
  const { id, searches } = await begin({ timeLimit: 600 });
  const running = bench.deliver(searches[0]);
  await patiently(() => claimOf(id));
  await bench.deliver(resent(searches[0]));
  expect((await bench.status(id)).state).toBe("running");
  await cancel(id);
  await running;
});

it("lets one worker's proof end the job for those that have not begun", async () => {
  const { id, searches } = await begin({ workers: 8 }, BAKERY);
  expect(searches.map(({ body }) => JSON.parse(body).worker)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  await bench.deliver(searches[0]);
  expect(bench.expectEnded(id).status).toBe("optimal");
  bench.writes.length = 0;
  for (const search of searches.slice(1)) await bench.deliver(search);
  expect(bench.writes).toEqual([]);
});

it("waits for the last local optimum, and outlives a worker that was given up", async () => {
  const { id, searches } = await begin({ method: "pivot", workers: 3, gap: 0, timeLimit: 600 });
  await bench.deliver(searches[0]);
  await bench.giveUp(searches[1]);
  expect((await bench.status(id)).state).toBe("running");
  await bench.deliver(searches[2]);
  expect(bench.expectEnded(id)).toMatchObject({
    status: "feasible",
    stop: "local-optimum",
    warnings: [{ message: expect.stringContaining("Worker 1") }],
  });
});

it("goes on in new invocations until the time limit, from the best solution", async () => {
  const { id, searches } = await begin({ timeLimit: 600 });
  const legs = [...searches];
  const used = () => bench.json(jobKeys(id).best).seconds;
  async function runLeg() {
    await bench.deliver(legs.at(-1), 0.8);
    legs.push(...(await bench.take("integerize")));
  }
  // A leg that has no time left once it has begun claims nothing.
  for (const claimed = new Set([undefined]); claimed.size < 3; claimed.add(claimOf(id)?.leg)) {
    const before = legs.length > 1 ? used() : 0;
    await runLeg();
    expect(used()).toBeGreaterThan(before);
  }
  // A leg that is delivered again after a later one has begun must not start a second chain.
  await bench.deliver(legs[0], 0.8);
  expect(await bench.take("integerize")).toEqual([]);

  await setSecondsUsed(bench.s3, bench.outputs.ResultBucket, id, 599.9);
  while (!bench.result(id)) await runLeg();
  expect(legs.map(({ body }) => JSON.parse(body).leg)).toEqual(legs.map((_, leg) => leg));
  const result = bench.expectEnded(id);
  expect(result.stop).toBe("time-limit");
  expect(result.seconds).toBeGreaterThan(599.9);
  // Two legs of 2 GB, each for at least the 0.64 s before its margin.
  expect(result.gbSeconds).toBeGreaterThan(2 * 2 * 0.63);
});

it("keeps the best solution in the failed result of a search that kept dying", async () => {
  const { id, searches } = await begin({ timeLimit: 600 });
  let [next] = searches;
  while (!bench.json(jobKeys(id).best)?.objective) {
    await bench.deliver(next, 1);
    [next] = await bench.take("integerize");
  }
  const { objective, values } = bench.json(jobKeys(id).best);
  await bench.giveUp(next);
  expect(bench.expectEnded(id)).toMatchObject({ status: "failed", objective, values, error: { code: "crashed" } });
});

it("searches on while S3 refuses to take its solutions", async () => {
  const { id, searches } = await begin({ timeLimit: 600 });
  let refused = 0;
  const isPublishing = ({ key, operation }) => operation === "PutObject" && key.endsWith("best.json");
  bench.fault = (call) =>
    isPublishing(call) && refused++ < 2 ? { status: 400, code: "Odd", message: "No." } : undefined;
  const running = bench.deliver(searches[0]);
  await patiently(() => refused > 2);
  await bench.firstSolution(id);
  await cancel(id);
  await running;
  expect(bench.expectEnded(id).status).toBe("feasible");
});

it("fails at once, and says why, when the snapshot is damaged", async () => {
  const { id, searches } = await begin({}, BAKERY);
  await bench.clouds.relax.results.put(jobKeys(id).snapshot, { body: "rubbish", type: "text/plain" });
  await bench.deliver(searches[0]);
  expect(bench.expectEnded(id)).toMatchObject({
    model: "model",
    status: "failed",
    error: { code: "snapshot-damaged" },
  });
});
