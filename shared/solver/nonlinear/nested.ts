// For running an engine on a problem of our own making, inside a search.

import type { Problem } from "../core/problem.ts";
import type { Ending, Engine, Search } from "../engine.ts";

export function override(search: Search, changes: Partial<Search>): Search {
  const { method, gap, seed, worker, deadline, work } = search;
  return {
    ...{ method, gap, seed, worker, deadline, work },
    best: () => search.best(),
    offer: (values, foundBy) => search.offer(values, foundBy),
    raiseBound: (bound) => search.raiseBound(bound),
    walked: (relaxation, steps) => search.walked(relaxation, steps),
    stopped: () => search.stopped(),
    ...changes,
  };
}

export async function runBothStages<Root>(engine: Engine<Root>, problem: Problem, search: Search): Promise<Ending> {
  const relaxed = await engine.relax(problem, search);
  if ("ending" in relaxed) return relaxed.ending;
  return search.stopped() ? "stopped" : engine.integerize(problem, relaxed.root, search);
}
