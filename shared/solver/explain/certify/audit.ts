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
import { betterUnits, inUnits, times } from "../../reformulate/units.ts";
import { Evidence } from "./evidence.ts";
import { type Claim, type Settlement, settle } from "./settle.ts";

/** Up to this many non-zeros an audit costs next to nothing. */
const MOST_NONZEROS = 2000;
/** Coefficients, or costs, that lie within this factor of each other hardly ever lose the ten digits that would show. */
const LEAST_SPREAD = 1e4;
/** A search may overlook this much in its own units, plus this share of the objective. */
const OVERLOOKED = 1e-6;
/** An integer is vast where it has this many values, and a coefficient of this size, or share of a continuous one. */
const VAST = { range: 1e6, entry: 1e-7 };
/** A quadratic objective proves nothing where rounding may move it by this much in the search's units, plus this share. */
const DROWNED = 1e-4;
const ILL_CONDITIONED = "Rounding errors are too large for a proof. The model's numbers may differ too widely in size.";

/** With a `ceiling`, no greater bound can be upheld. */
type Audited = Settlement & { readonly ceiling?: number };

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

/** Integers keep their units, so the simplex takes the coefficients of one that counts in billions for noise. */
export function hasVastIntegers({
  matrix: { start, index, value },
  cost,
  rowLower,
  integer,
  lower,
  upper,
}: Model): boolean {
  const isWide = (j: number) => integer[j] === 1 && upper[j] - lower[j] > VAST.range;
  if (!integer.some((_, j) => isWide(j))) return false;
  // A tiny cost that only breaks ties has no distant bound to draw its variable to.
  const reach = (j: number) => (cost[j] < 0 ? upper[j] : cost[j] > 0 ? -lower[j] : 0);
  const isDrawnFar = (j: number) => reach(j) > VAST.range && reach(j) < Infinity;
  if (cost.some((own, j) => isWide(j) && Math.abs(own) < VAST.entry && isDrawnFar(j))) return true;
  const [least, most] = [rowLower.map(() => Infinity), rowLower.map(() => 1)];
  for (let j = 0; j < integer.length; j++) {
    if (integer[j] && !isWide(j)) continue;
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (integer[j]) least[index[p]] = Math.min(least[index[p]], Math.abs(value[p]));
      else most[index[p]] = Math.max(most[index[p]], Math.abs(value[p]));
    }
  }
  return least.some((size, i) => size < VAST.entry * most[i]);
}

/** The verdict that needs no word of the search: the relaxation's certificate, and its solution rounded. */
function* byRelaxation(
  model: Model,
  claim: Claim,
  { best: found }: Settlement,
  stopped: () => boolean,
): MayLoad<Audited> {
  const lp = relaxed(model);
  const units = betterUnits(lp);
  const relaxation = yield* settle(lp, { status: "optimal", gap: 0, units }, stopped);
  const { certificate, bound: ceiling } = relaxation;
  const evidence = new Evidence(model, claim.gap, claim.units);
  if (found && new Evidence(lp, 0, units).offerPoint(found.values)) evidence.offerPoint(found.values);
  const whole = relaxation.best?.values.map((value, j) => (model.integer[j] ? Math.round(value) + 0 : value));
  if (whole) evidence.offerPoint(whole);
  const { best } = evidence;
  if (certificate?.kind === "infeasible") evidence.offerFarkas(certificate.multipliers);
  if (certificate?.kind === "unbounded" && best) evidence.offerRay(best.values, certificate.ray);
  const status = evidence.status() ?? (best && gapClosed(best.objective, ceiling, claim.gap) ? "optimal" : "unproved");
  const warning = status === "unproved" ? ILL_CONDITIONED : undefined;
  const proof = { certificate: evidence.certificate, bound: ceiling };
  return { ...proof, status, best, warning, ceiling: proof.certificate ? undefined : ceiling };
}

function isWidelySpread({ matrix, cost, integer }: Model): boolean {
  const spreads = [matrix.value, cost].map(magnitudesOf);
  return integer.includes(0) && spreads.some(({ least, most }) => most > LEAST_SPREAD * least);
}

/** Whether the search's first LP is the model's relaxation, with no bound rounded and no row added. */
function isPlainRelaxation({ lower, upper }: Model, { base, disjunctions }: Parts): boolean {
  return disjunctions.length === 0 && lower.every((least, j) => least === base.lower[j] && upper[j] === base.upper[j]);
}

function canAudit(model: Model): boolean {
  return model.matrix.value.length <= MOST_NONZEROS && isLinear(model) && !isContinuous(model);
}

/** Whether a search's proof may not stand by itself. */
export function needsAudit(model: Model): boolean {
  return canAudit(model) && (isWidelySpread(model) || hasVastIntegers(model));
}

/** Far along a direction in which a quadratic is flat, its terms cancel, and leave little but their rounding errors. */
function isDrowned({ quadratic }: Model, { units }: Claim, { best }: Settlement): boolean {
  if (!quadratic || !best) return false;
  const { start, index, value } = quadratic;
  let terms = 0;
  for (const [j, own] of best.values.entries()) {
    for (let p = start[j]; p < start[j + 1]; p++) terms += Math.abs(own * value[p] * best.values[index[p]]) / 2;
  }
  return Number.EPSILON * terms > DROWNED * (1 / (units?.objective ?? 1) + Math.abs(best.objective));
}

/** What is left of a search's proof of `bound`. */
export function* audit(
  model: Model,
  parts: Parts,
  claim: Claim,
  bound: number,
  settled: Settlement,
  stopped: () => boolean,
): MayLoad<Audited> {
  const { best: found, status, certificate } = settled;
  if (status === "optimal" && isDrowned(model, claim, settled)) {
    return { status: "unproved", best: found, bound: -Infinity, ceiling: -Infinity, warning: ILL_CONDITIONED };
  }
  if (certificate || !canAudit(model)) return settled;
  const searched = claim.units ? inUnits(model, claim.units) : model;
  const sawFalseRay = status === "unproved" && claim.status === "unbounded";
  if (sawFalseRay || hasVastIntegers(searched)) return yield* byRelaxation(model, claim, settled, stopped);
  if (claim.status === "infeasible" && claim.isRootless && isPlainRelaxation(searched, parts)) {
    const second = yield* byRelaxation(model, claim, settled, stopped);
    // Only a relaxation that has an optimum contradicts the search.
    if (second.bound > -Infinity) return second;
  }
  if (status !== "optimal" || !found || !isWidelySpread(model)) return settled;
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
