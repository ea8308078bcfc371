import fc from "fast-check";
import { beforeAll, expect, it, vi } from "vitest";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { isBeyondShare } from "../../shared/jobs/turns.ts";
import { BAKERY, hardModel } from "../support/job-models.ts";
import { useWorkbench } from "./workbench.ts";

const bench = useWorkbench();
beforeAll(() => void Object.assign(bench.clouds.integerize.config, { TURN_SECONDS: 0.05 }));

const patiently = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
const claimOf = (id, worker) => bench.json(jobKeys(id).record).claims?.[worker];

async function begin(options, text = hardModel()) {
  const { id } = await bench.create({ model: { text }, options });
  await bench.step("relax");
  const searches = await bench.take("integerize");
  return { id, searches: searches.sort((a, b) => JSON.parse(a.body).worker - JSON.parse(b.body).worker) };
}

/** Fills every slot with other jobs' first workers. The worker under test counts as well. */
async function crowd() {
  const QueueUrl = bench.queue("integerize").url;
  for (let job = 0; job < 9; job++) await bench.request("another job", QueueUrl);
}

it("leaves running no more than the slots hold, and sends nobody away while all fit", () => {
  const jobs = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(jobs, fc.integer({ min: 2, max: 40 }), (workers, slots) => {
      const all = workers.flatMap((count) => [...Array(count).keys()]);
      const load = { first: workers.length, extra: all.length - workers.length };
      const staying = all.filter((worker) => !isBeyondShare(worker, load, slots));
      expect(staying.filter((worker) => worker === 0)).toHaveLength(workers.length);
      expect(staying.length).toBeLessThanOrEqual(Math.max(slots, workers.length));
      if (all.length <= slots) expect(staying).toEqual(all);
    }),
    { seed: 1 },
  );
});

it("keeps extra workers off the first workers' queue", async () => {
  await bench.create({ model: { text: BAKERY }, options: { workers: 3 } });
  await bench.step("relax");
  const workersOn = (name) => bench.queue(name).messages.map(({ body }) => JSON.parse(body).worker);
  expect([workersOn("integerize"), workersOn("extra")]).toEqual([[0], [1, 2]]);
});

it("sends back an extra worker that finds no slot, without fetching its snapshot, until its job ends", async () => {
  const { id, searches } = await begin({ workers: 2 }, BAKERY);
  await crowd();
  bench.calls.length = 0;
  await bench.deliver(searches[1]);
  expect(bench.calls.map(({ key }) => key)).not.toContain(jobKeys(id).snapshot);
  const [again] = bench.takeDelayed("extra");
  expect(JSON.parse(again.body)).toMatchObject({ id, worker: 1, yields: 1 });

  await bench.deliver(searches[0]);
  expect(bench.expectEnded(id).status).toBe("optimal");
  await bench.deliver(again);
  expect(bench.takeDelayed("extra")).toEqual([]);
});

it("has a running extra worker yield with its solution, and come back when there is room", async () => {
  const { id, searches } = await begin({ workers: 2, timeLimit: 600 });
  const running = bench.deliver(searches[1]);
  await patiently(() => claimOf(id, 1));
  const { objective } = await bench.firstSolution(id);
  await crowd();
  await running;
  expect(claimOf(id, 1).until).toBeLessThanOrEqual(Date.now());
  const { state, summary } = await bench.status(id);
  expect([state, summary.stop, summary.objective >= objective]).toEqual(["running", "running", true]);

  const [again] = bench.takeDelayed("extra");
  await bench.take("integerize");
  const resumed = bench.deliver(again);
  await patiently(() => claimOf(id, 1).leg === 1);
  await bench.api("POST /jobs/{id}/cancel", { id });
  await resumed;
  expect(bench.expectEnded(id).objective).toBeGreaterThanOrEqual(summary.objective);
});

it("does not count yielding towards the most legs that a search may have", async () => {
  const { id, searches } = await begin({ workers: 2, timeLimit: 600 });
  const body = JSON.stringify({ ...JSON.parse(searches[1].body), leg: 5000, yields: 5000 });
  await bench.deliver({ ...searches[1], body }, 0.5);
  expect((await bench.status(id)).state).toBe("running");
  expect(await bench.take("integerize")).toHaveLength(1);
});

it("lets an extra worker run in a crowd once its job waits for nothing else", async () => {
  const { id, searches } = await begin({ method: "pivot", workers: 2, gap: 0, timeLimit: 600 });
  await bench.deliver(searches[0]);
  await crowd();
  await bench.deliver(searches[1]);
  expect(bench.expectEnded(id).stop).toBe("local-optimum");
});
