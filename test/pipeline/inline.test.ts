import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { solve } from "../../shared/index.ts";
import { marketSplit } from "../cli/models.ts";
import { ending, folderWith, jsonLines, ROOT, startCommand, superbasic } from "../support/command.ts";
import { BAKERY, ENDLESS, longToRead } from "./models.ts";

test("the watchdog ends a solver that does not look at the clock, and the next model is solved", async () => {
  const folder = folderWith({ "long.lp": longToRead(), "broken.lp": "Maximize\n x y <" });
  const { stdout } = await superbasic(folder, "solve", "long.lp", "broken.lp", "--json", "--time-limit", "0.001");
  const [long, next] = jsonLines(stdout);
  expect(long).toMatchObject({ status: "no-solution", stop: "time-limit", sense: null });
  expect(next.model).toBe("broken.lp");
});

test("Ctrl-C still reaches the solver after it has loaded HiGHS", async () => {
  // HiGHS solves the relaxation for `pivot`, which then walks for ever in search of a first solution.
  const folder = folderWith({ "endless.lp": marketSplit(false) });
  const child = startCommand(folder, "solve", "endless.lp", "--method", "pivot", "--time-limit", "1000");
  const ended = ending(child);
  for await (const [text] of on(child.stderr, "data")) if (text.includes("searching")) break;
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 4, stdout: expect.stringContaining("The search was stopped") });
});

test.each([0, 1500])("SIGTERM %d ms after the first event gives the best solution", async (milliseconds) => {
  const folder = folderWith({ "endless.lp": ENDLESS });
  const child = startCommand(folder, "solve", "endless.lp", "endless.lp", "--json", "--events", "--time-limit", "1000");
  const ended = ending(child);
  await once(child.stdout, "data");
  await setTimeout(milliseconds);
  child.kill("SIGTERM");
  const results = jsonLines((await ended).stdout).filter((line) => "stop" in line);
  expect(results).toMatchObject([{ status: "feasible", stop: "cancelled" }]);
});

test("pausing for the event loop does not change the search", async () => {
  const folder = folderWith({ "endless.lp": ENDLESS });
  const [{ stdout }, expected] = await Promise.all([
    superbasic(folder, "solve", "endless.lp", "--json", "--work-limit", "1.5"),
    solve(ENDLESS, { workLimit: 1.5 }),
  ]);
  const { stop, values, work, incumbents } = JSON.parse(stdout);
  expect({ stop, values, work }).toEqual({ stop: "work-limit", values: expected.values, work: expected.work });
  expect(incumbents.map(({ units }) => units)).toEqual(expected.incumbents.map(({ units }) => units));
});

test("with two workers, SIGTERM while the second starts keeps the best solution", async () => {
  const folder = folderWith({ "endless.lp": ENDLESS });
  const flags = ["--json", "--events", "--workers", "2", "--time-limit", "1000"];
  const child = startCommand(folder, "solve", "endless.lp", ...flags);
  const ended = ending(child);
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  expect(jsonLines((await ended).stdout).at(-1)).toMatchObject({ status: "feasible", stop: "cancelled" });
});

test("with two workers, what is settled while the second starts is still explained", async () => {
  const folder = folderWith({
    "plan.lp": BAKERY,
    "clash.lp": "Minimize\n x\nSubject To\n low: x >= 2\n high: x <= 1\nGeneral\n x\nEnd",
    "broken.lp": "Maximize\n x y <",
  });
  const { stdout } = await superbasic(folder, "solve", "plan.lp", "clash.lp", "broken.lp", "--json", "--workers", "2");
  expect(jsonLines(stdout)).toMatchObject([
    { status: "optimal", objective: 102.25, reducedCosts: { bread: 0.25 } },
    { status: "infeasible", conflict: { irreducible: true, members: [{ name: "low" }, { name: "high" }] } },
    { status: "invalid", error: { line: 2 } },
  ]);
});

test("with two workers, a start is the first solution, and the reader's warning comes once", async () => {
  const folder = folderWith({
    "plan.lp": "Maximize\n 3 x + 2 y\nSubject To\n x + y <= 9\n x - y <= 2\nGeneral\n x y z\nEnd",
    "old.sol": "x 1\ny 1\n",
  });
  const solve = async (...flags: string[]) =>
    JSON.parse((await superbasic(folder, "solve", "plan.lp", "--json", ...flags)).stdout);
  const [alone, pair] = [await solve(), await solve("--workers", "2")];
  expect(alone.warnings).toHaveLength(1);
  expect(pair).toMatchObject({ status: "optimal", objective: 23, warnings: alone.warnings, size: alone.size });
  expect((await solve("--workers", "2", "--start", "old.sol")).incumbents[0]).toMatchObject({ objective: 5 });
});

test("a code cache that is stale, cut short or missing changes nothing", async () => {
  const folder = folderWith({ "plan.lp": BAKERY });
  for (const name of ["superbasic.cjs", "command-solve.cjs", "solver"]) {
    cpSync(join(ROOT, "dist", name), join(folder, name), { recursive: true });
  }
  const solve = async () => {
    const args = ["superbasic.cjs", "solve", "plan.lp", "--json"];
    const { stdout, stderr } = await ending(spawn(process.execPath, args, { cwd: folder }));
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  };
  const caches = () => readdirSync(folder).filter((name) => name.endsWith(".cache"));
  expect(caches()).toEqual([]);
  expect((await solve()).objective).toBe(102.25);
  const cache = join(folder, caches()[0]);

  // Another build of the same length, which V8 alone would take for the old one.
  const bundle = join(folder, "command-solve.cjs");
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll('"proved"', '"PROVED"').slice(0, -2));
  appendFileSync(bundle, "!`");
  expect((await solve()).stop).toBe("PROVED");

  writeFileSync(cache, readFileSync(cache).subarray(0, 5000));
  expect((await solve()).objective).toBe(102.25);
  expect(readFileSync(cache).length).toBeGreaterThan(5000);

  const codeOf = (part: string) => {
    const names = readdirSync(join(folder, "solver"));
    return join(folder, "solver", names.find((name) => name.startsWith(part) && name.endsWith(".code")) as string);
  };
  const code = readFileSync(codeOf("tiny"));
  // V8 alone would run another module's machine code.
  for (const wrong of [code.subarray(0, -1), readFileSync(codeOf("local"))]) {
    writeFileSync(codeOf("tiny"), wrong);
    expect((await solve()).objective).toBe(102.25);
    expect(readFileSync(codeOf("tiny")).length).toBe(code.length);
  }
});
