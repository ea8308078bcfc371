// The N best solutions: each is the best once those before it are ruled out by no-good cuts (Balas and Jeroslow).

import { joined } from "../../model/joined.ts";
import type { Model } from "../../model/model.ts";
import { hasPriorities } from "../../model/objectives.ts";
import type { Solution } from "../core/findings.ts";
import { improves } from "../core/store.ts";
import type { MayLoad } from "../lp/highs.ts";
import { wholeWithin } from "../reformulate/box.ts";
import { relaxationOf } from "../reformulate/formulation.ts";
import type { Term } from "../reformulate/terms.ts";
import { Derived } from "./derived.ts";
import type { Budget, Desk, Outcome } from "./desk.ts";
import { optimise } from "./priorities.ts";

/** A result holds no more values than this in its alternatives: some 50 MB of JSON. */
const MOST_VALUES = 2_000_000;

/** While every place is proved, a search may take this much of what is left. After that, each has an equal share. */
const PROVING_SHARE = 0.25;

/** How many solutions a result of this model can hold, of those that are asked for. */
export function solutionCount({ cost }: Model, asked = 1): number {
  return Math.min(asked, 1 + Math.floor(MOST_VALUES / cost.length));
}

/** A model without some assignments of its integers. */
class Remainder {
  readonly derived: Derived;
  private readonly integers: number[];
  private readonly ranges: [number, number][];
  /** The binaries that say whether an integer is at least some value, in the order of their columns. */
  private readonly thresholds = new Map<string, { binary: number; column: number; least: number }>();
  private readonly excluded = new Set<string>();

  constructor(model: Model) {
    const { lower, upper } = relaxationOf(model);
    this.derived = new Derived(model);
    this.integers = [...model.integer.keys()].filter((j) => model.integer[j]);
    this.ranges = this.integers.map((j) => wholeWithin(lower[j], upper[j]));
  }

  keyOf(values: Float64Array): string {
    return this.integers.map((j) => values[j]).join();
  }

  has(values: Float64Array): boolean {
    return !this.excluded.has(this.keyOf(values));
  }

  /** Some integer has to move by 1 or more. From a bound the distance is linear, and from elsewhere it needs binaries. */
  exclude(values: Float64Array): void {
    const terms: Term[] = [];
    let side = 1;
    for (const [k, j] of this.integers.entries()) {
      const [lower, upper] = this.ranges[k];
      const value = values[j];
      if (lower === upper) continue;
      if (value === lower || value === upper) {
        const sign = value === lower ? 1 : -1;
        terms.push([j, sign]);
        side += sign * value;
      } else {
        terms.push([this.atLeast(j, value + 1), 1], [this.atLeast(j, value), -1]);
        side -= 1;
      }
    }
    this.derived.addRow(side, terms, Infinity);
    this.excluded.add(this.keyOf(values));
  }

  /** A solution of the model as one of this. */
  lift(values: Float64Array): Float64Array {
    return joined(
      values,
      [...this.thresholds.values()].map(({ column, least }) => Number(values[column] >= least)),
    );
  }

  private atLeast(column: number, least: number): number {
    const key = `${column} ${least}`;
    const known = this.thresholds.get(key);
    if (known) return known.binary;
    const binary = this.derived.addBinary();
    this.derived.addRow(least, [[column, 1]], Infinity, { column: binary, value: 1 });
    this.derived.addRow(-Infinity, [[column, 1]], least - 1, { column: binary, value: 0 });
    this.thresholds.set(key, { binary, column, least });
    return binary;
  }
}

/** Goes on from the first solution, and gives the best of all. */
export function* findAlternatives(
  model: Model,
  first: Outcome & { best: Solution },
  desk: Desk,
  budget: Budget,
): MayLoad<Solution> {
  const wanted = solutionCount(model, desk.options.solutions);
  // Under priorities, one number does not rank two plans, so they stay in the order in which they were found.
  const isRanked = !hasPriorities(model);
  const byObjective = (a: Solution, b: Solution) => (isRanked ? a.objective - b.objective : 0);
  const own = ({ objective, values }: Solution) => ({ objective, values: values.slice(0, model.cost.length) });
  const remainder = new Remainder(model);
  const listed: Solution[] = [];
  /** Those met on the way: a start for the next search, and the answer if there is no time for it. */
  let spare: Solution[] = [];
  let top = first.best;
  let proved = 0;
  let outcome: Outcome = first;
  while (outcome.best && outcome.status !== "unbounded") {
    const best = own(outcome.best);
    if (!remainder.has(best.values)) break;
    if (proved === listed.length && outcome.status === "optimal") proved++;
    listed.push(best);
    remainder.exclude(best.values);
    if (isRanked && improves(best.objective, top)) {
      top = best;
      desk.improve(best, "alternatives");
    }
    const met = [...spare, ...outcome.met.map(own)].sort((a, b) => byObjective(b, a));
    const unlike = new Map(met.map((solution) => [remainder.keyOf(solution.values), solution]));
    spare = [...unlike.values()]
      .filter(({ values }) => remainder.has(values))
      .sort(byObjective)
      .slice(0, wanted);
    const plans = [...listed, ...spare].sort(byObjective).slice(0, wanted);
    desk.tell({ alternatives: { plans: plans.map(({ values }) => values), proved } });
    if (listed.length === wanted || budget.over()) break;
    outcome = yield* optimise("alternatives", remainder.derived.build(), desk, {
      budget,
      share: Math.max(1 / (wanted - listed.length), proved === listed.length ? PROVING_SHARE : 0),
      start: spare[0] && remainder.lift(spare[0].values),
      bound: isRanked ? outcome.bound : undefined,
    });
  }
  const isAll = outcome.status === "infeasible";
  const count = isAll ? listed.length : Math.min(wanted, listed.length + spare.length);
  if (count < (desk.options.solutions ?? 1)) desk.warn({ message: shortfall(count, isAll, count === wanted) });
  return top;
}

function shortfall(count: number, isAll: boolean, isFull: boolean): string {
  const solutions = count === 1 ? "one solution" : `${count} solutions`;
  if (isAll) return `The model has only ${solutions}, counting those with the same integers as one.`;
  if (isFull) return `A result has room for only ${solutions} of a model this large.`;
  return `The search found only ${solutions} within its limit. More may exist.`;
}
