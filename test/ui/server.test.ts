import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { LIMITS } from "../../shared/model/limits.ts";
import { BAKERY } from "../cli/models.ts";
import { jobOf, standInStack, startUi } from "./start.ts";

async function call(url: string, options = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const at = (link: string, path: string) => link.replace("/?", `${path}?`);

async function onStandIn() {
  const stack = await standInStack();
  stack.jobs = [jobOf(1)];
  return { stack, ...(await startUi(["--stack", "Plans"], stack.variables)) };
}

test("every route needs the token, our Host and no foreign Origin, before the stack hears of it", async () => {
  const { stack, link } = await onStandIn();
  const { port, host } = new URL(link);
  const calls = stack.signatures.length;
  const job = `/jobs/${jobOf(1).id}`;
  const routes = ["GET /", "GET /jobs", "POST /jobs", `GET ${job}`, `GET ${job}/result.csv`, `POST ${job}/cancel`];
  const foreign = [
    { host: `elsewhere.test:${port}` },
    { host: `127.0.0.1.elsewhere.test:${port}` },
    { host: "127.0.0.1" },
    { origin: "http://elsewhere.test" },
    { origin: stack.origin },
    { origin: "null" },
  ];
  for (const [method, path] of routes.map((route) => route.split(" "))) {
    const url = at(link, path);
    for (const wrong of [url.split("?")[0], url.slice(0, -1), `${url.slice(0, -1)}!`, `${url.slice(0, -1)}é`]) {
      expect(await call(wrong, { method })).toMatchObject({ status: 403, body: expect.stringContaining("whole link") });
    }
    for (const headers of foreign) {
      expect(await call(url, { method, headers })).toMatchObject({
        status: 403,
        body: expect.stringContaining("foreign"),
      });
    }
  }
  expect(stack.signatures.length).toBe(calls);
  for (const headers of [{ origin: `http://${host}` }, { host: `localhost:${port}` }]) {
    expect((await call(at(link, "/jobs"), { headers })).status).toBe(200);
  }
  expect((await call(at(link, `${job}/cancel`))).status).toBe(404);
  expect((await call(at(link, `${job}/result.constructor`))).status).toBe(404);
});

test.skipIf(!existsSync("/proc/net/tcp"))("it listens on 127.0.0.1 alone, with a new token each time", async () => {
  const [one, other] = [new URL((await onStandIn()).link), new URL((await onStandIn()).link)];
  const port = Number(one.port).toString(16).toUpperCase().padStart(4, "0");
  expect(readFileSync("/proc/net/tcp", "utf8")).toContain(`0100007F:${port} 00000000:0000 0A`);
  expect(one.search).toMatch(/^\?token=[\w-]{32}$/);
  expect(one.search).not.toBe(other.search);
});

test("a deployed stack is called with the user's credentials, which the page never sees", async () => {
  const { stack, link } = await onStandIn();
  const { body, headers } = await call(link);
  expect(JSON.parse((await call(at(link, "/jobs"))).body).jobs).toEqual([jobOf(1)]);
  expect(stack.signatures.at(-1)).toMatch(/Credential=MYKEY\/\d+\/us-east-1\/execute-api/);
  expect(body).toContain("Stack <bdi>Plans</bdi>");
  expect(body).not.toMatch(/MYKEY|my-secret/);
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; .*frame-ancestors 'none'/);
  expect(headers["content-security-policy"]).not.toContain("unsafe");
});

test("a model past the limit is refused before it is read", async () => {
  const { link } = await onStandIn();
  const headers = { "content-length": LIMITS.storedBytes + 1 };
  const { status, body } = await call(at(link, "/jobs"), { method: "POST", headers });
  expect([status, body]).toEqual([413, expect.stringContaining("limit on stored size")]);
});

test("a stack that refuses, and a port that is bad or taken, end the command with the cause", async () => {
  const stack = await standInStack();
  const start = (...args) => startUi(["--stack", "Plans", ...args], stack.variables);
  await expect(start("--port", "http")).rejects.toThrow(/code 2: .*--port must be a number/);
  await expect(start("--port", new URL(stack.origin).port)).rejects.toThrow(/code 2: .*another program has it/);
  stack.refusing = true;
  await expect(start()).rejects.toThrow(/code 1: .*token has expired/);
});

test("with no stack named it solves on an embedded one, and Ctrl-C ends both", async () => {
  const { link, stop } = await startUi(["--json"]);
  const { url } = JSON.parse(link);
  const made = await fetch(`${at(url, "/jobs")}&name=m.lp&timeLimit=7200`, { method: "POST", body: BAKERY });
  const { id, options } = await made.json();
  expect(options.timeLimit).toBe(7200);
  const solution = async () => (await call(at(url, `/jobs/${id}/result.sol`))).body;
  await expect.poll(solution, { timeout: 100_000 }).toContain("=obj= 102.25\nbread 8\n");
  expect(await stop()).toMatchObject({ code: 0, stderr: "" });
});
