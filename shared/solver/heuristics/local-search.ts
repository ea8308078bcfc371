// Weighted local search, in three styles. After Feasibility Jump (Luteberget and Sartor) and Local-MIP (Lin and others).
import type { Recipe } from "../core/subsolver.ts";
import { type Claim, type Kit, type Task, withoutLp } from "./local/kit.ts";
import { Searcher, STYLE_NAMES } from "./local/searcher.ts";
import { StyleKind } from "./local/terms.ts";

const CLAIMS = {
  chains: { delay: 0, unsolved: 4, solved: 2 },
  jumps: { delay: 1, unsolved: 2, solved: 0.5 },
  exchanges: { delay: 4, unsolved: 0, solved: 1 },
};
/** For this many beats, jumps keep to a start of their own, which may lie in a better basin than the best solution. */
const OWN_START = 5;
/**
 * Another's first solution is likely to be poor in its continuous variables. So there, chains that have yet to reach one
 * keep on for so many `times` what they have had, and so many `beats`.
 */
const LINGERING = { times: 2, beats: 10 };

/** Searches until it gains, or is left behind for too long. Says whether it gained. */
function* linger(kit: Kit, searcher: Searcher): Generator<undefined, boolean> {
  const { context } = kit;
  const { store } = context;
  let unsolved = 0;
  let hasGained = false;
  yield* kit.repeat((took) => {
    const { gains } = store;
    searcher.run(context.until);
    hasGained = store.gains > gains;
    if (!store.best()) unsolved = took;
    return !hasGained && took <= LINGERING.times * unsolved + LINGERING.beats * kit.beat;
  });
  return hasGained;
}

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
  } else if (style === StyleKind.Chains && kit.isMixed && !seen && (yield* linger(kit, searcher))) seen = store.best();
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
