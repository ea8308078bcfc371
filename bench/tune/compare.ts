import { Random } from "../../shared/solver/core/random.ts";
import { INTEGRAL_SHIFT, shiftedGeometricMean } from "../race/measures.ts";

/** One run by the work clock. */
export interface Trial {
  readonly model: string;
  readonly seed: number;
  readonly units: number;
  readonly integral: number;
  readonly solved: boolean;
  readonly proved: boolean;
}

const PERMUTATIONS = 20_000;
/** A difference counts as beyond chance where chance would give it less often than this. */
const SIGNIFICANT = 0.05;

const meanOf = (trials: readonly Trial[]): number =>
  shiftedGeometricMean(
    trials.map(({ integral }) => integral),
    INTEGRAL_SHIFT,
  );

export function summarize(trials: readonly Trial[]): string {
  const count = (field: "solved" | "proved"): number => trials.filter((trial) => trial[field]).length;
  return `integral ${meanOf(trials).toFixed(4)}, ${count("solved")} solved and ${count("proved")} proved of ${trials.length} runs`;
}

/** How often differences with their signs drawn at random add up to as much as these do (Fisher's paired test). */
export function chanceOf(differences: readonly number[]): number {
  const random = new Random(0);
  const observed = Math.abs(differences.reduce((sum, difference) => sum + difference, 0));
  let reached = 1;
  for (let k = 0; k < PERMUTATIONS; k++) {
    const drawn = differences.reduce((sum, difference) => sum + (random.below(2) ? difference : -difference), 0);
    if (Math.abs(drawn) >= observed) reached++;
  }
  return reached / (PERMUTATIONS + 1);
}

/** Compares the runs that both have. The seeds of one model are no evidence about another, so the model is the unit. */
export function compare(stored: readonly Trial[], fresh: readonly Trial[]): { chance: number; text: string } {
  const within = (trials: readonly Trial[], others: readonly Trial[]): Trial[] =>
    trials.filter(({ model, seed }) => others.some((other) => other.model === model && other.seed === seed));
  const [before, after] = [within(stored, fresh), within(fresh, stored)];
  if (after.length === 0) throw new Error("The two runs have no model and seed in common.");
  const rows = [...new Set(after.map(({ model }) => model))].map((name) => {
    const [was, is] = [before, after].map((trials) => meanOf(trials.filter(({ model }) => model === name)));
    return { name, was, is, change: Math.log((is + INTEGRAL_SHIFT) / (was + INTEGRAL_SHIFT)) };
  });
  const chance = chanceOf(rows.map(({ change }) => change));
  const way = meanOf(after) < meanOf(before) ? "Better" : "Worse";
  const text = [
    "| model | stored | now |\n| --- | ---: | ---: |",
    ...rows
      .sort((a, b) => a.change - b.change)
      .map(({ name, was, is }) => `| ${name} | ${was.toFixed(4)} | ${is.toFixed(4)} |`),
    `\nStored: ${summarize(before)}.\nNow:    ${summarize(after)}.`,
    `${chance < SIGNIFICANT ? `${way}, beyond chance` : "No difference beyond chance"} (p = ${chance.toFixed(3)}).`,
  ].join("\n");
  return { chance, text };
}
