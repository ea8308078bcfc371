import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Accumulator } from "./accumulator.ts";
import { separateAggregations } from "./aggregation.ts";
import { CliqueSeparator } from "./cliques.ts";
import { CutSetSeparator } from "./cut-sets.ts";
import { type Basis, separateGomory } from "./gomory.ts";
import { Implications } from "./implications.ts";
import { separateImpliedBounds } from "./implied-bounds.ts";
import { Kind } from "./kind.ts";
import { CutPool } from "./pool.ts";
import { Round } from "./round.ts";
import { RowCutter } from "./row-cutter.ts";
import type { Vertex } from "./vertex.ts";
import { separateZeroHalves } from "./zero-half.ts";

/** A cut has at most this many entries, and this share of the columns more. */
const BASE_LENGTH = 400;
const LENGTH_PER_COLUMN = 0.15;

/** What `Separators` does inside WebAssembly: every separator, and what each keeps from round to round. */
export class Separation {
  readonly pool: CutPool;
  /** By kind: the work that it may do in a round. */
  readonly allowances: Float64Array = new Float64Array(Kind.Count);
  private readonly implications: Implications;
  private readonly cutter: RowCutter;
  private readonly cliques: CliqueSeparator;
  private readonly cutSets: CutSetSeparator;
  private readonly terms: Accumulator;
  private rounds: int = 0;

  constructor(problem: Lp, integral: Uint8Array, mostCuts: int) {
    const size = problem.columns + problem.rows + mostCuts;
    const implications = new Implications(problem, integral);
    const pool = new CutPool(problem, BASE_LENGTH + LENGTH_PER_COLUMN * problem.columns);
    this.implications = implications;
    this.pool = pool;
    this.cutSets = new CutSetSeparator(problem);
    this.cutter = new RowCutter(size, implications, pool);
    this.cliques = new CliqueSeparator(problem);
    this.terms = new Accumulator(size);
    charge(Work.Separate, 2 * (size + problem.byRow.start[problem.rows]));
  }

  /** Offers the pool what cuts a vertex off. */
  separate(vertex: Vertex, basis: Basis): void {
    const { implications, cutter, cliques } = this;
    const { columns, rows, byRow } = vertex.problem;
    const round = new Round(vertex, cutter, this.terms, this.rounds++);
    const before = cutter.work + cliques.grower.work;
    implications.probe(vertex);
    implications.choose(vertex);
    separateImpliedBounds(this.turnOf(Kind.ImpliedBounds, round));
    cliques.separate(this.turnOf(Kind.Cliques, round));
    this.cutSets.separate(this.turnOf(Kind.CutSets, round));
    separateAggregations(this.turnOf(Kind.Aggregations, round));
    separateZeroHalves(this.turnOf(Kind.ZeroHalves, round));
    separateGomory(this.turnOf(Kind.Gomory, round), basis);
    charge(Work.Separate, cutter.work + cliques.grower.work - before + byRow.start[rows] + 3 * (columns + rows));
  }

  private turnOf(kind: int, round: Round): Round {
    this.pool.kind = kind;
    round.allowance = this.allowances[kind];
    return round;
  }
}
