// Which of the line-up each of a job's workers favours. Each has its own seed too (core/random.ts).
import type { Recipe } from "../../core/subsolver.ts";
import { rootLp } from "../../lp/root-lp.ts";
import { branchAndCut } from "../../tree/branch-and-cut.ts";
import { LINE_UPS } from "../line-ups.ts";

/** `guided` is all the rest: the walks, dives and neighbourhoods. */
type Family = "relaxation" | "withoutLp" | "tree" | "guided";
/** What the shares of each family are multiplied by. */
type Role = Partial<Record<Family, number>>;

/** The first worker solves the relaxation for all, and proves. With many others it does little else. */
const FIRST: Record<"ofFew" | "ofMany", Role> = {
  ofFew: { relaxation: 6, withoutLp: 0.4, tree: 1.5 },
  ofMany: { relaxation: 20, withoutLp: 0.2, tree: 5 },
};
const MANY = 4;
/** The others take these in turn. */
const OTHERS: readonly Role[] = [
  { tree: 0.15 },
  { withoutLp: 0.2, tree: 0.05 },
  { withoutLp: 5, tree: 0.05 },
  { withoutLp: 0.3, tree: 0.3 },
  { withoutLp: 0.3, tree: 2 },
  { tree: 0.05 },
  { withoutLp: 0.2, tree: 0.05 },
];
/** From this worker on, each has so many `times` the share of every `every`th subsolver, counted from its own number. */
const SPECIALISTS = { from: 4, every: 5, times: 5 };

/** From so many workers on, these race the first for the relaxation, each by one method (lp/root/race.ts). */
const RACERS = [
  { worker: 3, from: 4 },
  { worker: 2, from: 6 },
  { worker: 5, from: 8 },
];

/** The others wait for its basis. */
export function solvesRelaxation(worker: number, workers: number): boolean {
  return worker === 0 || RACERS.some((racer) => racer.worker === worker && workers >= racer.from);
}

function familyOf(recipe: Recipe): Family {
  if (recipe === rootLp) return "relaxation";
  if (recipe === branchAndCut) return "tree";
  return (LINE_UPS.local as readonly Recipe[]).includes(recipe) ? "withoutLp" : "guided";
}

/** What a worker multiplies the share of the recipe at this place in the line-up by. */
export function weightOf(recipe: Recipe, place: number, worker: number, workers: number): number {
  const family = familyOf(recipe);
  if (worker === 0) return FIRST[workers < MANY ? "ofFew" : "ofMany"][family] ?? 1;
  if (family === "relaxation") return FIRST.ofMany.relaxation ?? 1;
  const weight = OTHERS[(worker - 1) % OTHERS.length][family] ?? 1;
  const isSpeciality = worker >= SPECIALISTS.from && family !== "tree" && (place + worker) % SPECIALISTS.every === 0;
  return isSpeciality ? SPECIALISTS.times * weight : weight;
}
