import type { Box } from "../core/branching-rule.ts";
import { now } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import type { Context } from "../core/subsolver.ts";
import { presolve, restore } from "../presolve/presolve.ts";
import { partStore } from "../presolve/presolved-store.ts";
import { WarmBasis } from "./warm-basis.ts";

/** A part gets at least this many times what its presolve took, or it would be all overhead. Its LP gets as much again. */
const LEAST_SEARCH = 2;
/** After each gain it may go on for this `share` of its allowance, up to the `most` in all. */
const ENCORE = { share: 0.5, most: 3 };
/** Each solution has to gain this share of what all since the first have, or they would come in endless small steps. */
const STRIDE = 0.5;
/** What the LP of an assignment may take: so long, plus this share of the age. */
const COMPLETION = { usual: { milliseconds: 100, ofAge: 0.3 }, patient: { milliseconds: 1500, ofAge: 1 } };

export interface Part extends Box {
  /** The store's problem, perhaps with cuts. */
  readonly problem: Problem;
  readonly foundBy: string;
  readonly milliseconds: number;
  readonly cuts: boolean;
}

/** Searches the part of a problem within other bounds. True where it was searched to the end. */
export function searchPart(context: Context, part: Part): boolean {
  const { store, portfolio } = context;
  const began = now();
  const { problem, lower, upper } = part;
  const reduced = presolve(problem, { lower, upper, effort: "quick", stopped: store.stopped });
  if (reduced === "infeasible") return true;
  const allowed = Math.max(part.milliseconds * (store.settings.patience ?? 1), LEAST_SEARCH * (now() - began));
  let until = now() + allowed;
  const latest = now() + ENCORE.most * allowed;
  let first: number | undefined;
  let demanded = Infinity;
  const inner: Store = partStore(store, reduced, {
    cutoff: () => Math.min(store.cutoff(), demanded),
    stopped: () => now() > until + Math.min(allowed, inner.relaxation.milliseconds || allowed) || store.stopped(),
    submit(values) {
      const { gains } = store;
      const objective = store.submit(restore(reduced.map, values), part.foundBy);
      if (store.gains === gains || objective === undefined) return objective;
      until = Math.min(latest, Math.max(until, now() + ENCORE.share * allowed));
      first ??= objective;
      demanded = objective - STRIDE * (first - objective);
      return objective;
    },
  });
  const warmBasis = context.shared(WarmBasis);
  inner.relaxation = { milliseconds: 0, basis: warmBasis.read(problem, reduced) };
  portfolio.open(inner, part.cuts ? "cuts" : "tree").run();
  warmBasis.write(reduced, inner.relaxation.basis);
  return inner.ending === "exhausted";
}

/** Holds the integers where `values` has them, and solves for the rest. */
export function completeAssignment(context: Context, values: Float64Array, foundBy: string, isPatient = false): void {
  const { store } = context;
  const { problem } = store;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (const j of store.integers) {
    const value = Math.round(values[j]);
    if (value >= lower[j] && value <= upper[j]) lower[j] = upper[j] = value;
  }
  const allowed = COMPLETION[isPatient ? "patient" : "usual"];
  const milliseconds = allowed.milliseconds + allowed.ofAge * store.age();
  searchPart(context, { problem, lower, upper, foundBy, milliseconds, cuts: false });
}
