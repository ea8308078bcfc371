// What was asked beyond the plan, as paragraphs for standard output.
import {
  alternativeFigures,
  changeInWords,
  describeAlternatives,
  describeChanges,
  describeRepair,
  describeRepairedPlan,
  RANGE_MEANINGS,
  rangeRows,
} from "../../shared/report/answers.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Result } from "../../shared/solver/index.ts";
import { list, nonZeroList } from "./lists.ts";
import type { Alignment } from "./text.ts";

/** So many of an alternative's changes fit on its line. */
const MOST_CHANGES = 3;

export function changeCells(change: Parameters<typeof changeInWords>[0]): string[] {
  return changeInWords(change).map(harmless);
}

function repairText({ repair }: Result): string[] {
  if (!repair) return [];
  const changes = list(describeRepair(repair), repair.changes, changeCells);
  return [changes, `${harmless(describeRepairedPlan(repair))}\n${nonZeroList(repair.values)}`];
}

function alternativesText(result: Result): string[] {
  const { alternatives = [] } = result;
  if (alternatives.length === 0) return [];
  const { headings = ["objective", "difference"], rows } = alternativeFigures(result);
  const header = ["plan", ...headings.map(harmless), "what it changes"];
  const alignments = header.map((_, k): Alignment => (k + 1 < header.length ? "right" : "left"));
  const cells = (plan: (typeof alternatives)[number], k: number) => [
    String(k + 2),
    ...rows[k],
    harmless(describeChanges(plan, MOST_CHANGES).join(", ")),
  ];
  return [
    list(`The next best plans\n${describeAlternatives(alternatives)}`, alternatives, cells, { header, alignments }),
  ];
}

function rangesText(result: Result): string[] {
  const rows = rangeRows(result);
  const headers = { sides: ["row", "side", "from", "to", "dual"], costs: ["variable", "cost", "from", "to"] };
  const alignments: Alignment[] = ["left", "right", "right", "right", "right"];
  return (["sides", "costs"] as const)
    .filter((kind) => rows[kind].length > 0)
    .map((kind) =>
      list(RANGE_MEANINGS[kind], rows[kind], (row) => row.map(harmless), { header: headers[kind], alignments }),
    );
}

export function answers(result: Result): string[] {
  return [repairText, alternativesText, rangesText].flatMap((text) => text(result));
}
