// The end of every solve. What the search claims is only a hint: the verdict is what the checker accepts, after as many
// attempts as that takes. Only a proof that needs integrality or special constraints stands on the search itself.
import { type Certificate, hasConvexObjective, isContinuous } from "../../../model/certificate.ts";
import { isLinear, type Model } from "../../../model/model.ts";
import { type MayLoad, useHighs } from "../../lp/highs.ts";
import type { Box } from "../../reformulate/box.ts";
import { bestUnits, sameUnits, type Units } from "../../reformulate/units.ts";
import type { Near } from "./accurate-lp.ts";
import { Attempt } from "./attempt.ts";
import { cleaned, Evidence } from "./evidence.ts";

/** A search can take a very gentle ray for an optimum. Up to this size, looking for one costs next to nothing. */
const RAY_CHECK_NONZEROS = 10_000;
const NO_CERTIFICATE = "no certificate passed the checker. The model's numbers may differ too widely in size";

/** What a search says of a model, in the model's own units. */
export interface Claim {
  /** `unproved` where the search gave up. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "unproved";
  readonly gap: number;
  /** Whether the search found no optimum of the relaxation itself, when it solved that. */
  readonly isRootless?: boolean;
  /** The best solution. */
  readonly values?: Float64Array;
  /** The last basis of the model's relaxation. */
  readonly basis?: Uint8Array;
  /** An optimum of a continuous model as the search has it, with duals in the minimising sense. */
  readonly near?: Near;
  /** The units that the search worked in. */
  readonly units?: Units;
  /** With `unbounded`: a solution, a box around it that leaves no special constraint open, and any ray that was seen. */
  readonly runaway?: { readonly point: Float64Array; readonly box: Box; readonly ray?: Float64Array };
}

export interface Settlement {
  readonly status: Claim["status"];
  /** A checked solution, at least as good as the claim's. Its objective and `bound` are in the minimising sense. */
  readonly best?: Evidence["best"];
  /** What the certificate proves. */
  readonly bound: number;
  readonly certificate?: Certificate;
  /** Where the claim had to be weakened. */
  readonly warning?: string;
}

const isBoxed = ({ lower, upper }: Model): boolean => !lower.includes(-Infinity) && !upper.includes(Infinity);

/** Looks for whichever certificate a continuous model has, beginning with the likeliest. */
function certifyContinuous(attempt: Attempt, evidence: Evidence, claim: Claim, convex: boolean): void {
  const { model } = evidence;
  const quadratic = convex && claim.status !== "unbounded" ? model.quadratic : undefined;
  if (isLinear(model)) attempt.linear(claim.basis ?? claim.near);
  if (quadratic && claim.near) attempt.interior(quadratic);
  if (!evidence.best) attempt.feasibility(claim.basis);
  if (!evidence.best) return;
  if (quadratic) attempt.quadratic(quadratic);
  if (quadratic && !claim.near) attempt.interior(quadratic);
  if (evidence.bound === -Infinity) attempt.ray(evidence.best.values);
  if (isLinear(model)) attempt.linear(undefined, true);
  else if (convex && model.quadratic && claim.status === "unbounded") attempt.quadratic(model.quadratic);
}

export function* settle(model: Model, claim: Claim, stopped: () => boolean): MayLoad<Settlement> {
  const { status, runaway } = claim;
  const evidence = new Evidence(model, claim.gap, claim.units);
  const continuous = isContinuous(model);
  for (const point of [claim.values, runaway?.point]) if (point) evidence.offerPoint(point);
  const outcome = (ending: Claim["status"], warning?: string): Settlement => {
    const { best, certificate } = evidence;
    const bound = best && evidence.isExact() ? best.objective : evidence.bound;
    return { status: ending, best, bound, certificate, warning };
  };
  if (!continuous && evidence.best && status !== "unbounded") {
    if (status === "optimal" && model.matrix.value.length <= RAY_CHECK_NONZEROS && !isBoxed(model)) {
      new Attempt(evidence, claim.units ?? sameUnits(model), { stopped, withHighs: false }).ray(evidence.best.values);
    }
    return outcome(evidence.status() ?? (status === "optimal" ? status : "unproved"));
  }
  // Sides that cross need no multipliers, and the kernel must not be given them.
  evidence.offerFarkas(new Float64Array(model.rowLower.length));
  if (runaway?.ray)
    for (const ray of cleaned(runaway.ray)) if (!evidence.status()) evidence.offerRay(runaway.point, ray);
  const convex = continuous && hasConvexObjective(model, stopped);
  if (convex && claim.near) {
    const at = model.quadratic && claim.near.values;
    for (const duals of cleaned(claim.near.duals)) if (!evidence.status()) evidence.offerDuals(duals, at);
  }

  let fitted: Units | undefined;
  const best = () => (fitted ??= bestUnits(model));
  const first = () => claim.units ?? sameUnits(model);
  const other = () => (claim.units ? sameUnits(model) : best());
  const ladder = [
    [first, false],
    [other, false],
    [best, true],
    [() => sameUnits(model), true],
  ] as const;
  for (const [units, withHighs] of ladder) {
    if (evidence.status() || stopped()) break;
    if (withHighs) yield* useHighs();
    const attempt = new Attempt(evidence, units(), { stopped, withHighs });
    if (continuous) certifyContinuous(attempt, evidence, claim, convex);
    else if (evidence.best) attempt.ray(runaway?.point ?? evidence.best.values, runaway?.box);
    else if (attempt.feasibility(claim.basis) && !evidence.status()) {
      if (!evidence.best) return outcome(status === "infeasible" ? status : "unproved");
      break;
    }
    // More attempts would find nothing where the search only ran out of things to try.
    if (status === "unproved" && evidence.best && !convex) break;
  }
  const certified = evidence.status();
  if (certified) return outcome(certified);
  if (status === "unproved")
    return outcome(status, convex && !stopped() ? `Nothing is proved: ${NO_CERTIFICATE}.` : undefined);
  // The search's proof may need integrality, and then stands without a certificate.
  if (!continuous && status === "infeasible" && !evidence.best && stopped()) return outcome(status);
  const cause = stopped() ? "there was no time left to verify that" : NO_CERTIFICATE;
  const claimed = status === "optimal" ? "solution" : "model";
  return outcome("unproved", `The ${claimed} seems to be ${status}, but ${cause}.`);
}
