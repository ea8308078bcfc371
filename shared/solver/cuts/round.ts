import type { Accumulator } from "./accumulator.ts";
import type { Implications } from "./implications.ts";
import type { CutPool } from "./pool.ts";
import type { RowCutter } from "./row-cutter.ts";
import type { Vertex } from "./vertex.ts";

/** A prime by which each round moves a separator's first row, for when the work does not reach round them all. */
export const ROUND_STRIDE = 7919;

/** What the separators of one round share. */
export interface Round {
  readonly vertex: Vertex;
  /** How many of the rows are the model's own. The rest are cuts. */
  readonly modelRows: number;
  readonly implications: Implications;
  readonly pool: CutPool;
  readonly cutter: RowCutter;
  /** Scratch space, with a place for every variable. */
  readonly terms: Accumulator;
  /** The work that one separator may do, in entries looked at. */
  readonly allowance: number;
  /** Counts from 0. Separators that cannot try everything use it to begin somewhere else. */
  readonly number: number;
}
