// A function's memory. Lambda kills one that passes its size, and leaves no word, so a stage is stopped just short of it.
import { setTimeout as sleep } from "node:timers/promises";
import { getHeapStatistics } from "node:v8";
import { collectGarbage, letGo } from "../solver/index.ts";
import type { Config } from "./config.ts";
import type { Delivery } from "./messages.ts";
import { Refusal } from "./refusal.ts";

const MEGABYTE = 2 ** 20;
/** Touching fresh memory goes at a few megabytes a millisecond, so this many pass well within the reserve. */
const LOOK_MS = 10;
/** Room for what is taken between two looks, and while the solver's thread is being ended. */
const RESERVE_MEGABYTES = 96;
/** Node, the bundle and an idle solver thread. */
const RESIDENT_MEGABYTES = 150;
/** A file is held by the handler and by the solver's thread. */
const COPIES_OF_FILE = 2;
/** An instance that holds less than this is left as it is, so that a small job pays for no collection. */
const LEAN_MEGABYTES = 300;
/** Nor is one collected again before it has grown by this much. */
const WORTH_COLLECTING_MEGABYTES = 50;
/** Past this share of its memory, a running stage collects what publishing a large result has left. */
const TIGHT_SHARE = 0.5;
/** An ended thread frees its memory in its own time. Waiting stops once so many looks have seen it fall no further. */
const SETTLING = { lookMs: 50, stillLooks: 3, mostLooks: 60 };

const megabytesHeld = () => process.memoryUsage.rss() / MEGABYTE;

export function megabytesOf(config: Config, delivery: Delivery): number {
  return config.MEMORY_LIMIT_MB ?? Math.round(delivery.gigabytes * 1024);
}

/** The memory that a search has to fit. Where there is a larger function, one that needs more goes there instead. */
export function roomOf(config: Config, delivery: Delivery): number | undefined {
  return config.LARGER_QUEUES ? undefined : megabytesOf(config, delivery);
}

/** For a model or a snapshot of which the solver's thread now has a copy. */
export function forget(bytes: Uint8Array): void {
  if (letGo(bytes)) setImmediate(collectGarbage);
}

export function outOfMemory({ TIER }: Config, megabytes: number): Refusal {
  const advice =
    TIER === "large"
      ? "Raise the construct's largeMemorySize"
      : "Raise the construct's memorySize, or set largeMemorySize for such models alone";
  return new Refusal(
    "out-of-memory",
    `The model needs more than the function's ${megabytes} MB of memory. ${advice}, then retry the job.`,
  );
}

/** Whether there is room so much as to begin on a file of this size. */
export function canHold(bytes: number, megabytes: number): boolean {
  return RESIDENT_MEGABYTES + (COPIES_OF_FILE * bytes) / MEGABYTE < megabytes - RESERVE_MEGABYTES;
}

/** Calls back, once, if the process comes close to this size. The function returned ends the watch. */
export function watchMemory(megabytes: number, onShortage: () => void): () => void {
  const heapUsed = () => getHeapStatistics().used_heap_size / MEGABYTE;
  let collectedTo = heapUsed();
  const timer = setInterval(() => {
    if (megabytesHeld() > TIGHT_SHARE * megabytes && heapUsed() > collectedTo + WORTH_COLLECTING_MEGABYTES) {
      collectGarbage();
      collectedTo = heapUsed();
    }
    if (megabytesHeld() < megabytes - RESERVE_MEGABYTES) return;
    clearInterval(timer);
    onShortage();
  }, LOOK_MS);
  return () => clearInterval(timer);
}

/** What the instance still held when it last gave memory back. */
let settled = 0;

/** Whether so much of earlier jobs' memory is left that a shortage need not be the present model's doing. */
export function holdsLeftovers(): boolean {
  return settled > LEAN_MEGABYTES;
}

/** V8 collects only as it allocates, and Lambda freezes an idle instance, so the last job's memory would stay. */
export async function giveMemoryBack(): Promise<void> {
  let least = megabytesHeld();
  if (least > Math.max(LEAN_MEGABYTES, settled + WORTH_COLLECTING_MEGABYTES)) {
    for (let look = 0, still = 0; look < SETTLING.mostLooks && still < SETTLING.stillLooks; look++) {
      collectGarbage();
      await sleep(SETTLING.lookMs);
      const held = megabytesHeld();
      still = held < least - 1 ? 0 : still + 1;
      least = Math.min(least, held);
    }
    settled = least;
  }
  settled = Math.min(settled, least);
}
