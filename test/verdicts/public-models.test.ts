import { expect, test } from "vitest";
import { hasSharedModels, sharedPath } from "../support/shared-files.ts";
import { solveFile } from "../support/solve.ts";

// Thousands of long steps carry their points off the rows, unless the basic variables are computed again.
test.runIf(hasSharedModels("the public quadratic programs")).each([
  ["qgrow7", -4.2798714e7],
  ["qshare1b", 7.2007832e5],
])("%s is optimal", async (name, optimum) => {
  const result = await solveFile(sharedPath(`models/maros-meszaros/${name}.mps.gz`), { timeLimit: 100 });
  expect(result.status).toBe("optimal");
  expect((result.objective ?? 0) / optimum).toBeCloseTo(1, 6);
});
