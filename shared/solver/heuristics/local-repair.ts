// A local search for any solution at all, which starts again and again: how long one start takes is much a matter of luck.
import { type Kit, type Task, withoutLp } from "./local/kit.ts";
import { Searcher, STYLE_NAMES } from "./local/searcher.ts";
import { StyleKind } from "./local/terms.ts";

const NAME = STYLE_NAMES[StyleKind.Repairs];
const CLAIM = { delay: 0.3, unsolved: 4, solved: 0 };
/** The first round lasts so many beats, and each later one longer. */
const ROUND = { beats: 8, growth: 1.3 };
/** One round in so many starts from zero, and the others from the bounds that can break the fewest rows. */
const FROM_ZERO = 3;

function* rounds(kit: Kit): Task {
  const { instance, context } = kit;
  const searcher = new Searcher(kit, StyleKind.Repairs);
  for (let round = 1, beats = ROUND.beats; ; round++, beats *= ROUND.growth) {
    const start = round % FROM_ZERO === 0 ? undefined : instance.given;
    if (start) instance.kernels.giveLeastLocked();
    const isFound = yield* searcher.mend(start, beats * kit.beat);
    // What is left may be the fault of the continuous variables alone.
    if (!isFound) context.store.assignment ??= { values: searcher.point(), foundBy: NAME, isBest: false };
    yield;
  }
}

export const localRepair = withoutLp(NAME, () => CLAIM, rounds);
