// Many workers on one core. Each is the real job, with its own subsolvers, store and work clock. The one whose clock is
// furthest behind has the next turn, and what it sends arrives after a stated delay. Times are in milliseconds of work.
import type { Model } from "../../shared/model/model.ts";
import { now, setClock } from "../../shared/solver/core/clock.ts";
import type { Options } from "../../shared/solver/core/options.ts";
import type { Random } from "../../shared/solver/core/random.ts";
import type { Result } from "../../shared/solver/core/result.ts";
import { type MayLoad, perform, useHighs } from "../../shared/solver/lp/highs.ts";
import type { Incoming } from "../../shared/solver/portfolio/crew/crew.ts";
import { solve } from "../../shared/solver/runtime/job.ts";
import { Ledger } from "../../shared/solver/runtime/ledger.ts";
import type { Letter, Link, Report } from "../../shared/solver/runtime/messages.ts";
import { Switchboard } from "../../shared/solver/runtime/switchboard.ts";

export interface Delays {
  /** Until the first worker has the model, and from then until the others do. */
  readonly reading: number;
  readonly start: number;
  /** The first worker's pause between its two stages. */
  readonly handover: number;
  /** From one worker's writing to another's having read it. */
  readonly solution: number;
  readonly bulletin: number;
  /** The presolved problem, and news of the relaxation. */
  readonly urgent: number;
  readonly subtree: number;
}

export const NO_DELAYS: Delays = { reading: 0, start: 0, handover: 0, solution: 0, bulletin: 0, urgent: 0, subtree: 0 };

/** The chance that a subtree is lost, and that it is repeated; the most that a letter is late; when each worker dies. */
export interface Faults {
  readonly random: Random;
  readonly lost: number;
  readonly repeated: number;
  readonly late: number;
  readonly deaths: readonly number[];
}

export interface Conditions {
  readonly faults?: Faults;
  /** Whether nothing after a solution with this objective is of interest. The job is then taken to last to the horizon. */
  readonly isEnough?: (objective: number) => boolean;
}

export interface Simulated {
  readonly result: Result;
  /** Each solution that was the best so far, in order. */
  readonly sightings: { seconds: number; objective: number; foundBy: string }[];
  readonly seconds: number;
  /** Summed over the workers. */
  readonly workerSeconds: number;
  readonly subtrees: number;
  readonly deaths: number;
}

interface Worker {
  steps: MayLoad<void>;
  /** Its own clock, and what to add to that for the job's. */
  clock: number;
  offset: number;
  diesAt: number;
  inbox: { at: number; letter: Letter }[];
}

class Simulation {
  readonly ledger: Ledger;
  readonly found: Simulated["sightings"] = [];
  readonly counts = { subtrees: 0, deaths: 0 };
  /** The horizon, until a worker has a verdict. */
  end: number;
  private enoughAt = Infinity;
  private reportedAt = 0;
  private readonly faults: Faults | undefined;
  private readonly workers = new Map<number, Worker>();
  private readonly switchboard: Switchboard;
  /** What a worker that begins again would find stored. */
  private readonly stored = new Map<string, Incoming>();
  private running: Worker | undefined;

  constructor(
    private readonly model: Model,
    options: Options,
    private readonly delays: Delays,
    private readonly conditions: Conditions,
  ) {
    const { faults } = conditions;
    this.faults = faults;
    this.end = 1000 * options.timeLimit;
    this.ledger = new Ledger({ name: model.name, options: { ...options, timeLimit: Number.MAX_SAFE_INTEGER } }, {});
    this.switchboard = new Switchboard(options.workers, (worker, letter) => {
      const isLost = letter.kind === "subtrees" && faults && faults.random.next() < faults.lost;
      const isUsual = letter.kind === "bulletin" && !letter.isUrgent;
      const delay = letter.kind === "subtrees" ? delays.subtree : isUsual ? delays.bulletin : delays.urgent;
      if (!isLost) this.post(worker, letter, delay);
    });
    for (let worker = 0; worker < options.workers; worker++) {
      this.begin(worker, delays.reading + (worker > 0 ? delays.start : 0), 0);
    }
  }

  run(): void {
    for (;;) {
      const [next] = [...this.workers].sort(([, a], [, b]) => a.offset + a.clock - (b.offset + b.clock));
      if (!next || next[1].offset + next[1].clock >= Math.min(this.end, this.enoughAt)) return;
      const [number, worker] = next;
      this.running = worker;
      setClock(worker.clock);
      const { done } = worker.steps.next();
      worker.clock = now();
      if (done) this.workers.delete(number);
      else if (this.time() > worker.diesAt) {
        this.counts.deaths++;
        this.begin(number, worker.offset + this.delays.start, worker.clock);
      }
    }
  }

  private time(): number {
    return (this.running?.offset ?? 0) + now();
  }

  private begin(number: number, offset: number, clock: number): void {
    const { model, ledger, faults, stored } = this;
    const letters = [...stored.values()].filter(
      (letter) => number === 0 || letter.kind !== "bulletin" || [0, number].includes(letter.bulletin.worker),
    );
    const job = { ...ledger.job({ model }), worker: number, units: clock / 1000, letters };
    const link: Link = {
      report: (report) => this.hear(number, report),
      poll: () => (worker.inbox[0]?.at <= this.time() ? worker.inbox.shift()?.letter : undefined),
      cancelled: () => this.time() >= this.end,
    };
    const diesAt = (clock === 0 ? faults?.deaths[number] : undefined) ?? Infinity;
    const worker: Worker = { steps: solve(model, job, link), clock, offset, diesAt, inbox: [] };
    this.workers.set(number, worker);
  }

  private post(to: number, letter: Letter, delay: number): void {
    const { faults } = this;
    const inbox = this.workers.get(to)?.inbox ?? [];
    const late = faults ? faults.late * faults.random.next() ** 2 : 0;
    const at = this.time() + delay + late;
    // S3 never gives an older object after a newer one.
    const isOutdated = (each: Worker["inbox"][number]): boolean =>
      each.at > at &&
      letter.kind === "bulletin" &&
      each.letter.kind === "bulletin" &&
      each.letter.bulletin.worker === letter.bulletin.worker;
    for (let k = inbox.length - 1; k >= 0; k--) if (isOutdated(inbox[k])) inbox.splice(k, 1);
    inbox.splice(inbox.findLastIndex((each) => each.at <= at) + 1, 0, { at, letter });
  }

  private hear(from: number, report: Report): void {
    const { ledger, delays, faults, switchboard } = this;
    const { best } = ledger;
    if (this.time() > this.end) return;
    ledger.apply(report);
    if (report.kind === "solution") {
      const { solution, foundBy } = report;
      const objective = this.model.sense === "maximize" ? -solution.objective : solution.objective;
      this.found.push({ seconds: this.time() / 1000, objective, foundBy });
      if (this.conditions.isEnough?.(objective)) this.enoughAt = Math.min(this.enoughAt, this.time());
      // Bounds are reported by the wall clock, so they are not passed on, and a simulation repeats.
      const letter = { kind: "news", news: { solutions: [solution] } } as const;
      for (const to of this.workers.keys())
        if (to !== from && ledger.best !== best) this.post(to, letter, delays.solution);
    } else if (report.kind === "work") this.reportedAt = this.time();
    else if (report.kind === "stage" && report.stage === "integerize" && this.running) {
      // An extra worker has just set its clock forward to the first one's, which takes no time.
      this.running.offset = this.reportedAt - now() + (from === 0 ? delays.handover : 0);
    } else if (report.kind === "ending" && ledger.settled()) this.end = this.time();
    else if (report.kind === "letter") {
      const { letter } = report;
      if (letter.kind === "bulletin") this.stored.set(`${from}`, letter);
      if (letter.kind === "presolved") this.stored.set(letter.kind, letter);
      if (letter.kind === "subtrees") this.counts.subtrees += letter.subtrees.length;
      switchboard.carry(from, letter);
      if (letter.kind === "subtrees" && faults && faults.random.next() < faults.repeated)
        switchboard.carry(from, letter);
    }
  }
}

/** `options.timeLimit` is the horizon, in units. */
export async function simulate(
  model: Model,
  options: Options,
  delays: Delays,
  conditions: Conditions = {},
): Promise<Simulated> {
  await perform(useHighs());
  const simulation = new Simulation(model, options, delays, conditions);
  simulation.run();
  const { ledger, found, end, counts } = simulation;
  const sign = model.sense === "maximize" ? -1 : 1;
  const sightings: Simulated["sightings"] = [];
  for (const each of found.sort((a, b) => a.seconds - b.seconds)) {
    if (sign * each.objective < sign * (sightings.at(-1)?.objective ?? sign * Infinity)) sightings.push(each);
  }
  const others = (options.workers - 1) * Math.max(0, end - delays.reading - delays.start);
  return { result: ledger.result(), sightings, seconds: end / 1000, workerSeconds: (end + others) / 1000, ...counts };
}
