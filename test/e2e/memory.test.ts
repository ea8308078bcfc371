import { describe, expect, test, vi } from "vitest";
import { synthesizeTemplate } from "../../infra/stack.ts";
import { PURE_LP, wideModel } from "../support/job-models.ts";
import { megabytesOf } from "../support/processes.ts";
import { PATIENT, useService, watchInvocations } from "./fixture.ts";

/** Too little for the wide model, by a good margin, and enough for a small one. */
const SMALL = 280;
const WIDE = wideModel(100_000);
const METADATA = { "time-limit": "600", "tag-size": "large" };
/** A small model among so many megabytes of comments. */
const padded = (megabytes) => `\\ ${"-".repeat(1021)}\n`.repeat(1024 * megabytes) + PURE_LP;

const withMemory = (sizes, props = {}) => ({
  template: synthesizeTemplate(() => ({
    ...props,
    functionOverrides: Object.fromEntries(Object.entries(sizes).map(([key, memorySize]) => [key, { memorySize }])),
  })),
});

async function expectNoDeath(invocations) {
  for (const { outcome } of invocations) expect(await outcome).toEqual({ result: { batchItemFailures: [] } });
}

describe("with no larger function", () => {
  const service = useService(async () => withMemory({ relax: SMALL }));

  test.each([
    ["whose file it cannot hold", padded(30)],
    ["that outgrows it", WIDE],
  ])("a model %s fails at its first attempt, and names the prop to raise", async (_, model) => {
    await vi.waitUntil(service.isIdle, PATIENT);
    const invocations = watchInvocations(service, "relax");
    expect(await service.solveUpload("large.lp", model, METADATA)).toMatchObject({
      status: "failed",
      error: { code: "out-of-memory", message: expect.stringMatching(/280 MB.* memorySize/) },
    });
    await expectNoDeath(invocations);
    expect(invocations).toHaveLength(1);
    expect(await service.solveUpload("small.lp", PURE_LP)).toMatchObject({ status: "optimal" });
  });
});

describe.each([
  ["relax", "for its file", () => padded(150), ["large-relax"]],
  ["relax", "once it is read", () => WIDE, ["large-relax", "large-integerize"]],
  ["integerize", "once it is read", () => WIDE, ["large-integerize"]],
])("a model too large for %s %s", (stage, _, model, takers) => {
  const service = useService(async () => withMemory({ [stage]: SMALL }, { largeMemorySize: 4096 }));

  test("goes on in the larger functions, which give memory back", async () => {
    const invocations = [];
    service.events.on("invocation", (invocation) => invocations.push(invocation));
    expect(await service.solveUpload("large.lp", model(), METADATA)).toMatchObject({
      status: "optimal",
      job: { tags: { size: "large" } },
    });
    await vi.waitUntil(service.isIdle, PATIENT);
    await expectNoDeath(invocations);
    const large = invocations.filter(({ functionName }) => functionName.startsWith("large-"));
    expect(large.map(({ functionName }) => functionName)).toEqual(takers);
    if (process.platform !== "linux" || takers.at(-1) !== "large-relax") return;
    // Node, and the copy of the file that an idle solver thread may keep. The handler's own copy is gone.
    expect(megabytesOf(large[0].instance.pid).now).toBeLessThan(340);
  });
});
