// Whether a result's certificate bears out its verdict, in words.
import {
  type Certificate,
  checkBound,
  checkInfeasible,
  checkUnbounded,
  closesGap,
  type Flaw,
  isContinuous,
} from "../model/certificate.ts";
import type { Model } from "../model/model.ts";
import type { Claims } from "../model/solution/claims.ts";
import { formatNumber } from "./numbers.ts";

/** A claimed bound may pass the proved one by this share, as it does when it is rounded on its way through a file. */
const ROUNDED = 1e-9;

export interface Proof {
  /** What the result says. `bound` is for a status that proves no more than its bound. */
  readonly claim: "optimal" | "bound" | "infeasible" | "unbounded";
  /** `absent` where the result has no certificate, so that the claim is neither borne out nor refuted. */
  readonly certificate: "verified" | "rejected" | "absent";
  readonly message: string;
}

type Finding = Flaw | { readonly shown: string };

function judgeBound(
  model: Model,
  claims: Claims,
  certificate: Certificate & { kind: "bound" },
  solution?: Solution,
): Finding {
  const proved = checkBound(model, certificate.multipliers, certificate.point);
  if ("flaw" in proved) return proved;
  const proves = `no solution is better than ${formatNumber(proved.bound)}`;
  const exact = solution && closesGap(model, solution.values, proved, 0);
  const { bound = proved.bound, gap = 0 } = claims;
  const passes = (limit: number) =>
    (model.sense === "minimize" ? bound - limit : limit - bound) > ROUNDED * Math.abs(limit);
  if (passes(proved.bound) && !(exact && !passes(solution.objective))) {
    return { flaw: `It shows only that ${proves}, and the result's bound is ${formatNumber(bound)}.` };
  }
  if (claims.status !== "optimal") return { shown: proves };
  if (exact) return { shown: "the solution is optimal" };
  // A result's gap is relative to the larger of objective and bound.
  const within = solution && (gap >= 1 || closesGap(model, solution.values, proved, gap / (1 - gap) + ROUNDED));
  if (within) return { shown: `${proves}, so this one is optimal within the result's gap` };
  return { flaw: `It shows that ${proves}, and the result has no solution that is within its gap of that.` };
}

function judge(
  model: Model,
  claims: Claims,
  claim: Proof["claim"],
  certificate: Certificate,
  solution?: Solution,
): Finding {
  if (certificate.kind !== (claim === "optimal" ? "bound" : claim)) {
    return { flaw: `It is of the kind "${certificate.kind}", and the status is "${claims.status}".` };
  }
  if (certificate.kind === "bound") return judgeBound(model, claims, certificate, solution);
  if (certificate.kind === "infeasible") {
    return checkInfeasible(model, certificate.multipliers) ?? { shown: "the model has no solution" };
  }
  const shown = "the model has a solution, from which the objective improves without limit";
  return checkUnbounded(model, certificate.point, certificate.ray) ?? { shown };
}

interface Solution {
  readonly values: Float64Array;
  readonly objective: number;
}

/** `solution` is the result's, if it is feasible. Nothing, where the result claims no more than a solution. */
export function judgeClaims(model: Model, claims: Claims, solution?: Solution): Proof | undefined {
  const { status, certificate } = claims;
  const isVerdict = status === "optimal" || status === "infeasible" || status === "unbounded";
  if (!isVerdict && claims.bound === undefined) return undefined;
  const claim = isVerdict ? status : "bound";
  const what = isVerdict ? `that the ${claim === "optimal" ? "solution" : "model"} is ${claim}` : "the result's bound";
  if (certificate === undefined) {
    const needsSearch = !isContinuous(model) && claim !== "unbounded";
    const why = needsSearch
      ? "A proof that needs integrality or special constraints has no certificate."
      : "The result has no certificate.";
    return { claim, certificate: "absent", message: `Not verified: ${what}. ${why}` };
  }
  const finding =
    typeof certificate === "string" ? { flaw: certificate } : judge(model, claims, claim, certificate, solution);
  if ("shown" in finding) return { claim, certificate: "verified", message: `Verified: ${finding.shown}.` };
  return { claim, certificate: "rejected", message: `The certificate does not prove ${what}. ${finding.flaw}` };
}
