import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { Accumulator } from "./accumulator.ts";
import { separateAggregations } from "./aggregation.ts";
import { CliqueSeparator } from "./cliques.ts";
import { separateGomory } from "./gomory.ts";
import { Implications } from "./implications.ts";
import { separateImpliedBounds } from "./implied-bounds.ts";
import { type Cut, CutPool } from "./pool.ts";
import { isBinding, type Relaxation } from "./relaxation.ts";
import type { Round } from "./round.ts";
import { RowCutter } from "./row-cutter.ts";
import { findIntegral, Vertex } from "./vertex.ts";

/** The most cuts that a round adds, and that the LP holds. */
const MAX_ADDED = 300;
const MAX_CUTS = 3000;

/** A cut has at most this many entries, and this share of the columns more. */
const BASE_LENGTH = 400;
const LENGTH_PER_COLUMN = 0.15;

/** The LP's cuts have at most this many entries in all, and this many more for each of the problem's own. */
const BASE_ENTRIES = 3000;
const ENTRIES_PER_NONZERO = 1;

/** A separator's work in one round: this much, and this much more for each non-zero, up to a cap. */
const BASE_WORK = 30_000;
const WORK_PER_NONZERO = 6;
const MAX_WORK = 1e6;

/** The separators, and what they keep from round to round. */
export class Separators {
  private readonly pool: CutPool;
  readonly problem: Problem;
  private readonly integral: Uint8Array;
  private readonly implications: Implications;
  private readonly cutter: RowCutter;
  private readonly cliques: CliqueSeparator;
  private readonly terms: Accumulator;
  private rounds = 0;

  constructor(problem: Problem) {
    const size = problem.columns + problem.rows + MAX_CUTS;
    this.problem = problem;
    this.integral = findIntegral(problem);
    this.implications = new Implications(problem, this.integral);
    this.pool = new CutPool(problem, BASE_LENGTH + LENGTH_PER_COLUMN * problem.columns);
    this.cutter = new RowCutter(size, this.implications, this.pool);
    this.cliques = new CliqueSeparator(problem);
    charge(Work.Separate, 4 * (size + problem.byRow.start[problem.rows]));
    this.terms = new Accumulator(size);
  }

  private spent(): number {
    return this.cutter.work + this.cliques.grower.work;
  }

  /** The cuts to add to a solved LP. */
  separate(relaxation: Relaxation): Cut[] {
    const { problem, implications, pool, cutter, terms } = this;
    const { simplex } = relaxation;
    const vertex = new Vertex(simplex.problem, this.integral, simplex.readValues(new Float64Array(problem.columns)));
    const nonzeros = problem.byRow.start[problem.rows];
    const allowance = Math.min(BASE_WORK + WORK_PER_NONZERO * nonzeros, MAX_WORK);
    const number = this.rounds++;
    const round: Round = { vertex, modelRows: problem.rows, implications, pool, cutter, terms, allowance, number };
    const before = this.spent();
    implications.probe(vertex);
    implications.choose(vertex);
    separateImpliedBounds(round);
    this.cliques.separate(round);
    separateAggregations(round);
    separateGomory(round, simplex.tableau);

    charge(Work.Separate, this.spent() - before + 2 * (nonzeros + problem.columns + problem.rows));
    let cuts = MAX_CUTS;
    let entries = BASE_ENTRIES + ENTRIES_PER_NONZERO * nonzeros;
    relaxation.cuts.forEach((cut, place) => {
      if (!isBinding(problem, relaxation, place)) pool.restock(cut);
      else {
        cuts--;
        entries -= cut.index.length;
      }
    });
    return pool.select(vertex, Math.min(MAX_ADDED, cuts), entries);
  }
}
