import { now } from "../core/clock.ts";
import type { News, Solution } from "../core/findings.ts";
import type { Result } from "../core/result.ts";
import type { Settings } from "../core/store.ts";
import { Crew } from "../portfolio/crew/crew.ts";
import type { Client } from "../portfolio/gate.ts";
import type { Recorder } from "../portfolio/scheduler.ts";
import type { Job, Link } from "./messages.ts";

/** Bounds and counts of work change far more often than anyone wants to hear. */
const REPORT_MILLISECONDS = 50;

/** One worker's line to its host, and the only place where a search meets the wall clock. */
export class Shift implements Client {
  readonly counts: Settings["counts"] = { lpIterations: 0, pivots: 0, steps: 0 };
  readonly crew: Crew | undefined;
  /** Counted from the last report. */
  private readonly accounts = new Map<string, NonNullable<Result["subsolvers"]>[number]>();
  /** Why the search has to end, once it has to. */
  stop: "work-limit" | "stopped" | "first" | undefined;
  private reported = { ...this.counts };
  private bound: number | undefined;
  private nextReport = 0;
  private hasBound = false;
  private hasWalked = false;

  /** `deadline` is on the clock of `performance.now()`. */
  constructor(
    private readonly job: Job,
    private readonly link: Link,
    private readonly deadline: number,
  ) {
    if (job.news.solutions?.length) this.noteSolution();
    this.crew = job.letters && new Crew(job.options.workers, (letter) => link.report({ kind: "letter", letter }));
    for (const letter of job.letters ?? []) this.crew?.receive(letter);
  }

  publish(solution: Solution, foundBy: string): void {
    // No new look at the clocks: the store has the solution by now, and its news would rest on one that is lost.
    if (this.stop) return;
    this.link.report({ kind: "solution", solution, foundBy, units: now() / 1000 });
    this.noteSolution();
  }

  raiseBound(bound: number): void {
    if (this.stop && this.stop !== "first") return;
    this.bound = bound;
    if (!this.hasBound) this.flush();
    this.hasBound = true;
  }

  walked(walk: NonNullable<Result["walk"]>): void {
    if (!this.hasWalked) this.link.report({ kind: "walk", walk });
    this.hasWalked = true;
  }

  warn(...warnings: Result["warnings"]): void {
    this.link.report({ kind: "warnings", warnings });
  }

  poll(): News | undefined {
    if (this.crew?.isBusy) return undefined;
    for (let letter = this.link.poll(); letter; letter = this.link.poll()) {
      if (letter.kind === "news") {
        if (letter.news.solutions?.length) this.noteSolution();
        return letter.news;
      }
      this.crew?.receive(letter);
    }
    return undefined;
  }

  stopped(): boolean {
    if (this.stop) return true;
    const time = performance.now();
    const { workLimit } = this.job.options;
    if (time >= this.nextReport) this.flush();
    if (workLimit !== undefined && now() >= 1000 * workLimit) this.stop = "work-limit";
    else if (time >= this.deadline || this.link.cancelled()) this.stop = "stopped";
    else this.stop = this.link.enough?.();
    return this.stop !== undefined;
  }

  readonly record: Recorder = (name, milliseconds, solutions, bounds) => {
    const account = this.accounts.get(name) ?? { name, calls: 0, units: 0, solutions: 0, bounds: 0 };
    this.accounts.set(name, account);
    account.calls++;
    account.units += milliseconds / 1000;
    account.solutions += solutions;
    account.bounds += bounds;
  };

  /** Reports the bound and the work that the host has not heard of yet. */
  flush(): void {
    const { bound, counts, reported, link, accounts } = this;
    this.nextReport = performance.now() + REPORT_MILLISECONDS;
    if (bound !== undefined) link.report({ kind: "bound", bound });
    const work = {
      lpIterations: counts.lpIterations - reported.lpIterations,
      pivots: counts.pivots - reported.pivots,
      steps: counts.steps - reported.steps,
      units: now() / 1000,
    };
    link.report({ kind: "work", work, subsolvers: [...accounts.values()] });
    accounts.clear();
    this.bound = undefined;
    this.reported = { ...counts };
  }

  private noteSolution(): void {
    if (this.job.options.first) this.stop ??= "first";
  }
}
