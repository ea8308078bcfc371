// A comparison of scenarios in plain words, for the terminal and the report alike.
import { formatCount, formatGrouped, formatNumber } from "../numbers.ts";
import { describeOutcome } from "../outcome.ts";
import { type Comparison, changeOf, isGain, ranked, type ScenarioEntry } from "./comparison.ts";

/** What a scenario can come to, in the order of telling: said of one, and of several. */
const FATES = {
  better: ["does better than the base model", "do better than the base model"],
  worse: ["does worse", "do worse"],
  same: ["has the base model's objective", "have the base model's objective"],
  solved: ["has a solution", "have a solution"],
  infeasible: ["is infeasible", "are infeasible"],
  unbounded: ["is unbounded", "are unbounded"],
  "no-solution": ["ended with no solution", "ended with no solution"],
  invalid: ["has a mistake", "have mistakes"],
  failed: ["failed", "failed"],
};

type Fate = keyof typeof FATES;

function fateOf(base: Comparison, entry: ScenarioEntry): Fate {
  if (entry.status !== "optimal" && entry.status !== "feasible") return entry.status;
  const change = changeOf(base, entry);
  if (change === null) return "solved";
  return change === 0 ? "same" : isGain(base, change) ? "better" : "worse";
}

/** Whether the one that does worse may yet have a solution as good as the other's. */
function isWithinGap(base: Comparison, entry: ScenarioEntry): boolean {
  const change = changeOf(base, entry);
  if (!change) return false;
  const { objective, bound } = isGain(base, change) ? base : entry;
  return objective === null || bound === null || Math.abs(change) <= Math.abs(bound - objective);
}

/** What the scenarios came to, and then how the base model stands and how sure it all is. */
export function describeComparison(base: Comparison): [string, string] {
  const fates = base.scenarios.map((entry) => fateOf(base, entry));
  const parts = (Object.keys(FATES) as Fate[]).flatMap((fate) => {
    const count = fates.filter((one) => one === fate).length;
    const than = fate === "worse" && !fates.includes("better") ? " than the base model" : "";
    return count === 0 ? [] : `${formatCount(count)} ${FATES[fate][count === 1 ? 0 : 1]}${than}`;
  });
  const told = [parts.slice(0, -1).join(", "), parts.at(-1)].filter(Boolean).join(" and ");
  const open = [base, ...base.scenarios].filter(({ status }) => status === "feasible").length;
  const unsure = base.scenarios.filter((entry) => isWithinGap(base, entry)).length;
  const notes = [
    `Base model: ${describeOutcome(base)[0].replace(/^./, (letter) => letter.toLowerCase())}`,
    base.stop === "cancelled" && "The work was stopped early.",
    open > 0 && `${formatCount(open, "solution")} ${open === 1 ? "is" : "are"} not proved best.`,
    unsure > 0 && `In ${formatCount(unsure, "scenario")} the change is within the gap, and may be the search's doing.`,
  ];
  return [`Of ${formatCount(fates.length, "scenario")}, ${told}.`, notes.filter(Boolean).join(" ")];
}

export function figuresOfComparison(base: Comparison): string[][] {
  const solved = ranked(base);
  return [
    [base.sense ? `Base (${base.sense})` : "Base", formatGrouped(base.objective)],
    ["Best scenario", formatGrouped(solved[0]?.objective ?? null)],
    ["Worst scenario", formatGrouped(solved.at(-1)?.objective ?? null)],
    ["With a solution", `${formatCount(solved.length)} of ${formatCount(base.scenarios.length)}`],
  ];
}

/** A change as a share of the base model's objective. */
export function formatShare({ objective }: Comparison, change: number | null): string {
  if (change === null || !objective) return formatNumber(null);
  return `${change > 0 ? "+" : ""}${formatNumber((100 * change) / Math.abs(objective), 2)}%`;
}

interface Progress {
  readonly total?: number;
  readonly ended: number;
  readonly statuses: Readonly<Record<string, number>>;
  readonly cancelled: boolean;
}

/** How far a batch has got. */
export function describeProgress({ total, ended, statuses, cancelled }: Progress): string {
  if (total === undefined) return "Reading the model and its scenarios.";
  const counts = Object.entries(statuses).map(([status, count]) => `${formatCount(count)} ${status}`);
  const detail = counts.length > 0 ? `: ${counts.join(", ")}` : "";
  return `${formatCount(ended)} of ${formatCount(total, "scenario")} ended${detail}.${cancelled ? " Cancelling the rest." : ""}`;
}
