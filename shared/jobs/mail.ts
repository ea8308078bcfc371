// One invocation's letters to and from the job's other workers. Each worker has one object in S3 for its bulletin. The
// first reads all the others', and they read the first's, so the calls grow with the workers and not with their square.
import { setTimeout as sleep } from "node:timers/promises";
import {
  type Controls,
  decodeLetter,
  encodeLetter,
  type Incoming,
  type Outgoing,
  type Run,
  racersOf,
} from "../solver/index.ts";
import { BINARY_TYPE } from "./bucket.ts";
import { together } from "./cloud.ts";
import { ownedBy } from "./ownership.ts";
import { Nap, paceOf, TICK_MS } from "./pace.ts";
import type { StoredJob } from "./stored-job.ts";
import { receiveSubtree, sendSubtrees } from "./subtrees.ts";

/** Rounds are this share of the invocation's age apart, within these milliseconds. */
const ROUND = { ofAge: 0.005, least: TICK_MS, most: 1500 };
/** A write costs as much as a fifth of a second of the function, so a bulletin goes out at most every so many rounds. */
const ROUNDS_PER_BULLETIN = 2;
/** Once it has read the model, the first stage has this long to end by itself before the extra workers are sent. */
const HEAD_START_MS = 40;

export class Mail {
  private readonly closing = new AbortController();
  private readonly underWay = new Set<Promise<void>>();
  private readonly etags = new Map<string, string>();
  private run: Pick<Run<unknown>, "deliver"> | undefined;
  private presolved: Incoming | undefined;
  private needsPlan = false;
  /** Those not yet written, each with the objective of the best solution when it was made. */
  private bulletins: { readonly letter: Incoming; readonly restsOn?: number }[] = [];
  private objective: number | undefined;
  private isAsking = false;
  private hasOpened = false;
  /** Whether the relaxation is still being solved, as far as this worker has heard. */
  private isRacing = false;
  /** Whether others wait for something that is yet to be written. */
  private isUrgent = false;
  private readonly naps = { writing: new Nap(), reading: new Nap() };

  constructor(
    private readonly job: StoredJob,
    private readonly worker: number,
  ) {}

  private get workers(): number {
    return this.job.record.options?.workers ?? 1;
  }

  /** What an earlier invocation of this worker left, and the first worker's latest. */
  async stored(): Promise<Incoming[]> {
    const keys = [...new Set([this.worker, 0])].map(this.job.keys.bulletin);
    return (await together(keys.map((key) => this.read(key)))).filter((letter) => letter !== undefined);
  }

  /** Starts a stage, and keeps its letters until `open`. */
  attach<Started extends Run<unknown>>(controls: Controls, start: (controls: Controls) => Started): Started {
    const run = start({
      ...controls,
      onLetter: (letter) => this.take(letter),
      onProgress: (progress) => {
        if (progress.event === "incumbent") this.objective = progress.objective;
        if (progress.event === "stage") this.enter(progress.stage === "relax");
        controls.onProgress?.(progress);
      },
    });
    this.run = run;
    return run;
  }

  private enter(isRelaxing: boolean): void {
    this.needsPlan = isRelaxing && this.worker > 0;
    if (this.needsPlan) this.naps.reading.endWithin(0);
    if (isRelaxing && this.workers > 1) this.naps.writing.endWithin(HEAD_START_MS);
  }

  /** Exchanges letters until `close`, beginning once `isOpen` has said that it may. */
  open(isOpen?: () => Promise<boolean>): void {
    const { signal } = this.closing;
    const began = Date.now();
    const round = (): number => Math.min(ROUND.most, Math.max(ROUND.least, ROUND.ofAge * (Date.now() - began)));
    this.hasOpened = !isOpen;
    const writing = async (): Promise<void> => {
      const exchange = async (): Promise<void> => {
        this.isUrgent = false;
        this.hasOpened ||= (await isOpen?.()) === true;
        if (this.hasOpened) await this.write();
      };
      while (!signal.aborted) {
        const isDue = this.isUrgent && this.hasOpened;
        if (!isDue) await this.naps.writing.take(this.hasOpened ? ROUNDS_PER_BULLETIN * round() : round());
        if (!signal.aborted) await exchange().catch(this.warn);
      }
    };
    // All are read once in a round. Until the relaxation is solved, those who solve it are read more often at first.
    const reading = async (): Promise<void> => {
      for (let nextRound = began; !signal.aborted; ) {
        if (this.hasOpened) {
          const isRound = Date.now() >= nextRound;
          if (isRound) nextRound = Date.now() + round();
          await this.collect(isRound).catch(this.warn);
        }
        const pace = paceOf(this.workers, Date.now() - began);
        const isWaiting = this.isRacing || this.needsPlan || !this.hasOpened;
        if (!signal.aborted) await this.naps.reading.take(isWaiting && pace < TICK_MS ? pace : round());
      }
    };
    this.track(writing());
    this.track(reading());
  }

  /** Lambda freezes what is in flight when a handler returns, so this waits for it all. */
  async close(): Promise<void> {
    this.closing.abort();
    for (const nap of Object.values(this.naps)) nap.endWithin(0);
    await Promise.all(this.underWay);
  }

  /** Writes what is left, for whoever carries on. */
  flush(): Promise<void> {
    return this.write().catch(this.warn);
  }

  private readonly warn = (error: unknown): void => {
    if (error instanceof Error && error.name === "AbortError") return;
    this.job.cloud.observer.warn("The workers' news could not be exchanged", { jobId: this.job.record.id, error });
  };

  private track(work: Promise<void>): void {
    const tracked: Promise<void> = work.catch(this.warn).then(() => void this.underWay.delete(tracked));
    this.underWay.add(tracked);
  }

  private take(letter: Outgoing): void {
    const { cloud, record } = this.job;
    if (letter.kind === "presolved") this.presolved = letter;
    else if (letter.kind === "subtrees") this.track(sendSubtrees(cloud, record.id, letter));
    else if (letter.kind === "bulletin") {
      const restsOn = letter.bulletin.covers.length > 0 ? this.objective : undefined;
      this.bulletins = [...this.bulletins.filter((earlier) => earlier.restsOn !== restsOn), { letter, restsOn }];
      this.note(letter);
    } else if (!this.isAsking) this.track(this.ask());
    if (letter.kind !== "presolved" && !(letter.kind === "bulletin" && letter.isUrgent)) return;
    this.isUrgent = true;
    this.naps.writing.endWithin(this.hasOpened ? 0 : HEAD_START_MS);
  }

  private note(letter: Incoming): void {
    if (letter.kind !== "bulletin" || letter.bulletin.worker > 0) return;
    const { relaxation } = letter.bulletin;
    this.isRacing = relaxation !== undefined && !relaxation.basis;
  }

  private async ask(): Promise<void> {
    const { cloud, record } = this.job;
    const { signal } = this.closing;
    const pause = (error: unknown): Promise<undefined> => {
      this.warn(error);
      return sleep(ROUND.least, undefined, { signal });
    };
    this.isAsking = true;
    let letter: Incoming | undefined;
    while (!letter && !signal.aborted) letter = await receiveSubtree(cloud, record.id, signal).catch(pause);
    this.isAsking = false;
    if (letter) this.run?.deliver(letter);
  }

  /** A finished subtree is not searched again, so the solution that it held must be stored before anyone hears of it. */
  private isPublished(objective: number | undefined): boolean {
    const stored = this.job.best.published?.result;
    if (objective === undefined) return true;
    if (!stored || stored.objective === null) return false;
    return stored.sense === "maximize" ? stored.objective >= objective : stored.objective <= objective;
  }

  private async write(): Promise<void> {
    const { job, presolved, worker } = this;
    const put = (key: string, letter: Incoming) => job.put(key, { body: encodeLetter(letter), type: BINARY_TYPE });
    if (presolved) await put(job.keys.presolved, presolved);
    if (this.presolved === presolved) this.presolved = undefined;
    const latest = this.bulletins.findLast(({ restsOn }) => this.isPublished(restsOn));
    if (!latest) return;
    await put(job.keys.bulletin(worker), latest.letter);
    this.bulletins = this.bulletins.slice(this.bulletins.indexOf(latest) + 1);
  }

  private async collect(isRound: boolean): Promise<void> {
    const { job, worker, workers } = this;
    const solvers = this.isRacing ? racersOf(workers) : [];
    const writers = worker === 0 && isRound ? Array.from({ length: workers }, (_, other) => other) : [0, ...solvers];
    const keys = writers.filter((other) => other !== worker).map(job.keys.bulletin);
    if (this.needsPlan) keys.push(job.keys.presolved);
    await together(
      keys.map(async (key) => {
        const isNew = !this.etags.has(key) || (await job.head(key))?.etag !== this.etags.get(key);
        const letter = isNew ? await this.read(key) : undefined;
        if (!letter) return;
        this.note(letter);
        this.run?.deliver(letter);
      }),
    );
  }

  private async read(key: string): Promise<Incoming | undefined> {
    const found = ownedBy(this.job.record, await this.job.cloud.results.get(key));
    if (found) this.etags.set(key, found.etag);
    return found && decodeLetter(found.bytes);
  }
}
