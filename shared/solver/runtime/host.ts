import type { Result } from "../core/result.ts";
import type { Ledger } from "./ledger.ts";
import type { Job, Report } from "./messages.ts";
import type { Run } from "./run.ts";
import { SolverThread } from "./threads.ts";

export interface Host extends Run<Result> {
  /** Enters a report of a solver in this thread, after those that the other threads have sent. */
  hear(report: Report): void;
  /** Adds a thread, unless the run is over. */
  launch(job: Job): void;
}

/** Runs each job in a thread, enters their reports in the ledger, and passes news between them. */
export function host(ledger: Ledger, jobs: readonly Job[], signal?: AbortSignal): Host {
  const threads = new Set<SolverThread>();
  /** Solutions shared before there was a model to check them against. */
  const early: Result[] = [];
  /** The thread that was first to end a settled job. It goes on to explain the outcome. */
  let finisher: SolverThread | undefined;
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
    for (const thread of threads) thread.end();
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

  function finish(): void {
    for (const thread of threads) thread.drain();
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

  function passingOn(change: () => void, finder?: SolverThread): void {
    const { best, bound } = ledger;
    change();
    if (ledger.best === best && ledger.bound === bound) return;
    const news = ledger.best === best ? { bound: ledger.bound } : ledger.news();
    for (const thread of threads) if (thread !== finder) thread.send(news);
  }

  function share(other: Result): void {
    if (ledger.model) attempt(() => passingOn(() => ledger.adopt(other)));
    else early.push(other);
  }

  function hear(thread: SolverThread, report: Report): void {
    passingOn(() => ledger.apply(report), thread);
    if (report.kind === "model") {
      watch();
      early.splice(0).forEach(share);
    }
    if (report.kind === "ending" && ledger.settled()) finisher ??= thread;
  }

  function leave(thread: SolverThread): void {
    threads.delete(thread);
    if (threads.size === 0 || thread === finisher) finish();
  }

  function launch(job: Job): void {
    const thread: SolverThread = new SolverThread(job, {
      report: (report) => attempt(() => hear(thread, report)),
      done: () => attempt(() => leave(thread)),
      failed: (error) =>
        attempt(() => {
          ledger.fail(error);
          leave(thread);
        }),
    });
    threads.add(thread);
  }

  watch();
  signal?.addEventListener("abort", cancel);
  if (signal?.aborted) cancel();
  else attempt(() => jobs.forEach(launch));
  return {
    done,
    current: () => ledger.current(),
    share,
    hear(report) {
      for (const thread of threads) thread.drain();
      attempt(() => passingOn(() => ledger.apply(report)));
    },
    launch: (job) => attempt(() => launch(job)),
  };
}
