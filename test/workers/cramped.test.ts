import { expect, test } from "vitest";
import { readModel } from "../../shared/model/read.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { parseOptions, startIntegerize, startRelax } from "../../shared/solver/index.ts";
import { dualBound } from "../../shared/solver/lp/first-order/dual-bound.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";

/** A knapsack with a million non-zeros. */
function denseModel() {
  const random = new Random(1);
  const names = Array.from({ length: 1000 }, (_, j) => `x${j}`);
  const sum = () => names.map((name) => `${1 + random.below(9)} ${name}`).join(" + ");
  const rows = names.map(() => ` ${sum()} <= 500`);
  return Buffer.from(`Maximize\n ${sum()}\nSubject To\n${rows.join("\n")}\nBinary\n ${names.join(" ")}\nEnd\n`);
}

test("a model with no room for the whole search still gets a solution, a bound, and a warning that names the prop", async () => {
  const options = parseOptions({ timeLimit: 1000, workLimit: 3 });
  const { snapshot } = await startRelax({ name: "dense", bytes: denseModel(), options, megabytes: 512 }).done;
  const result = await startIntegerize({ snapshot, worker: 0, megabytes: 512 }).done;
  expect(result).toMatchObject({ status: "feasible", work: { lpIterations: 0 } });
  expect(result.bound).toBeGreaterThan(result.objective);
  expect(result.warnings).toMatchObject([
    { message: expect.stringContaining("512 MB"), hint: expect.stringContaining("memorySize") },
  ]);
}, 120_000);

test("any duals give a bound, and the optimal ones the optimum, though only rows bound the columns", () => {
  const random = new Random(2);
  const names = ["a", "b", "c", "d", "e"];
  const sum = (least) =>
    names
      .map((name) => `${least + random.below(9)} ${name}`)
      .join(" + ")
      .replaceAll("+ -", "- ");
  for (let trial = 0; trial < 100; trial++) {
    const rows = ` ${sum(1)} <= 40\n ${sum(-2)} >= 3\n ${sum(-4)} = 1\n a - f <= 2\n f - b <= 1`;
    const text = `Minimize\n ${sum(-5)} + f\nSubject To\n${rows}\nBounds\n f free\nEnd\n`;
    const problem = relaxationOf(readModel(Buffer.from(text)).model);
    const simplex = new Simplex(problem);
    const [status, optimum, duals] = [simplex.solve(), simplex.objective(), simplex.duals()];
    simplex.release();
    if (status !== "optimal") continue;
    expect(dualBound(problem, duals)).toBeCloseTo(optimum, 4);
    const rough = dualBound(
      problem,
      duals.map((dual) => dual + random.next() - 0.5),
    );
    expect(rough).toBeLessThanOrEqual(optimum);
    expect(rough).toBeGreaterThan(-Infinity);
  }
});
