import { describe, expect, test } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { Analysis } from "../../shared/solver/propagation/analysis.ts";
import { Domain } from "../../shared/solver/propagation/domain.ts";
import { enumerate, violation } from "../presolve/oracle.ts";
import { tightProblem } from "../presolve/random-problems.ts";
import { conditionsOf, meets, randomSplit } from "./scratch.ts";

const holdsIn = ({ lower, upper }, condition) => meets(condition[0] & 1 ? upper : lower, condition);

/** A search that only nogoods bring to an end. Returns a solution, if there is one. */
function search(problem, random, onLesson) {
  const domain = new Domain(problem);
  const analysis = new Analysis(domain);
  for (let consistent = domain.propagate(); ; ) {
    if (consistent) {
      const split = randomSplit(domain, random);
      if (!split) return domain.lower;
      consistent = domain.decide(...split);
    } else {
      analysis.analyse();
      const conditions = conditionsOf(analysis.learned);
      if (conditions.length === 0) return undefined;
      const held = conditions.map((condition) => holdsIn(domain, condition));
      domain.backtrackTo(analysis.backjumpLevel);
      onLesson(conditions, held, domain);
      consistent = domain.nogoods.enforce(domain.nogoods.add(analysis.learned)) && domain.propagate();
    }
  }
}

describe("a learned conflict", () => {
  test("rules out the dead end and no solution, and leaves one condition to deny after the jump back", () => {
    const seen = { lessons: 0, solved: 0, refuted: 0 };
    for (let seed = 0; seed < 300; seed++) {
      const problem = tightProblem(seed);
      const points = enumerate(problem);
      const label = `seed ${seed}`;
      const found = search(problem, new Random(seed), (conditions, held, domain) => {
        seen.lessons++;
        expect(held, label).not.toContain(false);
        expect(
          points.filter((point) => conditions.every((condition) => meets(point, condition))),
          label,
        ).toEqual([]);
        expect(
          conditions.filter((condition) => !holdsIn(domain, condition)),
          label,
        ).toEqual([conditions[0]]);
      });
      expect(found ? violation(problem, found) : "none", label).toBe(points.length > 0 ? 0 : "none");
      seen[found ? "solved" : "refuted"]++;
    }
    expect(seen.lessons).toBeGreaterThan(800);
    expect(Math.min(seen.solved, seen.refuted)).toBeGreaterThan(50);
  });

  test("from an infeasible LP rules out no solution", () => {
    let lessons = 0;
    for (let seed = 0; seed < 300; seed++) {
      const problem = tightProblem(seed);
      const points = enumerate(problem);
      const random = new Random(seed);
      const domain = new Domain(problem);
      const analysis = new Analysis(domain);
      const simplex = new Simplex(problem);
      for (let step = domain.propagate() ? 30 : 0; step > 0; step--) {
        const split = randomSplit(domain, random);
        if (split && domain.decide(...split)) {
          for (let j = 0; j < problem.columns; j++) simplex.setBounds(j, domain.lower[j], domain.upper[j]);
          if (simplex.solve() !== "infeasible") continue;
          const { proof } = simplex;
          const { index, values, count } = proof.coefficients;
          analysis.analyseProof(index, values, count, proof.side, proof.violation());
          const conditions = conditionsOf(analysis.learned);
          const lost = points.filter((point) => conditions.every((condition) => meets(point, condition)));
          expect(lost, `seed ${seed}`).toEqual([]);
          if (points.length > 0) lessons++;
        }
        domain.backtrackTo(0);
      }
      simplex.release();
    }
    expect(lessons).toBeGreaterThan(50);
  });
});
