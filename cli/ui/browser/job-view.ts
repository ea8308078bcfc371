// One job: live while it runs, and then its report.
import type { Job, Result } from "../../../shared/client/index.ts";
import { offeredPlan } from "../../../shared/report/outcome.ts";
import { html, type Markup } from "../../../shared/report/page/markup.ts";
import { figures, footer, headline, renderGroups, sectionsOf, standingOf } from "../../../shared/report/page/result.ts";
import { isComparison } from "../../../shared/report/scenarios/comparison.ts";
import { stemOf } from "../../../shared/report/stem.ts";
import { api, urlOf } from "./api.ts";
import { arrive, byId, isElsewhere, show } from "./dom.ts";
import { noteJobs } from "./job-list.ts";
import { watchJob } from "./running-job.ts";

function downloads(id: string, result: Result): Markup {
  const link = (label: string, extension: string) =>
    html`<a class="button" href="${urlOf(`/jobs/${id}/result${extension}`)}" download="${stemOf(result.model)}${extension}" aria-label="Download ${label}">${label}</a>`;
  const solution = isComparison(result)
    ? link("CSV", ".csv")
    : offeredPlan(result) && [link("CSV", ".csv"), link("SOL", ".sol")];
  return html`<p class="actions">Download ${link("Report", ".html")}${solution}${link("JSON", ".json")}</p>`;
}

/** The ways between a batch and its scenarios, which are not in the list of jobs. */
function relatives({ partOf }: Job, result: Result): Markup | false {
  if (partOf) return html`<p class="actions"><a class="button" href="#job/${partOf}">All scenarios</a></p>`;
  if (!isComparison(result)) return false;
  const links = result.scenarios.map(
    ({ job, scenario }) => html`<li><a href="#job/${job}"><bdi>${scenario}</bdi></a></li>`,
  );
  return html`<details class="each"><summary>Open a scenario's own plan</summary><ul>${links}</ul></details>`;
}

export async function showJob(id: string, signal: AbortSignal): Promise<void> {
  const job = await api.status(id);
  noteJobs(job);
  const watched = job.state !== "done";
  if (watched && !signal.aborted) await watchJob(job, signal);
  if (signal.aborted) return;
  const result = await api.result(id);
  if (signal.aborted) return;
  const top = html`<header>${headline(result)}${downloads(id, result)}${figures(result)}</header>`;
  show(byId("view"), html`${top}${relatives(job, result)}${renderGroups(sectionsOf(result))}${footer(result)}`);
  arrive(`${result.model}: ${standingOf(result).label}`, !(watched && isElsewhere()));
}
