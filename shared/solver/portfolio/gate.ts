// The top of every chain of stores: the model itself. No solution gets past it unchecked.

import { isContinuous } from "../../model/certificate.ts";
import { checkSolution } from "../../model/check.ts";
import { isLinear, type Model } from "../../model/model.ts";
import type { Box } from "../core/branching-rule.ts";
import { chargePasses, now } from "../core/clock.ts";
import type { News, Solution } from "../core/findings.ts";
import { lowered, zeroed } from "../core/gap.ts";
import { contains, leansOnTolerance, rounded } from "../core/points.ts";
import { createProblem, objectiveOf } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { signOf } from "../core/result-of.ts";
import { improves, type Settings, Store, type Subject } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { type Mapping, reducedStore, sideStore } from "../core/views.ts";
import { faintRowsOf } from "../reformulate/faint-rows.ts";
import { solveFixedLp } from "../reformulate/fixed-lp.ts";
import { type Formulation, formulate, type Parts } from "../reformulate/formulation.ts";
import { times, type Units } from "../reformulate/units.ts";
import type { Crew } from "./crew/crew.ts";
import { nameWalk } from "./name-walk.ts";

/** Repairs may take this long in all, plus this share of the search's age. */
const REPAIRS = { milliseconds: 200, ofAge: 0.1 };
/**
 * Up to so many non-zeros, a best solution that needs the checker's tolerance is solved for again. It gives way to the
 * exact point where the tolerance has gained it this much, or this share of its objective if that is more.
 */
const LEANING = { nonzeros: 2000, gain: 1e-6 };
/** What checking and publishing a point costs, in passes over the model. */
const CHECK_PASSES = 2;

/** Whom a search works for. Objectives are in the minimising sense, and values those of the model's columns. */
export interface Client {
  publish(solution: Solution, foundBy: string): void;
  raiseBound(bound: number): void;
  walked(walk: NonNullable<Result["walk"]>): void;
  warn(...warnings: Result["warnings"]): void;
  /** Other workers' news of the model, if any has come since the last call. It is called very often. */
  poll(): News | undefined;
  /** Once true, always true. Nothing found after that is kept, so a stop only cuts the sequence of solutions short. */
  stopped(): boolean;
  /** Where other workers share the search, or a later invocation may carry it on. */
  readonly crew?: Crew;
}

/** A side search: within a box, perhaps by a linear objective of its own. It proves nothing of the model. */
export interface Side {
  readonly box: Box;
  readonly guide?: Float64Array;
  readonly largestBigM?: number;
  /** Credited with the solutions, in place of the subsolvers. */
  readonly credit?: string;
  stopped(store: Store): boolean;
}

function termsOf({ sense, quadratic, smooth }: Model): Subject["nonlinear"] {
  if (sense === "minimize") return { quadratic, smooth };
  return {
    quadratic: quadratic && { ...quadratic, value: quadratic.value.map((entry) => -entry) },
    smooth: smooth && { op: "product", args: [{ op: "constant", value: -1 }, smooth] },
  };
}

export class Gate {
  readonly store: Store;
  /** Once the store ends `unbounded`: a box in which the objective has no limit, and a solution in it. */
  runaway: { readonly box: Box; readonly values: Float64Array; readonly ray?: Float64Array } | undefined;
  /** The store of the latest formulation. */
  opened: Store | undefined;
  /** The latest point to have passed the checker, and the best until the store takes it. */
  private latest: Float64Array | undefined;
  private found: Solution | undefined;
  private repairMilliseconds = 0;
  private meetsFaintRows: ((values: Float64Array) => boolean) | undefined;

  constructor(
    readonly model: Model,
    readonly parts: Parts,
    settings: Settings,
    readonly client: Client,
    /** The model as read, where `model` is that in other units. */
    readonly original: { readonly model: Model; readonly units?: Units } = { model },
  ) {
    // Such a model's bound waits for its certificate.
    const withholds = isContinuous(model);
    const subject = { problem: parts.base, nonlinear: isLinear(model) ? undefined : termsOf(model), isPartial: true };
    this.store = new Store(subject, settings, {
      submit: (values, foundBy) => this.submit(values, foundBy),
      take: () => {
        const { found } = this;
        this.found = undefined;
        return found;
      },
      stopped: () => {
        for (let news = client.poll(); news; news = client.poll()) this.store.merge(news);
        return client.stopped();
      },
      raiseBound: (bound) => {
        if (bound === Infinity || withholds) return;
        client.raiseBound(bound === this.store.best()?.objective ? zeroed(bound) : lowered(bound));
      },
    });
  }

  /** The store of a formulation that holds every wanted solution. */
  open(formulation: Formulation): Store {
    const { store, client, model } = this;
    const { problem, rules, box } = formulation;
    const { columns } = store.problem;
    const opened: Store = reducedStore(
      store,
      { problem, rules, nonlinear: store.nonlinear },
      this.mappingOf(formulation),
      {
        raiseBound: (bound) => store.raiseBound(bound),
        walked: (relaxation, steps) => client.walked(nameWalk(model, relaxation, steps, formulation)),
        runAway: ({ lower, upper } = box) => {
          const within = { lower: lower.slice(0, columns), upper: upper.slice(0, columns) };
          const values = this.latest && contains(within, this.latest) ? this.latest : store.best()?.values;
          this.runaway = values && { box: within, values, ray: opened.ray?.slice(0, columns) };
          store.runAway();
        },
      },
    );
    this.opened = opened;
    return opened;
  }

  /** Nothing where the box plainly holds no solution. */
  openSide({ box, guide, largestBigM, credit, stopped }: Side): Store | undefined {
    const formulation = formulate(this.parts, box, Infinity, largestBigM);
    if (!formulation) return undefined;
    const { problem, rules } = formulation;
    const cost = problem.cost.map((own, j) => (guide ? (guide[j] ?? 0) : own));
    const subject = guide
      ? { problem: createProblem({ ...problem, cost, offset: 0 }, problem.byRow), rules }
      : { problem, rules, nonlinear: this.store.nonlinear };
    const { up, down } = this.mappingOf(formulation);
    const inside = (values: Float64Array) => (contains(formulation.box, values) ? down(values) : undefined);
    return sideStore(this.store, subject, { up, down: inside }, stopped, credit);
  }

  /** A solution passes the checker in the search's units and in the model's own. */
  objectiveIfFeasible(values: Float64Array): number | undefined {
    const { model, store, original } = this;
    const { feasible, objective } = checkSolution(model, values);
    chargePasses(store.problem, CHECK_PASSES);
    charge(Work.Multiply, model.quadratic?.index.length ?? 0);
    if (!feasible || this.parts.disjunctions.some((each) => each.holds?.(values) === false)) return undefined;
    const passes = !original.units || checkSolution(original.model, times(values, original.units.column)).feasible;
    return passes ? signOf(model) * objective : undefined;
  }

  /** Checks a point, and publishes it if it is the best so far. The array must not change afterwards. */
  check(values: Float64Array, foundBy: string): number | undefined {
    const { store, client } = this;
    const objective = this.objectiveIfFeasible(values);
    if (objective === undefined) return undefined;
    this.latest = values;
    if (improves(objective, store.best())) {
      this.found = { objective, values };
      client.publish(this.found, foundBy);
    }
    return objective;
  }

  private mappingOf({ extension }: Formulation): Mapping {
    return { up: (values) => values, down: (values) => extension.lift(values) };
  }

  private submit(point: Float64Array, foundBy: string): number | undefined {
    const { base } = this.parts;
    const tidy = rounded(base, point, true);
    if (!tidy || this.client.stopped()) return undefined;
    const objective =
      this.admit(this.withoutLeaning(tidy), foundBy) ?? this.admit(rounded(base, point, false) ?? tidy, foundBy);
    const repaired = objective === undefined && this.repaired(tidy);
    if (repaired) this.admit(repaired, foundBy);
    return objective;
  }

  /** The search's own points are held to more than the checker asks. */
  private admit(values: Float64Array, foundBy: string): number | undefined {
    this.meetsFaintRows ??= faintRowsOf(this.model);
    return this.meetsFaintRows(values) ? this.check(values, foundBy) : undefined;
  }

  /** Beside a big M the simplex loses digits, and a point that misses a row by them can beat the true optimum. */
  private withoutLeaning(values: Float64Array): Float64Array {
    const { model, parts, store } = this;
    const { base } = parts;
    if (model.matrix.value.length > LEANING.nonzeros || isContinuous(model)) return values;
    const objective = objectiveOf(base, values);
    const exact = improves(objective, store.best()) && leansOnTolerance(base, values) && this.repaired(values);
    const gain = exact ? objectiveOf(base, exact) - objective : 0;
    return exact && gain > LEANING.gain * Math.max(1, Math.abs(objective)) ? exact : values;
  }

  /** Keeps a point's integers and choices, and solves for its continuous variables again. */
  private repaired(values: Float64Array): Float64Array | undefined {
    const { parts, store } = this;
    const began = now();
    const until = began + REPAIRS.milliseconds + REPAIRS.ofAge * store.age() - this.repairMilliseconds;
    if (store.nonlinear || until <= began || !parts.base.integer.includes(0)) return undefined;
    const simplex = solveFixedLp(parts, values, () => now() > until || store.stopped());
    const repaired = simplex && rounded(parts.base, simplex.readValues(new Float64Array(values.length)), true);
    simplex?.release();
    this.repairMilliseconds += now() - began;
    return repaired;
  }
}
