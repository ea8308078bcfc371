// Which columns are eliminated from the Newton system before it is factorized. With all of them, it becomes the normal
// equations, which are the most stable. Dense columns would fill those, and so would many more rows than columns.
import { type SparseMatrix, transpose } from "../../../model/sparse.ts";
import { WEIGHTS } from "../../core/clock.ts";
import { charge, Work } from "../../core/tally.ts";
import { Cholesky, type Steps } from "../cholesky/cholesky.ts";
import type { StandardForm } from "./standard-form.ts";
import { LOOP_COST } from "./vectors.ts";

/** A column is dense with more entries than `least`, and than so many times the mean. */
const DENSE = { least: 40, times: 10 };
/** A less stable choice has to be this many times cheaper. */
const HANDICAP = 2;
/** Keeping every column but the slacks is tried first with this many rows to a column, and never with so many columns to a row. */
const TALL = 2;
/** What the rest of an iteration costs, in passes over the matrix and over the factor. */
const PASSES = { matrix: 25, lines: 120, factor: 4 };

/** The factorization's lines are the rows, and then the kept columns. */
export interface Elimination {
  readonly kept: Int32Array;
  readonly cholesky: Cholesky;
  /** The predicted work of one factorization, and of the solves and other passes that go with it. */
  readonly factorMilliseconds: number;
  readonly restMilliseconds: number;
}

/** The same lines, with those that are not wanted empty. */
function only({ start, index, value }: SparseMatrix, wanted: (line: number) => boolean): SparseMatrix {
  const count = start[start.length - 1];
  const part = { start: new Int32Array(start.length), index: new Int32Array(count), value: new Float64Array(count) };
  for (let line = 0, used = 0; line + 1 < start.length; line++) {
    for (let p = start[line], last = wanted(line) ? start[line + 1] : 0; p < last; p++) {
      part.index[used] = index[p];
      part.value[used++] = value[p];
    }
    part.start[line + 1] = used;
  }
  return part;
}

/** The entries of `[0 A; Aᵀ −Q]` that the kept columns have off the diagonal. */
function linksOf({ matrix, links, rows }: StandardForm, kept: Int32Array, nodeOf: Int32Array): SparseMatrix {
  const start = new Int32Array(rows + kept.length + 1);
  for (const j of kept) {
    start[nodeOf[j]] = matrix.start[j + 1] - matrix.start[j] + links.start[j + 1] - links.start[j];
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) start[matrix.index[p]]++;
  }
  for (let node = 1; node < start.length; node++) start[node] += start[node - 1];
  const index = new Int32Array(start[start.length - 1]);
  const value = new Float64Array(index.length);
  const add = (node: number, other: number, entry: number): void => {
    index[--start[node]] = other;
    value[start[node]] = entry;
  };
  for (const j of kept) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      add(nodeOf[j], matrix.index[p], matrix.value[p]);
      add(matrix.index[p], nodeOf[j], matrix.value[p]);
    }
    for (let p = links.start[j]; p < links.start[j + 1]; p++) add(nodeOf[j], nodeOf[links.index[p]], -links.value[p]);
  }
  return { start, index, value };
}

/** Keeps the columns with more entries than `longest`, and those that the objective links. */
function* eliminate(form: StandardForm, longest: number, mostMilliseconds: number): Steps<Elimination | undefined> {
  const { matrix, links, rows, columns } = form;
  const nodeOf = new Int32Array(columns).fill(-1);
  const list: number[] = [];
  let products = 0;
  let clique = 0;
  for (let j = 0; j < columns; j++) {
    const length = matrix.start[j + 1] - matrix.start[j];
    if (length > longest || links.start[j + 1] > links.start[j]) nodeOf[j] = rows + list.push(j) - 1;
    else {
      products += (length * length) / 2;
      clique = Math.max(clique, length);
    }
  }
  const assembly = (WEIGHTS[Work.Stream] * products) / 1e6;
  if (assembly + (WEIGHTS[Work.Dense] * clique ** 3) / 6e6 > mostMilliseconds) return undefined;
  const kept = Int32Array.from(list);
  const sign = new Int8Array(rows + kept.length).fill(1).fill(-1, rows);
  const eliminated = kept.length > 0 ? only(matrix, (j) => nodeOf[j] < 0) : matrix;
  const byNode = transpose(eliminated, sign.length);
  const cholesky = new Cholesky({ links: linksOf(form, kept, nodeOf), byNode, terms: columns, sign });
  const entries = matrix.start[columns] + links.start[columns];
  charge(Work.Copy, 4 * (entries + columns));
  if (!(yield* cholesky.analyze(mostMilliseconds - assembly))) return void cholesky.release();
  const rest =
    LOOP_COST * (PASSES.matrix * entries + PASSES.lines * (columns + rows)) + PASSES.factor * cholesky.entries();
  const restMilliseconds = (WEIGHTS[Work.Stream] * rest) / 1e6;
  return { kept, cholesky, factorMilliseconds: assembly + cholesky.milliseconds(), restMilliseconds };
}

/** The best choice, if any fits in memory and can be factorized in this time. */
export function* chooseElimination(form: StandardForm, mostMilliseconds: number): Steps<Elimination | undefined> {
  const { start } = form.matrix;
  const dense = Math.max(DENSE.least, (DENSE.times * start[form.columns]) / (form.columns + 1));
  const countOver = (most: number) => form.cost.reduce((sum, _, j) => sum + Number(start[j + 1] - start[j] > most), 0);
  let best: Elimination | undefined;
  function* consider(longest: number, handicap: number): Steps<void> {
    const most = best ? (best.factorMilliseconds + best.restMilliseconds) / handicap - best.restMilliseconds : Infinity;
    const next = most > 0 ? yield* eliminate(form, longest, Math.min(most, mostMilliseconds)) : undefined;
    if (next) best?.cholesky.release();
    best = next ?? best;
  }
  const isTall = TALL * countOver(1) < form.rows;
  if (isTall) yield* consider(1, 1);
  if (countOver(dense) > 0) yield* consider(dense, isTall ? 1 / HANDICAP : 1);
  yield* consider(Infinity, 1 / HANDICAP);
  if (!isTall && countOver(1) < TALL * form.rows) yield* consider(1, HANDICAP);
  return best;
}
