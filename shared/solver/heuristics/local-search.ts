// Weighted local search, in three styles. After Feasibility Jump (Luteberget and Sartor) and Local-MIP (Lin and others).
import { Chains } from "./local/chains.ts";
import { Exchanges } from "./local/exchanges.ts";
import { snapped } from "./local/goal.ts";
import { Jumps } from "./local/jumps.ts";
import { type Claim, type Kit, type Task, withoutLp } from "./local/kit.ts";
import type { StyleKind } from "./local/style.ts";

const CLAIMS = {
  chains: { delay: 0, unsolved: 3, solved: 1.5 },
  jumps: { delay: 1, unsolved: 1.5, solved: 1 },
  exchanges: { delay: 4, unsolved: 0, solved: 1 },
};
/** For this many beats, jumps keep to a start of their own, which may lie in a better basin than the best solution. */
const OWN_START = 5;

/** One search, which moves to each better solution that others find. */
function* wander(kit: Kit, Kind: StyleKind): Task {
  const { goal, problem, context } = kit;
  let seen = Kind === Jumps ? undefined : goal.incumbent;
  const search = kit.createLocalSearch(Kind, seen ?? snapped(problem));
  if (Kind === Jumps) {
    yield* kit.repeat((took) => {
      search.run(context.until);
      return took < OWN_START * kit.beat;
    });
  }
  for (;;) {
    if (goal.incumbent && goal.incumbent !== seen) search.moveTo(goal.incumbent);
    search.run(context.until);
    seen = goal.incumbent;
    yield;
  }
}

const inStyle = (name: string, claim: Claim, Kind: StyleKind) =>
  withoutLp(
    name,
    () => claim,
    (kit) => wander(kit, Kind),
  );

export const chains = inStyle("local-chain", CLAIMS.chains, Chains);
export const jumps = inStyle("local-jump", CLAIMS.jumps, Jumps);
export const exchanges = inStyle("local-exchange", CLAIMS.exchanges, Exchanges);
