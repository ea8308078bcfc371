import { gapAt, INTEGRAL_SHIFT, primalIntegral, shiftedGeometricMean, TIME_SHIFT } from "./measures.ts";
import type { Run } from "./record.ts";

export interface Standing {
  readonly models: number;
  readonly solved: number;
  readonly withinOnePercent: number;
  readonly proved: number;
  /** A model with no solution counts as the whole limit. */
  readonly firstSeconds: number;
  readonly integral: number;
}

export function integralOf(run: Run, limit: number): number {
  return primalIntegral(run.sightings, run.course, limit);
}

export function firstSeconds(run: Run, limit: number): number {
  return Math.min(run.sightings[0]?.seconds ?? limit, limit);
}

export function isProved({ verdict }: Run, limit: number): boolean {
  return (verdict?.status === "optimal" || verdict?.status === "infeasible") && verdict.seconds <= limit;
}

/** Sums up one solver's runs. Nothing printed after the limit counts. */
export function standingOf(runs: readonly Run[], limit: number): Standing {
  const count = (test: (run: Run) => boolean): number => runs.filter(test).length;
  const mean = (measure: typeof integralOf, shift: number): number =>
    shiftedGeometricMean(
      runs.map((run) => measure(run, limit)),
      shift,
    );
  return {
    models: runs.length,
    solved: count((run) => run.sightings.some(({ seconds }) => seconds <= limit)),
    withinOnePercent: count((run) => gapAt(run.sightings, run.course, limit) <= 0.01),
    proved: count((run) => isProved(run, limit)),
    firstSeconds: mean(firstSeconds, TIME_SHIFT),
    integral: mean(integralOf, INTEGRAL_SHIFT),
  };
}

export interface Target {
  readonly name: string;
  readonly measured: number;
  readonly relation: "≤" | "≥";
  readonly needed: number;
  readonly met: boolean;
}

/** The targets on one set's runs. Those that need an absent peer are left out. */
export function targetsOf(runs: readonly Run[], limit: number): Target[] {
  const [ourRuns, highsRuns, cbcRuns, releaseRuns] = ["superbasic", "highs", "cbc", "release"].map((solver) =>
    runs.filter((run) => run.solver === solver),
  );
  if (ourRuns.length === 0) return [];
  const [ours, highs, cbc, release] = [ourRuns, highsRuns, cbcRuns, releaseRuns].map((some) => standingOf(some, limit));
  const targets: Target[] = [];
  const add = (name: string, measured: number, relation: Target["relation"], needed: number): void => {
    targets.push({ name, measured, relation, needed, met: relation === "≤" ? measured <= needed : measured >= needed });
  };
  if (release.models > 0) add("integral over the earlier release's", ours.integral / release.integral, "≤", 1);
  if (cbc.models > 0) add("integral over CBC's", ours.integral / cbc.integral, "≤", 1);
  if (highs.models > 0) {
    add("integral over HiGHS's", ours.integral / highs.integral, "≤", 0.4);
    add("time to the first solution over HiGHS's", ours.firstSeconds / highs.firstSeconds, "≤", 1 / 3);
    add("within 1%, against HiGHS", ours.withinOnePercent, "≥", highs.withinOnePercent);
    add("proved, against 90% of HiGHS", ours.proved, "≥", (9 * highs.proved) / 10);
  }
  if (highs.models + cbc.models > 0) {
    add("solved, against the better peer", ours.solved, "≥", Math.max(highs.solved, cbc.solved));
  }
  add("failed checks and contradictions", ourRuns.flatMap((run) => run.faults).length, "≤", 0);
  add("longest overrun, s", Math.max(0, ...ourRuns.map((run) => run.seconds - limit)), "≤", 1);
  add("peak memory, GB", Math.max(...ourRuns.map((run) => run.peakBytes)) / 1e9, "≤", 1.5);
  return targets;
}
