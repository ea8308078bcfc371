import { describe, expect, it } from "vitest";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Context as SearchContext } from "../../shared/solver/core/subsolver.ts";
import { Context } from "../../shared/solver/nonlinear/context.ts";
import { Relaxation } from "../../shared/solver/nonlinear/relaxation.ts";
import { highsOptimum, randomProblem } from "../solver/random-problems.ts";
import { nonlinearStore, runEngine } from "./engine-run.ts";
import {
  checked,
  gram,
  highsQuadratic,
  modelOf,
  overAssignments,
  problemOf,
  product,
  randomExpression,
  sparse,
  sum,
} from "./models.ts";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const slack = (value) => 1e-6 * (1 + Math.abs(value));
const same = (a, b) => a === b || (Number.isFinite(b) && Math.abs(a - b) <= slack(b));
const definite = (random, size) => gram(random, size, 1 + random.below(size)).map((row, i) => row.with(i, row[i] + 1));

/** A store whose relaxation counts as solved, at the lower bounds. */
function storeOf(problem, quadratic) {
  const { store } = nonlinearStore(problem, { quadratic });
  store.relaxation = { milliseconds: 0, start: { values: problem.lower, convex: true } };
  store.relaxedAt = 0;
  return store;
}

const contextOf = (problem, quadratic) => ({ context: new Context(new SearchContext(storeOf(problem, quadratic))) });

/** The reduced-gradient method alone, from the basis of logical variables. */
const relaxationOf = (problem, quadratic) => new Relaxation(contextOf(problem, quadratic).context);
const diagonalOf = (entries) => entries.map((entry, j) => entries.map((_, i) => (i === j ? entry : 0)));

/** By how much HiGHS's simplex can lower the tangent plane within a unit of a point: zero only at a convex optimum. */
function tangentGain(problem, dense, point) {
  const cost = problem.cost.map((c, j) => dense[j].reduce((total, entry, i) => total + entry * point[i], c));
  const lower = problem.lower.map((bound, j) => Math.max(bound, point[j] - 1));
  const upper = problem.upper.map((bound, j) => Math.min(bound, point[j] + 1));
  const here = cost.reduce((total, slope, j) => total + slope * point[j], 0);
  return here - highsOptimum({ ...problem, cost, offset: 0 }, "relaxation", lower, upper);
}

describe("continuous convex quadratics", { timeout: 120_000 }, () => {
  const continuous = (seed) => {
    const random = new Random(seed + 1e6);
    const size = 2 + random.below(25);
    const shape = {
      integers: 0,
      continuous: size,
      rows: random.below(20),
      density: 0.1 + 0.6 * random.next(),
      width: 6,
    };
    return { random, size, problem: randomProblem(seed, shape) };
  };

  it("agree with HiGHS, also after each change of a bound", () => {
    const verdicts = seeds(100).flatMap((seed) => {
      const { random, size, problem } = continuous(seed);
      const dense = definite(random, size);
      const quadratic = sparse(dense);
      const relaxation = relaxationOf(problem, quadratic);
      return seeds(3).map(() => {
        const { lower, upper, x } = relaxation.partition;
        const now = { ...problem, lower: lower.slice(0, size), upper: upper.slice(0, size) };
        const outcome = relaxation.solve();
        const ours = outcome === "infeasible" ? Infinity : checked(modelOf(now, { quadratic }), relaxation.point());
        const agrees = same(ours, highsQuadratic(now, quadratic));
        if (outcome !== "infeasible") expect(same(relaxation.descent.bound(), ours), `seed ${seed}`).toBe(true);
        // HiGHS's QP solver now and then fails or stops short. Its simplex then has to certify our answer.
        if (!agrees && outcome === "infeasible") expect(highsOptimum(now), `seed ${seed}`).toBe(Infinity);
        else if (!agrees) expect(tangentGain(now, dense, relaxation.point()), `seed ${seed}`).toBeLessThan(slack(ours));
        const j = random.below(size);
        upper[j] = Math.min(upper[j], Math.max(lower[j], x[j] - 0.3));
        return agrees;
      });
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(0.9 * verdicts.length);
  });

  it("are proved at the same optimum in any units", async () => {
    for (const seed of seeds(100)) {
      const { random, size, problem } = continuous(seed);
      const dense = definite(random, size);
      const units = dense.map(() => 10 ** (random.below(6) - 2));
      const worth = 10 ** (random.below(11) - 4);
      const { start, value } = problem.byColumn;
      const scaled = createProblem({
        ...problem,
        offset: worth * problem.offset,
        cost: problem.cost.map((cost, j) => (worth * cost) / units[j]),
        lower: problem.lower.map((bound, j) => bound * units[j]),
        upper: problem.upper.map((bound, j) => bound * units[j]),
        byColumn: {
          ...problem.byColumn,
          value: value.map((entry, p) => entry / units[start.findLastIndex((from) => from <= p)]),
        },
      });
      const quadratic = sparse(dense.map((row, i) => row.map((entry, j) => (worth * entry) / units[i] / units[j])));
      const { ending, objective } = await runEngine(scaled, { quadratic });
      const plain = await runEngine(problem, { quadratic: sparse(dense) });
      expect([seed, ending, same(objective / worth, plain.objective)]).toEqual([seed, "exhausted", true]);
    }
  });

  it("are solved with a hundred and more free variables, which move all at once", () => {
    for (const seed of seeds(12)) {
      const random = new Random(seed);
      const size = 100 + random.below(100);
      const bounds = seeds(size).map(() => [random.next() < 0.1 ? -50 : 0, 1 + 4 * random.next()]);
      const rows = seeds(seed % 5).map((i) => {
        const entries = bounds.map(() => random.below(4));
        const middle = entries.reduce((total, entry) => total + entry, 0);
        return [middle, entries, i % 2 ? Infinity : middle];
      });
      const problem = problemOf(
        bounds,
        rows,
        bounds.map(() => 1 - 6 * random.next()),
      );
      const dense = diagonalOf(bounds.map(() => (random.next() < 0.1 ? 0 : 1 + 3 * random.next())));
      if (seed % 2)
        for (const [i, row] of gram(random, size, 3).entries()) dense[i] = row.map((entry, j) => entry + dense[i][j]);
      const relaxation = relaxationOf(problem, sparse(dense));
      expect([seed, relaxation.solve()]).toEqual([seed, "stationary"]);
      const value = checked(modelOf(problem, { quadratic: sparse(dense) }), relaxation.point());
      expect(same(relaxation.descent.bound(), value), `seed ${seed}`).toBe(true);
      expect(tangentGain(problem, dense, relaxation.point()), `seed ${seed}`).toBeLessThan(slack(value));
    }
  });

  it("end in a proof when they are only semidefinite", async () => {
    const endings = new Set();
    for (const seed of seeds(150)) {
      const { random, size, problem } = continuous(seed);
      const dense = gram(random, size, 1 + random.below(size - 1));
      const { ending, best, bound } = await runEngine(problem, { quadratic: sparse(dense) });
      endings.add(ending === "exhausted" && !best ? "infeasible" : ending);
      if (ending === "unbounded") {
        // The optimum within a box has to fall on as the box grows.
        const within = async (reach) => {
          const box = {
            lower: problem.lower.map((b) => Math.max(b, -reach)),
            upper: problem.upper.map((b) => Math.min(b, reach)),
          };
          return (await runEngine({ ...problem, ...box }, { quadratic: sparse(dense) })).objective;
        };
        expect(await within(1e6), `seed ${seed}`).toBeLessThan((await within(1e5)) - 100);
      } else if (best) {
        expect(tangentGain(problem, dense, best.values), `seed ${seed}`).toBeLessThan(slack(best.objective));
        expect(same(bound, best.objective), `seed ${seed}`).toBe(true);
      } else expect(highsOptimum(problem), `seed ${seed}`).toBe(Infinity);
    }
    expect([...endings].sort()).toEqual(["exhausted", "infeasible", "unbounded"]);
  });
});

describe("small mixed-integer convex quadratics", { timeout: 120_000 }, () => {
  it("agree with enumeration under auto, and are solved or proved infeasible by pivot", async () => {
    let infeasible = 0;
    for (const seed of seeds(80)) {
      const random = new Random(seed + 2e6);
      const continuous = random.below(4);
      const problem = randomProblem(seed, { integers: 4, continuous, rows: random.below(6), width: 4 });
      const quadratic = sparse(
        continuous > 0 ? definite(random, 4 + continuous) : gram(random, 4, 1 + random.below(5)),
      );
      const model = modelOf(problem, { quadratic });
      const optimum = overAssignments(problem, (lower, upper) =>
        continuous > 0 ? highsQuadratic(problem, quadratic, lower, upper) : checked(model, lower),
      );
      if (Number.isNaN(optimum)) continue;
      const auto = await runEngine(problem, { quadratic });
      expect([seed, auto.ending, auto.refused, same(auto.objective, optimum)]).toEqual([seed, "exhausted", 0, true]);
      const pivot = await runEngine(problem, { quadratic }, { method: "pivot" });
      if (optimum === Infinity) {
        infeasible++;
        expect([seed, pivot.ending, pivot.best]).toEqual([seed, "exhausted", undefined]);
        continue;
      }
      expect(same(auto.bound, optimum), `seed ${seed}`).toBe(true);
      expect(pivot.bound, `seed ${seed}`).toBeLessThan(optimum + slack(optimum));
      expect(pivot.objective, `seed ${seed}`).toBeLessThan(
        pivot.ending === "exhausted" ? optimum + slack(optimum) : Infinity,
      );
    }
    expect(infeasible).toBeGreaterThan(0);
  });
});

describe("small smooth and non-convex models", { timeout: 120_000 }, () => {
  function termsOf(seed, size, everywhere) {
    const random = new Random(seed + 3e6);
    const expression = () => randomExpression(random, size, 2, everywhere || seed % 3 === 1);
    if (seed % 3 > 0) return { smooth: product(10, sum(expression(), expression())) };
    const [plus, minus] = [gram(random, size, 2), gram(random, size, 2)];
    return { quadratic: sparse(plus.map((row, i) => row.map((entry, j) => (i + j === 0 ? -1 : entry - minus[i][j])))) };
  }

  /** The best of a grid over the last variable, refined around its best point. */
  function alongLast(model, lower, upper) {
    const last = lower.length - 1;
    const at = (x) => checked(model, lower.with(last, x));
    let [from, to, best] = [lower[last], upper[last], lower[last]];
    for (const points of [240, 20, 20, 20, 20, 20, 20]) {
      const spacing = (to - from) / points;
      best = seeds(points + 1).reduce((a, k) => (at(from + k * spacing) < at(a) ? from + k * spacing : a), best);
      if (at(best) === Infinity) break;
      [from, to] = [Math.max(lower[last], best - spacing), Math.min(upper[last], best + spacing)];
    }
    return at(best);
  }

  it.each([
    { integers: 5, continuous: 0, count: 30 },
    { integers: 2, continuous: 1, count: 30 },
  ])(
    "with $continuous continuous: never beat enumeration, claim no proof, and mostly reach the optimum",
    async ({ integers, continuous, count }) => {
      const reached = [];
      for (const seed of seeds(count)) {
        const drawn = randomProblem(seed, { integers, continuous, rows: seed % 4, width: 4 });
        const problem = {
          ...drawn,
          lower: drawn.lower.map((b) => Math.max(b, -4)),
          upper: drawn.upper.map((b) => Math.min(b, 6)),
        };
        const terms = termsOf(seed, problem.columns, continuous > 0);
        const model = modelOf(problem, terms);
        const optimum = overAssignments(problem, (lower, upper) =>
          continuous > 0 ? alongLast(model, lower, upper) : checked(model, lower),
        );
        const { ending, objective, bound } = await runEngine(problem, terms);
        expect(bound, `seed ${seed}`).toBe(-Infinity);
        expect([seed, ending]).toEqual([
          seed,
          highsOptimum(problem, "integer") === Infinity ? "exhausted" : "local-optimum",
        ]);
        expect(objective >= optimum || same(objective, optimum), `seed ${seed}`).toBe(true);
        // The grid may use the checker's tolerance, which is worth a little on a steep slope.
        if (optimum < Infinity) reached.push(objective <= optimum + (continuous > 0 ? 100 : 1) * slack(optimum));
      }
      expect(reached.length).toBeGreaterThan(count / 2);
      expect(reached.filter(Boolean).length).toBeGreaterThanOrEqual(0.9 * reached.length);
    },
  );
});
