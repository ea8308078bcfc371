import type { Model } from "../../model/model.ts";
import type { BranchingRule } from "../core/branching-rule.ts";
import { chargePasses } from "../core/clock.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import { signOf } from "../core/result-of.ts";
import { type Box, copyOf, firstCrossed, wholeWithin } from "./box.ts";
import type { Disjunction } from "./disjunction.ts";
import { Extension } from "./extension.ts";
import { liftHugeRows } from "./huge-m.ts";
import { indicator } from "./indicator.ts";
import { orderedSet } from "./ordered-set.ts";
import { semiVariable } from "./semi.ts";
import type { Term } from "./terms.ts";

/**
 * The largest coefficient that ties a binary to a bound. A binary counts as zero up to 1e-6, so a larger one would let
 * whole units through, and can make a solver discard good branches. Beyond it we branch on the constraint itself.
 */
const LARGEST_BIG_M = 1e5;
/** What formulating special constraints costs, in passes over the problem. */
const FORMULATING_PASSES = 30;

/** A model taken apart into what rows and bounds can say, and what they cannot. */
export interface Parts {
  /** The model without its special constraints, to be minimised. Its bounds are the box of the whole search. */
  readonly base: Problem;
  readonly disjunctions: readonly Disjunction[];
}

/** The model within a box, as a problem. */
export interface Formulation {
  readonly box: Box;
  readonly problem: Problem;
  readonly extension: Extension;
  /** The special constraints that the problem leaves out. With none, its solutions are exactly the model's. */
  readonly open: readonly Disjunction[];
  /** What enforces those in the tree. */
  readonly rules: readonly BranchingRule[];
}

/** The model as a linear program: zero is within a semi-continuous variable's bounds, and indicators' rows are free. */
export function relaxationOf(model: Model): Problem {
  const { lower, upper } = copyOf(model);
  for (const j of model.semi) {
    lower[j] = Math.min(0, lower[j]);
    upper[j] = Math.max(0, upper[j]);
  }
  const rowLower = model.rowLower.slice();
  const rowUpper = model.rowUpper.slice();
  for (const { row } of model.indicators) {
    rowLower[row] = -Infinity;
    rowUpper[row] = Infinity;
  }
  const sign = signOf(model);
  const cost = sign === 1 ? model.cost : model.cost.map((c) => 0 - c);
  const { integer, matrix: byColumn } = model;
  return createProblem({ offset: sign * model.offset, cost, lower, upper, integer, rowLower, rowUpper, byColumn });
}

export function takeApart(model: Model): Parts {
  const { base, disjunctions: hugeRows } = liftHugeRows(relaxationOf(model), model);
  const { lower, upper, integer } = base;
  for (let j = 0; j < base.columns; j++) {
    if (integer[j] && !(Number.isInteger(lower[j]) && Number.isInteger(upper[j]))) {
      [lower[j], upper[j]] = wholeWithin(lower[j], upper[j]);
    }
  }
  const disjunctions = [
    ...model.semi.map((column) => semiVariable(model, column)),
    ...model.sets.map((set) => orderedSet(model, set)),
    ...model.indicators.map((each) => indicator(model, base.byRow, each)),
    ...hugeRows,
  ];
  return { base, disjunctions };
}

/** Narrows the box until no special constraint has more to say. Returns false if that leaves it empty. */
function settle(disjunctions: readonly Disjunction[], box: Box): boolean {
  let before: Box | undefined;
  const moved = (_: number, j: number) => box.lower[j] !== before?.lower[j] || box.upper[j] !== before.upper[j];
  while (firstCrossed(box.lower, box.upper) < 0) {
    if (disjunctions.length === 0 || (before && !box.lower.some(moved))) return true;
    before = copyOf(box);
    for (const disjunction of disjunctions) disjunction.settle?.(box);
  }
  return false;
}

/**
 * The problem within a box, and with the linear objective at most `cutoff`, or nothing if its bounds show it to be
 * infeasible. The same arguments always give the same problem, which is what lets a snapshot hold a basis of it.
 */
export function formulate(
  { base, disjunctions }: Parts,
  within: Box,
  cutoff = Infinity,
  largestBigM = LARGEST_BIG_M,
): Formulation | undefined {
  const box = copyOf(within);
  if (!settle(disjunctions, box)) return undefined;
  const extension = new Extension(base, largestBigM);
  const left = disjunctions.map((disjunction) => disjunction.formulate(box, extension));
  const open = disjunctions.filter((_, k) => left[k]);
  const rules = left.filter((rule) => rule !== undefined);
  if (disjunctions.length > 0) chargePasses(base, FORMULATING_PASSES);
  if (cutoff < Infinity) {
    const terms = Array.from(base.cost, (cost, j): Term => [j, cost]);
    extension.addRow("objective", -Infinity, terms, cutoff - base.offset);
  }
  const problem = extension.build(box);
  return firstCrossed(problem.rowLower, problem.rowUpper) < 0 ? { box, problem, extension, open, rules } : undefined;
}
