import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { startIntegerize, startRelax, startSolve } from "../../shared/solver/runtime/run.ts";
import { decodeSnapshot, encodeSnapshot } from "../../shared/solver/runtime/snapshot.ts";
import { decodeStorable, encodeStorable } from "../../shared/solver/runtime/storable.ts";
import { BAKERY, ENDLESS, longToRead } from "./models.ts";

/** So long that a test which relied on it to end would time out first. */
const FOR_EVER = 1000;

function taskOf(text, options = {}, more = {}) {
  return { name: "plan.lp", bytes: Buffer.from(text), options: parseOptions(options), ...more };
}

async function bothStages(text, options) {
  const { result, snapshot } = await startRelax(taskOf(text, options)).done;
  return snapshot ? startIntegerize({ snapshot, worker: 0 }).done : result;
}

/** Controls that cancel at the first solution. */
function cancelling() {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: ({ event }) => event === "incumbent" && controller.abort() };
}

describe("two stages", () => {
  test("the first leaves a bound and a snapshot, and the second carries on from them", async () => {
    const { result, snapshot } = await startRelax(taskOf(BAKERY, { method: "pivot" })).done;
    expect(result).toMatchObject({ stop: "running", sense: "maximize", size: { variables: 3 } });
    expect(result.bound).toBeGreaterThan(102.25);
    expect(decodeSnapshot(snapshot).plan).toBeDefined();
    const final = await startIntegerize({ snapshot, worker: 0 }).done;
    expect(final.model).toBe("plan.lp");
    expect(final.objective).toBeGreaterThan(90);
    expect(final.bounds[0]).toEqual(result.bounds[0]);
    expect(final.seconds).toBeGreaterThan(result.seconds);
  });

  test.each([
    ["a pure LP", BAKERY.replace(/General[^E]*/, ""), "optimal"],
    ["an infeasible model", BAKERY.replace("Bounds", " many: cake >= 9\nBounds"), "infeasible"],
    ["an unbounded LP", "Maximize\n x\nSubject To\n c: x - y <= 1\nEnd", "unbounded"],
    ["a broken file", BAKERY.replace("<= 41", "41"), "invalid"],
  ])("%s ends in the first", async (_, text, status) => {
    const { result, snapshot } = await startRelax(taskOf(text)).done;
    expect([result.status, snapshot]).toEqual([status, undefined]);
  });

  test.each([
    ["a set", BAKERY.replace("End", "SOS\n pick: S1:: bread:1 cake:2\nEnd"), { objective: 95.5 }],
    [
      "a set with no bounds",
      "Maximize\n x + y\nSubject To\n a: x - y <= 2\n b: y - x <= 3\nSOS\n s: S1:: x:1 y:2\nEnd",
      { status: "optimal", objective: 3 },
    ],
    [
      "an unbounded integer model",
      "Maximize\n x\nSubject To\n c: 2 x - 3 y = 1\nGeneral\n x y\nEnd",
      { status: "unbounded", ray: { x: 1 } },
    ],
    [
      "a concave maximisation",
      "Maximize\n 5.2 x + [ -2 x ^ 2 ] / 2\nSubject To\n c: x <= 9\nGeneral\n x\nEnd",
      { status: "optimal", values: { x: 3 } },
    ],
  ])("%s passes through both", async (_, text, expected) => {
    expect(await bothStages(text)).toMatchObject(expected);
  });

  test("a later invocation carries on where one ran out of its own time", async () => {
    const { snapshot } = await startRelax(taskOf(ENDLESS, { timeLimit: FOR_EVER })).done;
    const cut = await startIntegerize({ snapshot, worker: 0, maxSeconds: 0.1 }).done;
    expect(cut.stop).toBe("running");
    const earlier = cut.objective === null ? await startIntegerize({ snapshot, worker: 0 }, cancelling()).done : cut;
    const from = JSON.parse(JSON.stringify({ ...earlier, seconds: FOR_EVER - 0.1 }));
    const run = startIntegerize({ snapshot, worker: 0, from, maxSeconds: 60 });
    expect(run.current()).toMatchObject({ objective: earlier.objective, values: earlier.values });
    const final = await run.done;
    expect(final).toMatchObject({ status: "feasible", stop: "time-limit" });
    expect(final.objective).toBeLessThanOrEqual(earlier.objective);
    expect(final.incumbents.slice(0, earlier.incumbents.length)).toEqual(earlier.incumbents);
  });

  test("a failure in the solver keeps the best solution, and rejects where there is none", async () => {
    const start = Buffer.from("bread 1\ncake 1\ndough 0");
    const { snapshot } = await startRelax(taskOf(BAKERY, { method: "pivot" }, { start })).done;
    const broken = { ...decodeSnapshot(snapshot), plan: { box: {}, root: {} } };
    const kept = await startIntegerize({ snapshot: encodeSnapshot(broken), worker: 0 }).done;
    expect(kept).toMatchObject({
      status: "feasible",
      stop: "error",
      warnings: [{ message: expect.stringContaining("internal failure") }],
    });
    const bare = encodeSnapshot({ ...broken, best: undefined });
    await expect(startIntegerize({ snapshot: bare, worker: 0 }).done).rejects.toThrow(/undefined/);
    expect((await bothStages(BAKERY)).objective).toBe(102.25);
  });
});

describe("a snapshot", () => {
  const stored = readFileSync(new URL("../fixtures/snapshot-v1.bin", import.meta.url));
  const integerize = (snapshot) => startIntegerize({ snapshot, worker: 0 }).done;

  test("of version 1 is still solved", async () => {
    const result = await integerize(stored);
    expect(result).toMatchObject({ model: "plan.lp", status: "optimal", objective: 95.5 });
    expect(result.incumbents[0]).toMatchObject({ foundBy: "start", objective: 7 });
  });

  test("that is damaged anywhere, or newer, gives a clear error", async () => {
    const changed = (at) => stored.map((byte, k) => (k === at ? byte ^ 2 : byte));
    for (const damaged of [
      stored.subarray(0, 9),
      stored.subarray(0, -1),
      ...[0, 20, 60, stored.length - 1].map(changed),
    ]) {
      expect(await integerize(damaged)).toMatchObject({ status: "failed", error: { code: "snapshot-damaged" } });
    }
    expect((await integerize(changed(8))).error).toMatchObject({
      code: "snapshot-version",
      message: expect.stringContaining("format 3"),
    });
  });

  test("holds whatever an engine may store", () => {
    const view = Float64Array.of(1, -Infinity, Number.NaN).subarray(1);
    const data = {
      view,
      odd: Uint8Array.of(1),
      list: [undefined, Infinity, "é", { $: [Int32Array.of(-1)] }],
      no: false,
    };
    expect(decodeStorable(Buffer.concat(encodeStorable(data)))).toStrictEqual(data);
  });
});

describe("a running solve", () => {
  test.each([1, 2])("with %d workers is cancelled with its best solution", async (workers) => {
    const result = await startSolve(taskOf(ENDLESS, { timeLimit: FOR_EVER, workers }), cancelling()).done;
    expect(result).toMatchObject({ status: "feasible", stop: "cancelled" });
    expect(Object.keys(result.rows)).toHaveLength(8);
  });

  test("is not begun once cancelled", async () => {
    const result = await startSolve(taskOf(BAKERY), { signal: AbortSignal.abort() }).done;
    expect(result).toMatchObject({ status: "no-solution", stop: "cancelled", sense: null });
  });

  test("takes a shared solution only if it passes the checker, and hands it to the engine", async () => {
    // Nothing but the shared solution, which has no slack, could end this search in time.
    const planted = Object.fromEntries(Array.from({ length: 70 }, (_, j) => [`x${j}`, j % 2]));
    const text = ENDLESS.replace(/^ (.*) \+ (over\d) - (under\d) = \d+/gm, (_, terms, over, under) => {
      const sum = terms.split(" + ").reduce((total, term, j) => total + (j % 2) * Number.parseInt(term, 10), 0);
      planted[over] = planted[under] = 0;
      return ` ${terms} + ${over} - ${under} = ${sum}`;
    });
    const run = startSolve(taskOf(text, { timeLimit: FOR_EVER }));
    const claim = { ...run.current(), objective: 0, incumbents: [{ seconds: 0, objective: 0, foundBy: "friend" }] };
    run.share({ ...claim, values: { ...planted, x0: 1 } });
    run.share({ ...claim, values: { x0: 1 } });
    run.share({ ...claim, values: planted });
    const result = await run.done;
    expect(result).toMatchObject({ status: "optimal", objective: 0, values: planted });
    expect(result.incumbents.at(-1).foundBy).toBe("friend");
  });

  test("with several workers ends at one proof, and says each thing once", async () => {
    const stages = [];
    const onProgress = (progress) => progress.event === "stage" && stages.push(progress.stage);
    const task = taskOf(BAKERY.replace("End", ""), { workers: 3, timeLimit: FOR_EVER });
    const result = await startSolve(task, { onProgress }).done;
    expect(result).toMatchObject({ status: "optimal", objective: 102.25, rows: { flour: { dual: 2.25 } } });
    expect(result.warnings).toHaveLength(1);
    expect(stages).toEqual([...new Set(stages)]);
  });

  test("is ended in the middle of reading when its time is up", async () => {
    const result = await startSolve(taskOf(longToRead(), { timeLimit: 0.001 })).done;
    expect(result).toMatchObject({ status: "no-solution", stop: "time-limit", sense: null });
  });
});
