// Turns an expression into its terms.
import type { Column, Expression, Group } from "./expression.ts";

/** Takes the terms of an expression. A variable may come more than once. */
export interface Collector {
  term(variable: Column, coefficient: number): void;
  product(first: Column, second: Column, coefficient: number): void;
}

/** A group up to this size is quicker to go through each time it is used than to keep a weight for. */
const SMALL_GROUP = 32;

/**
 * Hands over the terms, and returns the constant. A large group is visited once, after all that hold it, with the sum of
 * their weights: a recurrence that names last week's stock twice would otherwise double the work with every week.
 */
export function multiplyOut(root: Expression, collector: Collector): number {
  if (!root.group || root.group.size <= SMALL_GROUP) return take(root, 1, collector);
  const weights = largeGroups(root.group);
  let total = take(root, 1, collector, weights);
  for (const group of [...weights.keys()].sort((a, b) => b.serial - a.serial)) {
    total += open(group, weights.get(group) ?? 0, collector, weights);
  }
  return total;
}

/** Each with a weight of zero. The factors of products are not looked into. */
function largeGroups(root: Group): Map<Group, number> {
  const found = new Map([[root, 0]]);
  for (const { parts, isProduct } of found.keys()) {
    if (!isProduct) for (const { group } of parts) if (group && group.size > SMALL_GROUP) found.set(group, 0);
  }
  return found;
}

function take(expression: Expression, weight: number, collector: Collector, weights?: Map<Group, number>): number {
  const { variable, group } = expression;
  const constant = weight * expression.constant;
  const factor = weight * expression.factor;
  if (variable) collector.term(variable, factor);
  if (!group) return constant;
  if (group.size <= SMALL_GROUP) return constant + open(group, factor, collector);
  weights?.set(group, (weights.get(group) ?? 0) + factor);
  return constant;
}

function open({ parts, isProduct }: Group, weight: number, collector: Collector, weights?: Map<Group, number>): number {
  if (isProduct) return multiply(parts, weight, collector);
  let total = 0;
  for (const part of parts) total += take(part, weight, collector, weights);
  return total;
}

function multiply(factors: readonly Expression[], weight: number, collector: Collector): number {
  const [left, right] = factors.map((factor) => {
    const terms = new Map<Column, number>();
    const term = (variable: Column, value: number) => terms.set(variable, (terms.get(variable) ?? 0) + value);
    return { terms, constant: multiplyOut(factor, { ...collector, term }) };
  });
  for (const [first, a] of left.terms) {
    collector.term(first, weight * a * right.constant);
    for (const [second, b] of right.terms) collector.product(first, second, weight * a * b);
  }
  for (const [second, b] of right.terms) collector.term(second, weight * b * left.constant);
  return weight * left.constant * right.constant;
}
