/** What the page adds to the report's style sheet. */
export const UI_STYLE = `
body { max-width: 1500px; padding-top: 0; }
[tabindex="-1"]:focus { outline: none; }
.bar { display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: center; margin-bottom: 24px; padding: 14px 0; border-bottom: 1px solid var(--line); }
.bar b { margin-right: 8px; font-size: 18px; letter-spacing: -.02em; }
.place { flex: 1; color: var(--quiet); font-size: 13px; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 310px; gap: 28px; align-items: start; }
.card { padding: 18px 22px; background: var(--card); border: 1px solid var(--line); border-radius: 12px; }
.button {
  display: inline-flex; align-items: center; height: 36px; padding: 0 14px; border: 1px solid var(--edge); border-radius: 8px;
  background: var(--card); color: var(--text); font-size: 14px; font-weight: 550; text-decoration: none; white-space: nowrap;
}
.button:hover { background: var(--wash); }
.button:focus-visible { border-radius: 8px; }
.primary, .primary:hover { height: 42px; padding: 0 28px; border: 0; background: var(--best); color: var(--card); font-size: 15px; }
.button[aria-disabled=true] { opacity: .5; cursor: default; }
.trouble { margin: 0 0 16px; padding: 10px 14px; border-radius: 8px; color: var(--bad); background: color-mix(in srgb, var(--bad) 9%, var(--card)); }
.trouble:empty { margin: 0; padding: 0; }
:root { --edge: color-mix(in srgb, var(--quiet) 45%, var(--card)); }

form h1 { margin-top: 0; }
form .card { margin-top: 20px; padding: 22px; }
form details { margin: 6px 0 16px; }
.drop {
  position: relative; display: grid; place-content: center; gap: 4px; min-height: 170px; padding: 16px; text-align: center;
  border: 2px dashed var(--edge); border-radius: 10px; background: var(--wash); cursor: pointer;
}
.drop input { position: absolute; inset: 0; width: 100%; opacity: 0; cursor: pointer; }
.drop strong { font-size: 17px; font-weight: 600; }
.drop span { color: var(--quiet); font-size: 14px; }
.drop:hover, .dragging .drop, .drop.filled { border-color: var(--best); }
.drop.filled { border-style: solid; }
.drop:has(:focus-visible) { outline: 2px solid var(--best); outline-offset: 3px; }
.what-if label { position: relative; cursor: pointer; }
.what-if input { position: absolute; inset: 0; width: 100%; opacity: 0; cursor: pointer; }
.what-if label:has(:focus-visible) { outline: 2px solid var(--best); outline-offset: 2px; }
.what-if bdi { color: var(--text); font-weight: 600; }
#live-figures progress { display: block; width: 100%; height: 14px; margin-top: 18px; accent-color: var(--best); }
#view > .each ul { display: flex; flex-wrap: wrap; gap: 0 20px; margin: 0; padding: 0; list-style: none; }
#view > .each a { display: block; padding: 4px 0; color: var(--best); font-size: 14px; }
.dragging::after { content: ""; position: fixed; inset: 6px; border: 3px solid var(--best); border-radius: 14px; pointer-events: none; }
.fields { display: grid; grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); gap: 14px 20px; margin-top: 18px; }
details .fields { margin-top: 8px; }
.fields div { display: grid; gap: 4px; align-content: start; }
.fields label { font-size: 14px; font-weight: 600; }
.fields :is(input, select) {
  width: 100%; height: 38px; padding: 0 10px; border: 1px solid var(--edge); border-radius: 8px;
  background: var(--card); color: inherit; font: inherit; font-size: 16px;
}
.fields small { color: var(--quiet); font-size: 13px; }

.actions { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin-top: 14px; color: var(--quiet); font-size: 14px; }
.actions + .trouble:not(:empty) { margin: 12px 0 0; }
#view .figures { margin-top: 18px; }
#view > header > .lead { font-size: 16px; }
.sides tbody :is(th, td) { width: 40%; white-space: normal; }
.sides tbody th { width: 20%; color: var(--quiet); font-weight: 400; overflow-wrap: normal; }
.sides .differs td { font-weight: 650; }
.sides a { color: var(--best); }
.sides { margin-top: 8px; }

aside.card { padding: 14px 10px 10px; }
aside .heading { display: flex; justify-content: space-between; align-items: center; min-height: 36px; padding: 0 8px; }
aside .lead { padding: 2px 8px 8px; font-size: 13px; }
aside ul { margin: 0; padding: 0; list-style: none; }
aside li { display: flex; border-radius: 8px; }
aside li:hover, aside li:has([aria-current]) { background: var(--wash); }
aside li:has([aria-current]) { box-shadow: inset 3px 0 var(--best); }
aside li label { display: flex; flex: none; justify-content: center; width: 36px; padding-top: 12px; cursor: pointer; }
aside li a { flex: 1; display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 2px 8px; align-items: baseline; min-width: 0; padding: 9px 10px 9px 0; color: inherit; font-size: 13px; text-decoration: none; }
aside li bdi { overflow: hidden; font: 13px/1.6 var(--mono); text-overflow: ellipsis; white-space: nowrap; }
aside li a > :nth-child(even) { text-align: right; }
aside time { color: var(--quiet); }
aside .state { color: var(--tone); font-weight: 600; }
#older { margin: 8px; }

@media (width > 900px) {
  #to-jobs:not(:focus-visible) { clip-path: inset(50%); }
}
@media (width <= 900px) {
  .columns { grid-template-columns: minmax(0, 1fr); gap: 20px; }
  .bar b { flex: 1; }
  .place { flex-basis: 100%; order: 1; }
  form .card { padding: 16px; }
  .drop { min-height: 120px; }
  .actions { gap: 6px; }
  .actions a { padding: 0 10px; }
}
`;
