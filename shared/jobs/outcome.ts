// Results as the service handles them: made with no solver, cut to a summary, and merged between invocations.
import { isApart } from "../model/differences.ts";
import { differencesOf } from "../report/differences.ts";
import { asScenario } from "../scenarios/results.ts";
import type { Result } from "../solver/index.ts";
import { emptyResult, relativeGap } from "../solver/index.ts";
import type { Fault, Summary } from "./contract.ts";
import { gbSecondsUsed, type JobRecord } from "./record.ts";
import { statusOfFault } from "./refusal.ts";

/** Keeps a summary far inside the size limits of SNS and Step Functions. */
const MAX_SUMMARY_MESSAGE = 2000;

export function isFinal({ stop }: Pick<Result, "stop">): boolean {
  return stop !== "running";
}

export function summarize({ status, stop, objective, bound, gap, seconds, gbSeconds, error }: Result): Summary {
  const fault = error && { code: error.code, message: error.message.slice(0, MAX_SUMMARY_MESSAGE) };
  return { status, stop, objective, bound, gap, seconds, gbSeconds, error: fault };
}

/** A result that only ends the job. Merged into the best so far, it keeps that solution. */
export function ending(record: JobRecord, stop: Result["stop"]): Result {
  return { ...emptyResult(record.name), stop };
}

export function faulty(record: JobRecord, { code, message }: Fault): Result {
  return { ...ending(record, "error"), status: statusOfFault(code), error: { code, message } };
}

/** Says which job a result answers, what the job has used, and which of its workers it has lost. */
export function stamped(result: Result, record: JobRecord): Result {
  const job = { id: record.id, etag: record.model?.etag, tags: record.tags };
  const cause = record.shortage ? ` ${record.shortage.message}` : "";
  const lost = Object.entries(record.claims ?? {})
    .filter(([, claim]) => claim.ended === "failed" && result.status !== "failed")
    .map(([worker]) => ({ message: `Worker ${worker} failed, and the search went on without it.${cause}` }));
  const warnings = [...result.warnings, ...lost];
  const own = { ...result, model: record.name, warnings, job, gbSeconds: gbSecondsUsed(record, Date.now()) };
  const scenario = record.member?.scenario;
  return scenario === undefined ? own : asScenario(own, scenario);
}

/** Whether `a` has a solution, and a strictly better one than `b`. */
export function isBetter(a: Result, b: Result): boolean {
  if (a.objective === null) return false;
  return b.objective === null || (a.sense === "maximize" ? a.objective > b.objective : a.objective < b.objective);
}

/** Two histories as one, in which each point improves on the one before. Lower scores are better. */
function mergeHistories<Point extends { seconds: number }>(points: Point[], score: (point: Point) => number): Point[] {
  const merged: Point[] = [];
  for (const point of points.toSorted((a, b) => a.seconds - b.seconds)) {
    const last = merged.at(-1);
    if (!last || score(point) < score(last)) merged.push(point);
  }
  return merged;
}

/** A search's plans as the alternatives to one that another search has found meanwhile. */
function alternativesTo(best: Result, { objective, values, alternatives = [] }: Result): Result["alternatives"] {
  const isOvertaken = objective !== null && isApart(objective, best.objective ?? objective);
  return [...(isOvertaken ? [{ objective, values, proved: false }] : []), ...alternatives]
    .map((plan) => ({
      ...plan,
      proved: plan.proved && !isOvertaken,
      changes: differencesOf(best.values, plan.values).map(({ name, from = 0, to = 0 }) => ({ name, from, to })),
    }))
    .filter(({ changes }) => changes.length > 0)
    .slice(0, alternatives.length);
}

/** The offered result's ending, with the better solution and the tighter bound of the two. */
export function mergeResults(stored: Result | undefined, offered: Result): Result {
  if (!stored) return offered;
  const seconds = Math.max(stored.seconds, offered.seconds);
  const gbSeconds = Math.max(stored.gbSeconds ?? 0, offered.gbSeconds ?? 0);
  if (offered.status === "unbounded" || (offered.status === "infeasible" && stored.objective === null)) {
    return { ...offered, seconds, gbSeconds };
  }

  const storedSaysMore = offered.sense === null || (stored.rows && !offered.rows);
  const storedWins = isBetter(stored, offered) || (storedSaysMore && !isBetter(offered, stored));
  // A final plan may have given up some of its first objective for the sake of the others.
  const holder = storedWins && !(offered.objectives && isFinal(offered)) ? stored : offered;
  const { objective } = holder;
  const sign = holder.sense === "maximize" ? -1 : 1;
  const known = [stored.bound, offered.bound].filter((value) => value !== null).map((value) => sign * value);
  const ceiling = objective === null ? Number.POSITIVE_INFINITY : sign * objective;
  const bound = known.length === 0 ? null : sign * Math.min(Math.max(...known), ceiling);
  // A checked solution outweighs a proof that there is none.
  const disproved = offered.status === "infeasible";
  const open = disproved || offered.status === "no-solution";
  const warnings = new Map([...stored.warnings, ...offered.warnings].map((note) => [JSON.stringify(note), note]));
  const most = (name: keyof Result["work"]) => Math.max(stored.work[name] ?? 0, offered.work[name] ?? 0);
  return {
    ...holder,
    ...(holder === stored && offered.alternatives && { alternatives: alternativesTo(stored, offered) }),
    job: offered.job,
    status: open && objective !== null ? "feasible" : offered.status,
    stop: disproved ? "error" : offered.stop,
    error: offered.error,
    bound,
    gap: objective === null || bound === null ? null : relativeGap(objective, bound),
    seconds,
    gbSeconds,
    incumbents: mergeHistories([...stored.incumbents, ...offered.incumbents], (point) => sign * point.objective),
    bounds: mergeHistories([...stored.bounds, ...offered.bounds], (point) => -sign * point.bound),
    certificate: offered.certificate ?? stored.certificate,
    walk: holder.walk ?? stored.walk ?? offered.walk,
    work: { lpIterations: most("lpIterations"), pivots: most("pivots"), steps: most("steps"), units: most("units") },
    subsolvers: offered.subsolvers ?? stored.subsolvers,
    warnings: [...warnings.values()],
  };
}
