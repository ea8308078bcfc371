import { gapAt, INTEGRAL_SHIFT } from "./measures.ts";
import { type Race, type Run, SOLVER_NAMES, SOLVERS, sameCourse } from "./record.ts";
import { firstSeconds, integralOf, isProved, standingOf, targetsOf } from "./standings.ts";

type Cell = string | number;

export const ROW_CHOICES = {
  all: (): boolean => true,
  odd: (row: number): boolean => row % 2 === 1,
  even: (row: number): boolean => row % 2 === 0,
} as const;

function table(head: readonly string[], rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return "None.";
  const text = (cell: Cell): Cell => (typeof cell === "string" || Number.isInteger(cell) ? cell : cell.toPrecision(3));
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(text).join(" | ")} |`).join("\n");
}

function standings(runs: readonly Run[], limit: number): string {
  const mixedRows = new Set(runs.map((run) => run.course.row % 2)).size === 2;
  const rows = Object.entries(ROW_CHOICES).flatMap(([choice, takes]) =>
    SOLVERS.flatMap((solver) => {
      const some = runs.filter((run) => run.solver === solver && takes(run.course.row));
      if (some.length === 0 || (choice === "all" && !mixedRows)) return [];
      const { models, solved, withinOnePercent, proved, firstSeconds, integral } = standingOf(some, limit);
      return [
        [`${choice} (${models})`, SOLVER_NAMES[solver], solved, withinOnePercent, proved, firstSeconds, integral],
      ];
    }),
  );
  return table(["rows", "solver", "solved", "within 1%", "proved", "first solution, s", "integral"], rows);
}

function targets(runs: readonly Run[], limit: number): string {
  return table(
    ["target", "measured", "needed", "verdict"],
    targetsOf(runs, limit).map(({ name, measured, relation, needed, met }) => [
      name,
      measured,
      `${relation} ${Number(needed.toPrecision(3))}`,
      met ? "met" : "**missed**",
    ]),
  );
}

function finders(ours: readonly Run[], limit: number): string {
  const credits = ours.map((run) => run.sightings.filter((s) => s.seconds <= limit).map((s) => s.foundBy ?? "?"));
  const rows = [...new Set(credits.flat())].map((name): [string, number, number, number] => [
    `\`${name}\``,
    credits.filter((names) => names[0] === name).length,
    credits.filter((names) => names.at(-1) === name).length,
    credits.flat().filter((other) => other === name).length,
  ]);
  rows.sort((a, b) => b[2] - a[2] || b[1] - a[1]);
  return table(["found by", "first solution", "best solution", "all solutions"], rows);
}

/** One run in a few words. */
function describeRun(run: Run, limit: number): string {
  const first = firstSeconds(run, limit);
  if (first >= limit) return "no solution";
  const end = isProved(run, limit)
    ? `proved at ${run.verdict?.seconds.toFixed(1)} s`
    : `ends ${(100 * gapAt(run.sightings, run.course, limit)).toFixed(2)}% off`;
  return `${integralOf(run, limit).toFixed(4)} (first at ${first.toFixed(2)} s, ${end})`;
}

/** Models side by side, those where we are furthest behind the better peer first. */
function comparison(runs: readonly Run[], limit: number, everyModel: boolean): string {
  const solvers = SOLVERS.filter((solver) => runs.some((run) => run.solver === solver));
  const shifted = (run: Run): number => integralOf(run, limit) + INTEGRAL_SHIFT;
  const rows = runs
    .filter((run) => run.solver === solvers[0])
    .map((lead) => {
      const field = solvers.map((solver) => runs.find((r) => r.solver === solver && sameCourse(r.course, lead.course)));
      const rivals = field.slice(1).filter((run) => run !== undefined);
      return { name: lead.course.name, field, ratio: shifted(lead) / Math.min(...rivals.map(shifted)) };
    })
    .filter(({ ratio }) => everyModel || ratio > 1)
    .sort((a, b) => b.ratio - a.ratio)
    .map(({ name, field }) => [name, ...field.map((run) => (run ? describeRun(run, limit) : "not run"))]);
  return table(["model", ...solvers.map((solver) => SOLVER_NAMES[solver])], rows);
}

function setSection(set: string, runs: readonly Run[], limit: number, everyModel: boolean): string[] {
  const ours = runs.filter((run) => run.solver === "superbasic");
  const parts = [`## ${set}`, standings(runs, limit)];
  if (ours.length > 0) {
    const faults = ours.flatMap((run) => run.faults.map((fault) => `- ${run.course.name}: ${fault}`));
    parts.push("### Targets", targets(runs, limit));
    if (faults.length > 0) parts.push("### Faults", faults.join("\n"));
    parts.push("### Subsolvers", finders(ours, limit));
  }
  if (everyModel) parts.push("### Integral by model", comparison(runs, limit, true));
  else if (ours.length > 0 && ours.length < runs.length) {
    parts.push("### Models where a peer has the lower integral", comparison(runs, limit, false));
  }
  return parts;
}

/** The race in Markdown. */
export function renderRace({ command, machine, date, limit, runs }: Race, everyModel: boolean): string {
  const borrowed = new Set(
    runs.flatMap((run) => (run.borrowedFrom ? [`${SOLVER_NAMES[run.solver]} (${run.borrowedFrom})`] : [])),
  );
  const parts = [
    "# The race",
    `\`${command}\` on ${date}: ${machine}. The limit is ${limit} s from the start of each process. ` +
      "Times and integrals are shifted geometric means, in which a model with no solution takes the whole limit.",
  ];
  if (borrowed.size > 0) {
    parts.push(`**Not side by side.** These runs come from an earlier race: ${[...borrowed].join(", ")}.`);
  }
  for (const set of new Set(runs.map((run) => run.course.set))) {
    const ofSet = runs.filter((run) => run.course.set === set);
    parts.push(...setSection(set, ofSet, limit, everyModel));
  }
  return `${parts.join("\n\n")}\n`;
}
