import { execFileSync } from "node:child_process";
import { expect, vi } from "vitest";
import { BAKERY, BAKERY_OPTIMUM } from "../support/job-models.ts";
import { PATIENT } from "./fixture.ts";

/** Takes jobs through all five bundles, and sees that this program ran each. */
export async function runEveryBundle(service, program) {
  const commands = new Map();
  service.events.on("invocation", ({ functionName, instance }) => {
    commands.set(
      functionName,
      execFileSync("ps", ["-ww", "-o", "args=", "-p", String(instance.pid)], { encoding: "utf8" }),
    );
  });

  const uploaded = await service.solveUpload("gâteau.lp", BAKERY);
  expect(uploaded).toMatchObject({ status: "optimal", objective: BAKERY_OPTIMUM });
  expect(await service.client.result(uploaded.job.id)).toEqual(uploaded);

  await service.request({ model: { text: BAKERY }, taskToken: "solved" });
  await vi.waitUntil(() => service.answers.length === 1, PATIENT);
  const deadLetters = service.queueOf("request").getRedrivePolicy().deadLetterTargetArn;
  const body = JSON.stringify({ model: { text: BAKERY }, taskToken: "given up" });
  await service.request(body, service.emulator.queue(deadLetters).url);
  await vi.waitUntil(() => service.answers.length === 2, PATIENT);
  expect(service.answers).toMatchObject([{ succeeded: true }, { error: "Superbasic.Failed" }]);

  expect([...commands.keys()].sort()).toEqual(["api", "give-up", "integerize", "relax", "request"]);
  for (const command of commands.values()) expect(command).toContain(program);
}
