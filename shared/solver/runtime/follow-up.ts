// A worker's search, and then the questions that follow from it. Each solves models of its own by the same search.
import { checkSolution } from "../../model/check.ts";
import type { Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { now } from "../core/clock.ts";
import type { News, Solution } from "../core/findings.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { fullWritingMilliseconds, signOf } from "../core/result-of.ts";
import type { MayLoad } from "../lp/highs.ts";
import { reclaimKernels } from "../lp/simplex/instance.ts";
import { solutionCount } from "../questions/alternatives.ts";
import { type Answers, asksMore } from "../questions/answers.ts";
import { askOfInfeasible, askOfSolution, lacksMembers, searchShare } from "../questions/ask.ts";
import { Budget, type Desk, type Outcome, type Request } from "../questions/desk.ts";
import { keptBy } from "../questions/keep.ts";
import { type Ending, type Job, type Link, type Report, sharedClock } from "./messages.ts";

type Search = (model: Model, job: Job, link: Link) => MayLoad<void>;

/** A question's search leaves this much of its budget for the LP that tidies its solution. */
const LONGEST_SHARE = 0.95;
/** Where a repair is wanted, a linear conflict may take this share of what the search has left. */
const CONFLICT_SHARE = 0.3;
/** The most of the time limit that is kept for writing the answers. */
const WRITING_SHARE = 0.25;
/** Answers can change far more often than the host needs to hear. */
const TELLING_MILLISECONDS = 50;

/** Follows what one search reports. */
class Listener {
  ending: Ending | undefined;
  conflict: Result["conflict"];
  best: Solution | undefined;
  private bound = -Infinity;
  private readonly met: Solution[] = [];

  /** Keeps so many of the latest solutions. */
  constructor(private readonly remembered = 0) {}

  take({ solutions = [], bound = -Infinity }: News): void {
    this.bound = Math.max(this.bound, bound);
    for (const solution of solutions) {
      if (!this.best || solution.objective < this.best.objective) this.best = solution;
      if (this.met.push(solution) > this.remembered) this.met.shift();
    }
  }

  hear(report: Report): void {
    if (report.kind === "solution") this.take({ solutions: [report.solution] });
    else if (report.kind === "bound" || report.kind === "certificate") this.take({ bound: report.bound });
    else if (report.kind === "ending") this.ending = report.ending;
    else if (report.kind === "explanation") {
      const { conflict, duals } = report.explanation;
      this.conflict = conflict;
      if (duals?.vertex && duals.objective === this.best?.objective) this.best = { ...this.best, values: duals.vertex };
    }
  }

  outcome(): Outcome {
    const { best, ending, met } = this;
    const [proved, open] = best ? (["optimal", "feasible"] as const) : (["infeasible", "no-solution"] as const);
    const status = ending === "unbounded" ? ending : ending === "exhausted" ? proved : open;
    const limit = ending === "stopped" || ending === "work-limit" ? ending : undefined;
    return { status, best, bound: Math.min(this.bound, best?.objective ?? Infinity), met, limit };
  }
}

class WorkersDesk implements Desk {
  readonly options: Options;
  private readonly warnings: Warning[] = [];
  private answers: Answers = {};
  private untold = false;
  private nextTelling = 0;

  constructor(
    private readonly search: Search,
    private readonly job: Job,
    private readonly link: Link,
  ) {
    this.options = job.options;
  }

  *solve(purpose: string, model: Model, { budget, share = 1, start, bound, any, found }: Request): MayLoad<Outcome> {
    const { options, link } = this;
    const began = now();
    const listener = new Listener(options.solutions);
    const checked = start && checkSolution(model, start);
    const solutions =
      start && checked?.feasible ? [{ objective: signOf(model) * checked.objective, values: start }] : [];
    const news = { solutions, bound };
    listener.take(news);
    if (listener.best) found?.(listener.best.values);
    if (budget.over()) return { ...listener.outcome(), limit: budget.reached() };

    const turn = budget.share(Math.min(share, LONGEST_SHARE));
    const job: Job = {
      source: { model },
      options: {
        ...options,
        method: "auto",
        workers: 1,
        first: any || options.first,
        seed: options.seed + this.job.worker,
      },
      worker: 0,
      relaxOnly: false,
      deadline: Infinity,
      last: true,
      news,
      units: began / 1000,
    };
    reclaimKernels();
    yield* this.search(model, job, {
      report(report) {
        listener.hear(report);
        if (report.kind === "solution" && listener.best === report.solution) found?.(report.solution.values);
        if (report.kind === "work") link.report({ ...report, subsolvers: [] });
      },
      poll: () => undefined,
      enough: () => (listener.best ? turn.reached() : budget.reached()),
      cancelled: () => {
        this.tellIfDue();
        // Of the explanations, only the one that tidies a solution is of use.
        const isAnswered = listener.best ? any === true : listener.ending !== undefined;
        return isAnswered || budget.reached() === "stopped" || (listener.ending !== undefined && budget.over());
      },
    });
    this.account(purpose, began);
    return listener.outcome();
  }

  account(purpose: string, began: number): void {
    const account = { name: purpose, calls: 1, units: (now() - began) / 1000, solutions: 0, bounds: 0 };
    const work = { lpIterations: 0, pivots: 0, steps: 0, units: now() / 1000 };
    this.link.report({ kind: "work", work, subsolvers: [account] });
  }

  tell(answers: Answers): void {
    this.answers = { ...this.answers, ...answers };
    this.untold = true;
    if (answers.complete) this.nextTelling = 0;
    this.tellIfDue();
  }

  warn(warning: Warning): void {
    if (this.warnings.some(({ message }) => message === warning.message)) return;
    this.warnings.push(warning);
    this.tell({ warnings: [...this.warnings] });
  }

  improve(solution: Solution, foundBy: string): void {
    this.link.report({ kind: "solution", solution, foundBy, units: now() / 1000 });
  }

  private tellIfDue(): void {
    if (!this.untold || sharedClock() < this.nextTelling) return;
    this.link.report({ kind: "answers", answers: this.answers, worker: this.job.worker });
    this.untold = false;
    this.nextTelling = sharedClock() + TELLING_MILLISECONDS;
  }
}

function budgetOf(model: Model, { options, deadline }: Job, link: Link): Budget {
  const tables = solutionCount(model, options.solutions) + (options.ranging ? 2 : 0);
  const writing = Math.min(tables * fullWritingMilliseconds(model), 1000 * options.timeLimit * WRITING_SHARE);
  const ends = { work: 1000 * (options.workLimit ?? Infinity), wall: deadline - writing };
  return new Budget(sharedClock, ends, () => link.cancelled());
}

/** The search's share of the whole job's limits, in however many invocations it runs. */
function turnOf({ options: { workLimit = Infinity, timeLimit }, deadline, last }: Job, share: number): Budget {
  const wall = last ? deadline - 1000 * (1 - share) * timeLimit : Infinity;
  return new Budget(sharedClock, { work: 1000 * share * workLimit, wall }, () => false);
}

export function* searchAndFollowUp(search: Search, model: Model, job: Job, link: Link): MayLoad<void> {
  const { options } = job;
  const warn = (warning: Warning) => link.report({ kind: "warnings", warnings: [warning] });
  const kept = options.repair ? keptBy(options.keep, model, warn) : undefined;
  const budget = budgetOf(model, job, link);
  const share = searchShare(model, options);
  const listener = new Listener(options.solutions);
  listener.take(job.news);
  const turn = share < 1 ? turnOf(job, share) : undefined;
  let conflictTurn: Budget | undefined;
  yield* search(model, job, {
    ...link,
    report(report) {
      listener.hear(report);
      if (report.kind === "ending" && kept && !listener.best) conflictTurn ??= budget.share(CONFLICT_SHARE);
      link.report(report);
    },
    poll() {
      const letter = link.poll();
      if (letter?.kind === "news") listener.take(letter.news);
      return letter;
    },
    enough: () => listener.best && turn?.reached(),
    cancelled: () => conflictTurn?.over() || link.cancelled(),
  });

  const outcome = listener.outcome();
  const { conflict, ending } = listener;
  const isInfeasible = outcome.status === "infeasible" && (kept !== undefined || lacksMembers(conflict));
  const isSolved =
    asksMore(model, { ...options, repair: false }) && outcome.best !== undefined && ending !== "unbounded";
  const goesOnLater = ending === undefined || (ending === "stopped" && !job.last && !options.first);
  if (goesOnLater || !(isInfeasible || isSolved)) return;
  link.report({ kind: "stage", stage: "explain" });
  const desk = new WorkersDesk(search, job, link);
  if (isInfeasible) yield* askOfInfeasible(model, { conflict, kept }, desk, budget);
  else yield* askOfSolution(model, outcome, desk, budget);
  if (!link.cancelled()) desk.tell({ complete: true });
}
