// The page as it is served: its frame and its form. The script in browser/ fills in the rest.
import type { Page } from "../../shared/report/document.ts";
import { html, type Markup } from "../../shared/report/page/markup.ts";
import { STYLE } from "../../shared/report/page/style.ts";
import { OPTION_LIST } from "../../shared/solver/index.ts";
import { labelOf } from "./labels.ts";
import { UI_STYLE } from "./style.ts";

type Option = (typeof OPTION_LIST)[number];

/** The other options are folded away. */
const MAIN_OPTIONS: readonly Option["name"][] = ["timeLimit", "gap", "workers"];

/** The script may call its own server, and write markup only through the one policy in browser/dom.ts. */
const DIRECTIVES = ["connect-src 'self'", "require-trusted-types-for 'script'", "trusted-types markup"];

/** Numbers are typed as text: a number field would turn `0,5` into 5 in some browsers, and say nothing. */
function control({ name, kind, choices, default: fallback }: Option): Markup {
  const shared = html`id="option-${name}" name="${name}" aria-describedby="about-${name}"`;
  if (choices) {
    const listed = choices.map((choice) => html`<option${choice === fallback && " selected"}>${choice}</option>`);
    return html`<select ${shared}>${listed}</select>`;
  }
  if (kind === "boolean") return html`<select ${shared}><option value="">no</option><option>yes</option></select>`;
  return html`<input type="text" ${shared} placeholder="${String(fallback ?? (name === "solutions" ? 1 : "none"))}" autocomplete="off" spellcheck="false">`;
}

function fields(main: boolean): Markup {
  const field = (option: Option) => html`<div><label for="option-${option.name}">${labelOf(option.name)}</label>
${control(option)}<small id="about-${option.name}">${option.description}</small></div>`;
  return html`<div class="fields">${OPTION_LIST.filter(({ name }) => MAIN_OPTIONS.includes(name) === main).map(field)}</div>`;
}

function form(): Markup {
  return html`<form id="new-job" hidden><h1>Solve a model</h1>
<p class="lead">Watch the search, stop when the plan is good enough, and compare it with others.</p>
<div class="card"><label class="drop"><input type="file" id="files" multiple>
<strong id="chosen">Drop a model here, or choose a file</strong><span>LP, MPS or JSON, plain or compressed</span></label>
<p class="actions what-if"><label class="button"><input type="file" id="table">Scenarios…</label>
<bdi id="table-chosen" role="status"></bdi><span id="table-hint">A table of scenario, name, field and value, to compare what-ifs</span>
<button type="button" id="no-table" class="button" hidden>Remove</button></p>
${fields(true)}<details><summary>More options</summary>${fields(false)}</details>
<p id="refusal" class="trouble" role="alert"></p><button id="solve" class="button primary">Solve</button></div></form>`;
}

/** `stack` is the name or the endpoint of a stack that outlives the page. */
export function pageOf(script: string, stack?: string): Page {
  const place =
    stack === undefined ? "Embedded stack: jobs last until the command stops" : html`Stack <bdi>${stack}</bdi>`;
  const body = html`<header class="bar"><b>Superbasic</b><span class="place">${place}</span>
<button type="button" id="to-jobs" class="button">Jobs</button><a href="#new" class="button">New job</a></header>
<p id="offline" class="trouble" role="alert"></p><noscript><p class="trouble">This page needs JavaScript.</p></noscript>
<div class="columns"><main>${form()}<div id="view"></div></main>
<aside class="card" aria-labelledby="jobs-title"><div class="heading"><h2 id="jobs-title" tabindex="-1">Jobs</h2>
<button type="button" id="compare" class="button" aria-describedby="jobs-hint" hidden>Compare</button></div>
<p id="jobs-hint" class="lead"></p><ul id="jobs"></ul>
<button type="button" id="older" class="button" hidden>Older jobs</button></aside></div>`;
  return { title: "Superbasic", style: STYLE + UI_STYLE, script, body, directives: DIRECTIVES };
}
