import { readFileSync } from "node:fs";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { batchKeys, groupOf, groupsOf, indicesOf, memberId } from "../../shared/jobs/batch/layout.ts";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { resent, useWorkbench } from "../jobs/workbench.ts";
import { BASE_OPTIMUM, KNAPSACK, knapsackScenarios } from "../support/scenario-models.ts";

const bench = useWorkbench();

const batchOf = (count, more = {}) => ({
  model: { text: KNAPSACK },
  scenarios: { text: knapsackScenarios(count).table },
  ...more,
});

/** The batch has ended with one result, and each scenario's is right. */
function expectRight(id, count) {
  const { objective, scenarios } = bench.expectEnded(id);
  const known = knapsackScenarios(count).scenarios;
  expect(objective).toBe(BASE_OPTIMUM);
  expect(scenarios).toMatchObject(known.map(({ name, status, objective }) => ({ scenario: name, status, objective })));
  expect(known.filter((one, k) => !one.isRight(bench.result(scenarios[k].job)))).toEqual([]);
  return scenarios;
}

/** Takes a batch to where its scenarios' messages wait. */
async function untilSent() {
  for (const queue of ["relax", "relax", "integerize", "relax"]) await bench.step(queue);
  const indexOf = ({ body }) => JSON.parse(body).job.member.index;
  return (await bench.take("relax")).sort((a, b) => indexOf(a) - indexOf(b));
}

test("every scenario is in just one group, and no group is empty", () => {
  for (const total of [1, 9, 10, 11, 159, 160, 161, 1000, 9999]) {
    const groups = groupsOf(total).map((group) => indicesOf(group, total));
    expect(groups.flat()).toEqual([...Array(total).keys()]);
    expect(groups.every((indices, group) => indices.length && indices.every((k) => groupOf(k, total) === group))).toBe(
      true,
    );
  }
});

test("a batch reads its model once, shows its progress, and notifies once", async () => {
  const { id, batch } = await bench.create(batchOf(14, { tags: { team: "north" } }));
  expect(batch).toEqual({ ended: 0, statuses: {}, cancelled: false });
  const messages = await untilSent();
  expect(messages).toHaveLength(14);
  await bench.deliver(messages.find(({ body }) => body.includes('"case 4"')));
  expect(await bench.status(id)).toMatchObject({
    state: "running",
    batch: { total: 14, ended: 1, statuses: { invalid: 1 } },
  });
  await Promise.all([...messages, ...messages.slice(0, 3).map(resent)].map((message) => bench.deliver(message)));
  await bench.settle();

  const entries = expectRight(id, 14);
  const { key } = bench.json(jobKeys(id).record).model;
  expect(bench.calls.filter((call) => call.operation === "GetObject" && call.key === key)).toHaveLength(1);
  expect(bench.notifications).toMatchObject([{ id, tags: { team: "north" }, batch: { total: 14, ended: 14 } }]);
  expect(bench.notifications[0].gbSeconds).toBeGreaterThanOrEqual(entries.reduce((sum, one) => sum + one.gbSeconds, 0));
  expect(entries[3].error.message).toContain("line 9");
  const results = entries.map(({ job }) => bench.result(job)).filter(({ objective }) => objective !== null);
  expect(results.some(({ incumbents }) => incumbents[0].foundBy === "start")).toBe(true);
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(bench.text(jobKeys(id).report)).toContain("Of 14 scenarios");
  expect(await bench.status(entries[0].job)).toMatchObject({ state: "done", partOf: id, scenario: "case 1" });
  expect((await bench.api("GET /jobs")).body.jobs.map((job) => job.id)).toEqual([id]);

  await expect(bench.api("POST /jobs/{id}/retry", { id: entries[0].job })).rejects.toThrow("part of the batch");
  const retried = (await bench.api("POST /jobs/{id}/retry", { id })).body;
  await bench.settle();
  expectRight(retried.id, 14);
});

test("a large batch keeps most of its scenarios out of the queue, and each that ends sends one more", async () => {
  const { id } = await bench.create(batchOf(41));
  const [slow, quick, ...rest] = await untilSent();
  expect(rest.length + 2).toBe(35);
  // While one is held back and another comes twice, all the others end.
  for (const message of [quick, resent(quick), ...rest]) await bench.deliver(message);
  await bench.settle();
  expect((await bench.status(id)).batch.ended).toBe(40);
  await bench.deliver(slow);
  await bench.settle();
  expectRight(id, 41);
  expect(bench.notifications).toHaveLength(1);
});

test("by upload, the table makes no job and the model's metadata names it", async () => {
  const Bucket = bench.outputs.UploadBucket;
  await bench.s3.send(new PutObjectCommand({ Bucket, Key: "a/ideas.csv", Body: knapsackScenarios(2).table }));
  for (const scenarios of ["a/ideas.csv", `s3://${Bucket}/a/ideas.csv`]) {
    await bench.settle();
    const { job } = await bench.solveUpload("a/plan.lp", KNAPSACK, { scenarios });
    expectRight(job.id, 2);
    expect(bench.json("results/a/plan.lp.json").job.id).toBe(job.id);
  }
  expect(bench.notifications).toHaveLength(2);
  for (const [scenarios, code] of [
    ["none.csv", "source-not-found"],
    ["s3://other/x.csv", "source-not-granted"],
  ]) {
    expect((await bench.solveUpload("b.lp", KNAPSACK, { scenarios })).error.code).toBe(code);
  }
});

test("by the queue, the task token is answered once all have ended", async () => {
  await bench.request(batchOf(2, { taskToken: "t" }));
  await bench.settle();
  expectRight(bench.notifications[0].id, 2);
  expect(bench.answers).toMatchObject([{ token: "t", succeeded: true }]);
});

test("a batch under way goes on from files of version 1", async () => {
  // Neither the model nor the table is the stored one, so only the files below can give the right results.
  const text = knapsackScenarios(4, 2).table;
  const job = await bench.create({ model: { text: KNAPSACK.replace("<= 21", "<= 9") }, scenarios: { text } });
  await bench.step("relax");
  for (const name of ["model", "scenarios"]) {
    const Body = readFileSync(`test/fixtures/jobs/batch-v1-${name}.bin`);
    await bench.s3.send(new PutObjectCommand({ Bucket: bench.outputs.ResultBucket, Key: batchKeys(job)[name], Body }));
  }
  await bench.settle();
  expectRight(job.id, 4);
});

test("an idempotency key tells tables apart", async () => {
  const { id } = await bench.create(batchOf(1, { idempotencyKey: "k" }));
  expect((await bench.create(batchOf(1, { idempotencyKey: "k" }))).id).toBe(id);
  await expect(bench.create(batchOf(2, { idempotencyKey: "k" }))).rejects.toThrow("idempotency key");
});

test.for([
  [{ model: { text: "nonsense" } }, "format"],
  [{ scenarios: { text: "a,b\n1,2" } }, "In the scenario table, line 1"],
  [{ start: { text: "take_0 one\ntake_1 two" } }, "In the start file"],
])("a batch whose model, table or start cannot be read is invalid (%#)", async ([change, message]) => {
  const { id } = await bench.create(batchOf(2, change));
  await bench.settle();
  const result = bench.expectEnded(id);
  expect([result.status, result.scenarios, bench.notifications.length]).toEqual(["invalid", undefined, 1]);
  expect(result.error.code + result.error.message).toContain(message);
});

test("a cancellation keeps what has ended, and ends the scenarios under way and those to come", async () => {
  const { id } = await bench.create(batchOf(3));
  const [first, second, third] = await untilSent();
  await bench.deliver(first);
  await bench.settle();
  // This one's record is stored, and it gets no further.
  await bench.killedAfter(2, () => bench.deliver(second));
  const { body } = await bench.api("POST /jobs/{id}/cancel", { id });
  expect(body).toMatchObject({ state: "running", batch: { ended: 2, cancelled: true } });
  await bench.deliver(third);
  await bench.settle();
  const { stop, scenarios } = bench.expectEnded(id);
  expect(stop).toBe("cancelled");
  expect(scenarios).toMatchObject([{ stop: "proved" }, { stop: "cancelled" }, { stop: "cancelled" }]);
  expect(bench.notifications).toHaveLength(1);
});

test("a batch that is cancelled before it is read ends at once, and makes no job", async () => {
  const job = await bench.create(batchOf(3));
  expect((await bench.api("POST /jobs/{id}/cancel", { id: job.id })).body.state).toBe("done");
  await bench.settle();
  expect(bench.expectEnded(job.id).stop).toBe("cancelled");
  expect(bench.text(jobKeys(memberId(job)).record)).toBeUndefined();
});

test("a scenario that is given up fails alone, and a step that is given up is still taken", async () => {
  const { id } = await bench.create(batchOf(2));
  const [other, doomed] = await untilSent();
  await Promise.all([bench.giveUp(doomed), bench.deliver(other)]);
  await bench.step("integerize");
  for (const step of await bench.take("relax")) await bench.giveUp(step);
  expect(bench.expectEnded(id).scenarios.map(({ status }) => status)).toEqual(["optimal", "failed"]);
});

test("a batch survives a death at each call of each of its messages", { timeout: 300_000 }, async () => {
  for (let calls = 0, died = true; died; calls++) {
    const { id } = await bench.create(batchOf(1));
    died = false;
    for (const waiting = []; ; ) {
      waiting.push(...(await bench.take("relax")), ...(await bench.take("integerize")));
      const message = waiting.shift();
      if (!message) break;
      died = (await bench.killedAfter(calls, () => bench.deliver(message))) || died;
      await bench.deliver(message);
    }
    expectRight(id, 1);
  }
});
