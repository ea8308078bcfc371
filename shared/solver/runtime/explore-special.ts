import { type Box, copyOf, restrict } from "../reformulate/box.ts";
import { formulate } from "../reformulate/formulation.ts";
import { tighten } from "../reformulate/tighten.ts";
import { explore, type Outcome } from "./explore.ts";
import { type Goal, knownCutoff, sideGoal } from "./goal.ts";

/** The share of the remaining time for each round of bounding by LPs, and for each search within guessed bounds. */
const BOUNDING_SHARE = 0.15;
const GUESSING_SHARE = 0.25;
/** Guesses at how far a variable goes, as multiples of the largest side or bound in the model. */
const REACHES = [10, 1000];
/** A search that proves nothing can afford coefficients that leak, up to where engines stop working. */
const GUESSING_BIG_M = 1e9;

function largestNumber({ tracker: { model } }: Goal): number {
  const largest = (most: number, number: number) =>
    Math.abs(number) < GUESSING_BIG_M ? Math.max(most, Math.abs(number)) : most;
  const lists = [model.lower, model.upper, model.rowLower, model.rowUpper];
  return lists.reduce((most, list) => list.reduce(largest, most), 1);
}

/** Looks for solutions within guessed bounds. Whatever it finds is checked like any other, and it proves nothing. */
async function searchWithinGuesses(goal: Goal, box: Box): Promise<void> {
  const { tracker } = goal;
  const columns = formulate(tracker.parts, box)?.open.flatMap((disjunction) => disjunction.columns) ?? [];
  for (const factor of REACHES) {
    const reach = Math.ceil(factor * largestNumber(goal));
    const guess = copyOf(box);
    for (const j of columns) restrict(guess, [[j, -reach, reach]]);
    await explore({ ...sideGoal(goal, GUESSING_SHARE), largestBigM: GUESSING_BIG_M }, guess);
    if (tracker.best) return;
  }
}

function bounded(goal: Goal, box: Box): ReturnType<typeof tighten> {
  const { tracker, deadline } = sideGoal(goal, BOUNDING_SHARE);
  return tighten(tracker.parts, box, knownCutoff(tracker), () => tracker.stopped(deadline));
}

/**
 * Searches a model with special constraints. Each one whose bounds can be proved becomes binaries, which the engine
 * handles far better than we can by branching around it. A solution helps: only what beats it has to be bounded.
 */
export async function exploreSpecial(goal: Goal, within: Box): Promise<Outcome> {
  const { tracker } = goal;
  const { box, open } = bounded(goal, within);
  if (!open || goal.relaxOnly) return explore(goal, box);
  await searchWithinGuesses(goal, box);
  if (!tracker.best) {
    const outcome = await explore({ ...goal, once: true }, box);
    if (outcome.ending !== "stopped") return outcome;
  }
  return explore(goal, bounded(goal, box).box);
}
