import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { locateParts } from "./locate.ts";
import type { Job, Letter, Report } from "./messages.ts";
import { textOf } from "./parts.ts";

/** A thread is kept for the next job only after a model this small, since WebAssembly never gives memory back. */
const REUSABLE_BYTES = 256 * 2 ** 20;

/** What starts a job in a thread. Reports come back on `port`, and letters go down it. */
export interface Assignment {
  readonly job: Job;
  readonly port: MessagePort;
  /** Count the letters and the reports, so that a busy thread can look for one without touching the port. */
  readonly sent: Int32Array;
  readonly reported: Int32Array;
}

export type ThreadMessage = Report | { readonly kind: "done"; readonly heldBytes: number };

interface ThreadListener {
  report(report: Report): void;
  done(): void;
  failed(error: unknown): void;
}

/** Starting a thread and warming it up takes longer than solving a small model, so one is kept between jobs. */
let idle: Worker | undefined;

let ownProcess = false;

function createWorker(): Worker {
  const parts = locateParts();
  // The host's own flags and loaders are no concern of the thread's, and the solver prints nothing.
  const worker = new Worker(`${textOf(parts, "thread.cjs")}\n(require)`, {
    eval: true,
    workerData: { ownProcess, parts },
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  const forget = () => {
    if (idle === worker) idle = undefined;
  };
  return worker.on("error", forget).on("exit", forget);
}

function takeWorker(): Worker {
  const worker = idle ?? createWorker();
  idle = undefined;
  worker.ref();
  return worker;
}

/**
 * For a program of ours that exists to solve: starts a thread ahead of the first job, without keeping the process
 * alive, and lets the threads set V8's flags. The library must not call it.
 */
export function warmSolver(): void {
  ownProcess = true;
  idle ??= createWorker();
  idle.unref();
}

function sharedCounter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** One job in a thread. The listener hears nothing after `done`, `failed` or a call of `end`. */
export class SolverThread {
  private readonly worker = takeWorker();
  private readonly port: MessagePort;
  private readonly sent = sharedCounter();
  private readonly reported = sharedCounter();
  private received = 0;
  private running = true;

  constructor(
    job: Job,
    private readonly listener: ThreadListener,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on("message", this.receive);
    this.worker.on("error", this.fail).on("exit", this.exit);
    const { sent, reported } = this;
    this.worker.postMessage({ job, port: port2, sent, reported } satisfies Assignment, [port2]);
  }

  send(letter: Letter): void {
    if (!this.running) return;
    this.port.postMessage(letter);
    Atomics.add(this.sent, 0, 1);
  }

  /** Delivers the reports that are still on their way. */
  drain(): void {
    while (this.running && this.received < Atomics.load(this.reported, 0)) {
      const received = receiveMessageOnPort(this.port);
      if (!received) return;
      this.receive(received.message);
    }
  }

  /** Ends the solver wherever it is, inside HiGHS too. */
  end(): void {
    if (this.running) this.release(false);
  }

  private release(reusable: boolean): void {
    const { worker } = this;
    this.running = false;
    this.port.close();
    worker.off("error", this.fail).off("exit", this.exit);
    if (reusable && !idle) idle = worker;
    else void worker.terminate();
    worker.unref();
  }

  private readonly receive = (message: ThreadMessage): void => {
    if (!this.running) return;
    this.received++;
    if (message.kind !== "done") this.listener.report(message);
    else {
      this.release(message.heldBytes <= REUSABLE_BYTES);
      this.listener.done();
    }
  };

  private readonly fail = (error: unknown): void => {
    this.drain();
    if (!this.running) return;
    this.release(false);
    this.listener.failed(error);
  };

  private readonly exit = (code: number): void => this.fail(new Error(`The solver's thread exited with code ${code}.`));
}
