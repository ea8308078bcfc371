import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { COMMAND, ending, folderWith, jsonLines, ROOT, startCommand, superbasic } from "../support/command.ts";
import { BAKERY, BAKERY_OPTIMUM, BROKEN, hardModel, INFEASIBLE } from "../support/job-models.ts";
import { childrenOf, stillRunning } from "../support/processes.ts";
import { PATIENT } from "./fixture.ts";

const FILES = { "plan é.lp": BAKERY, "hard.lp": hardModel(), "broken.lp": BROKEN, "none.lp": INFEASIBLE };

/** A server that should get no request, and the list of those that it got. */
async function bystander() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(500).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { requests, port: server.address().port };
}

describe("run", () => {
  test("solves from a start, tells of each solution, writes files, and leaves the user's AWS settings alone", async () => {
    const { requests, port } = await bystander();
    const theirs = `http://127.0.0.1:${port}`;
    const cwd = folderWith({
      ...FILES,
      "start.sol": "bread 9\ncake 3\ndough 1\n",
      config: `[profile work]\nendpoint_url = ${theirs}\nuse_fips_endpoint = true\n`,
    });
    const env = {
      ...process.env,
      AWS_PROFILE: "work",
      AWS_CONFIG_FILE: join(cwd, "config"),
      AWS_ENDPOINT_URL_S3: theirs,
    };
    const args = ["run", "plan é.lp", "--json", "--events", "--start", "start.sol", "--out", "plan.sol"];
    const { code, stdout, stderr } = await ending(spawn(process.execPath, [COMMAND, ...args], { cwd, env }));
    const events = jsonLines(stdout);
    const result = events.pop();
    expect({ code, stderr, requests }).toEqual({ code: 0, stderr: "", requests: [] });
    expect(result).toMatchObject({ model: "plan é.lp", status: "optimal", objective: BAKERY_OPTIMUM });
    expect(events[0].objective).toBe(100.5);
    expect(events).toEqual(
      result.incumbents.map(({ objective, foundBy }) => ({ event: "incumbent", objective, foundBy })),
    );
    expect(readFileSync(join(cwd, "plan.sol"), "utf8")).toContain("bread 8");
  });

  test("with no model, solves an example", async () => {
    const { code, stdout } = await superbasic(ROOT, "run");
    expect([code, stdout]).toEqual([0, expect.stringContaining("production.lp: optimal")]);
  });

  test("gives several models one table, and the gravest exit code", async () => {
    const { code, stdout, stderr } = await superbasic(
      folderWith(FILES),
      "run",
      "none.lp",
      "broken.lp",
      "absent.lp",
      "plan é.lp",
    );
    expect(stdout).toMatch(
      /none.lp +infeasible.*\nbroken.lp +invalid.*\nabsent.lp +invalid.*\nplan é.lp +optimal +102.25/,
    );
    expect([code, stderr]).toEqual([2, expect.stringContaining("broken.lp:4")]);
  });

  test.each([
    ["Ctrl-C prints the best solution", (pid) => process.kill(-pid, "SIGINT"), { code: 0, stop: "cancelled" }],
    ["a kill ends it", (pid) => process.kill(pid, "SIGKILL"), { code: null, stop: undefined }],
  ])("%s, and no process is left", async (_name, interrupt, expected) => {
    const args = [COMMAND, "run", "hard.lp", "--time-limit", "600", "--json", "--events"];
    // In a group of its own, as a shell would put it: a terminal signals the whole group.
    const child = spawn(process.execPath, args, { cwd: folderWith(FILES), detached: true });
    onTestFinished(() => void child.kill("SIGKILL"));
    const ended = ending(child);
    await once(child.stdout, "data");
    const instances = childrenOf(child.pid);
    expect(instances.length).toBeGreaterThanOrEqual(3);
    interrupt(child.pid);
    const { code, stdout } = await ended;
    expect({ code, stop: jsonLines(stdout).at(-1).stop }).toEqual(expected);
    await expect.poll(() => stillRunning(instances), PATIENT).toEqual([]);
  });
});

test("local serves the job commands until it is stopped", async () => {
  const cwd = folderWith(FILES);
  const local = startCommand(cwd, "local", "--port", "0", "--json");
  const places = JSON.parse((await once(createInterface(local.stdout), "line"))[0]);
  const names = ["endpoint", "region", "uploadBucket", "resultBucket", "requestQueueUrl", "topicArn", "apiUrl"];
  expect(Object.keys(places)).toEqual(names);
  const job = (...args) => superbasic(cwd, ...args, "--endpoint", places.endpoint);
  const json = async (...args) => jsonLines((await job(...args, "--json")).stdout);

  const waited = await job("submit", "plan é.lp", "--wait");
  expect([waited.code, waited.stdout]).toEqual([0, expect.stringContaining("plan é.lp: optimal")]);
  const id = (await job("submit", "hard.lp", "--tag", "team=north", "--time-limit", "600")).stdout.trim();
  expect(await job("result", id)).toMatchObject({ code: 4, stdout: "", stderr: expect.stringContaining("--wait") });
  await vi.waitUntil(async () => (await json("status", id))[0].summary?.objective, PATIENT);
  expect(await json("result", id, "--best")).toMatchObject([{ status: "feasible", stop: "running" }]);
  expect((await job("cancel", id)).stdout).toContain("feasible (cancelled)");
  const [{ result }] = await json("result", id, "--url");
  expect(await json("result", id)).toEqual([await (await fetch(result.url)).json()]);
  expect(await json("retry", id, "--first", "--wait", "--tag", "query=a=b")).toMatchObject([
    { model: "hard.lp", stop: "first", job: { tags: { team: "north", query: "a=b" } } },
  ]);
  expect(await job("submit", "plan é.lp", "--tag", "north")).toMatchObject({ code: 2, stdout: "" });
  expect(await job("status", "0".repeat(32), id)).toMatchObject({ code: 2, stdout: expect.stringContaining(id) });
  expect(await job("submit", "plan é.lp", "absent.lp")).toMatchObject({ code: 2, stdout: "" });

  // With the SDK's own variable for an endpoint, the way to a deployed stack leads to this one.
  const env = { ...process.env, AWS_ENDPOINT_URL: places.endpoint };
  const listed = await ending(spawn(process.execPath, [COMMAND, "list", "--stack", "Superbasic", "--json"], { env }));
  expect(listed.stderr).toBe("");
  expect(jsonLines(listed.stdout)).toMatchObject([
    { retryOf: id, options: { timeLimit: 600 } },
    { id },
    { name: "plan é.lp" },
  ]);

  const instances = childrenOf(local.pid);
  local.kill("SIGTERM");
  expect(await once(local, "exit")).toEqual([0, null]);
  expect(stillRunning(instances)).toEqual([]);
  expect(await job("list")).toMatchObject({ code: 1, stderr: expect.stringContaining('with "superbasic local"') });
});

test("local says that a port is taken", async () => {
  const { port } = await bystander();
  const { code, stderr } = await superbasic(ROOT, "local", "--port", String(port));
  expect([code, stderr]).toEqual([2, expect.stringContaining("another program has it")]);
});

test("local gives its functions the memory that --memory-size says", async () => {
  expect(await superbasic(ROOT, "local", "--memory-size", "2GB")).toMatchObject({ code: 2 });
  const cwd = folderWith({ "large.lp": `\\ ${"-".repeat(1021)}\n`.repeat(140 * 1024) + BAKERY });
  const local = startCommand(cwd, "local", "--port", "0", "--json", "--memory-size", "512");
  onTestFinished(() => void local.kill());
  const [line] = await once(createInterface({ input: local.stdout }), "line");
  const flags = ["--wait", "--json", "--endpoint", JSON.parse(line).endpoint];
  expect(jsonLines((await superbasic(cwd, "submit", "large.lp", ...flags)).stdout)).toMatchObject([
    { error: { code: "out-of-memory", message: expect.stringContaining("512 MB") } },
  ]);
});
