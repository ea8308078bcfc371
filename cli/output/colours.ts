import picocolors from "picocolors";
import type { Tone } from "../../shared/report/outcome.ts";
import { type Descriptor, screenOf } from "./streams.ts";

type Colours = ReturnType<typeof picocolors.createColors>;

/** Colours for one stream: only on a terminal that has them, and never under `NO_COLOR`. */
export function coloursFor(descriptor: Descriptor): Colours {
  return picocolors.createColors(!process.env.NO_COLOR && screenOf(descriptor) !== undefined);
}

export function toned(colours: Colours, tone: Tone, text: string): string {
  return { good: colours.green, open: colours.yellow, bad: colours.red }[tone](text);
}
