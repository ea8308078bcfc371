import { once } from "node:events";
import { SendMessageBatchCommand } from "@aws-sdk/client-sqs";
import { describe, expect, test, vi } from "vitest";
import { awsClients } from "../support/aws-clients.ts";
import { stillRunning } from "../support/processes.ts";
import { startToy } from "./toy-stack.ts";

const PATIENT = { timeout: 60_000 };
const SIGNED = { authorization: "AWS4-HMAC-SHA256 Credential=local/20260101/us-east-1/execute-api/aws4_request" };

function send(stack, ...bodies) {
  const Entries = bodies.map((MessageBody, index) => ({ Id: `m${index}`, MessageBody }));
  return awsClients(stack.endpoint).sqs.send(
    new SendMessageBatchCommand({ QueueUrl: stack.wiring.queues[0].url, Entries }),
  );
}

function invocationsOf(stack) {
  const invocations = [];
  stack.events.on("invocation", (invocation) => invocations.push(invocation));
  return invocations;
}

describe("a template that would not deploy is refused", () => {
  test.each([
    [
      "visibility timeout of work (59 s) is below",
      (all) => Object.assign(all.Work.Properties, { VisibilityTimeout: 59 }),
    ],
    ["lacks sqs:ReceiveMessage", (all) => all.Policy.Properties.PolicyDocument.Statement.shift()],
    ["must be 2 or more", (all) => Object.assign(all.Mapping.Properties.ScalingConfig, { MaximumConcurrency: 1 })],
    ["API Gateway may not invoke toy", (all) => delete all.Permission],
    ["refers to Dead", (all) => delete all.Dead],
    [
      "does not let the bucket files send",
      (all) => {
        const QueueConfigurations = [{ QueueArn: { "Fn::GetAtt": ["Work", "Arn"] }, Events: ["s3:ObjectCreated:*"] }];
        const Properties = { BucketName: { Ref: "Files" }, NotificationConfiguration: { QueueConfigurations } };
        all.Notifications = { Type: "Custom::S3BucketNotifications", Properties };
      },
    ],
  ])("%s", async (message, edit) => {
    await expect(startToy(edit)).rejects.toThrow(message);
  });
});

test("a warm instance is reused, and gets any text that SQS takes", async () => {
  const stack = await startToy();
  const invocations = invocationsOf(stack);
  for (const [index, body] of ["one", "gâteau 🎂"].entries()) {
    await send(stack, body);
    await vi.waitUntil(() => invocations[index], PATIENT);
    expect((await invocations[index].outcome).result.remaining).toBeGreaterThan(1000);
    expect(invocations[index].event.Records).toMatchObject([{ body, attributes: { ApproximateReceiveCount: "1" } }]);
  }
  expect(invocations[1].instance.pid).toBe(invocations[0].instance.pid);
});

test("of a batch, only the message that failed stays", async () => {
  const stack = await startToy((all) => Object.assign(all.Mapping.Properties, { BatchSize: 10 }));
  const invoked = once(stack.events, "invocation");
  await send(stack, "one", "fail", "two");
  expect((await invoked)[0].event.Records).toHaveLength(3);
  const { inflightMessages } = stack.emulator.queue(stack.wiring.queues[0].arn);
  await expect.poll(() => [...inflightMessages.values()].map(({ message }) => message.body), PATIENT).toEqual(["fail"]);
});

test("an instance is killed at its timeout, and its message is redriven in the end", async () => {
  const stack = await startToy((all) => Object.assign(all.Toy.Properties, { Timeout: 1 }));
  const invocations = invocationsOf(stack);
  await send(stack, "hang");
  await vi.waitUntil(() => stack.emulator.queue(stack.wiring.queues[1].arn).messages.length === 1, PATIENT);
  const timedOut = { error: "Task timed out after 1 seconds" };
  expect(await Promise.all(invocations.map(({ outcome }) => outcome))).toEqual([timedOut, timedOut]);
  expect(stillRunning(invocations.map(({ instance }) => instance.pid))).toEqual([]);
});

test("long work scales out to the maximum concurrency and no further, and stopping ends it", async () => {
  const stack = await startToy();
  const invocations = invocationsOf(stack);
  await send(stack, ...Array(5).fill("hang"));
  await vi.waitUntil(() => invocations.length >= 3, PATIENT);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  const pids = invocations.map(({ instance }) => instance.pid);
  expect(stillRunning(pids)).toHaveLength(3);
  await stack.stop();
  expect(stillRunning(pids)).toEqual([]);
});

test("a route needs a signature, and its function sees nothing of this process's environment", async () => {
  const { endpoint } = await startToy();
  const url = `${endpoint}/_api/things/a%20b?x=1&x=2`;
  expect((await fetch(url, { method: "POST" })).status).toBe(403);
  expect((await fetch(url, { headers: SIGNED })).status).toBe(404);
  expect((await fetch(url, { method: "POST", headers: SIGNED, body: "x".repeat(7_000_000) })).status).toBe(413);
  const { event, env } = await (await fetch(url, { method: "POST", headers: SIGNED, body: "é" })).json();
  expect(event).toMatchObject({ pathParameters: { id: "a b" }, queryStringParameters: { x: "1,2" }, body: "é" });
  expect(env).toMatchObject({ FILES: "files", AWS_ENDPOINT_URL: endpoint, AWS_ACCESS_KEY_ID: "function-toy" });
  expect(Object.keys(env).filter((name) => /^(HOME|PATH|VITEST.*)$/.test(name))).toEqual([]);
});

test("an instance is killed when it passes its memory, and not before", async () => {
  const stack = await startToy((all) => Object.assign(all.Toy.Properties, { MemorySize: 256 }));
  const invocations = invocationsOf(stack);
  for (const [index, body] of ["hold 100", "hold 256"].entries()) {
    await send(stack, body);
    await (await vi.waitUntil(() => invocations[index], PATIENT)).outcome;
  }
  expect(await invocations[0].outcome).toHaveProperty("result");
  expect((await invocations[1].outcome).error).toMatch(/OutOfMemory: it used \d+ MB, and has 256/);
});

test("the API refuses calls beyond its stage's burst", async () => {
  const DefaultRouteSettings = { ThrottlingRateLimit: 1e-6, ThrottlingBurstLimit: 2 };
  const { endpoint } = await startToy((all) => {
    all.Stage = { Type: "AWS::ApiGatewayV2::Stage", Properties: { DefaultRouteSettings } };
  });
  const call = async () => (await fetch(`${endpoint}/_api/things/1`, { method: "POST", headers: SIGNED })).status;
  expect([await call(), await call(), await call()]).toEqual([200, 200, 429]);
});
