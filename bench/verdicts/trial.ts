// Solves a draft, holds the result to the exact answer, and shrinks a draft on which they disagree.

import { isContinuous } from "../../shared/model/certificate.ts";
import { judgeSolution } from "../../shared/report/verdict.ts";
import { type OptionsInput, parseOptions, type Result } from "../../shared/solver/index.ts";
import { tryTiny } from "../../shared/solver/runtime/tiny.ts";
import { solveModel } from "../../test/support/solve.ts";
import { type Column, type Draft, modelOf, shifted } from "./draft.ts";
import { enumerate } from "./enumerate.ts";

/** How far an objective may lie from the exact one, in the draft's units: this much, or this share if that is more. */
const TOLERANCE = 1e-5;
/** Far more than any of these models needs. */
const SECONDS = 5;

export interface Finding {
  readonly kind: "right" | "unproved" | "wrong" | "failed";
  readonly note: string;
}

function compare(draft: Draft, result: Result, optimum: number): Finding {
  const { status } = result;
  const plain = (value: number | null) => (value ?? NaN) * (draft.maximize ? -1 : 1) * shifted(1, -draft.power);
  const [objective, bound] = [plain(result.objective), plain(result.bound)];
  const warnings = result.warnings.map(({ message }) => message).join(" ");
  const note = `${status} (${result.stop}) at ${objective} with the bound ${bound}, and the optimum is ${optimum}. ${warnings}`;
  if (status === "failed" || status === "invalid" || result.stop === "error") return { kind: "failed", note };
  const margin = Number.isFinite(optimum) ? TOLERANCE * Math.max(1, Math.abs(optimum)) : 0;
  const wrong =
    (objective < optimum - margin && !draft.wide) ||
    bound > optimum + margin ||
    (status === "optimal" && !(objective <= optimum + margin)) ||
    (status === "infeasible" && optimum < Infinity) ||
    (status === "unbounded" && optimum > -Infinity && !(draft.wide && optimum === Infinity));
  return { kind: wrong ? "wrong" : result.stop === "proved" ? "right" : "unproved", note };
}

/** A model that a tiny one's try has had is solved again without that, so that the portfolio meets it too. */
export async function trial(draft: Draft, optimum: number, options: OptionsInput = {}): Promise<Finding> {
  const finding = await solveOnce(draft, optimum, options, false);
  const isTried = finding.kind === "right" && tryTiny(modelOf(draft), parseOptions(options), false);
  return isTried ? solveOnce(draft, optimum, options, true) : finding;
}

async function solveOnce(draft: Draft, optimum: number, options: OptionsInput, skipsTry: boolean): Promise<Finding> {
  const model = modelOf(draft);
  try {
    const result = await solveModel(model, { gap: 0, timeLimit: SECONDS, ...options }, { skipsTry });
    const finding = compare(draft, result, optimum);
    if (finding.kind !== "right") return finding;
    const { proof, verdict, claimOnly } = judgeSolution(Buffer.from(JSON.stringify(result)), model);
    const mayLack = !isContinuous(model) && result.status !== "unbounded";
    const stands = proof?.certificate === "verified" || (proof?.certificate === "absent" && mayLack);
    return stands && (claimOnly || verdict.feasible) ? finding : { kind: "wrong", note: `check: ${proof?.message}` };
  } catch (error) {
    return { kind: "failed", note: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}

/** The drafts that are one step simpler. */
function* simpler(draft: Draft): Generator<Draft> {
  const { columns, rows } = draft;
  for (const k of rows.keys()) yield { ...draft, rows: rows.toSpliced(k, 1) };
  for (const k of columns.keys()) if (columns.length > 1) yield { ...draft, columns: columns.toSpliced(k, 1) };
  if (draft.power !== 0) yield { ...draft, power: 0 };
  for (const [k, row] of rows.entries())
    if (row.power !== 0) yield { ...draft, rows: rows.with(k, { ...row, power: 0 }) };
  for (const [k, column] of columns.entries()) {
    const changes: Partial<Column>[] = [
      { power: 0 },
      { cost: 0 },
      { semi: false },
      { switches: {} },
      { weight: undefined },
      { factor: column.factor.map(() => 0) },
      ...rows.map(({ id }) => (column.entries[id] ? { entries: { ...column.entries, [id]: 0 } } : {})),
    ];
    for (const change of changes) {
      const next = { ...column, ...change };
      if (JSON.stringify(next) !== JSON.stringify(column)) yield { ...draft, columns: columns.with(k, next) };
    }
  }
}

/** A draft with the same kind of finding, from which nothing more can be taken. */
export async function shrink(draft: Draft, finding: Finding, options?: OptionsInput): Promise<[Draft, Finding]> {
  for (const candidate of simpler(draft)) {
    const found = await trial(candidate, enumerate(candidate), options);
    if (found.kind === finding.kind) return shrink(candidate, found, options);
  }
  return [draft, finding];
}
