// What a program sees of the model builder.

/** What tells one variable or constraint of a family from the others. A tuple is for sparse sets, such as routes. */
export type Key = string | number | readonly (string | number)[];

/** An array, a `Set` or any other collection. Not a string, though that can be iterated too. */
export type Collection<Item = unknown> = Iterable<Item> & object;

/** One item of each collection. */
export type ItemsOf<Sets> = { -readonly [K in keyof Sets]: Sets[K] extends Iterable<infer Item> ? Item : never };

/** The parts of a result that are read by variable and by constraint. */
export interface Solved {
  readonly status: string;
  readonly values: Readonly<Record<string, number>>;
  readonly reducedCosts?: Readonly<Record<string, number>>;
  readonly rows?: Readonly<Record<string, { activity: number; slack: number | null; dual?: number }>>;
}

export type Term = number | Linear | Quadratic;

/** What a sum of such terms is. */
export type SumOf<Terms> = [Terms] extends [number | Linear] ? Linear : Quadratic;

/** A constant plus multiples of variables. No method changes it. */
export interface Linear {
  readonly degree: 1;
  plus<Terms extends Term[]>(...terms: Terms): SumOf<Terms[number]>;
  minus<Terms extends Term[]>(...terms: Terms): SumOf<Terms[number]>;
  times(factor: number): Linear;
  times(factor: Linear): Quadratic;
  dividedBy(divisor: number): Linear;
  squared(): Quadratic;
  atMost(other: number | Linear): Relation;
  atLeast(other: number | Linear): Relation;
  equals(other: number | Linear): Relation;
  between(lower: number, upper: number): Relation;
  /** Its value in a result's solution. Throws where the result has none. */
  value(result: Solved): number;
}

/** An expression with products of two variables, which only the objective may have. */
export interface Quadratic {
  readonly degree: 2;
  plus(...terms: Term[]): Quadratic;
  minus(...terms: Term[]): Quadratic;
  times(factor: number): Quadratic;
  dividedBy(divisor: number): Quadratic;
  value(result: Solved): number;
}

export interface Variable extends Linear {
  readonly name: string;
  /** In the LP with the integers fixed. Undefined where that LP was not solved. */
  reducedCost(result: Solved): number | undefined;
}

/** What a constraint says. It counts once it is given to `constraint` or `constraints`. */
export interface Relation {
  /** Makes it hold only where a binary variable has this value, 1 by default. */
  when(binary: Variable, value?: 0 | 1): Relation;
}

export interface Constraint {
  readonly name: string;
  /** How much the objective changes for each unit that the binding side rises, with the integers fixed. */
  dual(result: Solved): number | undefined;
  /** The distance to the nearer side. Null where there is none, or the constraint's indicator turns it off. */
  slack(result: Solved): number | null;
}

/** Variables or constraints over index sets, in the order of the sets. */
export interface Family<Index extends readonly unknown[], Member> extends Iterable<Member> {
  /** Throws where there is no such member. */
  at(...index: Index): Member;
  has(...index: Index): boolean;
  entries(): [...Index, Member][];
}

export interface Variables<Index extends readonly unknown[]> extends Family<Index, Variable> {
  /** Each index with its variable's value. */
  values(result: Solved): [...Index, number][];
}

/** Null, or an infinity, is no bound. */
type Bound<Index extends readonly unknown[]> = number | null | ((...index: Index) => number | null);

export interface VariableOptions<Index extends readonly unknown[] = []> {
  /** Continuous by default. A semi-continuous or semi-integer variable is zero, or else within its bounds. */
  readonly type?: "continuous" | "integer" | "binary" | "semi-continuous" | "semi-integer";
  /** 0 by default. */
  readonly lower?: Bound<Index>;
  /** None by default, or 1 for a binary. */
  readonly upper?: Bound<Index>;
}

export interface ListedObjective {
  readonly name: string;
  readonly sense: "minimize" | "maximize";
  readonly terms: number | Linear;
  /** The highest is solved first. 0 by default. */
  readonly priority?: number;
  /** Its factor in the blend of those with its priority. 1 by default. */
  readonly weight?: number;
  /** The share by which it may worsen for the sake of lower priorities. 0 by default. */
  readonly tolerance?: number;
  /** The same as an amount. The larger of the two counts. */
  readonly absoluteTolerance?: number;
}

/** A model under construction. Every method throws a `ModelError` for a mistake, and then adds nothing. */
export interface ModelBuilder {
  variable(name: string, options?: VariableOptions): Variable;
  /** One variable for each combination of the sets' keys, named like `make[chair,3]`. */
  variables<const Sets extends readonly Collection<Key>[]>(
    name: string,
    ...setsAndOptions: [...Sets, VariableOptions<ItemsOf<Sets>>]
  ): Variables<ItemsOf<Sets>>;
  variables<const Sets extends readonly Collection<Key>[]>(name: string, ...sets: Sets): Variables<ItemsOf<Sets>>;
  constraint(name: string, relation: Relation): Constraint;
  constraint(relation: Relation): Constraint;
  /** One constraint for each combination of the sets' keys, but for those where the rule returns null. */
  constraints<const Sets extends readonly Collection<Key>[]>(
    name: string,
    ...setsAndRule: [...Sets, (...index: ItemsOf<Sets>) => Relation | null]
  ): Family<ItemsOf<Sets>, Constraint>;
  /** Lets at most one of the variables (type 1), or two neighbours among them (type 2), be non-zero. */
  sos(name: string, type: 1 | 2, members: Collection<Variable>): void;
  /** Sets the objective, in place of any earlier one. */
  minimize(objective: Term, name?: string): void;
  maximize(objective: Term, name?: string): void;
  /** Sets several linear objectives, in place of any earlier ones. */
  objectives(objectives: readonly ListedObjective[]): void;
  /** The model in the JSON format, so that `JSON.stringify` saves it. */
  toJSON(): object;
}
