import { continuousAims } from "./continuous.ts";
import { gapAt, INTEGRAL_SHIFT, primalIntegral, shiftedGeometricMean, TIME_SHIFT } from "./measures.ts";
import { PEERS, type Run, type Solver } from "./record.ts";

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

/** Our figures as multiples of release 221785c's on `miplib2017`, and of the best peer's proofs on `collection`. */
const AIMS = { integral: 0.65, longIntegral: 0.75, first: 0.55, unsolved: 0.6, proofs: 1.2 };
const LONG_SECONDS = 60;

/** The targets on one set's runs. Those that need an absent peer are left out. */
export function targetsOf(runs: readonly Run[], limit: number): Target[] {
  const runsOf = (solver: Solver): Run[] => runs.filter((run) => run.solver === solver);
  const ourRuns = runsOf("superbasic");
  if (ourRuns.length === 0) return [];
  const ours = standingOf(ourRuns, limit);
  const release = standingOf(runsOf("release"), limit);
  const peers = PEERS.map((peer) => standingOf(runsOf(peer), limit)).filter(({ models }) => models > 0);
  const { set } = ourRuns[0].course;
  const targets: Target[] = [];
  const add = (name: string, measured: number, relation: Target["relation"], needed: number): void => {
    targets.push({ name, measured, relation, needed, met: relation === "≤" ? measured <= needed : measured >= needed });
  };
  if (release.models > 0) {
    const most = set !== "miplib2017" ? 1 : limit >= LONG_SECONDS ? AIMS.longIntegral : AIMS.integral;
    add("integral over the earlier release's", ours.integral / release.integral, "≤", most);
  }
  if (release.models > 0 && set === "miplib2017" && limit < LONG_SECONDS) {
    add("first solution's time over the earlier release's", ours.firstSeconds / release.firstSeconds, "≤", AIMS.first);
    add("left without a solution", ours.models - ours.solved, "≤", AIMS.unsolved * (release.models - release.solved));
  }
  const continuous = continuousAims(runs, ours, limit);
  for (const aim of continuous) add(...aim);
  if (peers.length > 0 && continuous.length === 0) {
    add("integral over the best peer's", ours.integral / Math.min(...peers.map((peer) => peer.integral)), "≤", 1);
    add("solved, against the best peer", ours.solved, "≥", Math.max(...peers.map((peer) => peer.solved)));
    if (set === "collection")
      add("proved", ours.proved, "≥", AIMS.proofs * Math.max(...peers.map((peer) => peer.proved)));
  }
  add("failed checks and contradictions", ourRuns.flatMap((run) => run.faults).length, "≤", 0);
  add("longest overrun, s", Math.max(0, ...ourRuns.map((run) => run.seconds - limit)), "≤", 1);
  add("peak memory, GB", Math.max(...ourRuns.map((run) => run.peakBytes)) / 1e9, "≤", 1.5);
  return targets;
}
