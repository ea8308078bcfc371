// Each example's answer is compared with that of HiGHS, which reads the file by itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadHighs } from "../../shared/solver/lp/highs.ts";
import { ROOT, superbasic } from "../support/command.ts";

const read = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");

async function ours(name: string): Promise<number> {
  const { stdout } = await superbasic(ROOT, "solve", `examples/${name}`, "--gap", "0", "--time-limit", "100", "--json");
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: "optimal", warnings: [] });
  return result.objective;
}

async function theirs(text: string): Promise<number> {
  const { Status, ObjectiveValue } = (await loadHighs()).solve(text, { output_flag: false, mip_rel_gap: 0 });
  expect(["Optimal", "Infeasible"]).toContain(Status);
  return Status === "Optimal" ? ObjectiveValue : Infinity;
}

test.each(["production.lp", "roster.lp", "depots.lp"])("%s", async (name) => {
  expect(await ours(name)).toBeCloseTo(await theirs(read(name)), 4);
});

test("portfolio.lp, against a quadratic program for each choice of funds", async () => {
  const [relaxation, binaries] = read("portfolio.lp").split("Binary");
  const holds = binaries.match(/hold_\w+/g) ?? [];
  let best = Infinity;
  for (let choice = 0; choice < 2 ** holds.length; choice++) {
    const bounds = holds.map((name, index) => ` ${name} = ${(choice >> index) & 1}\n`);
    best = Math.min(best, await theirs(`${relaxation}Bounds\n${bounds.join("")}End\n`));
  }
  expect(await ours("portfolio.lp")).toBeCloseTo(best, 3);
});
