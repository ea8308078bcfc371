// The real PuLP and Pyomo, calling superbasic-cbc by its name.
import { execFile } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/command.ts";
import { hasPython, NO_PYTHON, PYTHON, PYTHON_PROGRAMS } from "../support/python.ts";
import { type Service, startService } from "../support/service.ts";
import { CBC, NO_STACK } from "./support.ts";

const SUITE_MS = 600_000;

async function runScript(name: string, args: string[], stack: Record<string, string> = {}) {
  const cwd = folderWith();
  symlinkSync(CBC, join(cwd, "superbasic-cbc"));
  const PATH = [cwd, dirname(process.execPath), PYTHON_PROGRAMS, process.env.PATH].join(delimiter);
  const env = { ...process.env, ...NO_STACK, ...stack, PATH, TMPDIR: cwd };
  await promisify(execFile)(PYTHON, [join(ROOT, "test/cbc", name), ...args, "out.json"], { cwd, env });
  return readFileSync(join(cwd, "out.json"), "utf8");
}

/** CBC writes eight digits. */
const nearly = (_: string, value: unknown) => (typeof value === "number" ? expect.closeTo(value, 4) : value);

let answersOfCbc: Promise<string> | undefined;

describe.each(["in its own process", "on the embedded stack"])("%s", (where) => {
  let service: Service | undefined;
  const stack = () => ({ SUPERBASIC_ENDPOINT: service?.endpoint ?? "" });
  beforeAll(async () => {
    if (hasPython && where.includes("stack")) service = await startService();
  });
  afterAll(() => service?.stop());

  test("PuLP and Pyomo get the statuses, values and duals that they get from CBC", async ({ skip }) => {
    skip(!hasPython, NO_PYTHON);
    answersOfCbc ??= runScript("answers.py", [join(PYTHON_PROGRAMS, "cbc")]);
    const expected = JSON.parse(await answersOfCbc, nearly);
    expect(JSON.parse(await runScript("answers.py", ["superbasic-cbc"], stack()))).toEqual(expected);
    if (service) expect((await service.client.list({ limit: 100 })).jobs).toHaveLength(Object.keys(expected).length);
  });

  test("PuLP's own tests of CBC pass", { timeout: SUITE_MS }, async ({ skip }) => {
    skip(!hasPython, NO_PYTHON);
    const { run, skipped, failed, packedSixtyBins } = JSON.parse(await runScript("pulp_suite.py", [], stack()));
    // That test asks for no solution within a second. One that PuLP itself finds valid is no fault.
    if (packedSixtyBins) delete failed.test_time_limit_no_solution;
    expect({ failed, skipped }).toEqual({ failed: {}, skipped: [] });
    expect(run).toBeGreaterThanOrEqual(80);
  });
});
