import { createLogUpdate } from "log-update";
import { formatSeconds } from "../../shared/report/numbers.ts";
import { harmless } from "../../shared/report/visible.ts";
import { coloursFor } from "./colours.ts";
import { figures, type ProgressView, type Standing } from "./progress.ts";
import { STDERR } from "./streams.ts";

const FRAME_MS = 100;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

/** A line for each solve that is under way, redrawn in place. */
export function liveView(screen: NodeJS.WriteStream, models: number, noun: string): ProgressView {
  // The cursor stays, so that no way of ending the process can leave it hidden.
  const draw = createLogUpdate(screen, { showCursor: true });
  const { bold, cyan, dim } = coloursFor(STDERR);
  const running = new Map<string, Standing>();
  let finished = 0;
  let frame = 0;

  function line(standing: Standing): string {
    const parts = [
      `${cyan(SPINNER[frame % SPINNER.length])} ${standing.stage.padEnd(10)}`,
      formatSeconds((performance.now() - standing.origin) / 1000).padStart(7),
      ...figures(standing).map(([label, value]) => `${dim(label)} ${label === "best" ? bold(value) : value}`),
    ];
    if (models > 1) parts.push(dim(harmless(standing.name)));
    return parts.join("  ");
  }

  setInterval(() => {
    if (running.size === 0) return;
    frame++;
    const lines = [...running.values()].map(line);
    if (models > 1) lines.push(dim(`  ${finished} of ${models} ${noun} done`));
    draw(lines.join("\n"));
  }, FRAME_MS).unref();

  return {
    update: (standing) => running.set(standing.name, standing),
    remove(name) {
      finished++;
      running.delete(name);
      draw.clear();
    },
    clear: () => draw.clear(),
  };
}
