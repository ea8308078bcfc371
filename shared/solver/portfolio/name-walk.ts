import type { Model } from "../../model/model.ts";
import type { Step } from "../core/findings.ts";
import type { Result } from "../core/result.ts";
import { signOf } from "../core/result-of.ts";
import type { Formulation } from "../reformulate/formulation.ts";

/** A longer walk teaches a reader nothing more. */
const STEP_LIMIT = 500;

/** A walk in the user's names and the model's own sense. */
export function nameWalk(
  model: Model,
  relaxation: number,
  steps: readonly Step[],
  formulation?: Formulation,
): NonNullable<Result["walk"]> {
  const { columnNames, rowNames } = model;
  const { columns: addedColumns = [], rows: addedRows = [] } = formulation?.extension ?? {};
  const columns = formulation?.problem.columns ?? columnNames.length;
  const column = (j: number) => columnNames[j] ?? addedColumns[j - columnNames.length].name;
  const row = (i: number) => rowNames[i] ?? addedRows[i - rowNames.length].name;
  const named = (k: number) =>
    k < columns ? { kind: "variable" as const, name: column(k) } : { kind: "row" as const, name: row(k - columns) };
  const turn = (objective: number) => signOf(model) * objective + 0;
  return {
    relaxation: turn(relaxation),
    steps: steps.slice(0, STEP_LIMIT).map(({ variable, from, to, released, blocked, objective }) => ({
      variable: named(variable).name,
      from,
      to: to + 0,
      released: released < 0 ? null : named(released),
      blocked,
      objective: turn(objective),
    })),
    omitted: Math.max(0, steps.length - STEP_LIMIT),
  };
}
