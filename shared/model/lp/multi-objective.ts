// The header under which Gurobi and CPLEX list objectives, even where there is only one.
import { quote } from "../errors.ts";
import { type Rank, USUAL_RANK } from "../objectives.ts";
import type { Expressions } from "./expression.ts";
import { COMMA, EQUAL, NAME } from "./lexer.ts";

const HEADER = /^multi-objectives?\b/i;
const ATTRIBUTES = new Map<string, keyof Rank>([
  ["priority", "priority"],
  ["weight", "weight"],
  ["abstol", "absoluteTolerance"],
  ["reltol", "tolerance"],
]);

/** Passes `multi-objectives`, if it stands here. */
export function skipMultiObjectives({ lexer, source }: Expressions): boolean {
  const header = HEADER.exec(source.slice(lexer.start, lexer.start + "multi-objectives ".length));
  if (header) lexer.seek(lexer.start + header[0].length);
  return header !== null;
}

/** Reads `Priority=1 Weight=1 AbsTol=0 RelTol=0`, or any of them. */
export function readRank(expressions: Expressions): Rank {
  const { lexer, source } = expressions;
  const rank = { ...USUAL_RANK };
  while (lexer.kind === NAME && lexer.peek(() => lexer.next() === EQUAL)) {
    const attribute = lexer.text();
    const field = ATTRIBUTES.get(attribute.toLowerCase());
    if (!field) {
      const hint = "An objective may have Priority, Weight, AbsTol and RelTol.";
      throw source.error("syntax", lexer.start, `${quote(attribute)} is not an attribute of an objective.`, hint);
    }
    lexer.next();
    lexer.next();
    rank[field] = expressions.signedNumber(`the value of ${attribute}`);
    lexer.skip(COMMA);
  }
  return rank;
}
