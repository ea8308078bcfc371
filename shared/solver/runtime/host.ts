import type { Result } from "../core/result.ts";
import type { Ledger } from "./ledger.ts";
import type { Job, Letter, Link, Report } from "./messages.ts";
import type { Controls, Run } from "./run.ts";
import { Switchboard } from "./switchboard.ts";
import { SolverThread } from "./threads.ts";

export interface Host extends Run<Result> {
  /** Adds a solver that runs in this thread. Resolves once that has ended. */
  join(job: Job, solve: (link: Link) => Promise<void>): Promise<void>;
}

type Solver = Pick<SolverThread, "send" | "drain" | "end">;

/** Runs each job in a thread, enters their reports in the ledger, and passes news between them. */
export function host(ledger: Ledger, jobs: readonly Job[], { signal, onLetter }: Controls = {}): Host {
  const solvers = new Map<number, Solver>();
  const reader = jobs[0]?.reader ?? 0;
  const switchboard = new Switchboard(ledger.workers, (worker, letter) => solvers.get(worker)?.send(letter));
  /** What came before there was a model to set it against. */
  const early: (() => void)[] = [];
  /** The worker that was first to end a settled job. It goes on to explain the outcome. */
  let finisher: number | undefined;
  let over = false;
  let watchdog: NodeJS.Timeout | undefined;
  let resolve: (result: Result) => void;
  let reject: (error: unknown) => void;
  const done = new Promise<Result>((...settle) => {
    [resolve, reject] = settle;
  });

  function close(): void {
    over = true;
    clearTimeout(watchdog);
    signal?.removeEventListener("abort", cancel);
    for (const solver of solvers.values()) solver.end();
  }

  /** Whatever goes wrong on this side, in the caller's `onProgress` too, ends the threads and rejects `done`. */
  function attempt(action: () => void): void {
    if (over) return;
    try {
      action();
    } catch (error) {
      close();
      reject(error);
    }
  }

  function drain(): void {
    for (const solver of solvers.values()) solver.drain();
  }

  function finish(): void {
    drain();
    if (over) return;
    close();
    resolve(ledger.result());
  }

  function watch(): void {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => attempt(finish), ledger.patience());
  }

  function cancel(): void {
    ledger.cancel();
    // The caller may be aborting from inside `onProgress`.
    queueMicrotask(() => attempt(finish));
  }

  function passingOn(change: () => void, finder?: number): void {
    const { best, bound } = ledger;
    change();
    if (ledger.best === best && ledger.bound === bound) return;
    const news = ledger.best === best ? { bound: ledger.bound } : ledger.news();
    for (const [worker, solver] of solvers) if (worker !== finder) solver.send({ kind: "news", news });
  }

  function share(other: Result): void {
    if (ledger.model) attempt(() => passingOn(() => ledger.adopt(other)));
    else early.push(() => share(other));
  }

  function hear(worker: number, report: Report): void {
    if (worker !== reader && !ledger.model) early.push(() => hear(worker, report));
    else if (report.kind !== "letter") enter(worker, report);
    else if (onLetter) onLetter(report.letter);
    else switchboard.carry(worker, report.letter);
  }

  function enter(worker: number, report: Report): void {
    passingOn(() => ledger.apply(report), worker);
    if (report.kind === "model") {
      watch();
      for (const action of early.splice(0)) action();
    }
    if (report.kind === "ending" && ledger.settled() && solvers.has(worker)) finisher ??= worker;
  }

  function leave(worker: number): void {
    solvers.delete(worker);
    if (solvers.size === 0 || worker === finisher) finish();
  }

  function launch(job: Job): void {
    const { worker } = job;
    const thread = new SolverThread(job, {
      report: (report) => attempt(() => hear(worker, report)),
      done: () => attempt(() => leave(worker)),
      failed: (error) =>
        attempt(() => {
          ledger.fail(error);
          leave(worker);
        }),
    });
    solvers.set(worker, thread);
  }

  async function join({ worker }: Job, solve: (link: Link) => Promise<void>): Promise<void> {
    const letters: Letter[] = [];
    solvers.set(worker, { send: (letter) => letters.push(letter), drain() {}, end() {} });
    try {
      await solve({
        report: (report) => attempt(() => hear(worker, report)),
        poll: () => letters.shift(),
        cancelled() {
          drain();
          return over || signal?.aborted === true;
        },
      });
      attempt(() => leave(worker));
    } catch (error) {
      close();
      reject(error);
    }
  }

  watch();
  signal?.addEventListener("abort", cancel);
  if (signal?.aborted) cancel();
  // No closure may hold the jobs, which would keep a large model's plan alive.
  else for (const job of jobs) attempt(() => launch(job));
  return {
    done,
    current: () => ledger.current(),
    share,
    deliver(letter) {
      for (const solver of solvers.values()) solver.send(letter);
    },
    join,
  };
}
