import { type AddedRow, extended, rowOf } from "../core/extend.ts";
import type { Problem } from "../core/problem.ts";
import { Op, requirementOf, type Tape } from "./tape.ts";

/** How far above zero an operand is kept where zero itself is outside the domain, or rounding could cross it. */
const MARGIN = 2e-9;

interface Affine {
  constant: number;
  readonly terms: Map<number, number>;
}

/**
 * The problem with the objective's domain as bounds and further rows, wherever the operand of a logarithm, a root or a
 * quotient is linear. The method can then move along the domain's edge, where a line search could only stop at it.
 * Undefined where the bounds leave nothing of the domain.
 */
export function guardDomain(problem: Problem, tape: Tape): Problem | undefined {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  const added: AddedRow[] = [];
  for (let node = 0; node < tape.op.length; node++) {
    const needs = requirementOf(tape, node);
    const operand = needs && affineAt(tape, needs.operand);
    if (!needs || !operand || operand.terms.size === 0) continue;
    let least = operand.constant;
    for (const [j, factor] of operand.terms) least += factor * (factor > 0 ? lower[j] : upper[j]);
    if (needs.kind === "non-zero" ? least !== 0 : least > 0 || (least === 0 && needs.kind === "non-negative")) continue;
    if (operand.terms.size > 1) {
      added.push(rowOf(MARGIN - operand.constant, [...operand.terms], Infinity));
      continue;
    }
    const [[j, factor]] = operand.terms;
    const side = Math.sign(factor);
    const zero = -operand.constant / factor + 0;
    const closed = needs.kind === "non-negative" && operand.constant + factor * zero >= 0;
    let edge = closed ? zero : zero + side * MARGIN * Math.max(1, Math.abs(zero));
    if (problem.integer[j]) edge = side * Math.ceil(side * edge);
    if (factor > 0) lower[j] = Math.max(lower[j], edge);
    else upper[j] = Math.min(upper[j], edge);
    if (lower[j] > upper[j]) return undefined;
  }
  return extended({ ...problem, lower, upper }, added);
}

function affineAt({ op, left, right, datum }: Tape, root: number): Affine | undefined {
  const affine: Affine = { constant: 0, terms: new Map() };
  const pending: [node: number, factor: number][] = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, factor] = next;
    const a = left[node];
    const b = right[node];
    if (op[node] === Op.constant) affine.constant += factor * datum[node];
    else if (op[node] === Op.variable) affine.terms.set(datum[node], (affine.terms.get(datum[node]) ?? 0) + factor);
    else if (op[node] === Op.add) pending.push([a, factor], [b, factor]);
    else if (op[node] === Op.multiply && op[a] === Op.constant) pending.push([b, factor * datum[a]]);
    else if (op[node] === Op.multiply && op[b] === Op.constant) pending.push([a, factor * datum[b]]);
    else if (op[node] === Op.divide && op[b] === Op.constant) pending.push([a, factor / datum[b]]);
    else return undefined;
  }
  for (const [j, factor] of affine.terms) if (factor === 0) affine.terms.delete(j);
  return [affine.constant, ...affine.terms.values()].every(Number.isFinite) ? affine : undefined;
}
