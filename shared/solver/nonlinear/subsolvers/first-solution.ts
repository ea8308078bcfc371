import { extentOf } from "../../core/clock.ts";
import { createProblem } from "../../core/problem.ts";
import { Store } from "../../core/store.ts";
import type { Context, Search, Subsolver } from "../../core/subsolver.ts";
import { boundedSlopes } from "../start.ts";
import { Kit } from "./kit.ts";

const SHARE = 10;
/** Up to this extent a walk goes first: it is as quick, and its steps can be shown. */
const SMALL = 1500;
/** Optimising the continuous variables of the point that it finds may take this long. */
const COMPLETION_MILLISECONDS = 200;

/** The whole linear search, with a tangent plane for an objective, until there is a solution. */
export function firstSolution(context: Context): Subsolver {
  const kit = context.shared(Kit);
  const { store } = context;
  let search: Search | undefined;
  let inner: Store | undefined;
  let finished = false;
  const open = (): Store => {
    const { problem } = kit;
    const linear = createProblem({ ...problem, cost: boundedSlopes(kit, kit.start.values), offset: 0 }, problem.byRow);
    return new Store({ problem: linear, rules: store.rules }, store.settings, {
      submit(values, foundBy) {
        const objective = store.submit(values, foundBy);
        const completed = kit.complete(values, foundBy, COMPLETION_MILLISECONDS);
        return objective ?? (store.rules.length === 0 ? completed?.objective : undefined);
      },
      take: () => undefined,
      stopped: () => store.best() !== undefined || store.stopped(),
      raiseBound: (bound) => bound === Infinity && kit.ruleOut(),
    });
  };
  return {
    name: "first-solution",
    entry: extentOf(store.problem) > SMALL ? 0 : undefined,
    share() {
      const isWanted = store.pool.length === 0 && kit.integers.length > 0 && !kit.isEmpty && kit.isFresh();
      return isWanted && !finished && store.relaxation.start ? SHARE : 0;
    },
    run() {
      inner ??= open();
      search ??= context.portfolio.begin(inner);
      finished = !search.run(context.interrupted) || inner.stopped();
      if (finished) search = inner = undefined;
    },
  };
}
