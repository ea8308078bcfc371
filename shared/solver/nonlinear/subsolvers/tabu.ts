import { Tabu } from "../tabu.ts";
import { inRounds } from "./kit.ts";

const SHARE = 4;
/** A smaller problem is the trees' within milliseconds. A larger one's dense copy of Q would pass 70 MB. */
const COLUMNS = { least: 25, most: 3000 };
/** A round begins with random moves, up to this many for each variable, and ends after so many that gain nothing. */
const PER_VARIABLE = { kicks: 0.15, patience: 1 };

/** Iterated tabu search, where every variable is an integer. */
export const tabu = inRounds("tabu", (kit) => {
  const { store, random, problem, integers, objective } = kit;
  const { columns } = problem;
  const applies =
    integers.length === columns &&
    columns >= COLUMNS.least &&
    columns <= COLUMNS.most &&
    !objective.smooth &&
    store.rules.length === 0;
  let search: Tabu | undefined;
  return {
    share: () => (applies && kit.isImprovable() ? SHARE : 0),
    round() {
      search ??= new Tabu(kit);
      const kicks = random.next() * PER_VARIABLE.kicks * columns;
      kit.offer(search.run(store.pool[store.pool.length - 1].values, kicks, PER_VARIABLE.patience * columns), "tabu");
    },
  };
});
