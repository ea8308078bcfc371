import { expect, test, vi } from "vitest";
import { synthesizeTemplate } from "../../infra/stack.ts";
import { BAKERY, BAKERY_OPTIMUM, hardModel } from "../support/job-models.ts";
import { PATIENT, useService, watchInvocations } from "./fixture.ts";

const SLOTS = 3;

const service = useService(async () => ({
  template: synthesizeTemplate(() => ({ maxConcurrency: SLOTS })),
  environment: { TURN_SECONDS: "0.2" },
}));

test("a job that has every slot gives way to a second, and a small one ends while both run", async () => {
  const { client } = service;
  const invocations = watchInvocations(service, "integerize");
  const runsOf = (job, worker) =>
    invocations.filter(({ event }) => {
      const message = JSON.parse(event.Records[0].body);
      return message.id === job.id && message.worker === worker;
    });
  const submitLong = (seed) => client.submit({ model: hardModel(seed), options: { workers: SLOTS, timeLimit: 600 } });
  const claimsOf = async ({ id }) => Object.keys((await service.read(`jobs/${id}/job.json`)).claims ?? {});

  const first = await submitLong(1);
  await vi.waitFor(async () => expect(await claimsOf(first)).toEqual(expect.arrayContaining(["0", "1", "2"])), PATIENT);
  const second = await submitLong(2);
  // Two first workers leave one slot, so the first job's invocations end one by one, though the job does not.
  await Promise.any([1, 2].map((worker) => runsOf(first, worker)[0].outcome));
  await vi.waitUntil(() => runsOf(second, 0).length > 0, PATIENT);

  const small = await client.submit({ model: BAKERY });
  expect(await client.wait(small.id)).toMatchObject({ objective: BAKERY_OPTIMUM });
  for (const job of [first, second]) {
    expect((await client.status(job.id)).state).not.toBe("done");
    expect(runsOf(job, 0)).toHaveLength(1);
    await client.cancel(job.id);
  }
});
