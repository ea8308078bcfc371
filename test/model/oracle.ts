// HiGHS as the second opinion on what was read.
import type { Model } from "../../shared/model/model.ts";
import { loadHighs } from "../../shared/solver/lp/highs.ts";

export const highs = await loadHighs();

/** Runs `use` on a silent HiGHS model of the arrays, or of a file as HiGHS reads it. */
export function withHighs<T>(input: Model | { format: "lp" | "mps"; data: Uint8Array }, use: (solver) => T): T {
  const solver = highs.createModel();
  try {
    solver.options.set("output_flag", false);
    solver.options.set("mip_rel_gap", 0);
    if ("format" in input) solver.readModel(input);
    else solver.passModel(arrays(input));
    return use(solver);
  } finally {
    solver.dispose();
  }
}

function arrays(model: Model) {
  const [numCols, numRows] = [model.columnNames.length, model.rowNames.length];
  const { start, index, value } = model.matrix;
  return {
    numCols,
    numRows,
    sense: model.sense === "maximize" ? -1 : 1,
    offset: model.offset,
    colCost: model.cost,
    colLower: model.lower,
    colUpper: model.upper,
    rowLower: model.rowLower,
    rowUpper: model.rowUpper,
    matrix: { format: "csc", numRows, numCols, starts: start, indices: index, values: value },
    integrality: Int32Array.from(model.integer, (integer, j) => integer + (model.semi.includes(j) ? 2 : 0)),
  };
}

/** Each set and each indicator is a choice between plain models. These are all of them. */
function branches(model: Model): Model[] {
  const fixed = (base: Model, columns: readonly number[], to: number) => ({
    ...base,
    lower: base.lower.map((bound, j) => (columns.includes(j) ? Math.max(bound, to) : bound)),
    upper: base.upper.map((bound, j) => (columns.includes(j) ? Math.min(bound, to) : bound)),
  });
  if (model.sets.length > 0) {
    const [{ columns, type }, ...sets] = model.sets;
    return columns.flatMap((_, k) => branches(fixed({ ...model, sets }, columns.toSpliced(k, type), 0)));
  }
  if (model.indicators.length === 0) return [model];
  const [{ row, column, value }, ...indicators] = model.indicators;
  const on = { ...model, indicators };
  const off = { ...on, rowLower: on.rowLower.with(row, -Infinity), rowUpper: on.rowUpper.with(row, Infinity) };
  return [...branches(fixed(on, [column], value)), ...branches(fixed(off, [column], 1 - value))];
}

/** The optimum of a linear model, or undefined where it has none. */
export function optimum(model: Model): number | undefined {
  const found = branches(model).flatMap((branch) =>
    withHighs(branch, (solver) => {
      solver.run();
      return solver.getModelStatus() === 7 ? [solver.getObjectiveValue()] : [];
    }),
  );
  return found.length === 0 ? undefined : Math[model.sense === "maximize" ? "max" : "min"](...found);
}
