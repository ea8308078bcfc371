// The two stages on a model: how its special constraints are formulated.
import { isContinuous } from "../../model/certificate.ts";
import type { Box } from "../core/branching-rule.ts";
import { now } from "../core/clock.ts";
import { type MayLoad, useHighs } from "../lp/highs.ts";
import { type Formulation, formulate } from "../reformulate/formulation.ts";
import { tighten } from "../reformulate/tighten.ts";
import type { Crew } from "./crew/crew.ts";
import { follow, isLed } from "./crew/following.ts";
import type { Gate } from "./gate.ts";
import { guessing } from "./guessing.ts";
import type { Recorder } from "./scheduler.ts";
import { type Handover, integerize, relax } from "./stages.ts";
import { beginFrom } from "./start.ts";

/** The work for proving the bounds that special constraints lack. */
const BOUNDING_MILLISECONDS = 1500;
/** They are proved again, from the best solution's objective, once that has stood for this long. */
const SETTLED_MILLISECONDS = 100;

/** Where the first stage got to, on the formulation within `box`. */
export interface Plan extends Handover {
  readonly box: Box;
}

/** It gives the start of a nonlinear root, but not of one with integers. */
function mayNeedHighs({ store }: Gate): boolean {
  return store.nonlinear !== undefined && store.integers.length === 0;
}

function formulateOrEnd({ parts, store }: Gate, box: Box): Formulation | undefined {
  const formulation = formulate(parts, box);
  if (!formulation) store.raiseBound(Infinity);
  return formulation;
}

/** Sends the presolved problem to the other workers. Its solutions reach them through the checker. */
function tell(crew: Crew, { lower, upper }: Box): (handover: Handover) => void {
  return (handover) => crew.send({ kind: "presolved", plan: { ...handover, news: {}, box: { lower, upper } } });
}

/** A special constraint whose bounds can be proved becomes binaries, on which all the subsolvers work. */
function* relaxWithin(gate: Gate, within: Box, record: Recorder): MayLoad<Plan | undefined> {
  const { parts, store } = gate;
  const until = now() + BOUNDING_MILLISECONDS;
  const cutoff = store.nonlinear ? Infinity : (store.best()?.objective ?? Infinity);
  const box = tighten(parts, within, cutoff, () => now() > until || store.stopped());
  const formulation = formulateOrEnd(gate, box);
  const { crew } = gate.client;
  const presolved =
    crew && crew.workers > 1 && store.settings.worker === 0 && isLed(gate) ? tell(crew, box) : undefined;
  return formulation && { ...(yield* relax(gate.open(formulation), { record, crew, presolved })), box };
}

/** Gives nothing where the store has ended before any relaxation. */
export function* relaxModel(gate: Gate, record: Recorder, start?: Uint8Array): MayLoad<Plan | undefined> {
  if (mayNeedHighs(gate) && (start || !isContinuous(gate.model))) yield* useHighs();
  if (start) beginFrom(start, gate);
  const { crew } = gate.client;
  const led = crew && gate.store.settings.worker > 0 && isLed(gate) ? yield* follow(gate, crew, record) : undefined;
  return led ?? (yield* relaxWithin(gate, gate.parts.base, record));
}

/** False where every subsolver runs out of things to try. */
export function* integerizeModel(gate: Gate, plan: Plan, record: Recorder, isLast = false): MayLoad<boolean> {
  const { store } = gate;
  if (mayNeedHighs(gate)) yield* useHighs();
  const formulation = formulateOrEnd(gate, plan.box);
  if (!formulation) return true;
  if (isLast || formulation.open.length === 0 || store.nonlinear || store.settings.method === "pivot") {
    return yield* integerize(gate.open(formulation), plan, { record, crew: gate.client.crew });
  }
  // A solution helps: only what beats it has to be bounded.
  const done = (): boolean => store.best() !== undefined && now() > store.lastImproved + SETTLED_MILLISECONDS;
  yield* integerize(gate.open(formulation), plan, { record, recipes: [guessing(gate, formulation)], done });
  const next = store.stopped() ? undefined : yield* relaxWithin(gate, plan.box, record);
  return !next || store.stopped() || (yield* integerizeModel(gate, next, record, true));
}
