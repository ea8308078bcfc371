import type { Approximate, Root } from "../../core/findings.ts";
import type { Store } from "../../core/store.ts";
import type { LpStatus, Simplex } from "../simplex/simplex.ts";

/** How the relaxation ended. Only the simplex kernel gives a `root`, or any status but `optimal`. */
export interface Verdict {
  readonly status: LpStatus;
  readonly root?: Root;
  /** With duals, where the relaxation is the problem itself. */
  readonly optimum?: Approximate;
}

/** One method in the race for the relaxation. */
export interface Entrant {
  /** Its claim on the work. 0 while it has nothing to do. */
  share(): number;
  /** Works until it is interrupted, or has a verdict. */
  run(interrupted: () => boolean): Verdict | undefined;
  release(): void;
}

/** What the entrants know of each other. Durations are milliseconds of the work clock. */
export class Standings {
  /** All that the race has had so far. */
  spent = 0;
  /** What the interior point method is expected to take, once that is known. Infinity if it is out. */
  barrierCost: number | undefined;
  /** A point from which to cross over. A better one replaces it. */
  near: Approximate | undefined;
  /** Whether the relaxation is the problem itself, so that a point with its duals is answer enough. */
  readonly isWhole: boolean;

  constructor(readonly store: Store) {
    this.isWhole = store.integers.length + store.rules.length === 0;
  }

  /** Puts a point in the store, if its error is the least so far. */
  offer(error: number, point: () => Approximate): void {
    const { store } = this;
    if (error < (store.relaxation.approximate?.error ?? Infinity)) {
      store.relaxation = { ...store.relaxation, approximate: point() };
    }
  }

  /** Solves for a turn. Nothing unless the solve has ended. */
  turnOf(simplex: Simplex, interrupted: () => boolean): Verdict | undefined {
    simplex.interrupted = interrupted;
    const before = simplex.tableau.pivots;
    const status = simplex.solve();
    this.store.settings.counts.lpIterations += simplex.tableau.pivots - before;
    if (status !== "optimal") return status === "limit" ? undefined : { status };
    const root = rootOf(simplex);
    const { values, reducedCosts, objective } = root;
    return {
      status,
      root,
      optimum: this.isWhole ? { values, duals: simplex.duals(), reducedCosts, objective, error: 0 } : undefined,
    };
  }
}

export function rootOf(simplex: Simplex): Root {
  const { problem } = simplex;
  const reducedCosts = simplex.reducedCosts();
  const values = simplex.readValues(new Float64Array(problem.columns));
  return { problem, basis: simplex.getBasis(), objective: simplex.objective(), values, reducedCosts };
}
