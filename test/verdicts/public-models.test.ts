import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { relaxationOf } from "../../shared/solver/reformulate/formulation.ts";
import { read } from "../model/support.ts";
import { hasSharedModels, sharedPath } from "../support/shared-files.ts";
import { solveFile } from "../support/solve.ts";

const pathOf = (name) => sharedPath(`models/${name}.mps.gz`);

describe.runIf(hasSharedModels("the public LPs and QPs"))("a public model", () => {
  test.each([
    ["whose point drifts off its rows", "qshare1b", 7.2007832e5],
    ["with tiny entries that say nothing of its units", "huestis", 3.482469e11],
    ["with entries that no units can mend", "ksip", 5.7579794e-1],
  ])("%s is optimal", async (_, name, optimum) => {
    const result = await solveFile(pathOf(`maros-meszaros/${name}`), { timeLimit: 100 });
    expect(result).toMatchObject({ status: "optimal", certificate: { kind: "bound" } });
    expect((result.objective ?? 0) / optimum).toBeCloseTo(1, 4);
  });

  test("that is barely infeasible has an irreducible conflict", async () => {
    expect(await solveFile(pathOf("netlib/refinery"))).toMatchObject({ conflict: { irreducible: true } });
  });

  test("takes the kernel no more pivots for being interrupted", () => {
    const problem = relaxationOf(read(readFileSync(pathOf("netlib/pilot.we"))).model);
    const [whole, inTurns] = [Infinity, 20].map((turn) => {
      const simplex = new Simplex(problem);
      while (simplex.solve(Infinity, turn) === "limit");
      return simplex.tableau.pivots;
    });
    expect(inTurns).toBeLessThan(1.2 * whole);
  });
});
