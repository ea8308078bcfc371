import type { Ledger } from "./ledger.ts";
import type { Job, Link, Report } from "./messages.ts";
import type { Core } from "./parts.ts";

/** The link for a solver that runs in its host's own thread. */
export function directLink(ledger: Ledger, signal?: AbortSignal): Link {
  return {
    report: (report) => ledger.apply(report),
    poll: () => undefined,
    cancelled() {
      if (signal?.aborted) ledger.cancel();
      return signal?.aborted === true;
    },
  };
}

/** What a host must not hear from both a try and the thread that repeats it. */
const HELD_BACK = new Set<Report["kind"]>(["work", "ending", "explanation"]);

export interface Try extends Pick<Link, "report"> {
  /** Ends the try, and from then on nothing is reported. */
  late(): boolean;
}

/**
 * Does a job in this thread, and reports its findings. Gives the other reports if it got to the end. If not, a thread
 * has to do the same job: it makes the same search, and meets the same fault if there was one.
 */
export async function tryHere(core: Core, job: Job, { report, late }: Try): Promise<Report[] | undefined> {
  let held: Report[] | undefined = [];
  const link: Link = {
    report: (heard) => void (HELD_BACK.has(heard.kind) ? held?.push(heard) : held && report(heard)),
    poll: () => undefined,
    cancelled() {
      if (held && late()) held = undefined;
      return !held;
    },
  };
  return core.runJob(job, link).then(
    () => held,
    () => undefined,
  );
}
