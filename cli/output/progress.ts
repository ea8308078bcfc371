// Progress on standard error: lines that redraw on a terminal, and plain ones elsewhere.
import { formatGap, formatNumber, formatSeconds } from "../../shared/report/numbers.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Progress } from "../../shared/solver/index.ts";
import { relativeGap } from "../../shared/solver/index.ts";
import { STDERR, screenOf, tell } from "./streams.ts";

/** What is known of a solve that is under way. */
export interface Standing {
  readonly name: string;
  stage: string;
  /** The moment at which its clock read zero, by `performance.now()`. */
  origin: number;
  best: number | null;
  bound: number | null;
}

export interface ProgressView {
  update(standing: Standing, progress?: Progress): void;
  /** Takes a finished solve off the screen. */
  remove(name: string): void;
  /** Clears the screen for other output. The view comes back by itself. */
  clear(): void;
}

const STAGES = { read: "reading", relax: "relaxing", integerize: "searching", explain: "explaining" };

/** A bound can rise thousands of times, which would drown a log. */
const BOUND_LINE_SECONDS = 1;

export function beginStanding(name: string): Standing {
  return { name, stage: "starting", origin: performance.now(), best: null, bound: null };
}

export function advance(standing: Standing, progress: Progress): void {
  if (progress.event === "stage") {
    standing.stage = STAGES[progress.stage];
    standing.origin = performance.now() - 1000 * progress.seconds;
  } else if (progress.event === "incumbent") standing.best = progress.objective;
  else standing.bound = progress.bound;
}

/** The best value, the bound and the gap, as far as they are known. */
export function figures({ best, bound }: Standing): [label: string, value: string][] {
  const known: [string, string][] = [];
  if (best !== null) known.push(["best", formatNumber(best)]);
  if (bound !== null) known.push(["bound", formatNumber(bound)]);
  if (best !== null && bound !== null) known.push(["gap", formatGap(relativeGap(best, bound))]);
  return known;
}

function plainView(named: boolean): ProgressView {
  const lastLine = new WeakMap<Standing, number>();
  return {
    update(standing, progress) {
      if (!progress) return;
      const quiet = progress.seconds - (lastLine.get(standing) ?? 0) < BOUND_LINE_SECONDS;
      if (progress.event === "bound" && quiet) return;
      lastLine.set(standing, progress.seconds);
      const parts = [formatSeconds(progress.seconds).padStart(8), standing.stage];
      parts.push(...figures(standing).map((figure) => figure.join(" ")));
      if (progress.event === "incumbent") parts.push(`by ${harmless(progress.foundBy)}`);
      tell((named ? `${harmless(standing.name)}: ` : "") + parts.join("  "));
    },
    remove() {},
    clear() {},
  };
}

export async function openProgressView(models: number, noun = "models"): Promise<ProgressView> {
  const screen = screenOf(STDERR);
  return screen ? (await import("./live.ts")).liveView(screen, models, noun) : plainView(models > 1);
}
