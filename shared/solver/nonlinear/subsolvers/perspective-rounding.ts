import { charge, Work } from "../../core/tally.ts";
import { Domain } from "../../propagation/domain.ts";
import { Approximation } from "../outer/approximation.ts";
import { inRounds } from "./kit.ts";

const NAME = "perspective-rounding";
/** It mostly pays early or never, so its share is divided by the number of rounds since its last gain. */
const SHARE = 8;
/** The fractions from which a value goes up. They take turns. */
const THRESHOLDS = [0.5, 0.25];
/** What sorting costs for each integer, in entries. */
const SORTING_WORK = 15;

/** Fixes the largest fractions first, and takes the other side where propagation refuses one. */
function round(domain: Domain, integers: readonly number[], point: Float64Array, threshold: number): boolean {
  const fraction = (j: number): number => point[j] - Math.max(domain.rootLower[j], Math.ceil(point[j]) - 1);
  charge(Work.Pass, SORTING_WORK * integers.length);
  for (const j of integers.toSorted((a, b) => fraction(b) - fraction(a))) {
    const { level, lower, upper } = domain;
    if (lower[j] === upper[j]) continue;
    const wished = Math.min(Math.max(Math.floor(point[j] + 1 - threshold), lower[j]), upper[j]);
    const other = wished === lower[j] || (wished < point[j] && wished < upper[j]) ? wished + 1 : wished - 1;
    if (domain.fix(j, wished)) continue;
    domain.backtrackTo(level);
    if (!domain.fix(j, other)) return false;
  }
  return true;
}

/** Rounds the tangent tree's latest point, which perspective cuts bring close to whole, and descends from there. */
export const perspectiveRounding = inRounds(NAME, (kit) => {
  const approximation = kit.search.shared(Approximation);
  let domain: Domain | undefined;
  let rounds = 0;
  let idle = 0;
  return {
    share: () => (approximation.unrounded && kit.isFresh() ? SHARE / (1 + idle) : 0),
    round() {
      const point = (approximation.unrounded as Float64Array).slice(0, kit.problem.columns);
      const before = kit.store.best();
      approximation.unrounded = undefined;
      domain ??= new Domain(kit.problem);
      domain.backtrackTo(0);
      if (domain.propagate() && round(domain, kit.integers, point, THRESHOLDS[rounds++ % THRESHOLDS.length])) {
        for (const j of kit.integers) point[j] = domain.lower[j];
        kit.polish(point, NAME);
      }
      idle = kit.store.best() === before ? idle + 1 : 0;
    },
  };
});
