// Solves in this thread and from source, with no build. Nothing ends a solver that overruns.
import { readFileSync } from "node:fs";
import type { Model } from "../../shared/model/model.ts";
import { type OptionsInput, parseOptions } from "../../shared/solver/core/options.ts";
import type { Result } from "../../shared/solver/core/result.ts";
import { directLink } from "../../shared/solver/runtime/direct.ts";
import { runJob } from "../../shared/solver/runtime/job.ts";
import { Ledger } from "../../shared/solver/runtime/ledger.ts";
import type { Controls } from "../../shared/solver/runtime/run.ts";

export interface Extras extends Controls {
  /** The text of a solution file. */
  readonly start?: string;
  /** Sends even a tiny model straight to the portfolio. */
  readonly skipsTry?: boolean;
}

async function solve(
  name: string,
  source: { model: Model } | { bytes: Uint8Array },
  options = {},
  extras: Extras = {},
) {
  const ledger = new Ledger({ name, options: parseOptions(options) }, extras);
  const start = extras.start === undefined ? undefined : Buffer.from(extras.start);
  const job = ledger.job({ ...source, start });
  // A job that has done any work has had its try.
  await runJob(extras.skipsTry ? { ...job, units: Number.MIN_VALUE } : job, directLink(ledger, extras.signal));
  return ledger.result();
}

export function solveModel(model: Model, options?: OptionsInput, extras?: Extras): Promise<Result> {
  return solve(model.name, { model }, options, extras);
}

export function solveFile(path: string, options?: OptionsInput, extras?: Extras): Promise<Result> {
  return solve(path, { bytes: readFileSync(path) }, options, extras);
}

export function solveText(text: string, options?: OptionsInput, extras?: Extras): Promise<Result> {
  return solve("model", { bytes: Buffer.from(text) }, options, extras);
}
