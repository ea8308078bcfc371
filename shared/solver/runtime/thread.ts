// The entry point of a solver thread. It runs one job after another; a failure ends it, and reaches the host.
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { collectGarbage, letGo } from "./garbage.ts";
import { compileCore } from "./parts.ts";
import type { Assignment, ThreadMessage } from "./threads.ts";
import { tuneV8 } from "./tuning.ts";

const { runJob } = compileCore(workerData.parts, workerData.ownProcess ? "thread" : "guest", require)();
let tuned = !workerData.ownProcess;

parentPort?.on("message", async ({ job, port, sent, reported }: Assignment) => {
  function report(message: ThreadMessage): void {
    port.postMessage(message);
    Atomics.add(reported, 0, 1);
  }
  let received = 0;
  await runJob(job, {
    report,
    poll() {
      if (Atomics.load(sent, 0) === received) return undefined;
      received++;
      return receiveMessageOnPort(port)?.message;
    },
    // The host has all that was found, so it cancels by ending the thread.
    cancelled: () => false,
    collect: workerData.ownProcess ? collectGarbage : undefined,
    read: () => "bytes" in job.source && letGo(job.source.bytes),
    // Only once the model is read, by when the other threads have loaded their code from the cache.
    proceed() {
      if (!tuned) tuneV8();
      tuned = true;
    },
  });
  const { heapTotal, external } = process.memoryUsage();
  report({ kind: "done", heldBytes: heapTotal + external });
});
