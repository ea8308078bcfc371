import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { isConvex } from "../../shared/solver/nonlinear/convexity.ts";
import { searchLine } from "../../shared/solver/nonlinear/line-search.ts";
import { Objective } from "../../shared/solver/nonlinear/objective.ts";
import { ReducedHessian } from "../../shared/solver/nonlinear/reduced-hessian.ts";
import {
  checked,
  exp,
  gram,
  log,
  modelOf,
  power,
  problemOf,
  product,
  quotient,
  randomExpression,
  sparse,
  sqrt,
  sum,
  variable,
} from "./models.ts";

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => check(new Random(seed))),
    { seed: 6, numRuns },
  );
const free = (size) => problemOf(Array.from({ length: size }, () => [-Infinity, Infinity]));
const vector = (random, size) => Float64Array.from({ length: size }, () => 2 * random.next() - 1);
const dot = (a, b) => a.reduce((total, entry, k) => total + entry * b[k], 0);
const never = () => false;
const x = variable(0);

describe("the objective", { timeout: 120_000 }, () => {
  it("has the checker's value, and derivatives that agree with finite differences", () => {
    forSeeds(300, (random) => {
      const size = 1 + random.below(9);
      const terms = {
        smooth: randomExpression(random, size, 1 + random.below(3), true),
        quadratic: sparse(gram(random, size, 3)),
      };
      const problem = { ...free(size), cost: vector(random, size) };
      const [objective, model] = [new Objective(problem, terms), modelOf(problem, terms)];
      const [point, direction] = [vector(random, size), vector(random, size)];
      const [gradient, ahead, behind, curved] = Array.from({ length: 4 }, () => new Float64Array(size));
      const step = 1e-6;
      const along = (way, length) => point.map((entry, j) => entry + length * way[j]);
      objective.evaluate(along(direction, step), ahead);
      objective.evaluate(along(direction, -step), behind);
      const value = objective.evaluate(point, gradient);
      objective.hessianTimes(direction, curved);
      const scale = 1 + Math.abs(value) + Math.hypot(...gradient);
      expect(Math.abs(value - checked(model, point))).toBeLessThan(1e-12 * scale);
      for (let j = 0; j < size; j++) {
        const unit = point.map((_, k) => Number(k === j));
        const difference = (checked(model, along(unit, step)) - checked(model, along(unit, -step))) / (2 * step);
        expect(Math.abs(gradient[j] - difference)).toBeLessThan(1e-6 * scale);
        expect(Math.abs(curved[j] - (ahead[j] - behind[j]) / (2 * step))).toBeLessThan(1e-5 * scale);
      }
    });
  });

  it.each([
    ["log 0", log(x), 0],
    ["exp log 0", exp(log(x)), 0],
    ["sqrt -1", sqrt(x), -1],
    ["0 / 0", quotient(x, x), 0],
    ["(-1)^0.5", power(x, 0.5), -1],
    ["-exp 1000", product(-1, exp(x)), 1000],
  ])("is Infinity and not NaN at %s", (_, smooth, at) => {
    expect(new Objective(free(1), { smooth }).evaluate(Float64Array.of(at), new Float64Array(1))).toBe(Infinity);
  });

  it("takes an expression of any depth", () => {
    let smooth = x;
    for (let depth = 0; depth < 30_000; depth++) smooth = sum(smooth, x);
    const gradient = new Float64Array(1);
    expect(new Objective(free(1), { smooth }).evaluate(Float64Array.of(2), gradient)).toBe(60_002);
    expect(gradient[0]).toBe(30_001);
  });
});

describe("the convexity test", { timeout: 120_000 }, () => {
  it("accepts a semidefinite matrix in any units, and refuses it with one slightly negative direction", () => {
    forSeeds(200, (random) => {
      const size = 2 + random.below(20);
      const singular = gram(random, size, 1 + random.below(size - 1));
      const units = singular.map(() => 10 ** (random.below(9) - 4));
      const scaled = (shift) =>
        sparse(singular.map((row, i) => row.map((entry, j) => (entry - (i === j ? shift : 0)) * units[i] * units[j])));
      expect(isConvex(scaled(0), never)).toBe(true);
      expect(isConvex(scaled(1e-6), never)).toBe(false);
    });
  });

  it("takes 20,000 variables in blocks, and establishes nothing when it is stopped", () => {
    const size = 20_000;
    const blocks = (coupling) => ({
      start: Int32Array.from({ length: size + 1 }, (_, j) => 2 * j),
      index: Int32Array.from({ length: 2 * size }, (_, p) => ((p >> 1) % (size / 2)) + (p % 2) * (size / 2)),
      value: Float64Array.from({ length: 2 * size }, (_, p) => (p < size ? [1, coupling] : [coupling, 4])[p % 2]),
    });
    expect(isConvex(blocks(2), never)).toBe(true);
    expect(isConvex(blocks(2.001), never)).toBe(false);
    expect(isConvex(blocks(2), () => true)).toBe(false);
  });
});

describe("the reduced Hessian", { timeout: 120_000 }, () => {
  const solved = (hessian, right) => {
    const result = Float64Array.from(right);
    hessian.solveTransposed(result);
    hessian.solve(result);
    return result;
  };

  it("stays the factor of ZᵀZ as columns of Z come, go and are substituted, and learns a step's curvature", () => {
    forSeeds(50, (random) => {
      const hessian = new ReducedHessian();
      let columns = [];
      for (let round = 0; round < 30; round++) {
        const place = random.below(columns.length);
        const action = columns.length < 3 ? 0 : random.below(4);
        if (action < 2) {
          const column = vector(random, 40);
          const above = Float64Array.from(columns, (other) => dot(other, column));
          hessian.solveTransposed(above);
          hessian.append(above, Math.sqrt(dot(column, column) - dot(above, above)));
          columns.push(column);
        } else {
          const weights = action === 2 ? new Float64Array(columns.length) : vector(random, columns.length);
          columns = columns
            .map((column, k) => column.map((entry, i) => entry + weights[k] * columns[place][i]))
            .toSpliced(place, 1);
          if (action === 2) hessian.remove(place);
          else hessian.substitute(place, weights);
        }
        const step = vector(random, columns.length);
        const back = solved(
          hessian,
          columns.map((a) =>
            dot(
              step,
              columns.map((b) => dot(a, b)),
            ),
          ),
        );
        for (const [k, entry] of back.entries()) expect(entry).toBeCloseTo(step[k], 7);
      }
      const step = vector(random, columns.length);
      const change = step.map((entry) => entry * (1 + random.next()));
      hessian.learn(step, change);
      for (const [k, entry] of solved(hessian, change).entries()) expect(entry).toBeCloseTo(step[k], 7);
    });
  });
});

describe("the line search", () => {
  const search = (value, slope, longest) => {
    const line = {
      slope: 0,
      moveTo(length) {
        line.slope = slope(length);
        return Number.isFinite(value(length)) ? value(length) : Infinity;
      },
    };
    return searchLine(line, value(0), slope(0), longest, false);
  };

  it("shortens a step that leaves the domain", () => {
    const length = search(
      (t) => -1000 * t - Math.log(0.01 - t),
      (t) => -1000 + 1 / (0.01 - t),
      5,
    );
    expect(length).toBeCloseTo(0.009, 3);
  });

  it("lengthens a step as far as the bound and no farther", () => {
    expect(
      search(
        (t) => -t,
        () => -1,
        1234.5,
      ),
    ).toBe(1234.5);
  });
});
