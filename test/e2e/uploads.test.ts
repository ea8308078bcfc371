import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CopyObjectCommand, ListObjectsV2Command } from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { expect, test, vi } from "vitest";
import { AWKWARD_NAMES } from "../support/awkward-names.ts";
import { BAKERY, BAKERY_OPTIMUM, BROKEN, hardModel, INFEASIBLE, PURE_LP, UNBOUNDED } from "../support/job-models.ts";
import { firstBest, PATIENT, useService, watchInvocations } from "./fixture.ts";

const service = useService();

async function keysUnder(Prefix) {
  const { Contents = [] } = await service.s3.send(
    new ListObjectsV2Command({ Bucket: service.wiring.outputs.ResultBucket, Prefix }),
  );
  return Contents.map(({ Key }) => Key);
}

async function notificationsFor(name) {
  await vi.waitUntil(service.isIdle, PATIENT);
  return service.notifications().filter((notification) => notification.name === name);
}

test.each([
  [
    "maximum.lp",
    BAKERY,
    { status: "optimal", sense: "maximize", objective: BAKERY_OPTIMUM, values: { bread: 8, cake: 4 } },
  ],
  ["pure.lp", PURE_LP, { status: "optimal", sense: "minimize", objective: expect.closeTo(9, 9) }],
  ["infeasible.lp", INFEASIBLE, { status: "infeasible", objective: null }],
  ["unbounded.lp", UNBOUNDED, { status: "unbounded" }],
  ["broken.lp", BROKEN, { status: "invalid", error: { line: 4 } }],
  ["empty.lp", "", { status: "invalid", error: { code: "empty" } }],
  ["plans/gâteau du lundi.lp.gz", gzipSync(BAKERY), { status: "optimal", objective: BAKERY_OPTIMUM }],
  ...["bz2", "xz", "zst"].map((ending) => [
    `packed.lp.${ending}`,
    readFileSync(`test/fixtures/cases/packed.lp.${ending}`),
    { status: "optimal", objective: 12 },
  ]),
])("%s ends in one result at the documented key, and is not retried", async (key, model, expected) => {
  const invocations = watchInvocations(service, "relax");
  const result = await service.solveUpload(key, model);
  expect(result).toMatchObject({ version: 1, model: key, ...expected });
  expect(await notificationsFor(key)).toMatchObject([{ id: result.job.id, status: result.status, via: "upload" }]);
  expect(await keysUnder(`results/${key}`)).toEqual([`results/${key}.json`]);
  expect(invocations.filter(({ event }) => !event.Records[0].body.includes("s3:TestEvent"))).toHaveLength(1);
});

test("awkward keys come through unchanged", async () => {
  const results = await Promise.all(AWKWARD_NAMES.map((name) => service.solveUpload(name, BAKERY)));
  expect(results.map(({ model, objective }) => [model, objective])).toEqual(
    AWKWARD_NAMES.map((name) => [name, BAKERY_OPTIMUM]),
  );
});

test("an event that comes twice is one job, at once or later", async () => {
  const queue = service.queueOf("relax");
  const enqueue = queue.enqueue.bind(queue);
  let repeat: () => void;
  vi.spyOn(queue, "enqueue").mockImplementationOnce((message) => {
    repeat = () => enqueue({ ...message, messageId: randomUUID(), approximateReceiveCount: 0 });
    repeat();
    enqueue(message);
  });
  const first = await service.solveUpload("twice.lp", BAKERY);
  await vi.waitUntil(service.isIdle, PATIENT);
  repeat();
  expect(new Set((await notificationsFor("twice.lp")).map(({ id }) => id))).toEqual(new Set([first.job.id]));
  expect(await service.read("results/twice.lp.json")).toEqual(first);
  expect((await service.client.list({ limit: 100 })).jobs.filter(({ name }) => name === "twice.lp")).toHaveLength(1);
});

test("options come as metadata, where a near miss is an error and another tool's key is not", async () => {
  const walked = await service.solveUpload("pivot.lp", BAKERY, { method: "pivot", first: "true", mtime: "1" });
  expect(walked).toMatchObject({ stop: "first", incumbents: [{ foundBy: "pivot" }] });
  expect(walked.work.steps).toBeGreaterThan(0);
  const misspelt = await service.solveUpload("misspelt.lp", BAKERY, { "time-limt": "5" });
  expect(misspelt).toMatchObject({ status: "invalid", error: { message: expect.stringContaining("time-limit") } });
});

test("a multipart upload and a copy start jobs, and a folder does not", async () => {
  const Bucket = service.wiring.outputs.UploadBucket;
  const Body = `\\ ${"-".repeat(1000)}\n`.repeat(6000) + BAKERY;
  const written = ["parts.lp", "copy.lp"].map((key) => service.nextWrite(`results/${key}.json`));
  const { ETag } = await new Upload({ client: service.s3, params: { Bucket, Key: "parts.lp", Body } }).done();
  await service.s3.send(new CopyObjectCommand({ Bucket, Key: "copy.lp", CopySource: `${Bucket}/parts.lp` }));
  await service.upload("folder/", "");
  expect(ETag).toMatch(/-2"$/);
  for (const body of await Promise.all(written)) expect(JSON.parse(String(body)).objective).toBe(BAKERY_OPTIMUM);
  expect(await notificationsFor("folder/")).toEqual([]);
});

test("an older job that ends later does not overwrite a newer upload's result", async () => {
  await service.upload("same.lp", hardModel(), { "time-limit": "600" });
  const older = await vi.waitUntil(
    async () => (await service.client.list()).jobs.find(({ name }) => name === "same.lp"),
    PATIENT,
  );
  await firstBest(service, older.id);
  const newer = await service.solveUpload("same.lp", BAKERY);
  // A job's notification follows its results/ entry.
  await vi.waitUntil(() => service.notifications().some(({ id }) => id === newer.job.id), PATIENT);
  await service.client.cancel(older.id);
  expect(await notificationsFor("same.lp")).toMatchObject([{ id: newer.job.id }, { id: older.id, stop: "cancelled" }]);
  expect(await service.read("results/same.lp.json")).toEqual(newer);
});

test("a key too long for results/ is answered under jobs/, by the signed URLs of its notification", async () => {
  const key = "k".repeat(1020);
  await service.upload(key, BAKERY);
  const [{ result, report, id }] = await notificationsFor(key);
  expect(result.key).toBe(`jobs/${id}/result.json`);
  expect(await (await fetch(result.url)).json()).toMatchObject({ model: key, objective: BAKERY_OPTIMUM });
  expect((await fetch(report.url)).headers.get("content-type")).toContain("text/html");
  expect(await keysUnder("results/kkk")).toEqual([]);
});

test("a subscriber can filter on the outcome", async () => {
  const invalid = await service.subscribe("invalid", { FilterPolicy: JSON.stringify({ status: ["invalid"] }) });
  await Promise.all([service.solveUpload("good.lp", PURE_LP), service.solveUpload("bad.lp", BROKEN)]);
  await vi.waitUntil(service.isIdle, PATIENT);
  expect(invalid()).toMatchObject([{ name: "bad.lp" }]);
});
