import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { BAKERY } from "../support/job-models.ts";
import { trivial, useWorkbench } from "./workbench.ts";

const bench = useWorkbench();

const fromSns = (message, MessageId = crypto.randomUUID()) => ({
  Type: "Notification",
  MessageId,
  TopicArn: "arn:aws:sns:us-east-1:123456789012:plans",
  Message: typeof message === "string" ? message : JSON.stringify(message),
  Timestamp: "2026-01-05T09:00:00.000Z",
});
const fromEventBridge = (detail, id = crypto.randomUUID()) => ({
  version: "0",
  id,
  "detail-type": "Plan wanted",
  source: "planner",
  time: "2026-01-05T09:00:00Z",
  resources: [],
  detail,
});

async function solve(message) {
  await bench.request(message);
  await bench.settle();
  return bench.expectEnded(bench.notifications.at(-1).id);
}

describe("a request", () => {
  const request = { name: "monday", model: { text: trivial(8) } };

  it.each([
    ["SNS", fromSns(request)],
    ["EventBridge", fromEventBridge(request)],
    ["both", fromSns(fromEventBridge(request))],
  ])("is found inside %s, and is one job when that is delivered twice", async (_, message) => {
    await bench.request(message);
    expect(await solve(message)).toMatchObject({ model: "monday", objective: 8 });
    expect(bench.notifications).toHaveLength(1);
  });

  it("takes a gzipped model in base64, and a start solution", async () => {
    const model = { base64: gzipSync(BAKERY).toString("base64") };
    const start = { text: "bread 1\ncake 1\ndough 0\n" };
    const { incumbents } = await solve({ model, start, options: { method: "pivot" } });
    expect(incumbents[0].foundBy).toBe("start");
  });

  it("takes a model from a granted place in S3", async () => {
    await bench.upload("kept/plan.lp", trivial(9));
    const result = await solve({ model: { bucket: bench.outputs.UploadBucket, key: "kept/plan.lp" } });
    expect(result).toMatchObject({ model: "kept/plan.lp", objective: 9 });
  });

  const model = { text: BAKERY };
  it.each([
    [{}, "invalid-request", /needs "model"/],
    [{ model: BAKERY }, "invalid-request", /"model".*\{text\}/],
    [{ model, timeLimit: 5 }, "invalid-request", /no field "timeLimit"/],
    [{ model, version: 2 }, "invalid-request", /version 1/],
    [{ model: { base64: BAKERY } }, "invalid-request", /base64/],
    [{ model, options: { timeLimt: 5 } }, "invalid-option", /timeLimit/],
    [{ model, options: { workers: 9 } }, "invalid-option", /maxWorkers/],
    [{ model: { bucket: "service-results", key: "jobs/x/job.json" } }, "source-not-granted", /modelSources/],
    [{ model: { bucket: "service-uploads", key: "absent.lp" } }, "source-not-found", /absent\.lp/],
    [{ model: { bucket: "service-uploads", key: "é".repeat(600) } }, "invalid-request", /1024 bytes/],
  ])("%# that is wrong gets an invalid result, and its token a failure", async (wrong, code, message) => {
    const taskToken = crypto.randomUUID();
    const result = await solve({ ...wrong, taskToken });
    expect(result).toMatchObject({ status: "invalid", error: { code, message: expect.stringMatching(message) } });
    expect(bench.answers).toMatchObject([{ token: taskToken, succeeded: false, error: "Superbasic.Invalid" }]);
    expect(JSON.parse(bench.answers[0].cause).error.code).toBe(code);
  });

  it.each(["solve it please", "null", "[]", '"text"', JSON.stringify(fromSns("{"))])(
    "%s gets a result",
    async (text) => {
      expect((await solve(text)).error.code).toBe("invalid-request");
    },
  );

  it("takes a JSON model unquoted, and refuses one that is nested without end", async () => {
    const json = {
      variables: [{ name: "constructor", upper: 3 }],
      objective: { sense: "maximize", terms: { constructor: 2 } },
    };
    expect((await solve({ model: { json } })).objective).toBe(6);
    const deep = `{"model": {"json": {"a": ${"[".repeat(50_000)}${"]".repeat(50_000)}}}}`;
    expect((await solve(deep)).status).toBe("invalid");
  });

  it("that is wrong leaves its idempotency key free", async () => {
    await solve({ model, options: { gap: -1 }, idempotencyKey: "free" });
    expect((await solve({ ...request, idempotencyKey: "free" })).objective).toBe(8);
  });
});

describe("task tokens", () => {
  const ask = (taskToken, idempotencyKey, optimum = 2) =>
    bench.request({ model: { text: trivial(optimum) }, idempotencyKey, taskToken });
  const answered = () => bench.answers.map(({ token, output }) => [token, output?.objective]);

  it("are all answered: one before the job ends, one as it ends, and one after", async () => {
    await ask("first", "shared");
    await ask("before", "shared");
    await bench.step("request");
    bench.fault = async ({ operation }) => {
      if (operation !== "Publish") return;
      await ask("during", "shared");
      await bench.step("request");
    };
    await bench.settle();
    await ask("after", "shared");
    await bench.settle();
    expect(answered().sort()).toEqual(["after", "before", "during", "first"].map((token) => [token, 2]));
    expect(bench.notifications).toHaveLength(1);
  });

  it("fail, and never get another model's answer, when an idempotency key is used again", async () => {
    await ask("mine", "taken", 2);
    await bench.settle();
    await ask("other", "taken", 3);
    await bench.settle();
    expect(answered()).toEqual([
      ["mine", 2],
      ["other", undefined],
    ]);
    expect(JSON.parse(bench.answers[1].cause).error.code).toBe("idempotency-conflict");
  });

  it("do not hold up a job when nobody waits on them, and are tried again after a passing fault", async () => {
    await ask("patient", "faulty");
    await bench.step("request");
    const [message] = await bench.take("relax");
    const refuse = (code) => (call) => (call.service === "states" ? { status: 400, code, message: code } : undefined);
    bench.fault = refuse("Hiccup");
    await expect(bench.deliver(message)).rejects.toMatchObject({ name: "Hiccup" });
    bench.wait(3);
    bench.fault = refuse("TaskTimedOut");
    await bench.deliver(message);
    bench.expectEnded(bench.notifications[0].id);
  });
});

describe("a task token that the service may not answer", () => {
  const ask = (taskToken, idempotencyKey) => bench.request({ model: { text: trivial(2) }, idempotencyKey, taskToken });
  const refuseWith = (code) => {
    bench.fault = (call) => (call.service === "states" ? { status: 400, code, message: code } : undefined);
  };

  it.each([
    ["AccessDeniedException", /account/],
    ["InvalidToken", /Region/],
    ["KmsAccessDeniedException", /KMS key/],
  ])("is told of in the job, once: %s", async (code, advice) => {
    refuseWith(code);
    await ask("one", code);
    await ask("two", code);
    await bench.settle();
    const { id } = bench.notifications[0];
    expect(bench.expectEnded(id).objective).toBe(2);
    const { warnings } = await bench.status(id);
    expect(warnings).toEqual([{ code: "token-unanswered", message: expect.stringMatching(advice) }]);
  });

  it("is told of though it came after the end, and one that nobody waits on is not", async () => {
    refuseWith("TaskTimedOut");
    await ask("spent", "late");
    await bench.settle();
    const { id } = bench.notifications[0];
    expect((await bench.status(id)).warnings).toBeUndefined();
    refuseWith("AccessDeniedException");
    await ask("foreign", "late");
    await bench.settle();
    expect((await bench.status(id)).warnings).toMatchObject([{ code: "token-unanswered" }]);
  });
});
