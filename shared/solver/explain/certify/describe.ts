import type { Certificate } from "../../../model/certificate.ts";
import { isLinear, type Model } from "../../../model/model.ts";
import type { Result } from "../../core/result.ts";
import { byName } from "../../core/result-of.ts";

export function nonzeros(names: readonly string[], vector: Float64Array): Record<string, number> {
  const used: number[] = [];
  for (let k = 0; k < vector.length; k++) if (vector[k] !== 0) used.push(k);
  return byName(
    used.map((k) => names[k]),
    (place) => vector[used[place]],
  );
}

/** A certificate as a result holds it, if it is one for that status. */
export function describeCertificate(
  model: Model,
  certificate: Certificate,
  status: Result["status"],
): Pick<Result, "certificate" | "ray"> {
  const { kind } = certificate;
  if (kind !== (status === "infeasible" || status === "unbounded" ? status : "bound")) return {};
  if (kind === "unbounded") {
    const longest = certificate.ray.reduce((most, rate) => Math.max(most, Math.abs(rate)), 0);
    const [point, ray, rates] = [certificate.point, certificate.ray, certificate.ray.map((rate) => rate / longest)].map(
      (vector) => nonzeros(model.columnNames, vector),
    );
    return { certificate: { kind, point, ray }, ...(isLinear(model) && { ray: rates }) };
  }
  const multipliers = nonzeros(model.rowNames, certificate.multipliers);
  const point = kind === "bound" && certificate.point && nonzeros(model.columnNames, certificate.point);
  return { certificate: { kind, multipliers, ...(point && { point }) } };
}
