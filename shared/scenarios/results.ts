// A scenario's result, wherever it is solved.
import { hasSolution } from "../report/outcome.ts";
import type { Result } from "../solver/index.ts";

/** The base model's solution as a start file, if it has one. */
export function startFrom(base: Result | undefined): Uint8Array | undefined {
  return base && hasSolution(base) ? Buffer.from(JSON.stringify({ values: base.values })) : undefined;
}

/** The start was our idea and is expected to misfit, so what the solver says about it is left out. */
export function asScenario(result: Result, scenario: string): Result {
  return { ...result, scenario, warnings: result.warnings.filter(({ about }) => about !== "start") };
}
