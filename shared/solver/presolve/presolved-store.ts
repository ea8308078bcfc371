import type { Step } from "../core/findings.ts";
import type { Store, Upstream } from "../core/store.ts";
import { reducedStore } from "../core/views.ts";
import { type Presolved, project, restore } from "./presolve.ts";

/** The store of a presolved part of the parent's problem. It proves nothing of the parent. */
export function partStore(parent: Store, { problem, map }: Presolved, more: Partial<Upstream> = {}): Store {
  const mapping = {
    up: (values: Float64Array) => restore(map, values),
    down: (values: Float64Array) => project(map, values),
  };
  return reducedStore(parent, { problem }, mapping, more);
}

/** The store of the parent's problem, presolved. Its bounds and proofs are the parent's. */
export function presolvedStore(parent: Store, presolved: Presolved): Store {
  const original = (variable: number): number => presolved.map.columns[variable] ?? -1;
  const named = (step: Step): Step => ({
    ...step,
    variable: original(step.variable),
    released: original(step.released),
  });
  return partStore(parent, presolved, {
    raiseBound: (bound) => parent.raiseBound(bound),
    origin: { store: parent, columns: presolved.map.columns },
    runAway: () => parent.runAway(),
    walked: (relaxation, steps) => parent.upstream.walked?.(relaxation, steps.map(named)),
  });
}
