import type { Problem } from "../core/problem.ts";
import type { Search, Solution, Step, Work } from "../engine.ts";
import { type Presolved, project, restore } from "../presolve/presolve.ts";

/** A `Search` as seen from a problem that presolve or a neighbourhood has reduced. Objectives are the same on both. */
export interface Aim {
  readonly work: Work;
  /** Only a solution with this objective or less is wanted. It never rises. */
  cutoff(): number;
  /** The best solution in this problem's columns. Only a guide: a reduction may have cut it off. */
  best(): Solution | undefined;
  /** Says whether the point, whose integers must be whole, passed the checker and is the best so far. */
  offer(values: Float64Array, foundBy: string): boolean;
  /** Reports that every wanted solution has at least this objective. */
  raiseBound(bound: number): void;
  walked(relaxation: number, steps: readonly Step[]): void;
  stopped(): boolean;
}

/** An improvement smaller than this, plus this share of the objective, is within the LP's own error. */
const LEAST_GAIN = 1e-6;
const LEAST_SHARE = 1e-9;
/** The gap is not used before this many pivots, so that an easy model is solved exactly. */
const EXACT_PIVOTS = 2000;

/** The step between the objectives that a problem's solutions can have, or 0 where there is none. */
function objectiveStep({ cost, integer, lower, upper }: Problem): number {
  let step = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    // Costs in hundredths, thirds or eighths are whole in this unit.
    const units = Math.abs(cost[j]) * 600;
    let whole = Math.round(units);
    if (lower[j] === upper[j] && lower[j] === 0) continue;
    if (integer[j] === 0 || whole === 0 || whole > 1e13 || Math.abs(units - whole) > 1e-13 * units) return 0;
    while (whole > 0) {
      const rest = step % whole;
      step = whole;
      whole = rest;
    }
  }
  return step / 600;
}

/** Sharpens an aim's cutoff and bounds to the objectives that the problem's solutions can have. */
function onLattice(problem: Problem, aim: Aim): Aim {
  const step = objectiveStep(problem);
  const { offset } = problem;
  /** The share of a step that allows for the LP's error. Where that is much of one, steps tell nothing. */
  const margin = (objective: number): number => 1e-3 + (1e-9 * Math.abs(objective)) / step;
  const cutoff = (): number => {
    const wanted = aim.cutoff();
    if (!(margin(wanted) < 0.25)) return wanted;
    return Math.min(wanted, offset + step * (Math.floor((wanted - offset) / step + 1e-11) + margin(wanted)));
  };
  const raiseBound = (bound: number): void => {
    const reached = Math.min(bound, aim.cutoff());
    if (!(margin(reached) < 0.25)) aim.raiseBound(reached);
    else if (bound >= cutoff()) aim.raiseBound(offset + step * (Math.floor((cutoff() - offset) / step + 1e-11) + 1));
    else aim.raiseBound(offset + step * Math.ceil((reached - offset) / step - margin(reached)));
  };
  return { ...aim, cutoff, raiseBound };
}

export function aimOf(problem: Problem, search: Search): Aim {
  const { work } = search;
  const leastGain = (best: number): number => LEAST_GAIN + LEAST_SHARE * Math.abs(best);
  return onLattice(problem, {
    work,
    cutoff: () => {
      const best = search.best()?.objective;
      if (best === undefined) return Infinity;
      const gap = work.pivots < EXACT_PIVOTS ? 0 : 0.999 * search.gap;
      return best - Math.max(gap * Math.abs(best), leastGain(best));
    },
    best: () => search.best(),
    offer: (values, foundBy) => search.offer(values, foundBy),
    raiseBound: (bound) => {
      const best = search.best()?.objective;
      const proved = best !== undefined && bound >= best - leastGain(best) ? best : bound;
      if (Number.isFinite(proved)) search.raiseBound(proved);
    },
    walked: (relaxation, steps) => search.walked(relaxation, steps),
    stopped: () => search.stopped(),
  });
}

/** The aim of a presolved problem. Its bounds count for the whole: a neighbourhood must not pass them on. */
export function reducedAim({ problem, map }: Presolved, parent: Aim): Aim {
  let seen: Solution | undefined;
  let projected: Solution | undefined;
  const original = (variable: number): number => map.columns[variable] ?? -1;
  return onLattice(problem, {
    ...parent,
    best: () => {
      const best = parent.best();
      if (best && best !== seen) projected = { objective: best.objective, values: project(map, best.values) };
      seen = best;
      return projected;
    },
    offer: (values, foundBy) => parent.offer(restore(map, values), foundBy),
    walked: (relaxation, steps) =>
      parent.walked(
        relaxation,
        steps.map((step) => ({ ...step, variable: original(step.variable), released: original(step.released) })),
      ),
  });
}
