import * as v from "valibot";

export const MODEL_VERSION = 1;

/** A number, the name of a variable, or an operation on other expressions. */
export type JsonExpression =
  number | string | { op: "sum" | "product" | "quotient" | "power" | "exp" | "log" | "sqrt"; args: JsonExpression[] };

/** The one declaration of the JSON model format. It is made on demand, so that other formats do not pay for it. */
export function modelSchema() {
  const about = <T extends v.GenericSchema>(text: string, schema: T) => v.pipe(schema, v.description(text));
  const optional = <T extends v.GenericSchema>(text: string, schema: T) => v.optional(about(text, schema));
  const name = v.pipe(v.string(), v.minLength(1, "A name cannot be empty"));
  const side = v.nullable(v.number());
  // Not `v.record`, which drops keys such as `constructor`. The reader checks each value as it takes it.
  const byVariable = v.custom<Record<string, number>>(
    (input) => typeof input === "object" && input !== null && !Array.isArray(input),
    'Expected an object with a number for each variable, such as {"x": 2}',
  );
  // Chosen by the input, so that an error points into the tree and not at its root.
  const expression: v.GenericSchema<JsonExpression> = v.lazy((input) =>
    typeof input === "object" ? operation : anyExpression,
  );
  const operation = v.variant("op", [
    v.strictObject({ op: v.picklist(["sum", "product"]), args: v.array(expression) }),
    v.strictObject({ op: v.picklist(["quotient", "power"]), args: v.pipe(v.array(expression), v.length(2)) }),
    v.strictObject({ op: v.picklist(["exp", "log", "sqrt"]), args: v.pipe(v.array(expression), v.length(1)) }),
  ]);
  const anyExpression = v.union([v.number(), name, operation]);

  const variable = v.strictObject({
    name,
    type: optional(
      "Continuous by default.",
      v.picklist(["continuous", "integer", "binary", "semi-continuous", "semi-integer"]),
    ),
    lower: optional("0 by default; null for no bound.", side),
    upper: optional("No bound by default, or 1 for a binary.", side),
  });
  const objective = v.strictObject({
    sense: v.picklist(["minimize", "maximize"]),
    name: v.optional(name),
    constant: v.optional(v.number()),
    terms: optional("The coefficient of each variable.", byVariable),
    quadratic: optional(
      "Each [x, y, c] adds c·x·y, with no factor of one half.",
      v.array(v.strictTuple([name, name, v.number()])),
    ),
    smooth: v.optional(expression),
  });
  const amount = v.pipe(v.number(), v.minValue(0, "A tolerance cannot be negative"));
  const listed = v.strictObject({
    name: v.optional(name),
    sense: objective.entries.sense,
    priority: optional("The highest is solved first; 0 by default.", v.number()),
    weight: optional("Its factor in the blend of those with its priority; 1 by default.", v.number()),
    tolerance: optional("The share by which it may worsen for the sake of lower priorities; 0 by default.", amount),
    absoluteTolerance: optional("The same as an amount. The larger of the two counts.", amount),
    constant: objective.entries.constant,
    terms: objective.entries.terms,
  });
  const constraint = v.strictObject({
    name: v.optional(name),
    terms: about("The coefficient of each variable.", byVariable),
    lower: optional("The least that the terms may add up to.", side),
    upper: optional("The most that the terms may add up to.", side),
    indicator: optional(
      "The constraint holds only where this binary variable has this value.",
      v.strictObject({ variable: name, value: v.picklist([0, 1]) }),
    ),
  });
  const set = v.strictObject({
    name: v.optional(name),
    type: about("At most one member (1), or two neighbours (2), may be non-zero.", v.picklist([1, 2])),
    members: about("The weight of each member, which orders the set.", byVariable),
  });
  return v.strictObject({
    $schema: v.optional(v.string()),
    version: optional("The version of this format; 1 by default.", v.literal(MODEL_VERSION)),
    name: v.optional(v.string()),
    variables: v.array(variable),
    objective: optional("The sum of its constant, terms, quadratic and smooth parts. Zero by default.", objective),
    objectives: optional("Several linear objectives, in place of `objective`.", v.array(listed)),
    constraints: v.optional(v.array(constraint)),
    sets: optional("Special ordered sets.", v.array(set)),
  });
}

export type JsonModel = v.InferOutput<ReturnType<typeof modelSchema>>;
