import type { Controls, Progress, RelaxTask, Result } from "../shared/solver/index.ts";
import { errorResult, failedResult } from "../shared/solver/index.ts";
import { ExitCode, FileError, graver } from "./exit.ts";
import { readInput } from "./files.ts";
import { type OutputFlags, type SolveFlags, solveOptions } from "./flags.ts";
import { interruptSignal } from "./interrupt.ts";
import { openPresenter } from "./output/presenter.ts";
import { isClosed, STDOUT, tell } from "./output/streams.ts";

const TRY_REPAIR = "\n--repair finds the least change that makes the model feasible.";

export function resultOfError(name: string, error: unknown): Result {
  return error instanceof FileError ? errorResult(name, "invalid", error.fault) : failedResult(name, error);
}

/**
 * Solves each model file with `solve`, presents the results, and returns the exit code. One model's failure does not
 * stop the others. The work ends at Ctrl-C, or once no one is left to take its results.
 */
export async function solveEach(
  paths: readonly string[],
  flags: SolveFlags & OutputFlags,
  solve: (task: RelaxTask, controls: Controls) => Promise<Result>,
): Promise<number> {
  const options = solveOptions(flags);
  const start = flags.start === undefined ? undefined : await readInput(flags.start);
  const presenter = await openPresenter(flags, paths);
  const controller = new AbortController();
  const unheard = () => !flags.out && isClosed(STDOUT);
  let signal: AbortSignal | undefined;

  async function solveFile(name: string): Promise<Result> {
    try {
      const bytes = await readInput(name);
      // Until here there is nothing to wind up, and Ctrl-C ends a wait for standard input as usual.
      signal ??= interruptSignal(controller);
      const follow = presenter.follow(name);
      const onProgress = (progress: Progress) => {
        follow(progress);
        if (unheard()) controller.abort();
      };
      return await solve({ name, bytes, options, start }, { signal, onProgress });
    } catch (error) {
      return resultOfError(name, error);
    }
  }

  for (const path of paths) {
    if (unheard()) break;
    // A signal that came during the last solve is heard only in a turn of the event loop.
    if (signal) await new Promise(setImmediate);
    if (signal?.aborted) return graver(await presenter.close(), ExitCode.interrupted);
    const result = await solveFile(path);
    await presenter.show(result);
    if (result.status === "infeasible" && !options.repair && !flags.json && paths.length === 1) tell(TRY_REPAIR);
  }
  return presenter.close();
}
