// How far a split proof has got. Each cover is a fact by itself, whoever made it and whenever it arrives, so losing or
// repeating one costs only time. The job is proved when the bound that they give the whole tree meets the cutoff.
import { now } from "../../core/clock.ts";
import { type Subtree, WHOLE } from "./subtree.ts";

/** Further bound changes within a subtree, and a bound on the solution that its cover counts on there. */
export interface Part {
  readonly changes: Subtree;
  readonly bound: number;
}

/** A subtree's best solution is no better than `closed`, or one as good lies in a part. No cutoff is assumed. */
export interface Cover {
  readonly subtree: Subtree;
  readonly closed: number;
  /** The parts that its holder has handed out, and those that it goes on with. */
  readonly given: readonly Part[];
  readonly kept: readonly Part[];
  readonly holder: number;
  /** How often the subtree had been taken before, and how many covers of it came before this. */
  readonly attempt: number;
  readonly beat: number;
}

/** A subtree that is yet to be finished, and that nobody has been heard to take. */
export interface Waiting {
  readonly subtree: Subtree;
  readonly bound: number;
  /** On this worker's clock. */
  readonly since: number;
  /** Whether it was handed out, and so may be on the queue. Otherwise its holder has gone. */
  readonly wasGiven: boolean;
}

export interface Survey {
  readonly bound: number;
  readonly waiting: readonly Waiting[];
  /** The workers that have a subtree in hand. */
  readonly holders: ReadonlySet<number>;
}

/** What a survey needs to know of the worker that makes it. */
export interface Judge {
  isFinished(bound: number): boolean;
  /** Whether a cover, unchanged for so many milliseconds, has lost its holder. */
  isAbandoned(cover: Cover, silence: number): boolean;
}

const isLeaf = ({ given, kept }: Cover): boolean => given.length + kept.length === 0;

/** Of two covers of one subtree, every worker keeps the same: the one that leaves least to do, or else the later. */
function outranks(cover: Cover, other: Cover): boolean {
  const rankOf = (each: Cover): number[] => {
    const { closed, kept, attempt, holder, beat } = each;
    return [Number(isLeaf(each)), isLeaf(each) ? closed : 0, Number(kept.length === 0), attempt, -holder, beat];
  };
  const [ranks, others] = [rankOf(cover), rankOf(other)];
  const first = ranks.findIndex((rank, k) => rank !== others[k]);
  return first >= 0 && ranks[first] > others[first];
}

export class Covers {
  /** Rises with each change. */
  revision = 0;
  /** Whether any part of the tree has left its first holder. */
  isSplit = false;
  private readonly known = new Map<Subtree, { readonly cover: Cover; readonly heard: number }>();
  private finished: Cover[] = [];
  private waitingSince = new Map<Subtree, number>();

  get size(): number {
    return this.known.size;
  }

  get(subtree: Subtree): Cover | undefined {
    return this.known.get(subtree)?.cover;
  }

  all(): Cover[] {
    return Array.from(this.known.values(), ({ cover }) => cover);
  }

  add(cover: Cover): void {
    const other = this.get(cover.subtree);
    if (other && !outranks(cover, other)) return;
    this.known.set(cover.subtree, { cover, heard: now() });
    this.isSplit ||= cover.subtree !== WHOLE || cover.given.length > 0;
    this.revision++;
  }

  /** The cover of a finished subtree that this one lies within, as of the last survey. */
  finishedAbove(subtree: Subtree): Cover | undefined {
    return this.finished.find((cover) => subtree.startsWith(cover.subtree));
  }

  /** Walks the tree from its root. A subtree that is found finished becomes a leaf, and what lay within is forgotten. */
  survey(judge: Judge): Survey {
    this.forgetFinished(judge);
    const waiting: Waiting[] = [];
    const holders = new Set<number>();
    // `least` comes from the covers above. It may rest on their symmetries, so it stays out of this subtree's own bound.
    const visit = (subtree: Subtree, least: number, state: "given" | "kept" | "left"): number => {
      const entry = this.known.get(subtree);
      const wait = (bound: number, wasGiven: boolean): void => {
        const since = this.waitingSince.get(subtree) ?? now();
        if (!judge.isFinished(bound)) waiting.push({ subtree, bound, since, wasGiven });
      };
      if (!entry) {
        const above = this.finishedAbove(subtree);
        if (!above && state !== "kept") wait(least, state === "given");
        return above?.closed ?? -Infinity;
      }
      const { cover, heard } = entry;
      const isAbandoned = judge.isAbandoned(cover, now() - heard);
      if (cover.kept.length > 0 && !isAbandoned) holders.add(cover.holder);
      let bound = cover.closed;
      for (const [k, part] of [...cover.given, ...cover.kept].entries()) {
        const within = Math.max(least, part.bound);
        const own = k < cover.given.length ? "given" : isAbandoned ? "left" : "kept";
        if (part.changes === WHOLE && own === "left") wait(within, false);
        const proved = part.changes === WHOLE ? -Infinity : visit(subtree + part.changes, within, own);
        bound = Math.min(bound, Math.max(part.bound, proved));
      }
      if (!isLeaf(cover) && judge.isFinished(bound)) this.add({ ...cover, closed: bound, given: [], kept: [] });
      return bound;
    };
    const bound = visit(WHOLE, -Infinity, "given");
    this.waitingSince = new Map(waiting.map(({ subtree, since }) => [subtree, since]));
    return { bound, waiting, holders };
  }

  private forgetFinished(judge: Judge): void {
    this.finished = [];
    for (const subtree of [...this.known.keys()].sort()) {
      const cover = this.get(subtree) as Cover;
      const above = this.finished.at(-1);
      if (above && subtree.startsWith(above.subtree)) this.known.delete(subtree);
      else if (isLeaf(cover) && judge.isFinished(cover.closed)) this.finished.push(cover);
    }
  }
}
