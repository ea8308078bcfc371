import type { Model } from "../../model/model.ts";
import { now } from "../core/clock.ts";
import type { Recipe } from "../core/subsolver.ts";
import { copyOf, restrict } from "../reformulate/box.ts";
import type { Formulation } from "../reformulate/formulation.ts";
import type { Gate } from "./gate.ts";
import { solve } from "./stages.ts";

const SHARE = 4;
/** Guesses at how far a variable goes, as multiples of the largest side or bound in the model. They take turns. */
const REACHES = [10, 1000];
/** A search that proves nothing can afford coefficients that leak, up to where the kernel stops working. */
const GUESSING_BIG_M = 1e9;
/** The first guess is searched for this long, and each later one for `growth` times as long as the last. */
const PATIENCE = { first: 200, growth: 1.5 };

function largestNumber({ lower, upper, rowLower, rowUpper }: Model): number {
  const largest = (most: number, number: number) =>
    Math.abs(number) < GUESSING_BIG_M ? Math.max(most, Math.abs(number)) : most;
  return [lower, upper, rowLower, rowUpper].reduce((most, list) => list.reduce(largest, most), 1);
}

/** Searches within guessed bounds, in which the special constraints that a formulation leaves open become binaries. */
export function guessing(gate: Gate, { box, open }: Formulation): Recipe {
  let guesses = 0;
  return () => ({
    name: "guessed-bounds",
    share: () => SHARE,
    run() {
      const reach = Math.ceil(REACHES[guesses % REACHES.length] * largestNumber(gate.model));
      const until = now() + PATIENCE.first * PATIENCE.growth ** guesses++;
      const guess = copyOf(box);
      for (const { columns } of open) for (const j of columns) restrict(guess, [[j, -reach, reach]]);
      const side = gate.openSide({ box: guess, largestBigM: GUESSING_BIG_M, stopped: () => now() > until });
      if (side) solve(side);
    },
  });
}
