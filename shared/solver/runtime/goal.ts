import { isLinear, type Model } from "../../model/model.ts";
import type { Engine, Storable } from "../engine.ts";
import { linearEngine } from "../linear/engine.ts";
import type { Tracker } from "./tracker.ts";

/** What a search of some part of the model is for. Whatever it finds goes to the tracker. */
export interface Goal {
  readonly tracker: Tracker;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  /** Whether the part holds every solution that could beat the best one, so that its bounds are the model's. */
  readonly whole: boolean;
  /** Ends the search at the first solution within the part. */
  readonly once?: boolean;
  /** A linear objective to be guided by in place of the model's. */
  readonly guide?: Float64Array;
  /** Ends the search where the second stage would begin. */
  readonly relaxOnly?: boolean;
  /** The largest coefficient that a special constraint's formulation may have, where that is not the usual one. */
  readonly largestBigM?: number;
  /** Credited with the solutions, in place of the engine's strategies. */
  readonly credit?: string;
}

/** The most that the linear objective of a better solution can be. */
export function knownCutoff({ model, best }: Tracker): number {
  return best && isLinear(model) ? best.objective : Infinity;
}

/** A goal for a side search, which proves nothing and may take a share of the time that is left. */
export function sideGoal({ tracker, deadline }: Goal, share: number): Goal {
  const now = performance.now();
  return { tracker, deadline: now + share * (deadline - now), whole: false };
}

function negated({ quadratic, smooth }: Model): Pick<Model, "quadratic" | "smooth"> {
  return {
    quadratic: quadratic && { ...quadratic, value: quadratic.value.map((entry) => -entry) },
    smooth: smooth && { op: "product", args: [{ op: "constant", value: -1 }, smooth] },
  };
}

export async function engineFor({ tracker: { model }, guide }: Goal): Promise<Engine<Storable>> {
  if (guide || isLinear(model)) return linearEngine as Engine<unknown> as Engine<Storable>;
  const { createNonlinearEngine } = await import("../nonlinear/engine.ts");
  const { quadratic, smooth } = model.sense === "minimize" ? model : negated(model);
  return createNonlinearEngine({ quadratic, smooth }) as Engine<unknown> as Engine<Storable>;
}
