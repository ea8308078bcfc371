import { describe, expect, test } from "vitest";
import { Lattice } from "../../shared/solver/core/lattice.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { solveWithHighs } from "../presolve/oracle.ts";
import { problemOf } from "../presolve/random-problems.ts";
import { runStages } from "../solver/recording-search.ts";

/** Each load goes to one machine, and the last column is the longest machine's time. */
function makespan(loads, machines) {
  const at = (load, machine) => load * machines + machine;
  const each = (count, make) => Array.from({ length: count }, (_, k) => make(k));
  const last = loads.length * machines;
  return problemOf(
    [...each(last, () => ({ upper: 1, integer: true })), { cost: 1 }],
    [
      ...each(loads.length, (load) => ({ terms: each(machines, (m) => [at(load, m), 1]), lower: 1, upper: 1 })),
      ...each(machines, (m) => ({ terms: [...loads.map((size, load) => [at(load, m), size]), [last, -1]], upper: 0 })),
    ],
  );
}

/** Continuous columns in rows with integers. Most rows are differences, and most numbers are whole or halves. */
function nearlyDifferences(seed) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const number = () => (random.below(9) - 4) * pick([1, 1, 1, 1, 1, 1, 1, 0.5, 1 / 7]);
  const columns = Array.from({ length: 6 }, (_, j) => ({ cost: random.below(7) - 3, upper: 9, integer: j < 2 }));
  const rows = Array.from({ length: 4 }, () => {
    const first = random.below(4);
    const size = pick([1, 1, -1, 2, 3]);
    const partner = [2 + ((first + 1 + random.below(3)) % 4), size * pick([-1, -1, -1, -1, -1, -1, 1, -2])];
    const terms = [[random.below(2), number()], [2 + first, size], ...(random.below(3) ? [partner] : [])];
    return { terms: terms.filter(([, a]) => a !== 0), upper: 4 + number() };
  });
  return problemOf(columns, rows);
}

describe("the steps of continuous columns", () => {
  test("make the bound on a makespan over whole loads whole", async () => {
    const loads = Array.from({ length: 30 }, (_, k) => (k === 0 ? 26 : 3 + k));
    expect(loads.reduce((sum, size) => sum + size) / 10).toBe(54.8);
    const { run } = await runStages(makespan(loads, 10), { units: 0.05 });
    expect(run.bound).toBe(55);
  });

  test("follow the loads' common divisor, and are none where the rows do not say all", () => {
    expect(new Lattice(makespan([4, 6, 10], 2), true).atLeast(10.2)).toBe(12);
    expect(new Lattice(makespan([0.5, 1.5], 2), true).atLeast(1.1)).toBe(1.5);
    expect(new Lattice(makespan([Math.PI, 1], 2), true).atLeast(2.1)).toBe(2.1);
    expect(new Lattice(makespan([4, 6, 10], 2), true, true).atLeast(10.2)).toBe(10.2);
  });

  test("never round HiGHS's optimum away", () => {
    let stepped = 0;
    for (let seed = 0; seed < 400; seed++) {
      const problem = nearlyDifferences(seed);
      const { status, objective } = solveWithHighs(problem);
      const lattice = new Lattice(problem, true);
      if (status !== "optimal" || !lattice.holdsAt(objective)) continue;
      stepped++;
      expect(lattice.atLeast(objective - 1e-4), `seed ${seed}`).toBeCloseTo(objective, 4);
    }
    expect(stepped).toBeGreaterThan(80);
  });
});
