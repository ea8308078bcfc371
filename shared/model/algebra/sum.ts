import { describe } from "../objects/describe.ts";
import { type Expression, expressionOf, sumOf } from "./expression.ts";
import { eachCombination, listsOf } from "./indexing.ts";
import { expected, within } from "./mistakes.ts";
import type { Collection, ItemsOf, SumOf, Term } from "./types.ts";

/** The sum of some numbers, variables or expressions. */
export function sum<Terms extends Term>(terms: Collection<Terms>): SumOf<Terms>;
/** The sum of a term over each combination of the collections' items. */
export function sum<const Sets extends readonly Collection[], Terms extends Term>(
  ...setsAndTerm: [...Sets, (...items: ItemsOf<Sets>) => Terms]
): SumOf<Terms>;
export function sum(...given: unknown[]): unknown {
  const term = given.length > 1 ? given.pop() : (item: unknown) => item;
  if (typeof term !== "function" || given.length === 0) {
    throw expected("a function that gives each term", term, "Write sum([x, y]) or sum(items, (item) => term).");
  }
  const parts: Expression[] = [];
  eachCombination(listsOf(given), (items) => {
    try {
      parts.push(expressionOf(term(...items)));
    } catch (error) {
      throw within(`term ${parts.length + 1} of a sum (${items.map(describe).join(", ")})`, error);
    }
  });
  return sumOf(parts);
}
