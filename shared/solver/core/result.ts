import * as v from "valibot";

export const RESULT_VERSION = 1;

const numberOrNull = v.nullable(v.number());

/** Not `v.record`, which drops keys such as `constructor`: those are fair names for a variable. */
function byName<T>(): v.GenericSchema<Record<string, T>> {
  return v.custom<Record<string, T>>((input) => typeof input === "object" && input !== null);
}

const place = {
  line: v.optional(v.number()),
  column: v.optional(v.number()),
  /** The text of the line. */
  text: v.optional(v.string()),
  /** A likely fix. */
  hint: v.optional(v.string()),
};

export interface RowResult {
  activity: number;
  /** The distance to the nearer side; null for a row with no side, or one that its indicator turns off. */
  slack: number | null;
  /** In the LP with the integers fixed. Absent where that LP was not solved. */
  dual?: number;
}

const sideOfModel = { kind: v.picklist(["row", "bound"]), name: v.string(), side: v.picklist(["lower", "upper"]) };
/** Of a model that has several, in its order, each with no weight. */
const objectives = v.optional(v.array(v.object({ name: v.string(), value: v.number() })));
const plan = { objective: v.number(), objectives, values: byName<number>() };

/** How far a number of the model can move before the basis changes. Null is no limit. */
export interface Range {
  value: number;
  lower: number | null;
  upper: number | null;
}

/** The one declaration of a result. Objectives and bounds are in the model's own sense. */
export const ResultSchema = v.object({
  version: v.literal(RESULT_VERSION),
  model: v.string(),
  /** The scenario that this result answers. */
  scenario: v.optional(v.string()),
  job: v.optional(v.object({ id: v.string(), etag: v.optional(v.string()), tags: v.optional(byName<string>()) })),
  status: v.picklist(["optimal", "feasible", "infeasible", "unbounded", "no-solution", "invalid", "failed"]),
  /** `running` marks the best so far of a job that goes on. */
  stop: v.picklist(["proved", "time-limit", "work-limit", "first", "local-optimum", "cancelled", "error", "running"]),
  sense: v.nullable(v.picklist(["minimize", "maximize"])),
  objective: numberOrNull,
  objectives,
  bound: numberOrNull,
  gap: numberOrNull,
  /** Seconds of reading and solving. */
  seconds: v.number(),
  size: v.optional(v.object({ variables: v.number(), integers: v.number(), rows: v.number(), nonzeros: v.number() })),
  /** Every variable; empty without a solution. */
  values: byName<number>(),
  rows: v.optional(byName<RowResult>()),
  reducedCosts: v.optional(byName<number>()),
  incumbents: v.array(
    v.object({ seconds: v.number(), objective: v.number(), foundBy: v.string(), units: v.optional(v.number()) }),
  ),
  bounds: v.array(v.object({ seconds: v.number(), bound: v.number() })),
  /** The steps from the relaxation to the first solution that a walk found. */
  walk: v.optional(
    v.object({
      relaxation: v.number(),
      steps: v.array(
        v.object({
          variable: v.string(),
          from: v.number(),
          to: v.number(),
          released: v.nullable(v.object({ kind: v.picklist(["variable", "row"]), name: v.string() })),
          blocked: v.boolean(),
          objective: v.number(),
        }),
      ),
      /** Steps left off the end of a long walk. */
      omitted: v.number(),
    }),
  ),
  /** Why the model is infeasible. */
  conflict: v.optional(
    v.object({
      /** `linear`: these rows and bounds conflict. Otherwise they can all hold, and the named kind is in the way. */
      cause: v.picklist(["linear", "integrality", "special-constraints"]),
      irreducible: v.boolean(),
      members: v.array(
        v.object({
          ...sideOfModel,
          value: v.number(),
          /** The member as a modeller would write it. */
          text: v.string(),
        }),
      ),
      /** The variables that have to be whole for the members to conflict. */
      integers: v.optional(v.array(v.string())),
      /** Of such a conflict: whether each of its rows is shown to be needed, as all of an irreducible one's are. */
      rowsNeeded: v.optional(v.boolean()),
    }),
  ),
  /** The least change that makes an infeasible model feasible, and the best plan under it. */
  repair: v.optional(
    v.object({
      changes: v.array(v.object({ ...sideOfModel, from: v.number(), to: v.number() })),
      /** The sum of the changes, each divided by the size of its side, or by 1 if that is more. */
      total: v.number(),
      /** Whether no change has a smaller total. */
      proved: v.boolean(),
      /** Of the changed model. */
      status: v.picklist(["optimal", "feasible", "unbounded"]),
      ...plan,
    }),
  ),
  /** The next best solutions that differ in their integers, the best first. */
  alternatives: v.optional(
    v.array(
      v.object({
        ...plan,
        /** Whether no solution is better, but for those before it. */
        proved: v.boolean(),
        /** From the first solution. */
        changes: v.array(v.object({ name: v.string(), from: v.number(), to: v.number() })),
      }),
    ),
  ),
  /** In the LP of the duals: the costs of the continuous variables, and the nearer side of each row. */
  ranging: v.optional(
    v.object({ costs: byName<Range>(), sides: byName<Range & { side: "lower" | "upper" | "both" }>() }),
  ),
  /** For an unbounded model, the variables that run away, each with its rate. */
  ray: v.optional(byName<number>()),
  /** What the verdict stands on, for `check` to verify. Multipliers are by row, the rest by variable; zeros are left out. */
  certificate: v.optional(
    v.variant("kind", [
      v.object({ kind: v.literal("bound"), multipliers: byName<number>(), point: v.optional(byName<number>()) }),
      v.object({ kind: v.literal("infeasible"), multipliers: byName<number>() }),
      v.object({ kind: v.literal("unbounded"), point: byName<number>(), ray: byName<number>() }),
    ]),
  ),
  work: v.object({
    lpIterations: v.number(),
    pivots: v.number(),
    steps: v.number(),
    /** On the clock that counts work: the most that any one worker has done. 0 in a result of a release without it. */
    units: v.optional(v.number(), 0),
  }),
  /** What each part of the search took and gave, over all workers. */
  subsolvers: v.optional(
    v.array(
      v.object({ name: v.string(), calls: v.number(), units: v.number(), solutions: v.number(), bounds: v.number() }),
    ),
  ),
  /** What the job's functions used. Absent with `solve`. */
  gbSeconds: v.optional(v.number()),
  /** `start` marks those that say how well the start fitted. */
  warnings: v.array(v.object({ message: v.string(), about: v.optional(v.literal("start")), ...place })),
  error: v.optional(v.object({ code: v.string(), message: v.string(), ...place })),
});

export type Result = v.InferOutput<typeof ResultSchema>;
