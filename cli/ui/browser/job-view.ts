// One job: live while it runs, and then its report.
import type { Result } from "../../../shared/client/index.ts";
import { hasSolution, STATUSES } from "../../../shared/report/outcome.ts";
import { html, type Markup } from "../../../shared/report/page/markup.ts";
import { figures, footer, headline, renderGroups, sectionsOf } from "../../../shared/report/page/result.ts";
import { stemOf } from "../../../shared/report/stem.ts";
import { api, urlOf } from "./api.ts";
import { arrive, byId, isElsewhere, show } from "./dom.ts";
import { noteJobs } from "./job-list.ts";
import { watchJob } from "./running-job.ts";

function downloads(id: string, result: Result): Markup {
  const link = (label: string, extension: string) =>
    html`<a class="button" href="${urlOf(`/jobs/${id}/result${extension}`)}" download="${stemOf(result.model)}${extension}" aria-label="Download ${label}">${label}</a>`;
  const solution = hasSolution(result) && [link("CSV", ".csv"), link("SOL", ".sol")];
  return html`<p class="actions">Download ${link("Report", ".html")}${solution}${link("JSON", ".json")}</p>`;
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
  show(byId("view"), html`${top}${renderGroups(sectionsOf(result))}${footer(result)}`);
  arrive(`${result.model}: ${STATUSES[result.status].label}`, !(watched && isElsewhere()));
}
