// The page's script. The URL's fragment says what is shown, so that Back and Reload work.
import { html } from "../../../shared/report/page/markup.ts";
import { showComparison } from "./comparison.ts";
import { arrive, byId, messageOf, show } from "./dom.ts";
import { drawList, noteJobs, startList } from "./job-list.ts";
import { showJob } from "./job-view.ts";
import { startForm } from "./new-job.ts";

let current = new AbortController();

async function navigate(): Promise<void> {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const job = /^#job\/(\w+)$/.exec(location.hash)?.[1];
  const pair = /^#compare\/(\w+)\/(\w+)$/.exec(location.hash)?.slice(1);
  const isForm = !job && !pair;
  byId("new-job").hidden = !isForm;
  show(byId("view"), isForm ? html`` : html`<p class="lead">Loading…</p>`);
  drawList();
  scrollTo(0, 0);
  try {
    if (job) await showJob(job, signal);
    else if (pair) await showComparison(pair, signal);
    else arrive("New job");
  } catch (error) {
    if (signal.aborted) return;
    show(byId("view"), html`<h1>This cannot be shown.</h1><p class="trouble">${messageOf(error)}</p>`);
    arrive("Error");
  }
}

addEventListener("hashchange", navigate);
// A link to what is shown changes no fragment, and is the way to try again after an error.
addEventListener("click", ({ target }) => {
  if ((target as Element).closest("a")?.getAttribute("href") === location.hash) void navigate();
});
startForm(noteJobs);
void navigate();
void startList();
