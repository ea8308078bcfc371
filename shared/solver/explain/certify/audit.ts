// A proof that needs integrality stands on LPs that were solved in floating point. The one that matters most, with the
// best solution's choices fixed, is solved again here with a certificate.
import { isContinuous } from "../../../model/certificate.ts";
import { magnitudesOf } from "../../../model/magnitudes.ts";
import { isLinear, type Model } from "../../../model/model.ts";
import { Triplets } from "../../../model/triplets.ts";
import { gapClosed } from "../../core/gap.ts";
import type { MayLoad } from "../../lp/highs.ts";
import { copyOf, restrict } from "../../reformulate/box.ts";
import { type Parts, relaxationOf } from "../../reformulate/formulation.ts";
import { times } from "../../reformulate/units.ts";
import { Evidence } from "./evidence.ts";
import { type Claim, type Settlement, settle } from "./settle.ts";

/** Up to this many non-zeros an audit costs next to nothing. */
const MOST_NONZEROS = 2000;
/** Coefficients that lie within this factor of each other hardly ever lose the ten digits that would show. */
const LEAST_SPREAD = 1e4;
/** A search may overlook this much in its own units, plus this share of the objective. */
const OVERLOOKED = 1e-6;
const ILL_CONDITIONED =
  "The solution seems to be optimal, but rounding errors are too large to prove that. The model's numbers may differ too widely in size.";

/** The model without integrality and special constraints. Only the indicators that `values` turn on keep their rows. */
function relaxed(model: Model, values?: Float64Array): Model {
  const { lower, upper, rowLower, rowUpper } = relaxationOf(model);
  for (const { row, column, value } of model.indicators) {
    if (values?.[column] === value) [rowLower[row], rowUpper[row]] = [model.rowLower[row], model.rowUpper[row]];
  }
  const integer = new Uint8Array(lower.length);
  return { ...model, lower, upper, rowLower, rowUpper, integer, semi: [], sets: [], indicators: [] };
}

/** Moves the integers' terms into the sides where both are whole. They are exact, and a big M would count as error. */
function withWholeTermsMoved(lp: Model, integer: Uint8Array, values: Float64Array): Model {
  const { start, index, value } = lp.matrix;
  const [rowLower, rowUpper] = [lp.rowLower.slice(), lp.rowUpper.slice()];
  const isWhole = (side: number) => Number.isSafeInteger(side) || !Number.isFinite(side);
  const kept = new Triplets();
  for (let j = 0; j < values.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const [i, term] = [index[p], value[p] * values[j]];
      const [lower, upper] = [rowLower[i] - term, rowUpper[i] - term];
      if (integer[j] && [term, lower, upper].every(isWhole)) [rowLower[i], rowUpper[i]] = [lower, upper];
      else kept.add(i, j, value[p]);
    }
  }
  return { ...lp, rowLower, rowUpper, matrix: kept.compress(rowLower.length, values.length) };
}

function fixedAt(model: Model, { disjunctions }: Parts, { units }: Claim, values: Float64Array): Model {
  const lp = relaxed(model, values);
  const inSearch = values.map((value, j) => value / (units?.column[j] ?? 1));
  const taken = { lower: values.map(() => -Infinity), upper: values.map(() => Infinity) };
  for (const disjunction of disjunctions) restrict(taken, disjunction.taken(inSearch));
  const own = units ? { lower: times(taken.lower, units.column), upper: times(taken.upper, units.column) } : taken;
  const box = copyOf(lp);
  for (const [j, value] of values.entries()) {
    restrict(box, [model.integer[j] ? [j, value, value] : [j, own.lower[j], own.upper[j]]]);
  }
  return withWholeTermsMoved({ ...lp, ...box }, model.integer, values);
}

export function needsAudit(model: Model): boolean {
  const { value } = model.matrix;
  if (value.length > MOST_NONZEROS || !isLinear(model) || isContinuous(model) || !model.integer.includes(0))
    return false;
  const { least, most } = magnitudesOf(value);
  return most > LEAST_SPREAD * least;
}

/** What is left of a search's proof of `bound`. With a `ceiling`, no greater bound can be upheld. */
export function* audit(
  model: Model,
  parts: Parts,
  claim: Claim,
  bound: number,
  settled: Settlement,
  stopped: () => boolean,
): MayLoad<Settlement & { readonly ceiling?: number }> {
  const { best: found } = settled;
  if (settled.status !== "optimal" || !found || !needsAudit(model)) return settled;
  const { values } = found;
  const exact = { status: "optimal", gap: 0, units: claim.units, values } as const;
  const fixed = yield* settle(fixedAt(model, parts, claim, values), exact, stopped);
  const checked = new Evidence(model, 0, claim.units);
  for (const point of [values, fixed.best?.values]) if (point) checked.offerPoint(point);
  const { best = found } = checked;
  const noise = OVERLOOKED * (1 / (claim.units?.objective ?? 1) + Math.abs(found.objective));
  const isRefuted = best.objective < bound - noise;
  if (!isRefuted && (fixed.status === "optimal" || fixed.bound === -Infinity)) return { ...settled, best };
  const ceiling = isRefuted
    ? (yield* settle(relaxed(model), { ...exact, values: best.values }, stopped)).bound
    : fixed.bound;
  if (gapClosed(best.objective, Math.min(bound, ceiling), claim.gap)) return { ...settled, best, ceiling };
  return { ...settled, best, ceiling, status: "unproved", warning: ILL_CONDITIONED };
}
