// What the questions find, as plain data, and how that enters a result. Each plan is checked here once more.
import { checkSolution } from "../../model/check.ts";
import { isApart } from "../../model/differences.ts";
import type { Model } from "../../model/model.ts";
import { hasPriorities, valueAt } from "../../model/objectives.ts";
import { relativeGap } from "../core/gap.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { byName, signOf, valuesOf } from "../core/result-of.ts";
import { describeRows } from "../explain/rows.ts";
import { type Move, sideIn, sizeOfSide, withMoves } from "./sides.ts";

export interface Repair {
  readonly moves: readonly Move[];
  /** Whether no smaller change would do. */
  readonly proved: boolean;
  readonly values: Float64Array;
  readonly status: NonNullable<Result["repair"]>["status"];
}

interface Range {
  readonly index: number;
  readonly lower: number;
  readonly upper: number;
}

export interface Ranges {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly costs: readonly Range[];
  readonly sides: readonly (Range & { readonly isUpper: boolean })[];
}

export interface Answers {
  readonly conflict?: Result["conflict"];
  readonly repair?: Repair;
  /** The plan once the lower priorities have had their say, and why their search ended. */
  readonly priorities?: { readonly values: Float64Array; readonly stop: Result["stop"] };
  /** The best first, with how many of the first places are proved. */
  readonly alternatives?: { readonly plans: readonly Float64Array[]; readonly proved: number };
  readonly ranges?: Ranges;
  readonly warnings?: Result["warnings"];
  /** Whether every question has had its turn. */
  readonly complete?: boolean;
}

/** Ranges belong to the best solution if their vertex has its objective to within this share. */
const SAME_OBJECTIVE = 1e-6;

export function isAsGood(vertex: number, best: number): boolean {
  return Math.abs(vertex - best) <= SAME_OBJECTIVE * Math.max(1, Math.abs(best));
}

/** Whether a job wants more than its search gives. */
export function asksMore(model: Model, { repair, ranging, solutions = 1 }: Options): boolean {
  return repair === true || ranging === true || solutions > 1 || hasPriorities(model);
}

export function objectivesAt({ objectives }: Model, values: Float64Array): Pick<Result, "objectives"> {
  return objectives
    ? { objectives: objectives.map((each) => ({ name: each.name, value: valueAt(each, values) })) }
    : {};
}

function planAt(model: Model, values: Float64Array) {
  const { feasible, objective } = checkSolution(model, values);
  if (!feasible) return undefined;
  return { objective, ...objectivesAt(model, values), values: byName(model.columnNames, (j) => values[j] + 0) };
}

function describeRepair(model: Model, { moves, proved, values, status }: Repair): Result["repair"] {
  const columns = model.cost.length;
  const changes = moves.map(({ member, to }) => {
    const row = (member >> 1) - columns;
    const place =
      row < 0
        ? ({ kind: "bound", name: model.columnNames[member >> 1] } as const)
        : ({ kind: "row", name: model.rowNames[row] } as const);
    return { ...place, side: member & 1 ? "upper" : "lower", from: sideIn(model, member) + 0, to } as const;
  });
  changes.sort((a, b) => Number(a.kind === "bound") - Number(b.kind === "bound"));
  const total = changes.reduce((sum, { from, to }) => sum + Math.abs(to - from) / sizeOfSide(from), 0);
  const plan = planAt(withMoves(model, moves), values);
  return plan && { changes, total, proved, status, ...plan };
}

function describeAlternatives(
  model: Model,
  best: Float64Array,
  { plans, proved }: NonNullable<Answers["alternatives"]>,
): NonNullable<Result["alternatives"]> {
  const others = plans.filter((values) => values.some((value, j) => model.integer[j] && value !== best[j]));
  return others.flatMap((values, place) => {
    const plan = planAt(model, values);
    const changes = model.columnNames.flatMap((name, j) =>
      isApart(best[j], values[j]) ? { name, from: best[j] + 0, to: values[j] + 0 } : [],
    );
    return plan ? { ...plan, proved: place + 1 < proved, changes } : [];
  });
}

function withRanges(result: Result, model: Model, ranges: Ranges): Result {
  const { values, duals, reducedCosts, costs, sides } = ranges;
  const plan = planAt(model, values);
  const best = result.objective ?? NaN;
  if (!plan || !isAsGood(plan.objective, best)) return result;
  const endsOf = ({ lower, upper }: Range) => ({
    lower: Number.isFinite(lower) ? lower + 0 : null,
    upper: Number.isFinite(upper) ? upper + 0 : null,
  });
  const namesOf = (listed: readonly Range[], names: readonly string[]) => listed.map(({ index }) => names[index]);
  const ranging = {
    costs: byName(namesOf(costs, model.columnNames), (k) => ({
      value: model.cost[costs[k].index] + 0,
      ...endsOf(costs[k]),
    })),
    sides: byName(namesOf(sides, model.rowNames), (k) => {
      const { index, isUpper } = sides[k];
      const [lower, upper] = [model.rowLower[index], model.rowUpper[index]];
      const side = lower === upper ? "both" : isUpper ? "upper" : "lower";
      return { side, value: (isUpper ? upper : lower) + 0, ...endsOf(sides[k]) } as const;
    }),
  };
  const prices = {
    rows: describeRows(model, values, duals),
    reducedCosts: byName(model.columnNames, (j) => reducedCosts[j]),
  };
  return { ...result, ...plan, objective: best, ...prices, ranging };
}

/** The search has solved only the highest priority, so its proof and its duals say nothing of the others. */
function withPriorities(result: Result, model: Model, told: Answers["priorities"], cutShort: Result["stop"]): Result {
  const values = told?.values ?? valuesOf(result, model);
  const plan = values && planAt(model, values);
  if (!values || !plan) return result;
  const reason = told && told.stop !== "running" ? told.stop : cutShort;
  const stop = result.stop === "proved" ? reason : result.stop;
  const sign = signOf(model);
  const bound = result.bound === null ? null : sign * Math.min(sign * result.bound, sign * plan.objective);
  const gap = bound === null ? null : relativeGap(plan.objective, bound);
  const { reducedCosts: _, ...rest } = result;
  const rows = result.rows && { rows: describeRows(model, values) };
  return { ...rest, ...plan, ...rows, status: stop === "proved" ? "optimal" : "feasible", stop, bound, gap };
}

/** A search's result with the answers. `interruption` is what has cut them short, if not a limit. */
export function withAnswers(
  searched: Result,
  model: Model,
  options: Options,
  answers: Answers,
  interruption?: "cancelled" | "error",
): Result {
  if (searched.stop === "running" || !(answers.conflict || asksMore(model, options))) return searched;
  const { first, solutions = 1, repair: wantsRepair, ranging } = options;
  const { conflict, repair, priorities, alternatives, ranges, complete } = answers;
  let result = { ...searched, warnings: [...searched.warnings, ...(answers.warnings ?? [])] };
  const unfinished = (what: string) => {
    if (!complete && result.stop !== "cancelled")
      result.warnings.push({ message: `The search for ${what} was cut short.` });
  };
  if (result.status === "infeasible") {
    if (wantsRepair) unfinished("a repair");
    return { ...result, ...(conflict && { conflict }), ...(repair && { repair: describeRepair(model, repair) }) };
  }
  if (result.objective === null) return result;
  if (hasPriorities(model)) {
    result = withPriorities(result, model, priorities, interruption ?? (first ? "first" : "time-limit"));
  }
  if (ranges) result = withRanges(result, model, ranges);
  else if (ranging) unfinished("ranges");
  const best = solutions > 1 && valuesOf(result, model);
  if (!best) return result;
  unfinished("further solutions");
  const others = alternatives ? describeAlternatives(model, best, alternatives) : [];
  return { ...result, alternatives: others.slice(0, solutions - 1) };
}
