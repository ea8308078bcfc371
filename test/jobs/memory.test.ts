// This process holds more than the limit set here, so a stage under it is short of memory at the first look.
import { afterEach, expect, it, vi } from "vitest";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { BAKERY, hardModel } from "../support/job-models.ts";
import { useWorkbench } from "./workbench.ts";

// The test runner's own memory would count as an earlier job's.
vi.mock("../../shared/jobs/memory.ts", async (original) => ({
  ...(await original()),
  holdsLeftovers: () => leftovers,
}));
let leftovers = false;

const bench = useWorkbench();
const configure = (settings, name = "integerize") => Object.assign(bench.clouds[name].config, settings);
afterEach(() => {
  leftovers = false;
  for (const name of ["relax", "integerize"]) {
    configure({ MEMORY_LIMIT_MB: undefined, LARGER_QUEUES: undefined, TIER: "standard" }, name);
  }
});

/** A job between its stages, which has a solution from the start. */
async function begin(workers = 1) {
  const start = { text: Array.from({ length: 250 }, (_, item) => `x${item} 0\n`).join("") };
  const { id } = await bench.create({ model: { text: hardModel() }, start, options: { workers, timeLimit: 600 } });
  await bench.step("relax");
  return { id, searches: await bench.take("integerize") };
}

it.each([
  ["standard", /Raise the construct's memorySize/],
  ["large", /Raise the construct's largeMemorySize/],
])("fails a search that does not fit a %s function, and keeps its solution", async (TIER, advice) => {
  const { id, searches } = await begin();
  configure({ MEMORY_LIMIT_MB: 100, TIER });
  await bench.deliver(searches[0]);
  expect(bench.expectEnded(id)).toMatchObject({
    status: "failed",
    objective: expect.any(Number),
    error: { code: "out-of-memory", message: expect.stringMatching(advice) },
  });
});

it("goes on without one worker that does not fit, and says why", async () => {
  const { id, searches } = await begin(2);
  configure({ MEMORY_LIMIT_MB: 100 });
  await bench.deliver(searches[1]);
  expect((await bench.status(id)).state).toBe("running");
  await bench.api("POST /jobs/{id}/cancel", { id });
  expect(bench.expectEnded(id)).toMatchObject({
    status: "feasible",
    warnings: [{ message: expect.stringMatching(/^Worker 1 .*memorySize/) }],
  });
});

it("cuts its tree back where a search took long to fill its function", async () => {
  const { id, searches } = await begin();
  configure({ MEMORY_LIMIT_MB: 100 });
  const running = bench.deliver(searches[0]);
  bench.wait(61);
  await running;
  expect(bench.json(jobKeys(id).best)).toMatchObject({
    stop: "running",
    warnings: [{ message: expect.stringContaining("tree cut back") }],
  });
  expect((await bench.take("integerize")).map(({ body }) => JSON.parse(body).leg)).toEqual([1]);
});

it("does not blame a model at once for what an earlier job left", async () => {
  const { id, searches } = await begin();
  configure({ MEMORY_LIMIT_MB: 100 });
  leftovers = true;
  await expect(bench.deliver(searches[0])).rejects.toThrow("an earlier job's");
  await bench.deliver(searches[0]);
  expect(bench.expectEnded(id).error.code).toBe("out-of-memory");
});

it("moves a search that has died twice with no word, but not one that had errors", async () => {
  // The extra workers' queue stands in for the larger functions'.
  const { url } = bench.queue("extra");
  configure({ LARGER_QUEUES: { integerize: url, extra: url } });
  for (const hadErrors of [false, true]) {
    const { id } = await bench.create({ model: { text: BAKERY } });
    await bench.step("relax");
    const [search] = await bench.take("integerize");
    search.count = 1;
    bench.fault = ({ key }) => (key === jobKeys(id).snapshot ? { status: 400, code: "Odd", message: "No" } : undefined);
    if (hadErrors) await expect(bench.deliver(search)).rejects.toThrow();
    else search.count++;
    bench.fault = undefined;
    await bench.deliver(search);
    expect(bench.queue("extra").messages).toHaveLength(hadErrors ? 0 : 1);
    await bench.settle();
    expect(bench.expectEnded(id).status).toBe("optimal");
  }
});
