import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ending, folderWith, startCommand, superbasic } from "../support/command.ts";
import { BAKERY, BROKEN, INFEASIBLE, marketSplit } from "./models.ts";

const read = (folder: string, name: string) => readFileSync(join(folder, name), "utf8");

describe("--out", () => {
  test("writes by extension, and check and --start read the files back", async () => {
    const folder = folderWith({ "m.lp": BAKERY });
    const outs = ["new/m.html", "m.json", "m.sol", "m.CSV"];
    expect((await superbasic(folder, "solve", "m.lp", ...outs.flatMap((out) => ["--out", out]))).code).toBe(0);
    expect(read(folder, "new/m.html")).toContain("<h1>The highest possible objective is 102.25.</h1>");
    expect(read(folder, "m.sol")).toBe("=obj= 102.25\nbread 8\ncake 4\ndough 0.5\nscones 0\n");
    for (const file of outs.slice(1)) {
      const proof =
        "Not verified: that the solution is optimal. A proof that needs integrality or special constraints has no certificate.\n";
      const stdout = `${file}: feasible\nThe objective is 102.25.\n${file.endsWith(".json") ? proof : ""}`;
      expect(await superbasic(folder, "check", "m.lp", file)).toEqual({ code: 0, stdout, stderr: "" });
    }
    const again = await superbasic(folder, "solve", "m.lp", "--start", "m.sol", "--out", "m.sol", "--first", "--json");
    expect(JSON.parse(again.stdout).incumbents[0]).toMatchObject({ objective: 102.25, foundBy: "start" });
  });

  test("names each model's file by {model}", async () => {
    const folder = folderWith({ "a.lp": BAKERY, "b$&.lp": INFEASIBLE });
    await superbasic(folder, "solve", "a.lp", "b$&.lp", "--out", "out/{model}.sol");
    expect(readdirSync(join(folder, "out"))).toEqual(["a.sol", "b$&.sol"]);
    expect(read(folder, "out/b$&.sol")).toBe("=infeas=\n");
  });

  test.each([
    [["--out", "m.txt"], "must end in one of"],
    [["--out", "m.json/m.sol"], "not a folder"],
    [["--out", "./m.json"], "would overwrite the model"],
    [["other.lp", "--out", "m.sol"], "{model}"],
    [["--out", "{scenario}.sol"], "there are no scenarios"],
    [["--keep", "flour"], "--keep goes with --repair"],
  ])("refuses %s before solving", async (args, message) => {
    const folder = folderWith({ "m.json": BAKERY });
    const ended = await superbasic(folder, "solve", "m.json", "--events", ...args);
    expect(ended).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect([readdirSync(folder), read(folder, "m.json")]).toEqual([["m.json"], BAKERY]);
  });

  test("writes the plan after a repair, which solves the repaired model and not the given one", async () => {
    const party = (oven) =>
      `Maximize\n 7 bread + 11 cake\nst\n oven: 2 bread + 5 cake <= ${oven}\n party: cake >= 8\nEnd`;
    const folder = folderWith({ "m.lp": party(37), "mended.lp": party(40), "m.csv": "yesterday's" });
    const flags = ["--repair", "--keep", "party", "--out", "m.sol", "--out", "m.csv"];
    const { code, stderr } = await superbasic(folder, "solve", "m.lp", ...flags);
    expect([code, stderr]).toEqual([3, expect.stringContaining("Wrote m.csv, with the plan after the repair")]);
    expect(read(folder, "m.sol")).toMatch(/^=obj= 88\n# The model is infeasible.*\n# +raise oven from 37 to 40 /);
    for (const file of ["m.sol", "m.csv"]) {
      const stdout = `${file}: feasible\nThe objective is 88.\n`;
      expect(await superbasic(folder, "check", "mended.lp", file)).toEqual({ code: 0, stdout, stderr: "" });
    }
    expect((await superbasic(folder, "check", "m.lp", "m.sol")).stdout).toContain("The row oven is 40");
  });

  test("leaves yesterday's plan alone when today has none", async () => {
    const folder = folderWith({ "m.lp": BROKEN, "m.sol": "bread 8\n" });
    expect((await superbasic(folder, "solve", "m.lp", "--out", "m.sol")).stderr).toContain("m.sol is left as it was");
    expect(read(folder, "m.sol")).toBe("bread 8\n");
  });

  test("keeps the result elsewhere if the file becomes unwritable during the solve", async () => {
    const folder = folderWith({ "m.lp": marketSplit(true) });
    const child = startCommand(folder, "solve", "m.lp", "--events", "--time-limit", "600", "--out", "m.sol");
    const ended = ending(child);
    await once(child.stdout, "data");
    mkdirSync(join(folder, "m.sol"));
    child.kill("SIGINT");
    const { code, stderr } = await ended;
    const [, spare] = /Cannot write m.sol: it is a folder. It is in (.+) instead/.exec(stderr) ?? expect.fail(stderr);
    expect([code, (await superbasic(folder, "check", "m.lp", spare)).code]).toEqual([1, 0]);
    rmSync(dirname(spare), { recursive: true });
  });
});

describe("check", () => {
  const files = { "m.lp": BAKERY, "s.sol": "=obj= 200\nbread 9\ncake 4\n" };

  test("names each broken row and the amount, and a wrong claim", async () => {
    const { code, stdout, stderr } = await superbasic(folderWith(files), "check", "m.lp", "s.sol");
    expect(code).toBe(3);
    expect(stdout).toMatch(/not feasible, with 2 violations[\s\S]*flour is 43.* 41 by 2\.\n.*oven is 38.* 37 by 1\./);
    expect(stderr).toContain("claims an objective of 200, but its values give 107");
  });

  test("gives the verdict as JSON", async () => {
    const { stdout } = await superbasic(folderWith(files), "check", "m.lp", "s.sol", "--json");
    const violations = [
      { kind: "row", name: "flour", amount: 2 },
      { kind: "row", name: "oven", amount: 1 },
    ];
    expect(JSON.parse(stdout)).toMatchObject({ version: 1, feasible: false, objective: 107, violations });
  });

  test("refuses another model's solution, and takes one of nothing but zeros", async () => {
    const folder = folderWith({ ...files, "other.sol": "=obj= 0\nchairs 2\n", "zeros.sol": "=obj= 0\n" });
    const stderr = expect.stringMatching(/none of this model's variables[\s\S]*"chairs"/);
    expect(await superbasic(folder, "check", "m.lp", "other.sol")).toEqual({ code: 2, stdout: "", stderr });
    expect((await superbasic(folder, "check", "m.lp", "zeros.sol")).code).toBe(0);
  });

  test("says which of the two files is at fault", async () => {
    const folder = folderWith({ ...files, "bad.lp": BROKEN, "bad.sol": "bread 8\ncake four\n" });
    expect(await superbasic(folder, "check", "bad.lp", "s.sol")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^bad.lp:5:/),
    });
    expect(await superbasic(folder, "check", "m.lp", "bad.sol")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^bad.sol:2:/),
    });
  });
});

describe("convert", () => {
  test("keeps the optimum through every format", async () => {
    const folder = folderWith({ "a.lp": BAKERY });
    const chain = ["a.lp", "b.mps.gz", "c.json", "d.lp"];
    for (const [index, out] of chain.slice(1).entries()) {
      expect(await superbasic(folder, "convert", chain[index], out)).toEqual({ code: 0, stdout: "", stderr: "" });
    }
    expect(readFileSync(join(folder, "b.mps.gz")).toString("hex", 0, 2)).toBe("1f8b");
    expect(JSON.parse((await superbasic(folder, "solve", "d.lp", "--json")).stdout).objective).toBeCloseTo(102.25);
  });

  test.each([
    ["bad.lp", "out.mps"],
    ["a.lp", "out.txt"],
  ])("writes nothing for %s to %s", async (model, out) => {
    const folder = folderWith({ "a.lp": BAKERY, "bad.lp": BROKEN });
    expect((await superbasic(folder, "convert", model, out)).code).toBe(2);
    expect(readdirSync(folder)).toEqual(["a.lp", "bad.lp"]);
  });
});
