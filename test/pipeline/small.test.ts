import { expect, onTestFinished, test, vi } from "vitest";
import { read, solve } from "../../shared/index.ts";
import { parseOptions, startSolve } from "../../shared/solver/index.ts";
import { BAKERY, ENDLESS } from "./models.ts";

/** Has the library find its tries too long after so many looks, whatever the machine's speed. */
function allowLooks(looks: number) {
  let calls = 0;
  const spy = vi.spyOn(process, "cpuUsage").mockImplementation(() => ({ user: ++calls > looks ? 1e9 : 0, system: 0 }));
  onTestFinished(() => spy.mockRestore());
}

const repeatable = ({ status, stop, values, work, subsolvers, incumbents }) => ({
  ...{ status, stop, values, work },
  calls: subsolvers.map(({ name, calls }) => [name, calls]),
  found: incumbents.map(({ objective, foundBy, units }) => [objective, foundBy, units]),
});

test("small models start no thread, and the event loop turns between them", async () => {
  allowLooks(Infinity);
  const started = vi.fn();
  process.on("worker", started);
  onTestFinished(() => void process.off("worker", started));
  // Each try seems to take longer than tries may follow each other for.
  let nanoseconds = process.hrtime.bigint();
  const clock = vi.spyOn(process.hrtime, "bigint").mockImplementation(() => (nanoseconds += 6_000_000n));
  onTestFinished(() => clock.mockRestore());
  const order: string[] = [];
  const solved = async () => {
    expect(await solve(BAKERY)).toMatchObject({ status: "optimal", objective: 102.25 });
    order.push("solved");
    setImmediate(() => order.push("turn"));
  };
  await Promise.all([solved(), solved(), solved()]);
  expect(order.lastIndexOf("solved")).toBeGreaterThan(order.indexOf("turn"));
  expect(order).toContain("turn");
  expect(started).not.toHaveBeenCalled();
});

test.each([Infinity, 3])("a work limit gives a thread's result, with %d looks allowed here", async (looks) => {
  allowLooks(looks);
  const options = { workLimit: 0.15 };
  const task = { name: "model", bytes: Buffer.from(ENDLESS), options: parseOptions(options) };
  const inThread = await startSolve(task).done;
  expect(inThread.stop).toBe("work-limit");
  expect(repeatable(await solve(ENDLESS, options))).toEqual(repeatable(inThread));
});

test("a model may be changed as soon as solve has returned", async () => {
  const { model } = read(BAKERY);
  const bytes = Buffer.from(BAKERY);
  const results = Promise.all([solve(model), solve(bytes)]);
  model.cost.fill(0);
  bytes.fill(0);
  expect(await results).toMatchObject([{ objective: 102.25 }, { objective: 102.25 }]);
});

test("a signal that is aborted already gives no solution", async () => {
  expect(await solve(BAKERY, { signal: AbortSignal.abort() })).toMatchObject({ stop: "cancelled", objective: null });
});
