import type { Certificate } from "../../model/certificate.ts";
import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import type { News, Solution } from "../core/findings.ts";
import { relativeGap } from "../core/gap.ts";
import type { Result } from "../core/result.ts";
import {
  byName,
  emptyResult,
  fullWritingMilliseconds,
  signOf,
  sizeOf,
  valuesOf,
  writingMilliseconds,
} from "../core/result-of.ts";
import { describeCertificate } from "../explain/certify/describe.ts";
import type { Explanation } from "../explain/explain.ts";
import { describeRows } from "../explain/rows.ts";
import type { Plan } from "../portfolio/search.ts";
import { type Answers, objectivesAt, withAnswers } from "../questions/answers.ts";
import { type Ending, type Job, type Report, type Source, sharedClock } from "./messages.ts";
import type { Controls, RelaxTask } from "./run.ts";
import type { Snapshot } from "./snapshot.ts";

/** The most incumbents, and the most bounds, that a result lists. */
const HISTORY_LIMIT = 1000;
/** How long a solver may pass its deadline before it is ended by force. */
const GRACE_MILLISECONDS = 200;
/** How far past the time limit the rows and reduced costs may take a result. */
const LATE_MILLISECONDS = 600;
const NO_ROWS = {
  message: "The rows and reduced costs are left out, since writing them would pass the time limit.",
  hint: "Raise the time limit.",
};
/** The longest delay that Node's timers take. */
const LONGEST_DELAY = 2 ** 31 - 1;
const STAGES = ["read", "relax", "integerize", "explain"];

/** Adds an entry. A full history loses every other one, but never its first or its last. */
function record<T>(history: T[], entry: T): T[] {
  const kept = history.length < HISTORY_LIMIT ? history : history.filter((_, k) => k % 2 === 0);
  kept.push(entry);
  return kept;
}

type Accounts = NonNullable<Result["subsolvers"]>;

function summed(accounts: Accounts, more: Accounts): Accounts {
  const sums = new Map(accounts.map((account) => [account.name, { ...account }]));
  for (const added of more) {
    const account = sums.get(added.name);
    if (!account) sums.set(added.name, added);
    else for (const field of ["calls", "units", "solutions", "bounds"] as const) account[field] += added[field];
  }
  return [...sums.values()];
}

/** All that a job has found. The host keeps it, so nothing is lost when a solver is ended or fails. */
export class Ledger {
  model?: Model;
  plan?: Plan;
  best?: Solution;
  bound = -Infinity;
  /** The parts of the result that need no working out. */
  private summary: Result;
  private ending: Ending = "stopped";
  private ceiling = Infinity;
  private explanation: Explanation = {};
  /** Those of the first worker to have any, unless another is first to complete its own. */
  private answered?: { readonly answers: Answers; readonly worker: number };
  private named?: { readonly of: Solution; readonly values: Result["values"] };
  private certificate?: Certificate;
  private interruption?: "cancelled" | "error";
  private handedOver = false;
  private stage = -1;
  private earlierSeconds = 0;

  constructor(
    private readonly task: Pick<RelaxTask, "name" | "options" | "maxSeconds">,
    private readonly controls: Controls,
    private readonly began = sharedClock(),
  ) {
    this.summary = emptyResult(task.name);
  }

  /** Carries on from the first stage, and from an earlier invocation of the second. */
  resume({ model, summary, best }: Snapshot, from?: Result): void {
    this.setModel(model);
    const { incumbents, bounds, work, warnings, seconds, subsolvers, walk = summary.walk } = from ?? summary;
    this.summary = structuredClone({
      ...this.summary,
      incumbents,
      bounds,
      work,
      warnings,
      subsolvers,
      ...(walk && { walk }),
    });
    // An earlier release counted no units.
    this.summary.work.units = Math.max(work.units ?? 0, summary.work.units ?? 0);
    this.earlierSeconds = seconds;
    const later = from && this.check(from);
    this.best = later && (!best || later.objective < best.objective) ? later : best;
    for (const bound of [summary.bound, from?.bound]) {
      if (typeof bound === "number") this.bound = Math.max(this.bound, this.turn(bound));
    }
  }

  saved(): Pick<Snapshot, "summary" | "best"> {
    return { summary: this.outline("running"), best: this.best };
  }

  /** The job for a solver that is to add to this ledger. */
  job(source: Source): Job {
    const { start } = source;
    if ("model" in source && !this.model) this.setModel(source.model);
    return {
      source: "bytes" in source ? { bytes: source.bytes, start } : { model: source.model, plan: source.plan, start },
      options: this.task.options,
      worker: 0,
      relaxOnly: false,
      deadline: this.deadline(),
      last: this.isLast(),
      news: this.news(),
      units: this.summary.work.units,
    };
  }

  get workers(): number {
    return this.task.options.workers;
  }

  /** One for each worker, all in this process. Only the first begins from a start. */
  jobs(source: Source): Job[] {
    const letters = this.workers > 1 ? [] : undefined;
    return Array.from({ length: this.workers }, (_, worker) => ({
      ...this.job(worker === 0 ? source : { ...source, start: undefined }),
      worker,
      letters,
    }));
  }

  news(): News {
    return { solutions: this.best ? [this.best] : [], bound: this.bound };
  }

  /** Whole milliseconds until a solver that is still running has to be ended. */
  patience(): number {
    const writing = this.model ? writingMilliseconds(this.model, this.task.options.timeLimit) : 0;
    const left = Math.max(0, this.deadline() - writing - sharedClock());
    return Math.ceil(Math.min(LONGEST_DELAY, left + GRACE_MILLISECONDS));
  }

  apply(report: Report): void {
    const { summary } = this;
    switch (report.kind) {
      case "stage":
        if (STAGES.indexOf(report.stage) <= this.stage) break;
        this.stage = STAGES.indexOf(report.stage);
        this.controls.onProgress?.({ event: "stage", stage: report.stage, seconds: this.seconds() });
        break;
      case "model":
        if (!this.model) this.setModel(report.model);
        break;
      case "invalid":
        summary.error = report.error;
        break;
      case "warnings": {
        // Every worker reads the model, and has the same things to say about it.
        const known = new Set(summary.warnings.map((warning) => JSON.stringify(warning)));
        summary.warnings.push(...report.warnings.filter((warning) => !known.has(JSON.stringify(warning))));
        break;
      }
      case "solution":
        this.improve(report.solution, report.foundBy, report.units);
        break;
      case "bound":
        this.raise(report.bound);
        break;
      case "ceiling":
        this.retract(report.bound);
        break;
      case "certificate":
        if (!this.certificate || report.bound > this.bound || report.certificate.kind !== "bound")
          this.certificate = report.certificate;
        this.raise(report.bound);
        break;
      case "walk":
        summary.walk ??= report.walk;
        break;
      case "work":
        summary.work.lpIterations += report.work.lpIterations;
        summary.work.pivots += report.work.pivots;
        summary.work.steps += report.work.steps;
        summary.work.units = Math.max(summary.work.units, report.work.units);
        summary.subsolvers = summed(summary.subsolvers ?? [], report.subsolvers);
        break;
      case "plan":
        this.plan = report.plan;
        this.handedOver = true;
        break;
      case "ending":
        // A certified ray outweighs a bound.
        if (report.ending === "unbounded" || (!this.proved() && this.ending !== "work-limit"))
          this.ending = report.ending;
        break;
      case "answers": {
        const { answered = report } = this;
        if (answered.answers.complete && answered !== report) break;
        if (answered.worker === report.worker || report.answers.complete) this.answered = report;
        break;
      }
      case "explanation": {
        const { duals } = report.explanation;
        if (!duals || duals.objective === this.best?.objective) this.explanation = report.explanation;
        break;
      }
    }
  }

  /** Takes another result's solution, if it passes the checker and is better. */
  adopt(other: Result): void {
    const solution = this.check(other);
    if (solution) this.improve(solution, other.incumbents.at(-1)?.foundBy ?? "shared");
  }

  cancel(): void {
    this.interruption ??= "cancelled";
  }

  /** Notes a solver's failure, and throws it if that leaves nothing to give the user. */
  fail(error: unknown): void {
    if (!this.best && !this.proved()) throw error;
    this.interruption ??= "error";
    const cause = error instanceof Error ? error.message : String(error);
    this.summary.warnings.push({ message: `The solver ended early after an internal failure: ${cause}` });
  }

  /** Whether no further search could change the outcome. */
  settled(): boolean {
    return (
      this.proved() ||
      this.ending === "work-limit" ||
      this.summary.error !== undefined ||
      (this.task.options.first && this.best !== undefined)
    );
  }

  current(): Result {
    const { best } = this;
    const outline = this.outline("running");
    // Naming a million values takes a second, and a hundred megabytes.
    if (this.named?.of !== best) this.named = undefined;
    if (this.named) return { ...outline, values: this.named.values };
    const result = this.withValues(outline, best?.values);
    if (best && result.objective !== null && !result.objectives) this.named = { of: best, values: result.values };
    return result;
  }

  /** The result once every solver has ended. */
  result(): Result {
    const { model, task, answered, interruption } = this;
    const searched = this.searched();
    return model ? withAnswers(searched, model, task.options, answered?.answers ?? {}, interruption) : searched;
  }

  private searched(): Result {
    const { model, best } = this;
    const { conflict, duals } = this.explanation;
    const fitting = duals?.objective === best?.objective ? duals : undefined;
    const values = fitting?.vertex ?? best?.values;
    const timeLeft = Math.max(0, this.deadline() - sharedClock());
    const result = this.withValues(this.outline(this.stop()), values);
    if (conflict && result.status === "infeasible") result.conflict = conflict;
    if (model && this.certificate) Object.assign(result, describeCertificate(model, this.certificate, result.status));
    if (!model || !values || result.objective === null || result.stop === "running") return result;
    if (fullWritingMilliseconds(model) > timeLeft + LATE_MILLISECONDS)
      return { ...result, warnings: [...result.warnings, NO_ROWS] };
    result.rows = describeRows(model, values, fitting?.rows);
    if (fitting) result.reducedCosts = byName(model.columnNames, (j) => fitting.columns[j]);
    return result;
  }

  private setModel(model: Model): void {
    this.model = model;
    this.summary.sense = model.sense;
    this.summary.size = sizeOf(model);
  }

  private isLast(): boolean {
    return this.task.options.timeLimit - this.earlierSeconds <= (this.task.maxSeconds ?? Infinity);
  }

  private deadline(): number {
    const { options, maxSeconds = Infinity } = this.task;
    return this.began + 1000 * Math.min(options.timeLimit - this.earlierSeconds, maxSeconds);
  }

  private seconds(): number {
    return Math.round(1e6 * this.earlierSeconds + 1e3 * (sharedClock() - this.began)) / 1e6;
  }

  /** From the solver's sense to the model's, or back. Adding zero turns −0 into 0. */
  private turn(objective: number): number {
    return (this.model ? signOf(this.model) : 1) * objective + 0;
  }

  private check(other: Result): Solution | undefined {
    const { model } = this;
    const values = model && valuesOf(other, model);
    if (!model || !values) return undefined;
    const { feasible, objective } = checkSolution(model, values);
    return feasible ? { objective: this.turn(objective), values } : undefined;
  }

  private improve(solution: Solution, foundBy: string, units = this.summary.work.units): void {
    if (this.best && solution.objective >= this.best.objective) return;
    const entry = { seconds: this.seconds(), objective: this.turn(solution.objective), foundBy };
    this.best = solution;
    this.summary.incumbents = record(this.summary.incumbents, { ...entry, units });
    this.controls.onProgress?.({ event: "incumbent", ...entry });
  }

  private raise(proved: number): void {
    const bound = Math.min(proved, this.ceiling, this.best?.objective ?? Infinity);
    if (bound <= this.bound) return;
    const entry = { seconds: this.seconds(), bound: this.turn(bound) };
    this.bound = bound;
    this.summary.bounds = record(this.summary.bounds, entry);
    this.controls.onProgress?.({ event: "bound", ...entry });
  }

  private retract(ceiling: number): void {
    const { bound, summary } = this;
    this.ceiling = Math.min(this.ceiling, ceiling);
    summary.bounds = summary.bounds.filter((entry) => this.turn(entry.bound) < this.ceiling);
    this.bound = -Infinity;
    this.raise(bound);
    if (this.ending === "exhausted") this.ending = "local-optimum";
  }

  private proved(): boolean {
    const { best, bound, ending } = this;
    if (ending === "exhausted" || ending === "unbounded") return true;
    return best !== undefined && best.objective - bound <= this.task.options.gap * Math.abs(best.objective);
  }

  private stop(): Result["stop"] {
    if (this.summary.error) return "error";
    if (this.proved()) return "proved";
    if (this.task.options.first && this.best) return "first";
    if (this.interruption) return this.interruption;
    if (this.ending === "local-optimum" || this.ending === "work-limit") return this.ending;
    return this.handedOver || !this.isLast() ? "running" : "time-limit";
  }

  private status(stop: Result["stop"]): Result["status"] {
    if (stop === "error" && this.summary.error) return "invalid";
    if (stop !== "proved") return this.best ? "feasible" : "no-solution";
    if (this.ending === "unbounded") return "unbounded";
    return this.best ? "optimal" : "infeasible";
  }

  /** The result without its values and explanations. */
  private outline(stop: Result["stop"]): Result {
    const { summary } = this;
    const status = this.status(stop);
    const answered = status === "optimal" || status === "feasible" || status === "no-solution";
    const best = answered ? this.best?.objective : undefined;
    const bound = answered ? Math.min(this.bound, best ?? Infinity) : -Infinity;
    return {
      ...summary,
      status,
      stop,
      objective: best === undefined ? null : this.turn(best),
      bound: bound === -Infinity ? null : this.turn(bound),
      gap: best === undefined || bound === -Infinity ? null : relativeGap(best, bound),
      seconds: this.seconds(),
      incumbents: [...summary.incumbents],
      bounds: [...summary.bounds],
      work: { ...summary.work },
      warnings: [...summary.warnings],
    };
  }

  private withValues(outline: Result, values?: Float64Array): Result {
    const { model } = this;
    outline.values = model && values && outline.objective !== null ? byName(model.columnNames, (j) => values[j]) : {};
    if (model?.objectives && values && outline.objective !== null) Object.assign(outline, objectivesAt(model, values));
    return outline;
  }
}
