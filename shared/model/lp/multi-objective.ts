// The header under which Gurobi and CPLEX list objectives, even where there is only one.
import type { Expressions } from "./expression.ts";
import { EQUAL, NAME } from "./lexer.ts";

const HEADER = /^multi-objectives?\b/i;
const ATTRIBUTE = /^(priority|weight|abstol|reltol)$/i;

/** Passes `multi-objectives`, if it stands here. */
export function skipMultiObjectives({ lexer, source }: Expressions): boolean {
  const header = HEADER.exec(source.slice(lexer.start, lexer.start + "multi-objectives ".length));
  if (header) lexer.seek(lexer.start + header[0].length);
  return header !== null;
}

/** Reads `Priority=1 Weight=1 AbsTol=0 RelTol=0`, or any of them. Only the weight bears on a lone objective. */
export function readWeight(expressions: Expressions): number {
  const { lexer } = expressions;
  let weight = 1;
  while (lexer.kind === NAME && ATTRIBUTE.test(lexer.text()) && lexer.peek(() => lexer.next() === EQUAL)) {
    const attribute = lexer.text();
    lexer.next();
    lexer.next();
    const value = expressions.signedNumber(`the value of ${attribute}`);
    if (/^weight$/i.test(attribute)) weight = value;
  }
  return weight;
}
