import type { int } from "../../model/portable.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Implications } from "./implications.ts";
import type { CutPool } from "./pool.ts";
import type { RowCutter } from "./row-cutter.ts";
import type { Vertex } from "./vertex.ts";

/** A prime, so that the rounds reach every row. */
const STRIDE = 7919;

/** What the separators of one round share. */
export class Round {
  readonly vertex: Vertex;
  /** How many of the rows are the model's own. The rest are cuts. */
  readonly modelRows: int;
  readonly implications: Implications;
  readonly pool: CutPool;
  readonly cutter: RowCutter;
  /** Scratch space, with a place for every variable. */
  readonly terms: Accumulator;
  /** Counts from 0. */
  readonly serial: int;
  /** The work that the present separator may do, in entries looked at. */
  allowance: number = 0;

  constructor(vertex: Vertex, cutter: RowCutter, terms: Accumulator, serial: int) {
    this.vertex = vertex;
    this.modelRows = cutter.implications.problem.rows;
    this.implications = cutter.implications;
    this.pool = cutter.pool;
    this.cutter = cutter;
    this.terms = terms;
    this.serial = serial;
  }

  /** Where among so many rows a separator begins that cannot try them all: somewhere else in each round. */
  firstOf(count: int): int {
    return count === 0 ? 0 : ((this.serial & 0xffff) * STRIDE) % count;
  }
}
