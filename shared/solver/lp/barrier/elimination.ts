// Which columns are eliminated from the Newton system before it is factorized. With all of them, it becomes the normal
// equations, which are the most stable. Dense columns would fill those, and so would many more rows than columns.
import type { SparseMatrix } from "../../../model/sparse.ts";
import { WEIGHTS } from "../../core/clock.ts";
import { Work } from "../../core/tally.ts";
import { Cholesky, type Steps } from "../cholesky/cholesky.ts";
import { arraysAt, type NextArray } from "../simplex/transfer.ts";
import type { Kernel } from "./kernel.ts";

/** A column is dense with more entries than `least`, and than so many times the mean. */
const DENSE = { least: 40, times: 10 };
/** A less stable choice has to be this many times cheaper. */
const HANDICAP = 2;
/** Keeping every column but the slacks is tried first with this many rows to a column, and never with so many columns to a row. */
const TALL = 2;
/** What the rest of an iteration costs, in passes over the matrix, over the rows and columns, and over the factor. */
const PASSES = { matrix: 25, lines: 100, factor: 4 };

export interface Elimination {
  /** Columns with more entries are kept. */
  readonly longest: number;
  readonly cholesky: Cholesky;
  /** The predicted work of one factorization, and of the solves and other passes that go with it. */
  readonly factorMilliseconds: number;
  readonly restMilliseconds: number;
}

function matrixAt(next: NextArray, lines: number): SparseMatrix {
  const start = next(Int32Array, lines + 1);
  return { start, index: next(Int32Array, start[lines]), value: next(Float64Array, start[lines]) };
}

function* eliminate(kernel: Kernel, longest: number, mostMilliseconds: number): Steps<Elimination | undefined> {
  const [columns, rows] = [kernel.columns(), kernel.rows()];
  kernel.choose(longest);
  const assembly = (WEIGHTS[Work.Stream] * kernel.products()) / 1e6;
  if (assembly + (WEIGHTS[Work.Dense] * kernel.clique() ** 3) / 6e6 > mostMilliseconds) return undefined;
  const sign = new Int8Array(rows + kernel.keptCount()).fill(1).fill(-1, rows);
  const list = kernel.write();
  const next = arraysAt(kernel.memory, list);
  const [links, byNode] = [matrixAt(next, sign.length), matrixAt(next, sign.length)];
  const cholesky = new Cholesky({ links, byNode, terms: columns, sign });
  if (!(yield* cholesky.analyze(mostMilliseconds - assembly))) return void cholesky.release();
  const entries = kernel.entries() + kernel.linkEntries();
  const rest = PASSES.matrix * entries + PASSES.lines * (columns + rows) + PASSES.factor * cholesky.entries();
  const restMilliseconds = (WEIGHTS[Work.Stream] * rest) / 1e6;
  return { longest, cholesky, factorMilliseconds: assembly + cholesky.milliseconds(), restMilliseconds };
}

/** The best choice, if any fits in memory and can be factorized in this time. */
export function* chooseElimination(kernel: Kernel, mostMilliseconds: number): Steps<Elimination | undefined> {
  const dense = Math.max(DENSE.least, (DENSE.times * kernel.entries()) / (kernel.columns() + 1));
  let best: Elimination | undefined;
  function* consider(longest: number, handicap: number): Steps<void> {
    const most = best ? (best.factorMilliseconds + best.restMilliseconds) / handicap - best.restMilliseconds : Infinity;
    const next = most > 0 ? yield* eliminate(kernel, longest, Math.min(most, mostMilliseconds)) : undefined;
    if (next) best?.cholesky.release();
    best = next ?? best;
  }
  const [proper, rows] = [kernel.countOver(1), kernel.rows()];
  const isTall = TALL * proper < rows;
  if (isTall) yield* consider(1, 1);
  if (kernel.countOver(dense) > 0) yield* consider(dense, isTall ? 1 / HANDICAP : 1);
  yield* consider(Infinity, 1 / HANDICAP);
  if (!isTall && proper < TALL * rows) yield* consider(1, HANDICAP);
  return best;
}
