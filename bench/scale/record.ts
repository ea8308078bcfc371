import type { Reference } from "../../test/support/shared-files.ts";
import type { Delays } from "../../test/support/simulation.ts";

/**
 * In milliseconds. Those of functions are assumptions, since nothing has run on AWS: a cold start of 0.6 s, 30 ms for a
 * call to S3 or SQS, and half of each wait between two writes or two reads. Reading the model comes on top.
 * The embedded stack has to start, but its instances are warm and its calls quick.
 */
export const DELAYS = {
  functions: { reading: 0, start: 760, handover: 200, solution: 220, bulletin: 470, urgent: 160, subtree: 60 },
  embedded: { reading: 600, start: 100, handover: 60, solution: 150, bulletin: 400, urgent: 70, subtree: 15 },
  threads: { reading: 80, start: 80, handover: 0, solution: 1, bulletin: 1, urgent: 1, subtree: 1 },
} satisfies Record<string, Delays>;

export interface Trial {
  readonly reference: Reference;
  readonly workers: number;
  readonly limit: number;
  readonly seed: number;
  readonly delays: Delays;
  /** For the integral, a trial ends once it has reached the reference. */
  readonly measure: Series["measure"];
}

export interface Outcome {
  readonly name: string;
  readonly workers: number;
  readonly integral: number;
  /** Until the proof or the limit. */
  readonly seconds: number;
  readonly workerSeconds: number;
  readonly proved: boolean;
  /** Whether a verdict or a bound contradicts the reference. */
  readonly isFalse: boolean;
}

/** The same models with each count of workers. */
export interface Series {
  readonly title: string;
  readonly measure: "integral" | "proof";
  readonly outcomes: readonly Outcome[];
}
