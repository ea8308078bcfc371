import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { refuse } from "../../cli/local/refusal.ts";
import { runJob } from "../../cli/local/run-job.ts";
import { callApi } from "../../shared/client/api.ts";
import { localTarget } from "../../shared/client/local.ts";
import { MAX_DELIVERIES } from "../../shared/jobs/limits.ts";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { setSecondsUsed } from "../support/job-clock.ts";
import { BAKERY, BAKERY_OPTIMUM, hardModel } from "../support/job-models.ts";
import { firstBest, PATIENT, templateWith, useService, watchInvocations } from "./fixture.ts";

const endless = { model: hardModel(), options: { timeLimit: 600 } };

describe("a running job", () => {
  let intercept: ((call, functionName) => unknown) | undefined;
  const service = useService(async () => ({
    environment: { RETRY_SECONDS: "0" },
    intercept: (call, functionName) => intercept?.(call, functionName),
  }));
  const solve = async (submission) => service.client.wait((await service.client.submit(submission)).id);

  test("is waited for by `run` when its report is stored well after its result", async () => {
    intercept = (call) => (call.operation === "PutObject" && call.key.endsWith(".html") ? sleep(500) : undefined);
    const task = { name: "bakery.lp", bytes: Buffer.from(BAKERY), options: parseOptions({}) };
    const result = await runJob(service, task, {}).finally(() => {
      intercept = undefined;
    });
    expect(result).toMatchObject({ status: "optimal", objective: BAKERY_OPTIMUM });
  });

  test("publishes solutions, keeps the best through a crash and a cancellation, and can be retried", async () => {
    const { client } = service;
    const invocations = watchInvocations(service, "integerize");
    const { id } = await client.submit(endless);
    await vi.waitUntil(() => invocations[0], PATIENT);
    await firstBest(service, id);
    await expect(client.result(id)).rejects.toMatchObject({ code: "not-finished", status: 409 });
    await expect(client.retry(id)).rejects.toMatchObject({ code: "not-finished" });
    invocations[0].instance.kill("Crashed");
    const before = await client.best(id);
    expect(before).toMatchObject({ status: "feasible", stop: "running" });
    await vi.waitUntil(() => invocations[1], PATIENT);

    expect(await client.cancel(id)).toMatchObject({
      state: "done",
      summary: { status: "feasible", stop: "cancelled" },
    });
    const result = await client.result(id);
    expect(result.objective).toBeGreaterThanOrEqual(before.objective);
    expect(result.gbSeconds).toBeGreaterThan(0);
    expect(await invocations[1].outcome).toEqual({ result: { batchItemFailures: [] } });
    await client.cancel(id);
    expect(await client.result(id)).toEqual(result);

    const again = await client.retry(id, { options: { first: true } });
    expect(again).toMatchObject({ retryOf: id, options: { first: true, timeLimit: 600 } });
    expect(await client.wait(again.id)).toMatchObject({
      job: { id: again.id },
      stop: "first",
      size: { variables: 250 },
    });
  });

  test("runs each worker as an invocation of its own, all at once, and a cancellation stops them all", async () => {
    const invocations = watchInvocations(service, "integerize");
    const { id } = await service.client.submit({ ...endless, options: { timeLimit: 600, workers: 3 } });
    await vi.waitUntil(() => invocations.length === 3, PATIENT);
    await firstBest(service, id);
    expect(invocations.map(({ event }) => JSON.parse(event.Records[0].body).worker).sort()).toEqual([0, 1, 2]);
    expect(new Set(invocations.map(({ instance }) => instance.pid)).size).toBe(3);
    await service.client.cancel(id);
    for (const { outcome } of invocations) expect(await outcome).toEqual({ result: { batchItemFailures: [] } });
  });

  test("ends at one worker's proof, or when every worker is at its local optimum", async () => {
    expect(await solve({ model: BAKERY, options: { workers: 2 } })).toMatchObject({
      stop: "proved",
      objective: BAKERY_OPTIMUM,
    });
    // On a small model, a walk that is given the other worker's solution in time can prove it.
    const unprovable = { model: hardModel(), options: { workers: 2, method: "pivot", gap: 0, timeLimit: 600 } };
    expect(await solve(unprovable)).toMatchObject({ status: "feasible", stop: "local-optimum" });
  });

  test("begins from a given solution, though that is longer than a request may be", async () => {
    const start = `bread 9\ncake 3\n${`# ${"-".repeat(1000)}\n`.repeat(5000)}dough 1\n`;
    const { incumbents } = await solve({ model: BAKERY, start });
    expect(incumbents[0]).toMatchObject({ objective: 100.5, foundBy: "start" });
  });

  test("expires if its upload never comes", async () => {
    const { id, state } = await callApi(localTarget(service.endpoint), "POST", "/jobs", { body: {} });
    expect(state).toBe("awaiting-upload");
    const expiry = service.queueOf("relax").delayedMessages.at(-1);
    expect(expiry.delayUntil).toBeGreaterThan(Date.now() + 600_000);
    expiry.delayUntil = Date.now();
    expect(await service.client.wait(id)).toMatchObject({ status: "failed", error: { code: "upload-expired" } });
  });

  test("is tried again after a passing fault, and given up after a lasting one", async () => {
    const failDeliveries = (count) => {
      const invocations = watchInvocations(service, "integerize");
      const fault = { status: 400, code: "KMS.DisabledException", message: "The key is disabled" };
      intercept = (call, name) =>
        name === "integerize" && call.key?.endsWith("snapshot.bin") && invocations.length <= count
          ? refuse(call, fault)
          : undefined;
      return invocations;
    };
    failDeliveries(2);
    expect(await solve({ model: BAKERY })).toMatchObject({ objective: BAKERY_OPTIMUM });
    const invocations = failDeliveries(Number.POSITIVE_INFINITY);
    const { status, error } = await solve({ model: BAKERY });
    intercept = undefined;
    expect([status, invocations.length]).toEqual(["failed", MAX_DELIVERIES]);
    expect(error.message).toContain("The key is disabled");
  });

  test("whose function keeps dying says what to change, and keeps its best solution", async () => {
    const invocations = watchInvocations(service, "integerize");
    const { id } = await service.client.submit(endless);
    await vi.waitUntil(() => invocations[0], PATIENT);
    const { objective } = await firstBest(service, id);
    // All but the last delivery are spent without waiting for them.
    for (const { message } of service.queueOf("integerize").inflightMessages.values()) {
      message.approximateReceiveCount = MAX_DELIVERIES;
    }
    invocations[0].instance.kill("Out of memory");
    const result = await service.client.wait(id);
    expect(result).toMatchObject({
      status: "failed",
      error: { code: "crashed", message: expect.stringContaining("memorySize") },
    });
    expect(result.objective).toBeGreaterThanOrEqual(objective);
  });
});

describe("a time limit beyond the function's timeout", () => {
  let beforeHandingOn: ((id: string) => Promise<void>) | undefined;
  const service = useService(async () => ({
    template: templateWith("integerize", ({ Properties }) => Object.assign(Properties, { Timeout: 4 })),
    intercept: (call, name) =>
      name === "integerize" && call.operation === "SendMessageBatch"
        ? beforeHandingOn?.(JSON.parse(call.parameters.Entries[0].MessageBody).id)
        : undefined,
  }));

  test("goes on in new invocations from the best solution", async () => {
    const invocations = watchInvocations(service, "integerize");
    beforeHandingOn = (id) => setSecondsUsed(service.s3, service.wiring.outputs.ResultBucket, id, 599.5);
    const { id } = await service.client.submit(endless);
    const { stop, seconds, incumbents, objective } = await service.client.wait(id);
    await vi.waitUntil(service.isIdle, PATIENT);
    expect(invocations.map(({ event }) => JSON.parse(event.Records[0].body).leg)).toEqual(
      expect.arrayContaining([0, 1]),
    );
    expect(stop).toBe("time-limit");
    expect(seconds).toBeGreaterThan(599.9);
    const objectives = incumbents.map((incumbent) => incumbent.objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
    expect(objectives.at(-1)).toBe(objective);
  });
});

describe("a permission missing from the template", () => {
  const service = useService(async () => {
    const template = templateWith("relax", () => {});
    return { template: JSON.parse(JSON.stringify(template).replaceAll('"sns:Publish"', '"sns:GetTopicAttributes"')) };
  });

  test("shows as a denial", async () => {
    await service.upload("a.lp", "not a model");
    await vi.waitUntil(() => service.denials.length > 0, PATIENT);
    await service.stop();
    service.queueOf("relax").purge();
    expect(service.denials.splice(0)).toMatchObject([{ functionName: "relax", action: "sns:Publish" }]);
  });
});
