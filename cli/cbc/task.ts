// One solve, from the model file to the solution files.
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { checkSolution } from "../../shared/model/check.ts";
import type { Model } from "../../shared/model/model.ts";
import { readModel } from "../../shared/model/read.ts";
import {
  type Controls,
  type Options,
  type Progress,
  parseOptions,
  type Result,
  startSolve,
} from "../../shared/solver/index.ts";
import { FileError } from "../exit.ts";
import { readInput } from "../files.ts";
import { tellDiagnostic } from "../output/diagnostics.ts";
import { print } from "../output/streams.ts";
import { diagnosed } from "../reading.ts";
import { requireWritable, writeWhole } from "../writing.ts";
import type { Task } from "./arguments.ts";
import { logModel, logNote, logProgress, logResult } from "./log.ts";
import { type Halt, outcomeOf } from "./outcome.ts";
import { pointOf } from "./point.ts";
import { refuseNumericNames } from "./pulp.ts";
import { solutionFile } from "./solution-file.ts";
import { readStart } from "./start.ts";
import { relaxationOf } from "./variants.ts";

/** The solver needs a limit above zero, and a finite one: the longest is thirty years. */
const SECONDS = { least: 0.001, most: 1e9 };
/** Stands for a gap of zero, which rounding error could keep open. */
const LEAST_GAP = 1e-9;
const STANDARD_OUTPUT = ["stdout", "-"];

/** What is to be solved, here or on a stack. */
export interface Order {
  readonly name: string;
  readonly model: Model;
  /** The model's file, unless the commands have changed the model. */
  readonly bytes?: Uint8Array;
  readonly start?: Uint8Array;
  readonly options: Options;
  /** When the caller needs an answer however long the stack has kept it waiting, by `performance.now()`. */
  readonly due: number;
}

function optionsOf({ gap, threads, seed, maxSolutions }: Task, deadline: number): Options {
  const timeLimit = Math.min(SECONDS.most, Math.max(SECONDS.least, (deadline - performance.now()) / 1000));
  return parseOptions({ timeLimit, gap: Math.max(gap, LEAST_GAP), workers: threads, seed, first: maxSolutions === 1 });
}

/** Watches for the two limits that the solver has no option for. */
function watcher({ absoluteGap, maxSolutions, quiet }: Task, halt: (why: Halt) => void): (progress: Progress) => void {
  const seen = { objective: NaN, bound: NaN, solutions: 0 };
  return (progress) => {
    if (!quiet) logProgress(progress);
    if (progress.event === "bound") seen.bound = progress.bound;
    if (progress.event === "incumbent") [seen.objective, seen.solutions] = [progress.objective, seen.solutions + 1];
    const distance = Math.abs(seen.objective - seen.bound);
    // A closed gap, like a first solution, ends the search by itself, and then its duals are not lost.
    if (distance <= LEAST_GAP * Math.abs(seen.objective)) return;
    if (distance <= absoluteGap) halt("gap");
    else if (maxSolutions > 1 && seen.solutions >= maxSolutions) halt("solutions");
  };
}

async function solve(order: Order, controls: Controls): Promise<Result> {
  const { SUPERBASIC_STACK, SUPERBASIC_ENDPOINT } = process.env;
  if (SUPERBASIC_STACK || SUPERBASIC_ENDPOINT) return (await import("./remote.ts")).solveOnStack(order, controls);
  const { name, model, start, options } = order;
  const workers = Math.min(options.workers, availableParallelism());
  return startSolve({ name, model, start, options: { ...options, workers } }, controls).done;
}

/** The time limit counts from `began`, on the clock of `performance.now()`. */
export async function runTask(task: Task, began: number, interrupt: AbortSignal): Promise<void> {
  const { path, outputs } = task;
  const deadline = began + 1000 * task.seconds;
  for (const output of outputs) if (!STANDARD_OUTPUT.includes(output.path)) requireWritable(output.path, [path]);
  const bytes = await readInput(path);
  diagnosed(path, () => refuseNumericNames(path, bytes));
  const read = diagnosed(path, () => readModel(bytes));
  for (const warning of read.warnings) tellDiagnostic(path, "warning", warning);
  const { sense = read.model.sense } = task;
  const stated = sense === read.model.sense ? read.model : { ...read.model, sense };
  const model = task.relaxed ? relaxationOf(stated) : stated;
  logModel(stated);

  const start = task.start === undefined || task.relaxed ? undefined : await readStart(task.start, model);
  const halting = new AbortController();
  const halt = (why: Halt) => halting.abort(why);
  if (interrupt.aborted) halt("interrupt");
  interrupt.addEventListener("abort", () => halt("interrupt"));
  const result = await solve(
    {
      name: basename(path),
      model,
      bytes: model === read.model ? bytes : undefined,
      start,
      options: optionsOf(task, deadline),
      due: task.elapsed ? deadline : Infinity,
    },
    { signal: halting.signal, onProgress: watcher(task, halt) },
  );
  // A stack reads the file again, and has the same things to say about it.
  const told = new Set(read.warnings.map(({ message }) => message));
  for (const warning of result.warnings) if (!told.has(warning.message)) tellDiagnostic(path, "warning", warning);
  if (result.status === "invalid" && result.error) throw new FileError(path, result.error);
  if (result.status === "failed") throw new Error(result.error?.message);

  const outcome = outcomeOf(result, halting.signal.reason);
  const solved = result.objective !== null;
  const point = await pointOf(model, result, { deadline, signal: interrupt });
  if (solved && !point.prices) logNote("The duals and reduced costs are not known, and are written as 0.");
  logResult(result, outcome, solved ? checkSolution(model, point.values).objective : null);
  for (const { path: target, listing } of outputs) {
    const text = solutionFile(model, outcome.status, point, listing);
    if (STANDARD_OUTPUT.includes(target)) print(text.trimEnd());
    else writeWhole(target, text);
  }
}
