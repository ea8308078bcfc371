// Has a search's ending certified, and tells the host only what comes of that.
import { isContinuous } from "../../model/certificate.ts";
import { gapClosed } from "../core/gap.ts";
import { audit } from "../explain/certify/audit.ts";
import { type Claim, type Settlement, settle } from "../explain/certify/settle.ts";
import type { MayLoad } from "../lp/highs.ts";
import type { Gate } from "../portfolio/gate.ts";
import type { Plan } from "../portfolio/search.ts";
import { times } from "../reformulate/units.ts";
import type { Ending, Link } from "./messages.ts";

function claimOf({ store, runaway, original, model, opened }: Gate, ending: Ending, plan?: Plan): Claim {
  const { units } = original;
  const own = (vector: Float64Array) => (units ? times(vector, units.column) : vector);
  const best = store.best();
  const { basis, approximate } = opened?.relaxation ?? (plan?.presolved ? undefined : plan?.news.relaxation) ?? {};
  const near = approximate && isContinuous(model) ? approximate : undefined;
  return {
    status: ending === "unbounded" ? ending : ending !== "exhausted" ? "unproved" : best ? "optimal" : "infeasible",
    gap: store.settings.gap,
    isRootless: opened && opened.relaxedAt < Infinity && !opened.plainRoot,
    values: best && own(best.values),
    basis: basis?.length === model.cost.length + model.rowLower.length ? basis : undefined,
    near: near && {
      values: own(near.values),
      duals: units ? times(near.duals, units.row, 1 / units.objective) : near.duals,
    },
    units,
    runaway: runaway && { point: own(runaway.values), box: runaway.box, ray: runaway.ray && own(runaway.ray) },
  };
}

/** For a search that has ended by itself. `link` is the host's own, in the model's units. */
export function* reportVerdict(
  gate: Gate,
  ending: Ending,
  plan: Plan | undefined,
  link: Link,
  late: () => boolean,
): MayLoad<Settlement> {
  const claim = claimOf(gate, ending, plan);
  const { model, units } = gate.original;
  const searched = yield* settle(model, claim, late);
  const bound = gate.store.bound / (units?.objective ?? 1);
  const { ceiling, ...settled } = yield* audit(model, gate.parts, claim, bound, searched, late);
  const { status, best, certificate } = settled;
  if (best && best.values !== claim.values) link.report({ kind: "solution", solution: best, foundBy: "polish" });
  if (ceiling !== undefined) link.report({ kind: "ceiling", bound: ceiling });
  if (certificate) link.report({ kind: "certificate", certificate, bound: settled.bound });
  else if (settled.bound > -Infinity) link.report({ kind: "bound", bound: settled.bound });
  else if (best && status === "optimal" && gapClosed(gate.store.best()?.objective ?? NaN, gate.store.bound, 0)) {
    link.report({ kind: "bound", bound: best.objective });
  }
  const gaveUp = ending !== "local-optimum" && late() ? "stopped" : "local-optimum";
  link.report({
    kind: "ending",
    ending: status === "unproved" ? gaveUp : status === "unbounded" ? status : "exhausted",
  });
  return settled;
}
