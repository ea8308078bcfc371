import type { Ledger } from "./ledger.ts";
import type { Link } from "./messages.ts";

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
