// `solve --scenarios`.
import { readModel } from "../../shared/model/read.ts";
import { readScenarios } from "../../shared/model/scenarios/read.ts";
import { solveAll } from "../../shared/scenarios/solve.ts";
import { warmSolver } from "../../shared/solver/index.ts";
import { ExitCode, graver } from "../exit.ts";
import { readInput } from "../files.ts";
import { type OutputFlags, type SolveFlags, solveOptions } from "../flags.ts";
import { interruptSignal } from "../interrupt.ts";
import { resultOfError } from "../models.ts";
import { followSolve } from "../output/presenter.ts";
import { openProgressView } from "../output/progress.ts";
import { isClosed, STDOUT } from "../output/streams.ts";
import { diagnosed } from "../reading.ts";
import { onlyModel, openComparison } from "./presenter.ts";

const BASE = "base model";

/** Returns the exit code. */
export async function solveScenarios(
  paths: readonly string[],
  tablePath: string,
  flags: SolveFlags & OutputFlags,
): Promise<number> {
  const name = onlyModel(paths, tablePath);
  const options = solveOptions(flags);
  const presenter = openComparison(flags, name, tablePath);
  const start = flags.start === undefined ? undefined : await readInput(flags.start);
  const tableBytes = await readInput(tablePath);
  warmSolver();

  async function read() {
    const bytes = await readInput(name);
    const known = diagnosed(name, () => readModel(bytes));
    return { ...known, table: diagnosed(name, () => readScenarios(tableBytes, known.model)) };
  }
  const input = await read().catch((error: unknown) => resultOfError(name, error));
  if (!("table" in input)) return presenter.close(input);
  // Mistakes are told at once, so that nobody waits for the other scenarios to learn of them.
  for (const { name: scenario, error } of input.table.scenarios) presenter.tellFault(scenario, error);

  const solves = 1 + input.table.scenarios.filter(({ error }) => !error).length;
  const view = flags.json ? undefined : await openProgressView(solves, "solves");
  const controller = new AbortController();
  const signal = interruptSignal(controller);
  let shown: string | undefined;
  const removeShown = () => {
    if (shown !== undefined) view?.remove(shown);
    shown = undefined;
  };
  const comparison = await solveAll(
    { ...input, name, options, start },
    {
      signal,
      follow(scenario) {
        removeShown();
        shown = scenario ?? BASE;
        return followSolve(view, shown, flags.events && { scenario });
      },
      onResult(result) {
        removeShown();
        presenter.show(result);
        if (!flags.out && isClosed(STDOUT)) controller.abort();
      },
    },
  );
  removeShown();
  const code = presenter.close(comparison);
  return signal.aborted && !isClosed(STDOUT) ? graver(code, ExitCode.interrupted) : code;
}
