import { ModelError } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { readModel } from "../../model/read.ts";
import { writingMilliseconds } from "../core/result-of.ts";
import { explain, explainingMilliseconds } from "../explain/explain.ts";
import { explore, type Outcome } from "./explore.ts";
import { exploreSpecial } from "./explore-special.ts";
import type { Goal } from "./goal.ts";
import { type Job, type Link, type Source, sharedClock } from "./messages.ts";
import { beginFrom } from "./start.ts";
import { Tracker } from "./tracker.ts";

function read({ source }: Job, link: Link): Model {
  if ("model" in source) return source.model;
  link.report({ kind: "stage", stage: "read" });
  const { model, warnings } = readModel(source.bytes);
  link.report({ kind: "model", model });
  if (warnings.length > 0) link.report({ kind: "warnings", warnings });
  return model;
}

async function search(goal: Goal, source: Source): Promise<Outcome> {
  if (source.start) await beginFrom(source.start, goal);
  if ("model" in source && source.plan) return explore(goal, source.plan.box, source.plan.root);
  const { base, disjunctions } = goal.tracker.parts;
  const box = { lower: base.lower, upper: base.upper };
  return disjunctions.length > 0 ? exploreSpecial(goal, box) : explore(goal, box);
}

async function solve(job: Job, link: Link): Promise<void> {
  const model = read(job, link);
  await link.proceed?.();
  const tracker = new Tracker(model, job, link);
  const { timeLimit } = job.options;
  const end = performance.now() + (job.deadline - sharedClock()) - writingMilliseconds(model, timeLimit);
  const reserve = job.last ? explainingMilliseconds(model, timeLimit) : 0;
  const goal: Goal = { tracker, deadline: end - reserve, whole: true, relaxOnly: job.relaxOnly };

  link.report({ kind: "stage", stage: "plan" in job.source && job.source.plan ? "integerize" : "relax" });
  const outcome = await search(goal, job.source);
  tracker.flush();
  if (outcome.ending === "paused" && !tracker.stopped(job.last ? goal.deadline : Infinity)) {
    link.report({ kind: "plan", plan: outcome.plan });
    return;
  }
  const ending = outcome.ending === "paused" ? "stopped" : outcome.ending;
  link.report({ kind: "ending", ending });
  if (ending === "stopped" && !job.last && !tracker.stopped(Infinity)) return;
  link.report({ kind: "explanation", explanation: await explain(tracker, ending, end) });
}

/** Does a job from start to end, in this thread. All that comes of it goes to the link; it throws only for a fault. */
export async function runJob(job: Job, link: Link): Promise<void> {
  try {
    await solve(job, link);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    link.report({ kind: "invalid", error: error.toJSON() });
  }
}
