// Which of the line-up each of a job's workers favours. Each has its own seed too (core/random.ts).
import type { Recipe } from "../../core/subsolver.ts";
import { completion } from "../../heuristics/completion.ts";
import { cores } from "../../heuristics/cores.ts";
import { freshStart } from "../../heuristics/fresh-start.ts";
import { pump } from "../../heuristics/pump.ts";
import { rens } from "../../heuristics/rens.ts";
import { rounding } from "../../heuristics/rounding.ts";
import { rootLp } from "../../lp/root-lp.ts";
import { branchAndBound } from "../../tree/branch-and-bound.ts";
import { branchAndCut } from "../../tree/branch-and-cut.ts";
import { components } from "../../tree/components/components.ts";
import { walks } from "../../walk/walks.ts";
import { LINE_UPS } from "../line-ups.ts";
import { MANY } from "./racers.ts";

/** `prompt` ones act on the latest point or solution, and every worker has them whole. All the rest are `neighbourhoods`. */
type Family = "prompt" | "local" | "walks" | "rens" | "neighbourhoods" | "fresh" | "tree";
/** What the shares of each family are multiplied by, and the work that a sub-MIP may take. */
type Role = Partial<Record<Family | "patience", number>>;

/** The first worker solves the relaxation for all, walks, cuts and proves. With many others it does little else. */
const FIRST: Record<"ofFew" | "ofMany", Role> = {
  ofFew: { local: 0.4, walks: 1.6, rens: 0.03, fresh: 0.5 },
  ofMany: { prompt: 0.3, local: 0.1, walks: 0.5, rens: 0.02, neighbourhoods: 0.05, fresh: 0.02, tree: 5 },
};
/** The others take these in turn. A whole tree of their own would only repeat the first worker's. */
const OTHERS: readonly Role[] = [
  { local: 2.5, walks: 0.3, rens: 2, patience: 0.7 },
  { local: 0.5, walks: 3, rens: 0.05, neighbourhoods: 0.5 },
  { local: 0.2, walks: 0.01, rens: 0.02, fresh: 0.1, patience: 2.5 },
  { local: 6, walks: 0.02, rens: 0.02, neighbourhoods: 0.5 },
  { local: 0.2, walks: 0.01, rens: 1, fresh: 0.1, patience: 6 },
  { local: 0.5, walks: 2, rens: 0.05, fresh: 3 },
  { local: 0.3, walks: 0.01, rens: 0.02, fresh: 0.1 },
];
const OTHERS_TREE = 0.005;
/** The neighbourhoods are dealt out in up to `hands`. A worker has so much of its `own` for each hand, and of the `rest`. */
const DEALT = { hands: 4, own: 0.8, rest: 0.25 };

function familyOf(recipe: Recipe): Family {
  if (recipe === rootLp || recipe === rounding || recipe === completion) return "prompt";
  if (recipe === branchAndCut || recipe === branchAndBound || recipe === components) return "tree";
  if (recipe === walks || recipe === pump) return "walks";
  if (recipe === rens) return "rens";
  if (recipe === freshStart) return "fresh";
  return recipe === cores || (LINE_UPS.local as readonly Recipe[]).includes(recipe) ? "local" : "neighbourhoods";
}

function roleOf(worker: number, workers: number): Role {
  if (worker === 0) return FIRST[workers < MANY ? "ofFew" : "ofMany"];
  return { tree: OTHERS_TREE, ...OTHERS[(worker - 1) % OTHERS.length] };
}

/** Whether its turns last only a few milliseconds. */
export function isBrief(recipe: Recipe): boolean {
  return familyOf(recipe) === "local";
}

/** Whether a worker takes it up on hearing that it pays. */
export function isEchoed(recipe: Recipe): boolean {
  return !["prompt", "fresh", "tree"].includes(familyOf(recipe));
}

export function echoWeightOf(worker: number, workers: number): number {
  return roleOf(worker, workers).neighbourhoods ?? 1;
}

/** The first rule is the likeliest to work. The second worker takes it over, since the first is busy with the LP. */
export function firstRuleOf(worker: number, hasHelp: boolean): number {
  if (worker === 0) return hasHelp ? 1 : 0;
  return worker === 1 ? 0 : worker;
}

export function patienceOf(worker: number, workers: number): number {
  return roleOf(worker, workers).patience ?? 1;
}

/** What a worker multiplies the share of the recipe at this place in the line-up by. */
export function weightOf(recipe: Recipe, place: number, worker: number, workers: number): number {
  const family = familyOf(recipe);
  const weight = roleOf(worker, workers)[family] ?? 1;
  if (family !== "neighbourhoods") return weight;
  const hands = Math.min(DEALT.hands, workers);
  return weight * ((place + worker) % hands === 0 ? DEALT.own * hands : DEALT.rest);
}
