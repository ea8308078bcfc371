// Scenarios in this process: the base model, and then each scenario from its solution.
import type { Warning } from "../model/errors.ts";
import type { Model } from "../model/model.ts";
import type { ScenarioTable } from "../model/scenarios/read.ts";
import { applyScenario, type Scenario } from "../model/scenarios/scenario.ts";
import { entryOf, outcomeOf, type ScenarioEntry } from "../report/scenarios/comparison.ts";
import {
  emptyResult,
  errorResult,
  failedResult,
  type Progress,
  type RelaxTask,
  type Result,
  startSolve,
} from "../solver/index.ts";
import { asScenario, startFrom } from "./results.ts";

interface Task extends Omit<RelaxTask, "bytes"> {
  readonly model: Model;
  /** From reading the model. */
  readonly warnings: readonly Warning[];
  readonly table: ScenarioTable;
}

interface Listener {
  /** Ends the solve under way with its best solution, and those after it with none. */
  readonly signal?: AbortSignal;
  /** Called as a solve begins, with no name for the base model's. The function takes its progress. */
  follow(scenario?: string): (progress: Progress) => void;
  onResult(result: Result): Promise<void> | void;
}

/** Gives the base model's result, with an entry for each scenario unless that model cannot be used. */
export async function solveAll(task: Task, listener: Listener): Promise<Result & { scenarios?: ScenarioEntry[] }> {
  const { name, model, options, table } = task;
  const { signal } = listener;

  /** One solve's failure does not stop the others. */
  async function solve(changed: Model, start: Uint8Array | undefined, scenario?: string): Promise<Result> {
    if (signal?.aborted) return { ...emptyResult(name), stop: "cancelled" };
    const run = startSolve({ name, model: changed, options, start }, { signal, onProgress: listener.follow(scenario) });
    return run.done.catch((error: unknown) => failedResult(name, error));
  }

  const solved = await solve(model, task.start);
  const base = { ...solved, warnings: [...task.warnings, ...table.warnings, ...solved.warnings] };
  if (base.status === "invalid") return base;
  const start = startFrom(base);
  const answer = (scenario: Scenario) =>
    scenario.error
      ? errorResult(name, "invalid", scenario.error)
      : solve(applyScenario(model, scenario), start, scenario.name);

  const scenarios: ScenarioEntry[] = [];
  for (const scenario of table.scenarios) {
    const result = asScenario(await answer(scenario), scenario.name);
    scenarios.push(entryOf(scenario, outcomeOf(result, base)));
    await listener.onResult(result);
  }
  return { ...base, ...(scenarios.some(({ stop }) => stop === "cancelled") && { stop: "cancelled" }), scenarios };
}
