import { createHash } from "node:crypto";
import { html, type Markup, trusted } from "./page/markup.ts";

export interface Page {
  readonly title: string;
  readonly style: string;
  readonly script: string;
  readonly body: Markup;
  /** Further directives of the content security policy. */
  readonly directives?: readonly string[];
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** The browser itself refuses any request, and any script or style but ours. */
export function contentPolicy({ style, script, directives = [] }: Page): string {
  const ours = [`style-src ${hashOf(style)}`, `script-src ${hashOf(script)}`, "img-src data:"];
  return ["default-src 'none'", ...ours, "base-uri 'none'", "form-action 'none'", ...directives].join("; ");
}

/** A page as one file, with its style, its script and its policy in it. */
export function renderDocument(page: Page): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentPolicy(page)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}</title><link rel="icon" href="data:,">
<style>${trusted(page.style)}</style></head>
<body>${page.body}
<script type="module">${trusted(page.script)}</script></body></html>
`.source;
}
