import { MAX_LABEL_LENGTH } from "./chart.ts";

/** Classes, since the content policy allows no `style` attribute. */
const LABEL_WIDTHS = Array.from({ length: MAX_LABEL_LENGTH }, (_, at) => `.labels-${at + 1}{--labels:${at + 1}ch}`);

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --text: #161b26; --quiet: #5a6375; --line: #e3e6ec; --wash: #f3f5f9;
  --best: #2457d6; --bound: #c2620a; --walk: #7a45c8; --good: #0d7a4b; --open: #955f00; --bad: #c2302e;
  --sans: Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
  --mono: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #0e1117; --card: #171b24; --text: #e8ebf1; --quiet: #9ba4b5; --line: #2a303d; --wash: #1e2430;
    --best: #7aa5ff; --bound: #f2a65a; --walk: #bf9bff; --good: #55d39a; --open: #f0c05a; --bad: #ff8b85;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--best); outline-offset: 2px; border-radius: 4px; }
body {
  margin: 0 auto; padding: clamp(16px, 4vw, 40px); max-width: 1180px; background: var(--page); color: var(--text);
  font: 15px/1.5 var(--sans);
  overflow-wrap: anywhere; -webkit-text-size-adjust: 100%;
}
h1, h2, h3, p, dl, dd, figure { margin: 0; }
.good { --tone: var(--good); } .open { --tone: var(--open); } .bad { --tone: var(--bad); }

.subject { display: flex; flex-wrap: wrap; gap: 8px 12px; align-items: center; color: var(--quiet); }
.subject bdi { font: 14px var(--mono); }
.status {
  padding: 3px 12px; border-radius: 99px; font-size: 13px; font-weight: 650; color: var(--tone);
  background: color-mix(in srgb, var(--tone) 9%, var(--card)); border: 1px solid color-mix(in srgb, var(--tone) 35%, transparent);
}
h1 { margin: 14px 0 6px; font-size: clamp(22px, 3vw, 30px); line-height: 1.2; letter-spacing: -.02em; font-weight: 700; }
header > .lead { font-size: 17px; }
.lead { color: var(--quiet); }
nav { display: flex; flex-wrap: wrap; gap: 0 20px; margin: 10px 0 -10px; font-size: 14px; }
nav a { padding: 6px 0; color: var(--best); text-decoration: none; }
nav a:hover { text-decoration: underline; }

.figures, section { background: var(--card); border: 1px solid var(--line); border-radius: 12px; }
.figures { display: flex; flex-wrap: wrap; margin-top: 24px; overflow: hidden; }
.figures div { flex: 1 1 auto; min-width: 20%; padding: 14px 22px; box-shadow: 1px 0 var(--line), 0 1px var(--line); }
dt { color: var(--quiet); font-size: 13px; }
dd { font-size: clamp(19px, 2.4vw, 26px); font-weight: 650; letter-spacing: -.01em; }

.groups, .pair { display: grid; gap: 16px; grid-template-columns: minmax(0, 1fr); }
.groups { margin-top: 16px; }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)); }
section { display: grid; grid: subgrid / minmax(0, 1fr); grid-row: span 2; gap: 0; padding: 18px 22px; scroll-margin: 16px; }
h2 { font-size: 17px; font-weight: 650; }
section .lead { margin-top: 2px; font-size: 14px; }
#error, #conflict, #ray { border-top: 3px solid var(--bad); }
#warnings { border-top: 3px solid var(--open); }
.diagnostic { margin-top: 10px; }
pre { margin: 8px 0; padding: 10px 14px; border-radius: 8px; background: var(--wash); font: 13px/1.5 var(--mono); white-space: pre-wrap; }
mark { background: none; color: var(--bad); font-weight: 700; border-bottom: 2px solid; }

figure { margin-top: 18px; font-size: 12px; color: var(--quiet); }
figure > svg { display: block; height: 210px; width: calc(100% - var(--labels) - 24px); margin: 0 0 30px calc(var(--labels) + 10px); overflow: visible; }
${LABEL_WIDTHS.join("")}
text { fill: var(--quiet); }
text.x { text-anchor: middle; }
text.y { text-anchor: end; dominant-baseline: central; }
line { stroke: var(--line); shape-rendering: crispEdges; }
line.axis { stroke: var(--quiet); opacity: .5; }
.best { --series: var(--best); } .bound, .rival { --series: var(--bound); } .walk { --series: var(--walk); }
path { fill: none; stroke: var(--series); stroke-width: 2.25; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
path.bound { stroke-dasharray: 5 3; stroke-width: 2; }
path.rival { stroke-dasharray: 2 3; }
path.band { fill: var(--best); opacity: .09; stroke: none; }
circle { fill: var(--series); stroke: var(--card); stroke-width: 1.5; }
figcaption { display: flex; flex-wrap: wrap; gap: 2px 18px; font-size: 13px; }
.key::before { content: ""; display: inline-block; width: 18px; margin-right: 7px; vertical-align: middle; border-top: 2px solid var(--series); }
.key.bound::before { border-top-style: dashed; }
.key.rival::before { border-top-style: dotted; }
.unit { margin-left: auto; }
summary { width: fit-content; margin-top: 8px; padding: 4px 0; color: var(--best); font-size: 14px; cursor: pointer; }

.table { margin-top: 12px; }
.controls, .pager { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; justify-content: space-between; font-size: 14px; }
.controls { margin-bottom: 6px; }
.controls label { display: flex; gap: 7px; align-items: center; min-height: 36px; cursor: pointer; }
input, button { font: inherit; color: inherit; accent-color: var(--best); margin: 0; }
[type=search], .turn button { height: 36px; padding: 0 12px; border: 1px solid var(--line); border-radius: 8px; background: var(--wash); }
[type=search] { flex: 1 1 140px; min-width: 0; appearance: none; }
[type=checkbox] { width: 16px; height: 16px; }
::placeholder { color: var(--quiet); }
button { cursor: pointer; }
.scroll { overflow-x: auto; margin: 0 -8px; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 6px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
thead th { overflow-wrap: normal; color: var(--quiet); font-size: 13px; font-weight: 600; }
th button { padding: 2px 0; border: 0; background: none; text-align: inherit; }
th button:hover, [aria-sort] button { color: var(--text); }
[aria-sort=ascending] button::after { content: "\\a0↑"; }
[aria-sort=descending] button::after { content: "\\a0↓"; }
tbody tr:hover { background: var(--wash); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, td.word { white-space: nowrap; }
td.word { width: 1%; color: var(--quiet); }
tbody .name { min-width: 13ch; font: 13px/1.6 var(--mono); white-space: pre-wrap; unicode-bidi: isolate; }
td.zero { color: var(--quiet); }
#walk tr { display: grid; grid-template-columns: 3.4em minmax(0, 1fr) auto; padding: 4px 0; border-bottom: 1px solid var(--line); }
#walk :is(th, td) { padding-block: 1px; border: 0; }
#walk tr > :first-child { grid-row: span 2; }
#walk td:nth-child(4) { color: var(--quiet); }
.pager { margin-top: 10px; color: var(--quiet); font-size: 13px; }
.turn button { margin-left: 8px; color: var(--text); }
.turn [aria-disabled=true] { opacity: .45; cursor: default; }
footer { margin-top: 20px; color: var(--quiet); font-size: 13px; }

.families { display: flex; flex-wrap: wrap; gap: 20px 44px; margin-top: 12px; }
.family { flex: 1 1 auto; min-width: min(100%, 200px); max-width: 100%; }
.family.list:not(:only-child) { flex-grow: 0; }
.family:has(.table) { min-width: min(100%, 300px); }
.family .table { margin-top: 8px; }
h3 { font: 600 14px/1.6 var(--mono); }
h3 small { margin-left: 6px; color: var(--quiet); font: 13px var(--sans); white-space: nowrap; }
.family .scroll { position: relative; }
.family thead .name span, .list thead span { position: absolute; left: 0; clip-path: inset(50%); }
.list thead th:has(span) { padding-block: 3px; }
.family tbody .name { width: max-content; min-width: 0; max-width: 36ch; overflow-wrap: break-word; }
.family thead .number { max-width: 24ch; overflow-wrap: break-word; unicode-bidi: isolate; }
.grid tr > :first-child { position: sticky; left: 0; background: var(--card); }
.grid td.number:not(.zero, :empty) { background: color-mix(in srgb, var(--best) 13%, transparent); border-color: var(--card); }
.family td.number:not(.zero) { font-weight: 600; }
section .unused { margin-top: 16px; }
.unused bdi { font: 13px var(--mono); }

.bars { display: grid; grid-template-columns: fit-content(30%) minmax(0, 1fr) auto; gap: 0 16px; margin: 14px 0 0; padding: 0; font-size: 14px; }
.bars li { display: grid; grid: auto / subgrid; grid-column: 1 / -1; align-items: center; }
.bars bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bars svg { width: 100%; height: 30px; overflow: visible; }
.bars rect { fill: var(--tone, var(--best)); opacity: .85; }
.bars .number { color: var(--tone, var(--quiet)); font-weight: 600; white-space: nowrap; }
.bars .without { color: var(--quiet); font-weight: 400; }
.changes { margin-top: 12px; }
.changes .table { margin-top: 0; }
.changes thead th:first-child { width: 18%; }
.changes thead th:nth-child(2) { width: 38%; }
#repair .scroll, #objectives .scroll, #alternatives .scroll { margin-top: 10px; }
#alternatives .number { width: 1%; padding-right: clamp(6px, 2vw, 24px); }
#alternatives td.name { columns: 34ch; }
#scenarios tbody tr > :first-child, #differences tbody tr > :first-child { font: 600 14px/1.5 var(--sans); }

@media (max-width: 600px) {
  .bars { gap: 0 10px; font-size: 13px; }
  .changes thead { display: none; }
  .changes tbody tr { display: grid; padding: 6px 0; border-bottom: 1px solid var(--line); }
  .changes tbody .name { padding-block: 2px; border: 0; }
  .changes td:last-child { color: var(--quiet); }
  .family.list:not(:only-child) { flex-grow: 1; }
  .scroll { margin: 0 -6px; }
  nav { gap: 0 14px; font-size: 13px; }
  nav a { padding: 4px 0; }
  .family tbody .name { max-width: 20ch; }
  section { padding: 16px; }
  .figures div { min-width: 50%; padding: 10px 16px; }
  figure > svg { height: 170px; }
  [type=search] { font-size: 16px; }
  th, td { padding: 6px; font-size: 13px; }
  tbody .name { font-size: 12px; }
}
@media print {
  body { background: none; padding: 0; }
  nav, .controls, .turn { display: none; }
  section { break-inside: avoid; }
}
`;
