import { expect, it } from "vitest";
import { BROKEN } from "../support/job-models.ts";
import { trivial, useWorkbench } from "./workbench.ts";

const bench = useWorkbench();

it.each([
  ["optimal", trivial(3)],
  ["invalid", BROKEN],
])("tells of an %s job whose record is not yet marked without reading its result", async (status, text) => {
  const { id } = await bench.create({ model: { text } });
  const [message] = await bench.take("relax");
  bench.fault = ({ operation }) => (operation === "Publish" ? { status: 400, code: "Odd", message: "No." } : undefined);
  await expect(bench.deliver(message)).rejects.toThrow();
  bench.fault = undefined;

  bench.calls.length = 0;
  const early = await bench.status(id);
  await bench.api("GET /jobs");
  await bench.api("GET /jobs/{id}/result", { id });
  const read = bench.calls.filter(({ operation }) => operation === "GetObject").map(({ key }) => key);
  expect(read.filter((key) => !/\/(job|error)\.json$/.test(key))).toEqual([]);

  bench.wait(3);
  await bench.deliver(message);
  bench.expectEnded(id);
  expect(early).toMatchObject({ state: "done", summary: { status } });
  expect(early).toEqual(await bench.status(id));
});
