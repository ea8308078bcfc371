import type { Problem } from "../core/problem.ts";
import { watcher } from "../core/watch.ts";
import type { Cut } from "./cut.ts";
import { CutsInstance } from "./instance.ts";
import { findIntegral } from "./integral.ts";
import { Kind } from "./kind.ts";
import type { Relaxation } from "./relaxation.ts";

/** The most cuts that a round adds, and that the LP holds. */
const MAX_ADDED = 300;
const MAX_CUTS = 3000;

/**
 * The LP's cuts have at most `base` entries in all, and one more for each of the problem's own. With each round that
 * grows by the share `perRound`, up to `most` times as many.
 */
const ENTRIES = { base: 3000, perRound: 0.1, most: 3 };

/** A separator's work in one round: this much, and this much more for each non-zero, up to a cap. */
const BASE_WORK = 30_000;
const WORK_PER_NONZERO = 6;
const MAX_WORK = 1e6;

/** That is multiplied by its effort, which grows by `gain` while its cuts bind, and shrinks by `loss` while none does. */
const EFFORT = { gain: 1.25, loss: 0.5, least: 0.05 };

/** Shares the work out between the separators, which run as WebAssembly, and keeps the LP's cuts within bounds. */
export class Separators {
  private instance: CutsInstance | undefined;
  private readonly efforts: number[] = Array(Kind.Count).fill(1);
  /** No effort grows beyond this. */
  mostEffort = 1;
  private rounds = 0;
  /** What the last round chose. */
  private latest: readonly Cut[] | undefined;

  /** Cuts hold for the solutions in which the `integral` columns are whole. */
  constructor(
    readonly problem: Problem,
    readonly integral = findIntegral(problem),
  ) {
    this.instance = CutsInstance.take(problem, integral, MAX_CUTS);
  }

  /** Hands its memory on. It finds no cuts after that. */
  release(): void {
    this.instance?.release();
    this.instance = undefined;
  }

  /** Takes cuts that are known to hold, for later rounds to choose from. */
  seed(cuts: readonly Cut[]): void {
    for (const cut of cuts) this.instance?.restock(cut);
  }

  /** The cuts to add to a solved LP, from which those that have been idle for more than `patience` solves are to go. */
  separate(relaxation: Relaxation, patience: number, mostEntries = Infinity): Cut[] {
    const { problem } = this;
    const nonzeros = problem.byRow.start[problem.rows];
    const work = Math.min(BASE_WORK + WORK_PER_NONZERO * nonzeros, MAX_WORK);
    this.reward();
    let cuts = MAX_CUTS;
    let entries = (ENTRIES.base + nonzeros) * Math.min(ENTRIES.most, 1 + ENTRIES.perRound * this.rounds++);
    entries = Math.min(entries, mostEntries);
    const leaving: Cut[] = [];
    for (const cut of relaxation.cuts) {
      if (cut.idle > patience) leaving.push(cut);
      else cuts--;
      if (cut.idle === 0) entries -= cut.index.length;
    }
    const allowances = this.efforts.map((effort) => work * effort);
    const chosen = this.instance?.separate(relaxation.simplex, allowances, Math.min(MAX_ADDED, cuts), entries) ?? [];
    for (const cut of chosen) watcher?.cut(problem, cut, cut.side);
    this.seed(leaving);
    this.latest = chosen;
    return chosen;
  }

  private reward(): void {
    const { latest, efforts } = this;
    if (!latest) return;
    const binding = latest.filter(({ idle }) => idle === 0);
    for (let kind = 0; kind < efforts.length; kind++) {
      const count = binding.filter((cut) => cut.kind === kind).length;
      const factor = count === 0 ? EFFORT.loss : count * efforts.length >= binding.length ? EFFORT.gain : 1;
      efforts[kind] = Math.min(this.mostEffort, Math.max(EFFORT.least, efforts[kind] * factor));
    }
  }
}
