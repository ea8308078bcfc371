import type { Command } from "commander";
import type { Controls, RelaxTask, Result } from "../../shared/solver/index.ts";
import { leadInline, solveInline, startSolve, warmSolver } from "../../shared/solver/index.ts";
import { addExamples, addOutputFlags, addSolveFlags, type OutputFlags, type SolveFlags } from "../flags.ts";
import { solveEach } from "../models.ts";
import { STDERR, STDOUT, terminal } from "../output/streams.ts";

/** Solving in this thread starts sooner, but would freeze a terminal's live display. */
async function solve(task: RelaxTask, controls: Controls): Promise<Result> {
  if (!terminal(STDERR) && !terminal(STDOUT))
    return (task.options.workers === 1 ? solveInline : leadInline)(task, controls);
  warmSolver();
  return startSolve(task, controls).done;
}

export function define(command: Command): void {
  command.argument("<model...>", "LP, MPS or JSON files, plain or compressed; - reads standard input");
  addSolveFlags(command);
  addOutputFlags(command);
  addExamples(command, [
    "superbasic solve plan.lp --time-limit 10 --out report.html",
    "superbasic solve today.mps --start yesterday.sol --out today.sol",
    "superbasic solve models/*.lp --first",
    "superbasic solve plan.lp --scenarios what-if.csv --out report.html",
  ]);
  command.action(async (paths: string[], flags: SolveFlags & OutputFlags) => {
    if (flags.scenarios === undefined) process.exitCode = await solveEach(paths, flags, solve);
    else process.exitCode = await (await import("../scenarios/solve.ts")).solveScenarios(paths, flags.scenarios, flags);
  });
}
