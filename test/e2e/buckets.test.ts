// The service on its user's own buckets: both under Object Lock, and heard of through EventBridge.
import { createHash } from "node:crypto";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { Duration } from "aws-cdk-lib";
import { Key } from "aws-cdk-lib/aws-kms";
import { Bucket, ObjectLockRetention } from "aws-cdk-lib/aws-s3";
import { expect, test } from "vitest";
import { objectCreated } from "../../cli/local/upload-rules.ts";
import { synthesizeTemplate } from "../../infra/stack.ts";
import { callApi } from "../../shared/client/api.ts";
import { localTarget } from "../../shared/client/local.ts";
import { encodeEventKey } from "../../shared/jobs/keys.ts";
import { BAKERY, BAKERY_OPTIMUM, PURE_LP } from "../support/job-models.ts";
import { useService } from "./fixture.ts";

const PREFIX = "r+d plans/";
const locked = { objectLockDefaultRetention: ObjectLockRetention.governance(Duration.days(1)) };

const service = useService(async () => ({
  template: synthesizeTemplate((stack) => ({
    uploadBucket: new Bucket(stack, "Models", locked),
    resultBucket: new Bucket(stack, "Answers", locked),
    uploadPrefix: PREFIX,
    uploadEvents: "eventbridge",
    encryptionKey: new Key(stack, "Key"),
  })),
}));

const md5Of = (text, encoding = "base64") => createHash("md5").update(text).digest(encoding);
const put = (Key, Body, ContentMD5 = md5Of(Body)) =>
  service.s3.send(new PutObjectCommand({ Bucket: "models", Key, Body, ContentMD5 }));

async function resultOf(key, action) {
  const [written] = await Promise.all([service.nextWrite(`results/${key}.json`), action()]);
  return JSON.parse(written.toString());
}

test("a locked bucket refuses a put with no checksum, or a wrong one", async () => {
  await expect(service.upload("a.lp", BAKERY)).rejects.toMatchObject({ name: "InvalidRequest" });
  await expect(put("a.lp", BAKERY, md5Of(PURE_LP))).rejects.toMatchObject({ name: "BadDigest" });
});

test("only an upload under the prefix is a job, whatever its key holds", async () => {
  await put("elsewhere/a.lp", PURE_LP);
  const keys = ["a b.lp", "a+b.lp", "100%.lp", "caf%C3%A9.lp"].map((name) => PREFIX + name);
  for (const [index, key] of keys.entries()) {
    const result = await resultOf(key, () => put(key, index % 2 ? BAKERY : PURE_LP));
    expect(result).toMatchObject({ model: key, objective: index % 2 ? BAKERY_OPTIMUM : 9 });
  }
  expect((await service.client.list()).jobs.map(({ name }) => name).sort()).toEqual(keys.sort());
});

test("an event whose key is encoded finds its object", async () => {
  const key = `${PREFIX}lundi été.lp`;
  const first = await resultOf(key, () => put(key, PURE_LP));
  const write = { bucket: "models", key: encodeEventKey(key), body: Buffer.from(PURE_LP), etag: first.job.etag };
  const event = objectCreated(write);
  event.detail.object.sequencer = "ffffffffffffffff";
  const again = await resultOf(key, () => service.request(event, service.queueOf("relax").url));
  expect(again).toMatchObject({ model: key, objective: 9 });
});

test("the client's signed upload carries a checksum", async () => {
  const { id } = await service.client.submit({ model: `\\ ${"-".repeat(70_000)}\n${BAKERY}` });
  expect(await service.client.wait(id)).toMatchObject({ objective: BAKERY_OPTIMUM });
});

test("a form has the checksum that was asked for, and a mistyped one is refused", async () => {
  const create = (md5) => callApi(localTarget(service.endpoint), "POST", "/jobs", { body: {}, query: { md5 } });
  expect((await create(md5Of(BAKERY, "hex"))).upload.fields["Content-MD5"]).toBe(md5Of(BAKERY));
  await expect(create(md5Of(BAKERY))).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining("md5sum"),
  });
});
