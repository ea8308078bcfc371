import { describe, expect, it } from "vitest";
import { BAKERY, BROKEN } from "../support/job-models.ts";
import { trivial, useWorkbench } from "./workbench.ts";

const bench = useWorkbench();
const tags = JSON.parse('{"team": "nörth = \\"1\\"\\n🚚", "constructor": "", "__proto__": "x", "cost centre": "41"}');
const model = { text: trivial(1) };

async function expectTags(id, expected) {
  const told = bench.notifications.find((notification) => notification.id === id);
  for (const found of [bench.expectEnded(id).job.tags, told.tags, (await bench.status(id)).tags]) {
    expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
  }
}

describe("tags reach the job, its result and its notification", () => {
  it.each([BAKERY, BROKEN])("from the API, whatever the outcome %#", async (text) => {
    const { id } = await bench.create({ model: { text }, tags });
    await bench.settle();
    await expectTags(id, tags);
  });

  it.each([{}, { gap: -1 }])("from the queue, and a task's answer, with the options %j", async (options) => {
    await bench.request({ model, options, tags, taskToken: crypto.randomUUID() });
    await bench.settle();
    await expectTags(bench.notifications[0].id, tags);
    const [{ output, cause }] = bench.answers;
    expect((output ?? JSON.parse(cause)).tags.team).toBe(tags.team);
  });

  it.each(["5", "soon"])("from an upload's metadata, beside the time limit %s", async (limit) => {
    const metadata = {
      "tag-team": "north",
      "Tag-Gap": "wide",
      "tag-site": "=?UTF-8?B?S8O2bG4=?=",
      "tag-day": "=?UTF-8?Q?lundi_=C3=A9t?= =?UTF-8?Q?=C3=A9?=",
      "time-limit": limit,
    };
    const { job, status } = await bench.solveUpload("tagged.lp", trivial(1), metadata);
    expect(status).toBe(limit === "5" ? "optimal" : "invalid");
    expect(job.tags).toEqual({ team: "north", gap: "wide", site: "Köln", day: "lundi été" });
    await expectTags(job.id, job.tags);
  });

  it("of a retry, whose own go over them", async () => {
    const first = await bench.create({ model, tags: { team: "north", run: "1" } });
    await bench.settle();
    const { body } = await bench.api("POST /jobs/{id}/retry", { id: first.id, body: { tags: { run: "2" } } });
    await bench.settle();
    await expectTags(body.id, { team: "north", run: "2" });
  });

  it("of a cancelled job, as the first request with its idempotency key gave them", async () => {
    const { id } = await bench.create({ model, idempotencyKey: "tagged", tags: { trace: "a" } });
    expect(await bench.create({ model, idempotencyKey: "tagged", tags: { trace: "b" } })).toMatchObject({ id });
    await bench.api("POST /jobs/{id}/cancel", { id });
    await expectTags(id, { trace: "a" });
  });
});

it("gives a subscription's filter each tag as name=value", async () => {
  await bench.create({ model, tags: { team: "north", site: "Köln 1" } });
  await bench.settle();
  const { parameters } = bench.calls.find(({ operation }) => operation === "Publish");
  const entry = Object.keys(parameters).find((key) => parameters[key] === "tags");
  const field = (name) => parameters[entry.replace(/Name$/, `Value.${name}`)];
  expect([field("DataType"), field("StringValue")]).toEqual(["String.Array", '["team=north","site=K%C3%B6ln%201"]']);
});

it.each([[["a"]], ["a=b"], [{ run: 1 }], [{ "": "a" }], [{ "a=b": "c" }], [{ note: "é".repeat(2100) }]])(
  "refuses wrong tags %#, and says what they must be",
  async (wrong) => {
    await expect(bench.create({ model, tags: wrong })).rejects.toMatchObject({
      code: "invalid-request",
      message: expect.stringMatching(/"tags" must be an object of strings.*4096 bytes.*\+@-\.$/),
    });
  },
);
