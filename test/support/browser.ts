import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

/** The headless shell comes first: a whole browser also renders a window of its own for each page, at several times the cost. */
const PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"];
const FOLDERS = (process.env.PATH ?? "").split(delimiter);

/** The Chromium that `CHROMIUM` names, or the one on the path. */
export const chromiumPath =
  process.env.CHROMIUM ?? PROGRAMS.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find(existsSync);

/** Starts Chromium with its own background traffic turned off. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
