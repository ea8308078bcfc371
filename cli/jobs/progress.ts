import type { Progress, Result } from "../../shared/solver/index.ts";

/** Turns the states that a job publishes back into progress, telling each better solution and bound once. */
export function replayProgress(onProgress: (progress: Progress) => void = () => {}): (state: Result) => void {
  let best = Number.POSITIVE_INFINITY;
  let lastBound: number | null = null;
  return ({ sense, incumbents, bound, seconds }) => {
    const sign = sense === "maximize" ? -1 : 1;
    for (const incumbent of incumbents) {
      if (sign * incumbent.objective >= best) continue;
      best = sign * incumbent.objective;
      onProgress({ event: "incumbent", ...incumbent });
    }
    if (bound !== null && bound !== lastBound) onProgress({ event: "bound", bound, seconds });
    lastBound = bound;
  };
}
