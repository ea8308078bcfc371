// A tiny model takes less time to solve than the portfolio takes to set up. So it first gets a try with the simplex, one
// walk and a plain tree, all in WebAssembly. What comes out is checked here.
import { checkBound, closesGap } from "../../model/certificate.ts";
import { checkSolution } from "../../model/check.ts";
import { isLinear, type Model } from "../../model/model.ts";
import { now, setClock } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import { zeroed } from "../core/gap.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { signOf, sizeOf } from "../core/result-of.ts";
import { hasVastIntegers, needsAudit } from "../explain/certify/audit.ts";
import { nameWalk } from "../portfolio/name-walk.ts";
import { isOrdinary, oddnessOf } from "../reformulate/oddness.ts";
import { TinySearch } from "../tiny/search.ts";

/** The most variables, rows and non-zeros, together, of a tiny model. */
const TINY_ENTRIES = 1000;
/** A larger number, even a big M, needs the care that the portfolio takes. */
const LARGEST_NUMBER = 2 ** 27;
/** A node or a pivot takes about five nanoseconds for each of the model's entries, and for so many more. */
const NODE_OVERHEAD = 200;
/** The tree's budget, in such entries. With few integers, the portfolio's cuts and heuristics seldom earn their set-up. */
const TREE_WORK = { fewIntegers: 32, withFew: 8e6, withMore: 2e6 };
/** Two objectives of one solution differ by no more than this share, or this much below 1. */
const SAME_OBJECTIVE = 1e-9;

/** A checked solution, with the multipliers of the LP that its integers leave. */
export interface Found extends Solution {
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly foundBy: string;
  readonly units: number;
}

/** What a try has come to. Objectives and bounds are in the minimising sense. */
export interface TinyOutcome {
  /** The best last. */
  readonly found: readonly Found[];
  readonly relaxation: number;
  /** `certified`: the best solution's duals prove it optimal. `exhausted`: the tree has no better one, or none at all. */
  readonly proof: "certified" | "exhausted" | undefined;
  readonly walk: Result["walk"];
  readonly work: Result["work"];
  readonly subsolvers: NonNullable<Result["subsolvers"]>;
}

let search: TinySearch | undefined;

/** The optimum of the last LP, if the checker accepts it. */
function checked(search: TinySearch, model: Model, foundBy: string): Found | undefined {
  const { isExact, values, duals, reducedCosts } = search.optimum();
  const { feasible, objective } = checkSolution(model, values);
  if (!feasible || !isExact) return undefined;
  return { objective: signOf(model) * objective, values, duals, reducedCosts, foundBy, units: now() / 1000 };
}

/** Whether a solution's duals prove it optimal, in an LP. */
function isCertified(lp: Model, { values, duals }: Found): boolean {
  const proved = checkBound(lp, duals);
  return !("flaw" in proved) && closesGap(lp, values, proved, 0);
}

function passesAudit(model: Model, best: Found): boolean {
  if (!needsAudit(model)) return true;
  if (hasVastIntegers(model)) return false;
  const fixed = (bounds: Float64Array) => bounds.map((bound, j) => (model.integer[j] ? best.values[j] : bound));
  return isCertified({ ...model, lower: fixed(model.lower), upper: fixed(model.upper) }, best);
}

/** The simplex can take a very gentle ray for an optimum. Either the bounds rule one out, or the duals have to. */
function hasNoRay(search: TinySearch, model: Model): boolean {
  return search.isBounded() || !("flaw" in checkBound(model, search.optimum().duals));
}

function certify(search: TinySearch, model: Model, workLimit = Infinity): TinyOutcome | undefined {
  const best = checked(search, model, "relaxation");
  if (!best || best.units >= workLimit || !isCertified(model, best)) return undefined;
  const { objective: relaxation, units } = best;
  const work = { lpIterations: search.pivots(), pivots: 0, steps: 0, units };
  const subsolvers = [{ name: "relaxation", calls: 1, units, solutions: 1, bounds: 1 }];
  return { found: [best], relaxation, proof: "certified", walk: undefined, work, subsolvers };
}

/** The kernel's best solution, with the best continuous values for its integers. */
function checkedBest(search: TinySearch, model: Model, foundBy: string): Found | undefined {
  return search.solveFixed() ? checked(search, model, foundBy) : undefined;
}

function walkAndBranch(search: TinySearch, model: Model, entries: number, first: boolean): TinyOutcome {
  const relaxation = zeroed(search.objective());
  const lpIterations = search.pivots();
  const relaxed = now() / 1000;
  const steps = search.walk();
  const walked = steps && checkedBest(search, model, steps.length > 0 ? "pivot" : "relaxation");
  const found = walked ? [walked] : [];
  let units = now() / 1000;
  const subsolvers = [
    { name: "relaxation", calls: 1, units: relaxed, solutions: 0, bounds: 1 },
    { name: "walks", calls: 1, units: units - relaxed, solutions: found.length, bounds: 0 },
  ];
  let isProved = false;
  if (!(first && walked)) {
    const budget = sizeOf(model).integers <= TREE_WORK.fewIntegers ? TREE_WORK.withFew : TREE_WORK.withMore;
    const before = search.bestObjective();
    const isClosed = search.branch(Math.ceil(budget / (NODE_OVERHEAD + entries)));
    const claimed = search.bestObjective();
    const last = claimed < before ? checkedBest(search, model, "tree") : undefined;
    const isBetter = last !== undefined && last.objective < (walked?.objective ?? Infinity);
    if (isBetter) found.push(last);
    // The tree has pruned by the kernel's own best solution, so the checked one has to be as good.
    const best = found.at(-1);
    const isAsGood = (best?.objective ?? Infinity) <= claimed + SAME_OBJECTIVE * Math.max(1, Math.abs(claimed));
    isProved = isClosed && isAsGood && (!best || passesAudit(model, best));
    const began = units;
    units = now() / 1000;
    subsolvers.push({ name: "tree", calls: 1, units: units - began, solutions: +isBetter, bounds: +isProved });
  }
  const walk = walked && nameWalk(model, relaxation, steps);
  const work = { lpIterations, pivots: search.pivots() - lpIterations, steps: search.stepsTaken(), units };
  return { found, relaxation, proof: isProved ? "exhausted" : undefined, walk, work, subsolvers };
}

/**
 * Nothing for a model that is not tiny, is badly scaled, or whose relaxation has no optimum. Nor with integers where the
 * solve `isStaged`, as the service's is. A run with a work limit has to give what the service does.
 */
export function tryTiny(model: Model, options: Options, isStaged: boolean): TinyOutcome | undefined {
  const entries = model.cost.length + model.rowLower.length + model.matrix.index.length;
  const specials = model.semi.length + model.sets.length + model.indicators.length;
  if (entries > TINY_ENTRIES || specials > 0 || !isLinear(model) || options.method !== "auto") return undefined;
  const hasIntegers = model.integer.includes(1);
  if (hasIntegers && (isStaged || options.workLimit !== undefined)) return undefined;
  setClock(0);
  search ??= new TinySearch();
  const { least, most } = search.load(model);
  if (!isOrdinary(least, most) && (most > LARGEST_NUMBER || oddnessOf(model) > 0)) return undefined;
  if (!search.relax(hasIntegers)) return undefined;
  if (!hasIntegers) return certify(search, model, options.workLimit);
  return hasNoRay(search, model) ? walkAndBranch(search, model, entries, options.first) : undefined;
}
