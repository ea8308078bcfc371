import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { BAKERY, BAKERY_OPTIMUM, hardModel } from "../support/job-models.ts";
import { type Service, startService } from "../support/service.ts";
import { cbc, startCbc } from "./support.ts";

const JOB = /Solving as job (\w+)/;

let service: Service;
let env: Record<string, string>;
beforeAll(async () => {
  service = await startService({ environment: { MAX_WORKERS: "2" } });
  env = { SUPERBASIC_ENDPOINT: service.endpoint };
});
afterAll(() => service.stop());

const jobOf = (log: string) => service.client.status(JOB.exec(log)?.[1] ?? "");

test("a stack is found by its name, and a job gets the most time and workers that it allows", async () => {
  const named = { SUPERBASIC_STACK: "Planning", AWS_ENDPOINT_URL: service.endpoint };
  const answer = await cbc(BAKERY, "-threads 16 -solve", { env: named });
  expect(answer).toMatchObject({ status: "Optimal", objective: BAKERY_OPTIMUM, prices: { flour: 2.25 } });
  expect(answer.stdout).toContain("note: The stack allows a job at most 3600 seconds.");
  expect(await jobOf(answer.stdout)).toMatchObject({ name: "m.lp", options: { timeLimit: 3600, workers: 2 } });
});

test("the stack gets the sense that the commands give, and the start", async () => {
  const answer = await cbc(BAKERY, "-min -mips start -solve", { env, files: { start: "0 cake 2\n" } });
  expect(answer).toMatchObject({ status: "Optimal", objective: 0 });
  expect(answer.stdout).toContain("Solution of 22 found by start");
});

test("Ctrl-C cancels the job, and writes its best solution", async () => {
  const run = startCbc(hardModel(), "-solve", { env });
  await run.logged(/Solution of/);
  run.child.kill("SIGINT");
  const { status, objective, stdout } = await run.answer();
  expect(status).toBe("Stopped on ctrl-c");
  expect(await jobOf(stdout)).toMatchObject({ state: "done", summary: { stop: "cancelled", objective } });
});

test("the job is cancelled even if the process is killed, as Python kills it after Ctrl-C", async () => {
  const run = startCbc(hardModel(), "-solve", { env });
  const [, id] = await run.logged(JOB);
  run.child.kill("SIGKILL");
  expect(await service.client.wait(id)).toMatchObject({ stop: "cancelled" });
});

test("a limit on elapsed time holds while the stack gives no answer", async () => {
  const silent = await startService({ intercept: () => new Promise(() => {}) });
  onTestFinished(() => silent.stop());
  const answer = await cbc(BAKERY, "-sec 1 -timeMode elapsed -solve", {
    env: { SUPERBASIC_ENDPOINT: silent.endpoint },
  });
  expect(answer.status).toBe("Stopped on time (no integer solution - continuous used)");
});

test("a stack that is not there is an error, and the model is not solved here instead", async () => {
  const gone = await startService();
  await gone.stop();
  const { ended } = startCbc(BAKERY, "-solve", { env: { SUPERBASIC_ENDPOINT: gone.endpoint } });
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining(`Cannot reach ${gone.endpoint}`) });
});
