// A job under way: its best value and bound as they move, and the button that cancels it.
import type { Job, Result } from "../../../shared/client/index.ts";
import { formatGrouped } from "../../../shared/report/numbers.ts";
import { describeOutcome, hasSolution } from "../../../shared/report/outcome.ts";
import { html } from "../../../shared/report/page/markup.ts";
import { badge, figures, renderGroups } from "../../../shared/report/page/result.ts";
import { progressSection } from "../../../shared/report/page/search-sections.ts";
import { describeProgress } from "../../../shared/report/scenarios/words.ts";
import { emptyResult } from "../../../shared/solver/index.ts";
import { api, Refused } from "./api.ts";
import { arrive, byId, messageOf, pause, say, show } from "./dom.ts";
import { noteJobs } from "./job-list.ts";
import { stateOf } from "./job-state.ts";

/** Looks at the job slow to a tenth of the time watched so far, between these bounds. */
const POLL = { minMillis: 150, maxMillis: 1000, share: 0.1 };

/** What is known once `job` is taken in. The whole history is fetched only for a new solution. */
async function advance(known: Result, { id, summary, batch }: Job): Promise<Result> {
  if (!summary || batch) return known;
  if (summary.objective !== null && summary.objective !== known.objective) return api.progress(id);
  const { status, bound, gap, seconds } = summary;
  const bounds = bound === null || bound === known.bound ? known.bounds : [...known.bounds, { seconds, bound }];
  return { ...known, status, bound, gap, seconds, bounds };
}

function drawBatch(batch: NonNullable<Job["batch"]>, timeLimit?: number): void {
  say("live-headline", describeProgress(batch));
  say("live-limit", timeLimit ? `The time limit is ${formatGrouped(timeLimit)} s for each.` : "");
  const { ended, total = 1 } = batch;
  show(
    byId("live-figures"),
    html`<progress value="${ended}" max="${total}" aria-labelledby="live-headline"></progress>`,
  );
}

function draw(job: Job, known: Result): void {
  show(byId("live-subject"), html`${badge(stateOf(job))} <bdi>${job.name}</bdi>`);
  if (job.batch) drawBatch(job.batch, job.options?.timeLimit);
  else drawSearch(job, known);
}

function drawSearch(job: Job, known: Result): void {
  const waiting = job.state === "running" ? "Looking for a first solution." : "Waiting to start.";
  const limit = job.options && `The time limit is ${formatGrouped(job.options.timeLimit)} s.`;
  const progress = progressSection(known, false);
  say("live-headline", hasSolution(known) ? describeOutcome(known)[0] : waiting);
  say("live-limit", limit ?? "");
  show(byId("live-figures"), html`${figures(known)}${progress && renderGroups([[progress]])}`);
}

function drawFrame(id: string): void {
  show(
    byId("view"),
    html`<header><p id="live-subject" class="subject"></p><h1 id="live-headline"></h1><p id="live-limit" class="lead"></p>
<p class="actions"><button type="button" id="cancel" class="button">Cancel</button> The best solution so far is kept.</p>
<p id="live-trouble" class="trouble" role="alert"></p></header><div id="live-figures"></div>`,
  );
  const button = byId("cancel");
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    await api.cancel(id).then(noteJobs, (error: unknown) => {
      button.ariaDisabled = "false";
      if (button.isConnected) say("live-trouble", `The job was not cancelled. ${messageOf(error)}`);
    });
  });
}

/** Shows the job until it has ended, or the user has gone to another view. */
export async function watchJob(first: Job, signal: AbortSignal): Promise<void> {
  const began = performance.now();
  let job = first;
  let known = emptyResult(job.name);
  // The service publishes its clock only every few seconds, so ours runs on from the last that it told.
  let toldAt = began;
  drawFrame(job.id);
  draw(job, known);
  arrive(job.name);
  while (job.state !== "done") {
    await pause(Math.min(POLL.minMillis + POLL.share * (performance.now() - began), POLL.maxMillis));
    if (signal.aborted) return;
    try {
      job = await api.status(job.id);
      noteJobs(job);
      if (job.state === "done") return;
      const next = await advance(known, job);
      if (next.seconds !== known.seconds || job.state !== "running") toldAt = performance.now();
      known = next;
    } catch (error) {
      if (error instanceof Refused) throw error;
      // The list tells of a stack that cannot be reached, and the next look may succeed.
      continue;
    }
    const ahead = Math.min(known.seconds + (performance.now() - toldAt) / 1000, job.options?.timeLimit ?? 0);
    if (!signal.aborted) draw(job, { ...known, seconds: Math.max(known.seconds, ahead) });
  }
}
