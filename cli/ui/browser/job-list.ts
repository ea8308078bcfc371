// The list of jobs, from which one is opened or two are compared.
import type { Job } from "../../../shared/client/index.ts";
import { formatGrouped } from "../../../shared/report/numbers.ts";
import { html, type Markup } from "../../../shared/report/page/markup.ts";
import { api, Refused } from "./api.ts";
import { byId, messageOf, pause, say, show } from "./dom.ts";
import { stateOf, timeOf } from "./job-state.ts";

/** Between looks at the list: soon while a job is under way, and otherwise only for jobs that come in from elsewhere. */
const POLL_MS = { busy: 2000, idle: 10_000 };

/** What fits beside a status. */
const OBJECTIVE_DIGITS = 8;

const jobs = new Map<string, Job>();
let ticked: readonly string[] = [];
/** Leads to the next older page. Undefined before the first page has come, and null after the last. */
let older: string | null | undefined;

function item(job: Job): Markup {
  const { id, name, state, summary } = job;
  const { label, tone } = stateOf(job);
  const objective = typeof summary?.objective === "number" && formatGrouped(summary.objective, OBJECTIVE_DIGITS);
  const tick = html`<input type="checkbox" id="tick-${id}" value="${id}" aria-label="Compare ${name} of ${timeOf(job)}">`;
  const current = location.hash.includes(id) && html` aria-current="true"`;
  return html`<li><label>${state === "done" && tick}</label><a id="open-${id}" href="#job/${id}" title="${name}"${current}>
<bdi>${name}</bdi> <time>${timeOf(job)}</time> <span class="state ${tone}">${label}</span> <span>${objective}</span></a></li>`;
}

function newestFirst(): Job[] {
  return [...jobs.values()].sort((a, b) => b.createdAt.localeCompare(a.createdAt));
}

export function drawList(): void {
  const all = newestFirst();
  show(byId("jobs"), html`${all.map(item)}`);
  for (const box of byId("jobs").querySelectorAll("input")) box.checked = ticked.includes(box.value);
  const comparable = all.filter(({ state }) => state === "done").length >= 2;
  const empty = all.length === 0 && older !== undefined;
  say("jobs-hint", comparable ? "Tick two to compare them." : empty ? "There are none yet." : "");
  byId("compare").hidden = !comparable;
  byId("compare").ariaDisabled = String(ticked.length < 2);
  byId("older").hidden = !older;
}

/** Takes in news of jobs. Answers can overtake each other, so a job that has ended stays so. */
export function noteJobs(...news: readonly Job[]): void {
  for (const job of news) {
    if (!job.partOf && (jobs.get(job.id)?.state !== "done" || job.state === "done")) jobs.set(job.id, job);
  }
  drawList();
}

async function refresh(): Promise<void> {
  const page = await api.list();
  // If the page has none that we know, others may lie between it and ours.
  if (older === undefined || !page.jobs.some(({ id }) => jobs.has(id))) older = page.cursor ?? null;
  noteJobs(...page.jobs);
  for (const { id, state } of [...jobs.values()]) {
    if (state === "done" || page.jobs.some((job) => job.id === id)) continue;
    await api.status(id).then(noteJobs, (error: unknown) => error instanceof Refused && jobs.delete(id));
  }
}

async function showOlder(): Promise<void> {
  if (!older) return;
  const page = await api.list(older);
  older = page.cursor ?? null;
  noteJobs(...page.jobs);
  if (page.jobs.length > 0) byId(`open-${page.jobs[0].id}`).focus();
}

function tellTrouble(work: Promise<void>): Promise<void> {
  return work.then(() => "", messageOf).then((message) => say("offline", message));
}

export async function startList(): Promise<never> {
  byId("jobs").addEventListener("change", ({ target }) => {
    const { value, checked } = target as HTMLInputElement;
    ticked = checked ? [...ticked, value].slice(-2) : ticked.filter((id) => id !== value);
    drawList();
  });
  byId("compare").addEventListener("click", () => {
    const [second, first] = newestFirst().filter(({ id }) => ticked.includes(id));
    if (first) location.hash = `compare/${first.id}/${second.id}`;
  });
  byId("older").addEventListener("click", () => tellTrouble(showOlder()));
  byId("to-jobs").addEventListener("click", () => byId("jobs-title").focus());
  for (let waited = POLL_MS.idle; ; waited += POLL_MS.busy) {
    if (waited >= POLL_MS.idle || [...jobs.values()].some(({ state }) => state !== "done")) {
      await tellTrouble(refresh());
      waited = 0;
    }
    await pause(POLL_MS.busy);
  }
}
