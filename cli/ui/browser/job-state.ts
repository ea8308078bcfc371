// A job in a few words.
import type { Job } from "../../../shared/client/index.ts";
import { formatCount } from "../../../shared/report/numbers.ts";
import { STATUSES, type Tone } from "../../../shared/report/outcome.ts";

const UNDER_WAY = { "awaiting-upload": "Uploading", queued: "Queued", running: "Running", done: "Done" };

export function stateOf({ state, summary, batch }: Job): { readonly label: string; readonly tone: Tone } {
  if (state !== "done" || !summary) return { label: UNDER_WAY[state], tone: "open" };
  const status = batch?.ended
    ? ({ label: formatCount(batch.ended, "scenario"), tone: "good" } as const)
    : STATUSES[summary.status];
  return summary.stop === "cancelled" ? { ...status, label: `${status.label}, cancelled` } : status;
}

/** When it was made, in the user's time zone. Today's jobs need no date. */
export function timeOf({ createdAt }: Job): string {
  const created = new Date(createdAt);
  return created.toDateString() === new Date().toDateString()
    ? created.toLocaleTimeString()
    : created.toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
}
