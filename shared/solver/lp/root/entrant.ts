import type { Approximate, Root } from "../../core/findings.ts";
import type { Store } from "../../core/store.ts";
import type { LpStatus, Simplex } from "../simplex/simplex.ts";

/** How the relaxation ended. It is always the simplex kernel that says so. */
export interface Verdict {
  readonly status: LpStatus;
  readonly root?: Root;
}

/** One method in the race for the relaxation. */
export interface Entrant {
  /** Its claim on the work. 0 while it has nothing to do. */
  share(): number;
  /** Works until it is interrupted, or has a verdict. */
  run(interrupted: () => boolean): Verdict | undefined;
  release(): void;
}

export function rootOf(simplex: Simplex): Root {
  const { problem } = simplex;
  const reducedCosts = simplex.reducedCosts();
  const values = simplex.readValues(new Float64Array(problem.columns));
  return { problem, basis: simplex.getBasis(), objective: simplex.objective(), values, reducedCosts };
}

/** Puts a point in the store, if its error is the least so far. */
export function offerApproximate(store: Store, error: number, point: () => Approximate): void {
  if (error < (store.relaxation.approximate?.error ?? Infinity)) {
    store.relaxation = { ...store.relaxation, approximate: point() };
  }
}
