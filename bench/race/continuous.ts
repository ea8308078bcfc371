// The aims on LPs and QPs, which `npm run bench:continuous` races.
import { shiftedGeometricMean } from "./measures.ts";
import type { Run } from "./record.ts";
import type { Standing, Target } from "./standings.ts";

/** Shares of a set's models, and our time as a multiple of HiGHS's. */
const AIMS = { time: 2, provedQps: 0.93, withinOnePercent: 0.85 };
const PROOF_SHIFT = 1;

type Aim = [name: string, measured: number, relation: Target["relation"], needed: number];

/** A model with no proof counts as the whole limit. */
function proofSeconds(runs: readonly Run[], limit: number): number {
  const seconds = runs.map(({ verdict }) =>
    verdict?.status === "optimal" || verdict?.status === "infeasible" ? Math.min(verdict.seconds, limit) : limit,
  );
  return shiftedGeometricMean(seconds, PROOF_SHIFT);
}

/** For one set's runs, of which `ours` sums up Superbasic's. */
export function continuousAims(runs: readonly Run[], ours: Standing, limit: number): Aim[] {
  const { set } = runs[0].course;
  if (set === "maros-meszaros") return [["proved", ours.proved, "≥", AIMS.provedQps * ours.models]];
  if (set === "minlplib") {
    return [
      ["solved", ours.solved, "≥", ours.models],
      ["within 1%", ours.withinOnePercent, "≥", AIMS.withinOnePercent * ours.models],
    ];
  }
  if (set !== "netlib") return [];
  const [own, highs] = ["superbasic", "highs"].map((name) => runs.filter(({ solver }) => solver === name));
  const ratio = proofSeconds(own, limit) / proofSeconds(highs, limit);
  const proved: Aim = ["proved", ours.proved, "≥", ours.models];
  return highs.length > 0 ? [proved, ["time to a proof over HiGHS's", ratio, "≤", AIMS.time]] : [proved];
}
