// A job is presolved once, by its first worker. The others search without the LP until that is done.
import { now } from "../../core/clock.ts";
import type { MayLoad } from "../../lp/highs.ts";
import { formulate } from "../../reformulate/formulation.ts";
import { fittedOpening } from "../cramped.ts";
import type { Gate } from "../gate.ts";
import { LINE_UPS } from "../line-ups.ts";
import { type Recorder, Scheduler } from "../scheduler.ts";
import type { Plan } from "../search.ts";
import { portfolio } from "../stages.ts";
import type { Crew } from "./crew.ts";

/** After so much work with no word from the first worker, another presolves for itself. */
const PATIENCE_MILLISECONDS = 30_000;

/** Whether the first worker's plan will be a presolved problem and nothing more. Otherwise each makes its own. */
export function isLed({ store, parts }: Gate): boolean {
  const { nonlinear, integers, settings } = store;
  return settings.method === "auto" && !nonlinear && integers.length > 0 && parts.disjunctions.length === 0;
}

/** Gives the first worker's plan, unless none comes. */
export function* follow(gate: Gate, crew: Crew, record: Recorder): MayLoad<Plan | undefined> {
  const { parts, store } = gate;
  const until = now() + PATIENCE_MILLISECONDS;
  const formulation = store.stopped() || crew.plan ? undefined : formulate(parts, parts.base);
  if (formulation) {
    // The first worker can now leave this search to others, and presolve.
    crew.send({
      kind: "bulletin",
      bulletin: { worker: store.settings.worker, problem: "", covers: [] },
      isUrgent: true,
    });
    const opened = gate.open(formulation);
    const opening = new Scheduler(opened, fittedOpening(opened, LINE_UPS.largeOpening), portfolio, record);
    yield* opening.runLoading(() => crew.plan !== undefined || now() > until);
    opening.release();
  }
  return crew.plan;
}
