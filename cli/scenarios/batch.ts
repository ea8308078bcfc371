// Following a batch on a stack to its end.
import type { Client, Job } from "../../shared/client/index.ts";
import { isComparison } from "../../shared/report/scenarios/comparison.ts";
import { describeProgress } from "../../shared/report/scenarios/words.ts";
import { coloursFor } from "../output/colours.ts";
import { STDERR, screenOf, tell } from "../output/streams.ts";
import type { ComparisonPresenter } from "./presenter.ts";

/** A line that is redrawn on a terminal, and a new line for each change elsewhere. */
async function progressLine(): Promise<{ draw(text: string): void; clear(): void }> {
  const screen = screenOf(STDERR);
  if (!screen) return { draw: tell, clear() {} };
  const draw = (await import("log-update")).createLogUpdate(screen, { showCursor: true });
  return { draw: (text) => draw(coloursFor(STDERR).dim(text)), clear: () => draw.clear() };
}

/** Waits for the batch, presents it, and returns the exit code. `signal` ends only the wait. */
export async function presentBatch(
  client: Client,
  id: string,
  presenter: ComparisonPresenter,
  { quiet, signal }: { quiet?: boolean; signal?: AbortSignal },
): Promise<number> {
  const line = quiet ? undefined : await progressLine();
  let drawn = "";
  const onChange = ({ state, batch }: Job) => {
    if (!batch || state === "done" || describeProgress(batch) === drawn) return;
    drawn = describeProgress(batch);
    line?.draw(drawn);
  };
  const result = await client.wait(id, { onChange, signal }).finally(() => line?.clear());
  if (presenter.showsEach && isComparison(result)) for await (const one of client.scenarios(id)) presenter.show(one);
  return presenter.close(result);
}
