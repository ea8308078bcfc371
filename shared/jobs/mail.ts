// One invocation's letters to and from the job's other workers. Each worker has one object in S3 for its bulletin. The
// first reads all the others', and they read the first's, so the calls grow with the workers and not with their square.
import { setTimeout as sleep } from "node:timers/promises";
import { type Controls, decodeLetter, encodeLetter, type Incoming, type Outgoing, type Run } from "../solver/index.ts";
import { BINARY_TYPE } from "./bucket.ts";
import { together } from "./cloud.ts";
import { ownedBy } from "./ownership.ts";
import type { StoredJob } from "./stored-job.ts";
import { receiveSubtree, sendSubtrees } from "./subtrees.ts";

/** Rounds are this share of the invocation's age apart, within these milliseconds. */
const ROUND = { ofAge: 0.005, least: 250, most: 1500 };
/** A write costs as much as a fifth of a second of the function, so a bulletin goes out at most every so many rounds. */
const ROUNDS_PER_BULLETIN = 2;

export class Mail {
  private readonly closing = new AbortController();
  private readonly underWay = new Set<Promise<void>>();
  private readonly etags = new Map<string, string>();
  private run: Pick<Run<unknown>, "deliver"> | undefined;
  private presolved: Incoming | undefined;
  private hasPlan = false;
  /** Those not yet written, each with the objective of the best solution when it was made. */
  private bulletins: { readonly letter: Incoming; readonly restsOn?: number }[] = [];
  private objective: number | undefined;
  private isAsking = false;

  constructor(
    private readonly job: StoredJob,
    private readonly worker: number,
  ) {}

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
        if (progress.event === "stage" && progress.stage === "integerize") this.hasPlan = true;
        controls.onProgress?.(progress);
      },
    });
    this.run = run;
    return run;
  }

  /** Exchanges letters until `close`, beginning once `isOpen` has said that it may. */
  open(isOpen: () => Promise<boolean> | boolean = () => true): void {
    const { signal } = this.closing;
    const began = Date.now();
    const rounds = async (): Promise<void> => {
      for (let round = 0; !signal.aborted; round++) {
        await sleep(Math.min(ROUND.most, Math.max(ROUND.least, ROUND.ofAge * (Date.now() - began))), 0, { signal });
        const exchange = async (): Promise<void> => {
          if (await isOpen()) await together([this.collect(), this.write(round % ROUNDS_PER_BULLETIN === 0)]);
        };
        await exchange().catch(this.warn);
      }
    };
    this.track(rounds());
  }

  /** Lambda freezes what is in flight when a handler returns, so this waits for it all. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.underWay);
  }

  /** Writes what is left, for whoever carries on. */
  flush(): Promise<void> {
    return this.write(true).catch(this.warn);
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
    } else if (!this.isAsking) this.track(this.ask());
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

  private async write(withBulletin: boolean): Promise<void> {
    const { job, presolved, worker } = this;
    const put = (key: string, letter: Incoming) => job.put(key, { body: encodeLetter(letter), type: BINARY_TYPE });
    if (presolved) await put(job.keys.presolved, presolved);
    if (this.presolved === presolved) this.presolved = undefined;
    const latest = withBulletin ? this.bulletins.findLast(({ restsOn }) => this.isPublished(restsOn)) : undefined;
    if (!latest) return;
    await put(job.keys.bulletin(worker), latest.letter);
    this.bulletins = this.bulletins.slice(this.bulletins.indexOf(latest) + 1);
  }

  private async collect(): Promise<void> {
    const { job, worker } = this;
    const others = Array.from({ length: (job.record.options?.workers ?? 1) - 1 }, (_, other) => other + 1);
    const keys = (worker === 0 ? others : [0]).map(job.keys.bulletin);
    if (worker > 0 && !this.hasPlan) keys.push(job.keys.presolved);
    await together(
      keys.map(async (key) => {
        const isNew = !this.etags.has(key) || (await job.head(key))?.etag !== this.etags.get(key);
        const letter = isNew ? await this.read(key) : undefined;
        if (letter) this.run?.deliver(letter);
      }),
    );
  }

  private async read(key: string): Promise<Incoming | undefined> {
    const found = ownedBy(this.job.record, await this.job.cloud.results.get(key));
    if (found) this.etags.set(key, found.etag);
    return found && decodeLetter(found.bytes);
  }
}
