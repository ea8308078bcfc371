// What a tiny model's try has found, as a job's reports, or straight away as the result that a ledger would make of them.
import type { Model } from "../../model/model.ts";
import type { Result } from "../core/result.ts";
import { byName, signOf, sizeOf } from "../core/result-of.ts";
import { nonzeros } from "../explain/certify/describe.ts";
import { describeRows } from "../explain/rows.ts";
import type { Job, Link } from "./messages.ts";
import type { TinyOutcome } from "./tiny.ts";

/** Returns what is left of the job, if anything. */
export function reportTiny(outcome: TinyOutcome, job: Job, report: Link["report"]): Job | undefined {
  const { found, relaxation, proof, walk, work, subsolvers } = outcome;
  report({ kind: "stage", stage: "relax" });
  const solutions = found.map(({ objective, values, foundBy, units }) => {
    const solution = { objective, values };
    report({ kind: "solution", solution, foundBy, units });
    return solution;
  });
  report({ kind: "bound", bound: relaxation });
  if (walk) report({ kind: "walk", walk });
  report({ kind: "work", work, subsolvers });
  const best = found.at(-1);
  if (!best || !(proof || job.options.first)) {
    const news = { solutions: [...(job.news.solutions ?? []), ...solutions], bound: proof ? Infinity : relaxation };
    return { ...job, units: work.units, news: { ...job.news, ...news } };
  }
  const { objective, values: vertex, duals: rows, reducedCosts: columns } = best;
  if (proof === "exhausted") report({ kind: "bound", bound: objective });
  else if (proof) report({ kind: "certificate", certificate: { kind: "bound", multipliers: rows }, bound: objective });
  report({ kind: "ending", ending: proof ? "exhausted" : "stopped" });
  report({ kind: "explanation", explanation: { duals: { objective, vertex, rows, columns } } });
  return undefined;
}

/** The result, where the try has proved an optimum. A ledger takes longer to make it than the solve has taken. */
export function tinyResult(outcome: TinyOutcome, name: string, model: Model, seconds: number): Result | undefined {
  const { found, relaxation, proof, walk } = outcome;
  const best = found.at(-1);
  if (!best || !proof) return undefined;
  const sign = signOf(model);
  const objective = sign * best.objective + 0;
  const bounds = relaxation < best.objective ? [{ seconds, bound: sign * relaxation + 0 }] : [];
  bounds.push({ seconds, bound: objective });
  const result: Result = {
    version: 1,
    model: name,
    status: "optimal",
    stop: "proved",
    sense: model.sense,
    objective,
    bound: objective,
    gap: 0,
    seconds,
    values: byName(model.columnNames, (j) => best.values[j]),
    incumbents: found.map(({ objective, foundBy, units }) => ({
      seconds,
      objective: sign * objective + 0,
      foundBy,
      units,
    })),
    bounds,
    work: outcome.work,
    warnings: [],
    size: sizeOf(model),
  };
  if (walk) result.walk = walk;
  result.subsolvers = outcome.subsolvers;
  if (proof === "certified") result.certificate = { kind: "bound", multipliers: nonzeros(model.rowNames, best.duals) };
  result.rows = describeRows(model, best.values, best.duals);
  result.reducedCosts = byName(model.columnNames, (j) => best.reducedCosts[j]);
  return result;
}
