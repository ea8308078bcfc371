import type { Markup } from "../../../shared/report/page/markup.ts";
import { enliven } from "../../../shared/report/page/script.ts";
import { harmless } from "../../../shared/report/visible.ts";

interface HtmlPolicy {
  createHTML(source: string): string;
}

/** Where the browser has Trusted Types, the content policy lets no markup into the page but through this. */
const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: HtmlPolicy): HtmlPolicy } };
const unchanged: HtmlPolicy = { createHTML: (source) => source };
const policy = trustedTypes?.createPolicy("markup", unchanged) ?? unchanged;

const written = new WeakMap<Element, string>();

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Fills an element, unless it holds that already. The keyboard's focus stays on whatever has the same id. */
export function show(element: Element, { source }: Markup): void {
  if (written.get(element) === source) return;
  written.set(element, source);
  const focused = element.contains(document.activeElement) && document.activeElement?.id;
  element.innerHTML = policy.createHTML(source);
  element.querySelectorAll(".table").forEach(enliven);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** Sets a line of text, and only if it changes, since a screen reader reads an alert out each time. */
export function say(id: string, text: string): void {
  const element = byId(id);
  if (element.textContent !== harmless(text)) element.textContent = harmless(text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Names the tab, and takes the keyboard and a screen reader to the heading of what has just been shown. */
export function arrive(title: string, moveFocus = true): void {
  document.title = `${harmless(title)} – Superbasic`;
  const heading = document.querySelector<HTMLElement>("main > :not([hidden]) h1");
  if (!heading || !moveFocus) return;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}

/** Whether the user is at work outside the main part of the page, where a change in it must not take the focus. */
export function isElsewhere(): boolean {
  return Boolean(document.activeElement?.closest("aside, .bar"));
}

/** Waits, and then until the page is in sight: each call to a deployed stack is paid for. */
export async function pause(milliseconds: number): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  if (!document.hidden) return;
  await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
}
