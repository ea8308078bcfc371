import { expect, test } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { parseOptions, startIntegerize, startRelax } from "../../shared/solver/index.ts";

/** A knapsack with a million non-zeros. */
function denseModel() {
  const random = new Random(1);
  const names = Array.from({ length: 1000 }, (_, j) => `x${j}`);
  const sum = () => names.map((name) => `${1 + random.below(9)} ${name}`).join(" + ");
  const rows = names.map(() => ` ${sum()} <= 500`);
  return Buffer.from(`Maximize\n ${sum()}\nSubject To\n${rows.join("\n")}\nBinary\n ${names.join(" ")}\nEnd\n`);
}

test("a model with no room for the whole search still gets a solution, and a warning that names the prop", async () => {
  const options = parseOptions({ timeLimit: 1000, workLimit: 3 });
  const { snapshot } = await startRelax({ name: "dense", bytes: denseModel(), options, megabytes: 512 }).done;
  const result = await startIntegerize({ snapshot, worker: 0, megabytes: 512 }).done;
  expect(result).toMatchObject({ status: "feasible", bound: null, work: { lpIterations: 0 } });
  expect(result.warnings).toMatchObject([
    { message: expect.stringContaining("512 MB"), hint: expect.stringContaining("memorySize") },
  ]);
}, 120_000);
