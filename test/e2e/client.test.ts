import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, ServiceError } from "../../shared/client/index.ts";
import { createModel, read } from "../../shared/index.ts";
import { BAKERY, BAKERY_OPTIMUM, hardModel } from "../support/job-models.ts";
import { useService, watchInvocations } from "./fixture.ts";

describe("against the embedded stack", () => {
  const service = useService(async () => ({ environment: { MAX_MODEL_BYTES: "200000" } }));
  const padded = (bytes) => `\\${" ".repeat(bytes)}\n${BAKERY}`;

  test("text, bytes and a signed upload give the same answer, and are listed newest first in pages", async () => {
    const { client } = service;
    const ids = [];
    for (const model of [BAKERY, Buffer.from(BAKERY), padded(100_000)]) {
      const { id } = await client.submit({ model, name: "plan" });
      expect(await client.wait(id)).toMatchObject({ model: "plan", job: { id }, objective: BAKERY_OPTIMUM });
      ids.unshift(id);
    }
    const first = await client.list({ limit: 2 });
    const second = await client.list({ limit: 2, cursor: first.cursor });
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(second.cursor).toBeUndefined();
    expect(await (await fetch((await client.links(ids[0])).report.url)).text()).toContain("102.25");
  });

  test("takes a builder, a plain object and a model that was read, and refuses what it would lose", async () => {
    const { client } = service;
    const builder = createModel();
    const x = builder.variable("json", { upper: 3 });
    builder.maximize(x.times(2));
    const plain = (terms) => ({ variables: [{ name: "json", upper: 3 }], objective: { sense: "maximize", terms } });
    const terms = new Map([["json", 2]]);
    for (const model of [builder, { json: builder }, read(builder).model, plain(terms), { json: plain(terms) }]) {
      const result = await client.wait((await client.submit({ model, start: { json: 3 } })).id);
      expect([x.value(result), result.objective, result.incumbents[0].foundBy]).toEqual([3, 6, "start"]);
    }
    for (const [submission, place] of [
      [{ model: { json: plain({ json: undefined }) } }, "at objective.terms.json"],
      [{ model: Promise.resolve(BAKERY) }, "not a promise"],
      [{ model: BAKERY, start: { json: { cake: Number.NaN } } }, "in the start, at cake"],
      [{ model: BAKERY, options: { timeLimit: () => 1 } }, "at options.timeLimit"],
    ]) {
      const refusal = { code: "invalid-request", message: expect.stringContaining(place) };
      await expect(client.submit(submission)).rejects.toMatchObject(refusal);
    }
  });

  test("a repeated idempotency key is the same job, unless the request differs", async () => {
    const submission = { model: BAKERY, idempotencyKey: "monday" };
    const { id } = await service.client.submit(submission);
    expect((await service.client.submit(submission)).id).toBe(id);
    await expect(service.client.submit({ ...submission, options: { seed: 1 } })).rejects.toMatchObject({
      code: "idempotency-conflict",
    });
  });

  test("refusals carry their code and cause", async () => {
    const { client } = service;
    for (const id of ["0".repeat(32), "", "..", "a/b"])
      await expect(client.status(id)).rejects.toMatchObject({ code: "not-found" });
    await expect(client.submit({ model: BAKERY, options: { timelimit: 1 } })).rejects.toThrow("timeLimit");
    await expect(client.submit({ model: BAKERY, options: { workers: 1000 } })).rejects.toBeInstanceOf(ServiceError);
    await expect(client.submit({ model: padded(200_000) })).rejects.toMatchObject({ code: "too-large" });
    expect((await client.list()).jobs.filter(({ state }) => state === "awaiting-upload")).toEqual([]);
  });

  test("aborting a wait leaves the job running", async () => {
    const { id } = await service.client.submit({ model: hardModel(), options: { timeLimit: 600 } });
    const waiting = new AbortController();
    const onChange = ({ state }) => void (state === "running" && waiting.abort(new Error("Enough")));
    await expect(service.client.wait(id, { signal: waiting.signal, onChange })).rejects.toThrow("Enough");
    expect((await service.client.status(id)).state).toBe("running");
    await service.client.cancel(id);
  });

  test("a stack is found by its name, through its outputs, and called with the given credentials", async () => {
    vi.stubEnv("AWS_ENDPOINT_URL", service.endpoint);
    onTestFinished(() => vi.unstubAllEnvs());
    const calls = watchInvocations(service, "api");
    const credentials = { accessKeyId: "planner", secretAccessKey: "secret" };
    await (await connect({ stack: "Superbasic", region: "eu-west-1", credentials })).list();
    expect(calls[0].event.headers.authorization).toMatch(/Credential=planner\/\d{8}\/eu-west-1\/execute-api\//);
  });
});

describe("against a server of the test's own", () => {
  const credentials = { accessKeyId: "key", secretAccessKey: "secret", sessionToken: "session" };

  /** Gives the answers in turn, and the last one for ever. */
  async function serve(...answers) {
    const requests = [];
    const server = createServer(async (request, response) => {
      requests.push({ ...request, headers: request.headers, body: Buffer.concat(await request.toArray()).toString() });
      const [status, body] = answers[Math.min(requests.length, answers.length) - 1];
      if (status === 0) response.destroy();
      else response.writeHead(status).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close().closeAllConnections());
    const apiUrl = `http://127.0.0.1:${server.address().port}/stage/`;
    return { requests, apiUrl, client: await connect({ apiUrl, region: "eu-west-1", credentials }) };
  }

  test("passing faults are retried as the same job, and refusals are not", async () => {
    const flaky = await serve([503, "{}"], [0], [429, '{"message":"Slow"}'], [201, '{"version":1,"id":"a"}']);
    expect(await flaky.client.submit({ model: BAKERY })).toMatchObject({ id: "a" });
    expect(flaky.requests).toHaveLength(4);
    expect(new Set(flaky.requests.map(({ body }) => JSON.parse(body).idempotencyKey ?? Math.random())).size).toBe(1);
    const closed = await serve([403, '{"message":"Forbidden"}']);
    await expect(closed.client.list()).rejects.toMatchObject({ code: "forbidden", status: 403 });
    expect(closed.requests).toHaveLength(1);
    await expect((await serve([200, "<html>"])).client.list()).rejects.toMatchObject({ code: "not-superbasic" });
  });

  const curlSigns = String(spawnSync("curl", ["--help", "all"]).stdout).includes("--aws-sigv4");
  if (!curlSigns) console.warn("Skipping the check of the client's signature: no curl with --aws-sigv4.");

  test.runIf(curlSigns)("its signature is the one that curl makes", async () => {
    const { client, requests, apiUrl } = await serve([200, '{"version":1}']);
    // Far from the present, so that a curl which signed for its own time could not agree by luck.
    vi.setSystemTime("2026-01-05T09:00:00Z");
    onTestFinished(() => void vi.useRealTimers());
    await client.retry("a", { idempotencyKey: "gâteau" });
    const [{ headers, body }] = requests;
    const signed = ["content-type", "x-amz-content-sha256", "x-amz-date", "x-amz-security-token"];
    await promisify(execFile)("curl", [
      ...["--silent", "--noproxy", "*", "--aws-sigv4", "aws:amz:eu-west-1:execute-api", "--user", "key:secret"],
      ...signed.flatMap((name) => ["--header", `${name}: ${headers[name]}`]),
      ...["--data-binary", body, `${apiUrl}jobs/a/retry`],
    ]);
    expect(requests[1].headers.authorization).toBe(headers.authorization);
  });
});
