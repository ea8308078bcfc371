// What is checked in a model once it is read, whatever its format.
import { quote } from "./errors.ts";
import { INFINITE } from "./limits.ts";
import { magnitudesOf } from "./magnitudes.ts";
import type { Model } from "./model.ts";
import { NOWHERE, type Source } from "./text/source.ts";

/** With rows held to 1e-6 and sixteen digits to work with, a wider spread leaves no digit to spare. */
export const RISKY_MATRIX_SPREAD = 1e9;
/** Costs are only added up, so they may spread further. */
const RISKY_COST_SPREAD = 1e12;

/** The smallest and the largest size among some non-zeros. */
export interface Sizes {
  readonly least: number;
  readonly most: number;
}

/** Offsets in the text, and the sizes in the matrix where the reader has kept track of them. */
interface Places {
  readonly matrixSizes?: Sizes;
  readonly columnAt: Int32Array;
  readonly rowAt: Int32Array;
  readonly indicators: readonly { readonly at: number }[];
}

/** Makes huge bounds infinite, refuses what has no meaning, and warns of what is probably not meant. */
export function reviewModel(model: Model, places: Places, source: Source): void {
  if (model.cost.length === 0)
    source.warn("empty", NOWHERE, "The model has no variables, so there is nothing to choose.");
  reviewBounds("variable", model.lower, model.upper, model.columnNames, places.columnAt, source);
  reviewBounds("row", model.rowLower, model.rowUpper, model.rowNames, places.rowAt, source);
  reviewIndicators(model, places, source);
  reviewSpread(model, places, source);
}

function reviewBounds(
  kind: string,
  lower: Float64Array,
  upper: Float64Array,
  names: readonly string[],
  at: Int32Array,
  source: Source,
): void {
  for (let k = 0; k < lower.length; k++) {
    const low = lower[k];
    const high = upper[k];
    if (low <= -INFINITE) lower[k] = -Infinity;
    if (high >= INFINITE) upper[k] = Infinity;
    if (low <= high && low < INFINITE && high > -INFINITE) continue;
    const subject = `The ${kind} ${quote(names[k])}`;
    if (!(low < INFINITE && high > -INFINITE)) {
      const side = low < INFINITE ? "at most minus infinity" : "at least infinity";
      throw source.error(
        "invalid-model",
        at[k],
        `${subject} would have to be ${side}.`,
        "Check the sign of the bound.",
      );
    }
    const hint = low === 0 && kind === "variable" ? "A lower bound is 0 unless one is given." : undefined;
    source.warn("crossed", at[k], `${subject} has a lower bound of ${low}, above its upper bound of ${high}.`, hint);
  }
}

function reviewIndicators(model: Model, places: Places, source: Source): void {
  const governed = new Set<number>();
  model.indicators.forEach(({ row, column }, k) => {
    const { at } = places.indicators[k];
    if (!model.integer[column] || model.lower[column] < 0 || model.upper[column] > 1) {
      const message = `The indicator variable ${quote(model.columnNames[column])} is not binary.`;
      throw source.error("invalid-model", at, message, "Declare it binary.");
    }
    if (governed.has(row)) {
      throw source.error("invalid-model", at, `The row ${quote(model.rowNames[row])} has more than one indicator.`);
    }
    governed.add(row);
  });
}

function sizesOf(values: Float64Array): Sizes {
  let least = Infinity;
  let most = 0;
  for (let p = 0; p < values.length; p++) {
    const size = Math.abs(values[p]);
    if (size > most) most = size;
    if (size < least && size > 0) least = size;
  }
  return { least, most };
}

/** The positions of the smallest and the largest non-zero, if they lie at least `spread` apart. */
function extremes(values: Float64Array, spread: number, known?: Sizes): [number, number] | undefined {
  const roughly = known ?? magnitudesOf(values);
  if (roughly.most < roughly.least * spread) return undefined;
  const { least, most } = known ?? sizesOf(values);
  if (most < least * spread) return undefined;
  return [
    values.findIndex((value) => Math.abs(value) === least),
    values.findIndex((value) => Math.abs(value) === most),
  ];
}

function reviewSpread({ matrix, cost, columnNames, rowNames }: Model, places: Places, source: Source): void {
  const warn = (subject: string, at: number, ends: string[]) =>
    source.warn(
      "spread",
      at,
      `${subject} range from ${ends.join(" to ")}. So far apart, rounding can change the answer.`,
      "Scale the model by choosing other units, and keep any big-M as small as it can be.",
    );
  const entries = extremes(matrix.value, RISKY_MATRIX_SPREAD, places.matrixSizes);
  if (entries) {
    const ends = entries.map((p) => {
      const column = matrix.start.findIndex((start) => start > p) - 1;
      return `${matrix.value[p].toExponential()} (${quote(columnNames[column])} in ${quote(rowNames[matrix.index[p]])})`;
    });
    warn("The coefficients", places.rowAt[matrix.index[entries[1]]], ends);
  }
  const costs = extremes(cost, RISKY_COST_SPREAD)?.map((j) => `${cost[j].toExponential()} (${quote(columnNames[j])})`);
  if (costs) warn("The objective's coefficients", NOWHERE, costs);
}
