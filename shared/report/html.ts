import type { Result } from "../solver/index.ts";
import { renderDocument } from "./document.ts";
import { html } from "./page/markup.ts";
import { figures, footer, headline, renderGroups, sectionsOf, standingOf } from "./page/result.ts";
import { SCRIPT } from "./page/script.ts";
import { STYLE } from "./page/style.ts";

/** With fewer sections than this, all are in sight and links to them are clutter. */
const MIN_SECTIONS_FOR_LINKS = 3;

/** A result as one HTML file that loads nothing from the network. */
export function renderReport(result: Result): string {
  const groups = sectionsOf(result);
  const links = groups.flat().map(({ id, title }) => html`<a href="#${id}">${title}</a>`);
  const nav = links.length >= MIN_SECTIONS_FOR_LINKS && html`<nav aria-label="Sections">${links}</nav>`;
  return renderDocument({
    title: `${[result.model, result.scenario].filter(Boolean).join(", ")}: ${standingOf(result).label}`,
    style: STYLE,
    script: SCRIPT,
    body: html`<header>${headline(result)}${nav}${figures(result)}</header>
<main>${renderGroups(groups)}</main>
${footer(result)}`,
  });
}
