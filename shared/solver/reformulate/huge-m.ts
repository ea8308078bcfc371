// Rows whose big M is past what floating point can pivot on. They are taken out of the matrix, and enforced like
// indicator constraints.

import { magnitudesOf } from "../../model/magnitudes.ts";
import { isLinear, type Model } from "../../model/model.ts";
import { transpose } from "../../model/sparse.ts";
import type { BranchingRule } from "../core/branching-rule.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";
import type { Box, Restriction } from "./box.ts";
import type { Disjunction } from "./disjunction.ts";
import { sumOf, type Term, termsOf } from "./terms.ts";

/**
 * The most times that a binary's coefficient may exceed the smallest in its row. The kernel fails at about 1e12, and
 * the reduced-gradient method at 1e9.
 */
const LARGEST_M = { linear: 2e10, nonlinear: 2e8 };
/** In a big-M row, the side that is left when it is on is at most this share of M. Otherwise M is a real quantity. */
const SIDE_SHARE = 1e-3;

/** `terms ≤ side + Σ size`, where the sum is over the switches that are off. */
interface HugeRow {
  readonly row: number;
  /** −1 where the model has it the other way round. */
  readonly sign: number;
  readonly terms: readonly Term[];
  readonly side: number;
  readonly switches: readonly { readonly column: number; readonly on: number; readonly size: number }[];
}

function hugeRow(problem: Problem, row: number, largestM: number): HugeRow | undefined {
  const { byRow, rowLower, rowUpper, integer, lower, upper } = problem;
  if (Number.isFinite(rowLower[row]) === Number.isFinite(rowUpper[row])) return undefined;
  const sign = Number.isFinite(rowUpper[row]) ? 1 : -1;
  const all = termsOf(byRow, row).map(([j, a]): Term => [j, sign * a]);
  const least = all.reduce((least, [, a]) => Math.min(least, Math.abs(a)), Infinity);
  const isHuge = ([, a]: Term) => Math.abs(a) > largestM * Math.max(1, least);
  const huge = all.filter(isHuge);
  if (huge.length === 0 || huge.some(([j]) => !integer[j] || lower[j] < 0 || upper[j] > 1)) return undefined;
  const side = huge.reduce((rest, [, a]) => rest - Math.max(0, a), sign > 0 ? rowUpper[row] : -rowLower[row]);
  if (huge.some(([, a]) => Math.abs(side) > SIDE_SHARE * Math.abs(a))) return undefined;
  const switches = huge.map(([column, a]) => ({ column, on: a > 0 ? 1 : 0, size: Math.abs(a) }));
  return { row, sign, side, switches, terms: all.filter((term) => !isHuge(term)) };
}

function disjunctionOf({ row, sign, terms, side, switches }: HugeRow, name: string, largestM: number): Disjunction {
  const undecided = (box: Box) => switches.filter(({ column }) => box.lower[column] < box.upper[column]);
  const sideWhere = (isOff: (column: number, on: number) => boolean) =>
    switches.reduce((sum, { column, on, size }) => (isOff(column, on) ? sum + size : sum), side);
  const sideIn = (box: Box) => sideWhere((column, on) => box.lower[column] > on || box.upper[column] < on);
  const missedBy = (values: Float64Array) =>
    Math.max(0, sumOf(terms, values) - sideWhere((column, on) => Math.round(values[column]) !== on));
  /** Decides the switches one by one, and then holds the row's excess to what those that are off allow. */
  const ruleOn = (excess: number): BranchingRule => ({
    isDecided: (box) => undecided(box).length === 0 && box.upper[excess] <= sideIn(box) - side,
    violation: (_, values) => missedBy(values),
    split(box) {
      const [next] = undecided(box);
      if (!next) return [[[excess, 0, sideIn(box) - side]]];
      const { column, on } = next;
      return [[[column, 1 - on, 1 - on]], [[column, on, on]]];
    },
  });

  return {
    columns: terms.map(([j]) => j),

    formulate(box, extension) {
      const least = sideIn(box);
      const excess = sumOf(terms, box.upper, box.lower) - least;
      const free = undecided(box);
      if (free.length === 0) {
        extension.switchOn(row, sign > 0 ? -Infinity : -least, sign > 0 ? least : Infinity);
        return undefined;
      }
      if (excess > largestM) return ruleOn(extension.addElasticRow(name, -Infinity, terms, side));
      if (excess <= 0) return undefined;
      const shrunk = free.map(({ column, on }): Term => [column, on === 1 ? excess : -excess]);
      extension.addRow(name, -Infinity, [...terms, ...shrunk], least + excess * free.filter(({ on }) => on).length);
      return undefined;
    },

    // The checker allows for the rounding error of the huge side, which can be whole units.
    holds: (values) => missedBy(values) <= ROW_TOLERANCE * Math.max(1, Math.abs(side)),

    taken: (values) => switches.map(({ column }): Restriction => [column, values[column], values[column]]),
  };
}

/** The problem with those rows free and without their huge terms, and a disjunction for each. */
export function liftHugeRows(problem: Problem, model: Model): { base: Problem; disjunctions: Disjunction[] } {
  const { start, index, value } = problem.byRow;
  const largestM = isLinear(model) ? LARGEST_M.linear : LARGEST_M.nonlinear;
  if (magnitudesOf(value).most <= largestM) return { base: problem, disjunctions: [] };
  const found: HugeRow[] = [];
  for (let row = 0; row < problem.rows; row++) {
    let p = start[row];
    while (p < start[row + 1] && Math.abs(value[p]) <= largestM) p++;
    const huge = p < start[row + 1] && hugeRow(problem, row, largestM);
    if (huge) found.push(huge);
  }
  if (found.length === 0) return { base: problem, disjunctions: [] };

  const rowLower = problem.rowLower.slice();
  const rowUpper = problem.rowUpper.slice();
  const lifted = new Uint8Array(value.length);
  for (const { row, switches } of found) {
    rowLower[row] = -Infinity;
    rowUpper[row] = Infinity;
    for (const { column } of switches) lifted[index.indexOf(column, start[row])] = 1;
  }
  const kept = new Int32Array(value.length + 1);
  for (let p = 0; p < value.length; p++) kept[p + 1] = kept[p] + 1 - lifted[p];
  const stays = (_: number, p: number) => lifted[p] === 0;
  const byRow = { start: start.map((p) => kept[p]), index: index.filter(stays), value: value.filter(stays) };
  return {
    base: createProblem({ ...problem, rowLower, rowUpper, byColumn: transpose(byRow, problem.columns) }, byRow),
    disjunctions: found.map((huge) => disjunctionOf(huge, model.rowNames[huge.row], largestM)),
  };
}
