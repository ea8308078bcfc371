// The fixture is the buckets and queues of the first release's embedded stack, with a job at each stage. It never changes.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { expect, test, vi } from "vitest";
import { BAKERY_OPTIMUM } from "../support/job-models.ts";
import { PATIENT, useService } from "./fixture.ts";

const { objects, messages } = JSON.parse(gunzipSync(readFileSync("test/fixtures/upgrade/under-way.json.gz")));
const service = useService();

/** Puts back the objects, and then the messages under their own ids, to which the records' claims refer. */
async function restore() {
  const relax = service.queueOf("relax");
  const silenced = vi.spyOn(relax, "enqueue").mockImplementation(() => {});
  for (const { bucket: Bucket, key: Key, type: ContentType, metadata: Metadata, base64 } of objects) {
    const Body = Buffer.from(base64, "base64");
    await service.s3.send(new PutObjectCommand({ Bucket, Key, ContentType, Metadata, Body }));
  }
  await vi.waitUntil(() => silenced.mock.calls.length === 1, PATIENT);
  const [[blank]] = silenced.mock.calls;
  silenced.mockRestore();
  for (const { queue, messageId, deliveries, body } of messages) {
    const { arn } = service.wiring.queues.find(({ name }) => name === queue);
    service.emulator.queue(arn).enqueue({ ...blank, messageId, body, approximateReceiveCount: deliveries });
  }
}

test("every job that the first release had under way finishes", async () => {
  await restore();
  const told = () => new Map(service.notifications().map((notification) => [notification.name, notification]));
  await vi.waitUntil(() => told().size === 6 && service.isIdle(), PATIENT);
  const solved = { status: "optimal", objective: BAKERY_OPTIMUM };
  expect(Object.fromEntries(told())).toMatchObject({
    requested: solved,
    accepted: solved,
    "plans/lundi été.lp": solved,
    "between its stages": solved,
    "between its stages, by the walk alone": { status: expect.stringMatching(/optimal|feasible/) },
    searching: { stop: expect.stringMatching(/time-limit|proved/) },
  });
  expect(service.answers.map(({ token, succeeded }) => succeeded && token).sort()).toEqual(["accepted", "requested"]);

  const before = JSON.parse(Buffer.from(objects.find(({ key }) => key.endsWith("best.json")).base64, "base64"));
  const after = await service.client.result(before.job.id);
  expect(after.objective).toBeGreaterThanOrEqual(before.objective);
  expect(after.incumbents[0]).toEqual(before.incumbents[0]);
  expect(after.warnings).toEqual([]);
});
