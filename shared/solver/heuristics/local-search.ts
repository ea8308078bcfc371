// Weighted local search, in three styles. After Feasibility Jump (Luteberget and Sartor) and Local-MIP (Lin and others).
import type { Recipe } from "../core/subsolver.ts";
import { type Claim, type Kit, type Task, withoutLp } from "./local/kit.ts";
import { Searcher, STYLE_NAMES } from "./local/searcher.ts";
import { StyleKind } from "./local/terms.ts";

const CLAIMS = {
  chains: { delay: 0, unsolved: 5, solved: 2 },
  jumps: { delay: 1, unsolved: 1.5, solved: 1 },
  exchanges: { delay: 4, unsolved: 0, solved: 1 },
};
/** For this many beats, jumps keep to a start of their own, which may lie in a better basin than the best solution. */
const OWN_START = 5;

/** One search, which moves to each better solution that others find. */
function* wander(kit: Kit, style: StyleKind): Task {
  const { context } = kit;
  const { store } = context;
  const searcher = new Searcher(kit, style);
  let seen = style === StyleKind.Jumps ? undefined : store.best();
  searcher.moveTo(seen?.values);
  if (style === StyleKind.Jumps) {
    yield* kit.repeat((took) => {
      searcher.run(context.until);
      return took < OWN_START * kit.beat;
    });
  }
  for (;;) {
    if (store.best() !== seen) searcher.moveTo(store.best()?.values);
    searcher.run(context.until);
    seen = store.best();
    yield;
  }
}

function inStyle(style: StyleKind, claim: Claim): Recipe {
  return withoutLp(
    STYLE_NAMES[style],
    () => claim,
    (kit) => wander(kit, style),
  );
}

export const chains = inStyle(StyleKind.Chains, CLAIMS.chains);
export const jumps = inStyle(StyleKind.Jumps, CLAIMS.jumps);
export const exchanges = inStyle(StyleKind.Exchanges, CLAIMS.exchanges);
