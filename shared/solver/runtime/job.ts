// One worker's job, from the model's bytes to its explanation.
import { ModelError } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { readModel } from "../../model/read.ts";
import { now, setClock } from "../core/clock.ts";
import type { News } from "../core/findings.ts";
import { randomOf } from "../core/random.ts";
import { writingMilliseconds } from "../core/result-of.ts";
import { collectBy, makeRoom } from "../core/room.ts";
import { explain, explainingMilliseconds } from "../explain/explain.ts";
import { type MayLoad, perform } from "../lp/highs.ts";
import { firstRuleOf, patienceOf } from "../portfolio/crew/roles.ts";
import { Gate } from "../portfolio/gate.ts";
import { integerizeModel, relaxModel } from "../portfolio/search.ts";
import { takeApart } from "../reformulate/formulation.ts";
import { betterUnits, inUnits } from "../reformulate/units.ts";
import { searchAndFollowUp } from "./follow-up.ts";
import { type Ending, type Job, type Link, sharedClock } from "./messages.ts";
import { roomOf } from "./room.ts";
import { Shift } from "./shift.ts";
import { tryTiny } from "./tiny.ts";
import { reportTiny } from "./tiny-outcome.ts";
import { linkInUnits, newsInUnits } from "./units-link.ts";
import { reportVerdict } from "./verdict.ts";

export { reclaimKernels } from "../lp/simplex/instance.ts";

function read({ source, worker, reader = 0 }: Job, link: Link): Model {
  if ("model" in source) return source.model;
  link.report({ kind: "stage", stage: "read" });
  const { model, warnings } = readModel(source.bytes);
  link.read?.();
  // A second copy would only hold the host up.
  if (worker !== reader) return model;
  link.report({ kind: "model", model });
  if (warnings.length > 0) link.report({ kind: "warnings", warnings });
  return model;
}

/** How the search ended. What a store concludes after a stop by the clocks is not used: it may rest on a refused point. */
function endingOf({ store }: Gate, { stop }: Shift, goesOn: boolean): Ending {
  if (stop === "work-limit" || stop === "stopped") return stop;
  return store.ending ?? (goesOn ? "stopped" : "local-optimum");
}

/** A job whose model has been read, which pauses between turns. */
export function* solve(model: Model, job: Job, host: Link): MayLoad<void> {
  const { source } = job;
  // One that has done any work has had its try.
  const isFresh = job.units === 0 && !source.start && !("plan" in source && source.plan) && !host.cancelled();
  const tried = isFresh && tryTiny(model, job.options, job.relaxOnly);
  const rest = tried ? reportTiny(tried, job, (report) => host.report(report)) : job;
  if (rest) yield* search(model, rest, host);
}

function* search(asRead: Model, job: Job, host: Link): MayLoad<void> {
  const { source, options, worker, last } = job;
  const units = betterUnits(asRead);
  const model = units ? inUnits(asRead, units) : asRead;
  const link = units ? linkInUnits(host, units) : host;
  const end = performance.now() + (job.deadline - sharedClock()) - writingMilliseconds(model, options.timeLimit);
  const shift = new Shift(job, link, end - (last ? explainingMilliseconds(model, options.timeLimit) : 0));
  const parts = takeApart(model);
  const room = job.megabytes === undefined ? undefined : roomOf(model, job.megabytes, shift);

  /** Each stage begins from plain data alone, so it is the same in this process as in another. */
  function begin(stage: "relax" | "integerize", work: number, news: News): Gate {
    setClock(1000 * work);
    const { method, gap, seed } = options;
    const [random, patience] = [randomOf(seed, worker, now()), patienceOf(worker, options.workers)];
    const firstRule = (): number => firstRuleOf(worker, shift.crew?.hasHelp === true);
    const settings = { method, gap, seed, worker, room, counts: shift.counts, random, patience, firstRule };
    const gate = new Gate(model, parts, settings, shift, { model: asRead, units });
    gate.store.merge(news);
    link.report({ kind: "stage", stage });
    return gate;
  }

  let plan = "plan" in source ? source.plan : undefined;
  let gate = begin(plan ? "integerize" : "relax", job.units, units ? newsInUnits(job.news, units) : job.news);
  if (!plan) {
    if (!gate.store.ending) plan = yield* relaxModel(gate, shift.record, source.start);
    const { solutions, bound } = gate.store.news();
    const goesOn = !gate.store.ending && (!shift.stop || (shift.stop === "stopped" && !last));
    shift.flush();
    makeRoom(parts.base);
    if (goesOn && job.relaxOnly) return link.report({ kind: "plan", plan });
    // Another worker's plan is older than this one's clock says.
    const work = Math.max(now(), plan?.began ?? 0, plan?.lastImproved ?? 0) / 1000;
    if (goesOn && !shift.stop) gate = begin("integerize", work, { solutions: solutions?.slice(-1), bound });
  }
  const goesOn = !plan || gate.store.stopped() || (yield* integerizeModel(gate, plan, shift.record));
  shift.flush();
  if (!last) shift.crew?.leave();
  const ending = endingOf(gate, shift, goesOn);
  const late = (): boolean => performance.now() >= end || link.cancelled();
  const isCutShort = ending === "stopped" || ending === "work-limit";
  if (isCutShort) link.report({ kind: "ending", ending });
  const settled = isCutShort ? undefined : yield* reportVerdict(gate, ending, plan, host, late);
  if (!last && (shift.stop === "stopped" || (settled?.status === "unproved" && late()))) return;
  if (settled?.warning) shift.warn({ message: settled.warning });
  // A better vertex would be a solution that the run to the work limit does not have.
  const mayPolish = !options.first && !(options.workLimit !== undefined && shift.stop === "stopped");
  const explanation = explain(gate, settled, {
    late,
    begin: () => link.report({ kind: "stage", stage: "explain" }),
    polish: mayPolish ? (solution) => link.report({ kind: "solution", solution, foundBy: "polish" }) : undefined,
  });
  link.report({ kind: "explanation", explanation });
}

/** Does a job from start to end, in this thread. All that comes of it goes to the link; it throws only for a fault. */
export async function runJob(job: Job, link: Link): Promise<void> {
  const guard = link.guard ?? (<Step>(stretch: () => Step): Step => stretch());
  try {
    const model = guard(() => read(job, link));
    link.proceed?.();
    if (link.collect) collectBy(link.collect);
    await perform(searchAndFollowUp(solve, model, job, link), guard, link.pauses);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    link.report({ kind: "invalid", error: error.toJSON() });
  }
}
