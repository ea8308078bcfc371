import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import type { TableauView } from "../lp/simplex/views.ts";
import { Accumulator } from "./accumulator.ts";
import { separateAggregations } from "./aggregation.ts";
import { CliqueSeparator } from "./cliques.ts";
import { CutSetSeparator } from "./cut-sets.ts";
import { separateGomory } from "./gomory.ts";
import { Implications } from "./implications.ts";
import { separateImpliedBounds } from "./implied-bounds.ts";
import { type Cut, CutPool } from "./pool.ts";
import type { Relaxation } from "./relaxation.ts";
import type { Round } from "./round.ts";
import { RowCutter } from "./row-cutter.ts";
import { findIntegral, Vertex } from "./vertex.ts";
import { separateZeroHalves } from "./zero-half.ts";

/** The most cuts that a round adds, and that the LP holds. */
const MAX_ADDED = 300;
const MAX_CUTS = 3000;

/** A cut has at most this many entries, and this share of the columns more. */
const BASE_LENGTH = 400;
const LENGTH_PER_COLUMN = 0.15;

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

/** The separators, and what they keep from round to round. */
export class Separators {
  private readonly pool: CutPool;
  private readonly implications: Implications;
  private readonly cutter: RowCutter;
  private readonly cliques: CliqueSeparator;
  private readonly terms: Accumulator;
  private readonly kinds: readonly ((round: Round, tableau: TableauView) => void)[];
  private readonly efforts: number[];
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
    const size = problem.columns + problem.rows + MAX_CUTS;
    const cutSets = new CutSetSeparator(problem);
    this.implications = new Implications(problem, integral);
    this.pool = new CutPool(problem, BASE_LENGTH + LENGTH_PER_COLUMN * problem.columns);
    this.cutter = new RowCutter(size, this.implications, this.pool);
    this.cliques = new CliqueSeparator(problem);
    charge(Work.Separate, 4 * (size + problem.byRow.start[problem.rows]));
    this.terms = new Accumulator(size);
    this.kinds = [
      separateImpliedBounds,
      (round) => this.cliques.separate(round),
      (round) => cutSets.separate(round),
      separateAggregations,
      separateZeroHalves,
      separateGomory,
    ];
    this.efforts = this.kinds.map(() => 1);
  }

  private spent(): number {
    return this.cutter.work + this.cliques.grower.work;
  }

  /** Takes cuts that are known to hold, for later rounds to choose from. */
  seed(cuts: readonly Cut[]): void {
    for (const cut of cuts) this.pool.restock(cut);
  }

  /** The cuts to add to a solved LP, from which those that have been idle for more than `patience` solves are to go. */
  separate(relaxation: Relaxation, patience: number, mostEntries = Infinity): Cut[] {
    const { problem, implications, pool, cutter, terms } = this;
    const { simplex } = relaxation;
    const vertex = new Vertex(simplex.problem, this.integral, simplex.readValues(new Float64Array(problem.columns)));
    const nonzeros = problem.byRow.start[problem.rows];
    const work = Math.min(BASE_WORK + WORK_PER_NONZERO * nonzeros, MAX_WORK);
    const number = this.rounds++;
    const before = this.spent();
    this.reward();
    implications.probe(vertex);
    implications.choose(vertex);
    for (const [kind, separate] of this.kinds.entries()) {
      const allowance = work * this.efforts[kind];
      pool.kind = kind;
      separate(
        { vertex, modelRows: problem.rows, implications, pool, cutter, terms, allowance, number },
        simplex.tableau,
      );
    }
    charge(Work.Separate, this.spent() - before + 2 * (nonzeros + problem.columns + problem.rows));
    let cuts = MAX_CUTS;
    let entries = (ENTRIES.base + nonzeros) * Math.min(ENTRIES.most, 1 + ENTRIES.perRound * number);
    entries = Math.min(entries, mostEntries);
    const leaving: Cut[] = [];
    for (const cut of relaxation.cuts) {
      if (cut.idle > patience) leaving.push(cut);
      else cuts--;
      if (cut.idle === 0) entries -= cut.index.length;
    }
    const chosen = pool.select(vertex, Math.min(MAX_ADDED, cuts), entries);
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
