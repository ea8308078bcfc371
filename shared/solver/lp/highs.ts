import type { Highs, Model as HighsModel } from "highs";
import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";

export type { Highs, HighsModel };

/** Work that is synchronous but for loading HiGHS: it yields where it has to wait for that, and where it may pause. */
export type MayLoad<Outcome> = Generator<"load" | "pause", Outcome>;

/** An iteration's cost in rows, and what passing a model costs in iterations. */
const ITERATION_SIZE = { base: 600, perColumn: 0.3, perNonzero: 0.1 };
const LOADING_ITERATIONS = 100;

let loading: Promise<Highs> | undefined;
let loaded: Highs | undefined;

/** Loads HiGHS on first use. */
export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  return loading;
}

export function loadedHighs(): Highs | undefined {
  return loaded;
}

/** HiGHS, as `yield* useHighs()`. */
export function* useHighs(): MayLoad<Highs> {
  while (!loaded) yield "load";
  return loaded;
}

/** Goes on until the work ends, needs HiGHS, or offers a pause that is wanted. */
export function advance<Outcome>(
  work: MayLoad<Outcome>,
  pauses?: () => boolean,
): IteratorResult<"load" | "pause", Outcome> {
  for (;;) {
    const step = work.next();
    if (step.done || step.value === "load" || pauses?.()) return step;
  }
}

/** Does such work to its end. Each synchronous stretch of it runs inside `guard`, and in a pause the event loop turns. */
export async function perform<Outcome>(
  work: MayLoad<Outcome>,
  guard = <Step>(stretch: () => Step): Step => stretch(),
  pauses?: () => boolean,
): Promise<Outcome> {
  for (;;) {
    const step = guard(() => advance(work, pauses));
    if (step.done) return step.value;
    if (step.value === "load") loaded = await loadHighs();
    else await new Promise(setImmediate);
  }
}

/** Has the next `loadHighs` make a new one, for an instance is of no use after it has aborted. */
function forgetHighs(): void {
  loading = loaded = undefined;
}

/** A silent HiGHS model of the problem or of its relaxation. The caller disposes of it. */
export function createHighsModel(highs: Highs, problem: Problem, kind: "relaxation" | "integer"): HighsModel {
  const { columns: numCols, rows: numRows, byColumn } = problem;
  const count = byColumn.start[numCols];
  const model = highs.createModel();
  model.options.set("output_flag", false);
  model.passModel({
    numCols,
    numRows,
    offset: problem.offset,
    colCost: problem.cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    matrix: {
      format: "csc",
      numRows,
      numCols,
      starts: byColumn.start,
      indices: byColumn.index.subarray(0, count),
      values: byColumn.value.subarray(0, count),
    },
    integrality: kind === "integer" ? Int32Array.from(problem.integer) : undefined,
  });
  return model;
}

/**
 * Uses a model of the relaxation, with HiGHS's presolve off. Gives nothing where HiGHS is not loaded, refuses the problem, ends in an
 * error or runs out of memory: no search needs it.
 */
export function withHighsModel<Outcome>(problem: Problem, use: (model: HighsModel) => Outcome): Outcome | undefined {
  let model: HighsModel | undefined;
  try {
    if (!loaded) return undefined;
    chargeHighs(problem, LOADING_ITERATIONS);
    model = createHighsModel(loaded, problem, "relaxation");
    model.options.set("presolve", "off");
    return use(model);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) forgetHighs();
    return undefined;
  } finally {
    if (loaded) model?.dispose();
  }
}

/** HiGHS counts only its iterations, so each is charged by the size of the problem. */
export function chargeHighs({ rows, columns, byColumn }: Problem, iterations: number): void {
  const { base, perColumn, perNonzero } = ITERATION_SIZE;
  charge(Work.Highs, iterations * (base + rows + perColumn * columns + perNonzero * byColumn.start[columns]));
}

/** A model's basis, as the kernel takes it. */
export function basisOf(model: HighsModel): Uint8Array {
  const { colStatus, rowStatus } = model.getBasis();
  const basis = new Uint8Array(colStatus.length + rowStatus.length);
  basis.set(colStatus);
  basis.set(rowStatus, colStatus.length);
  return basis;
}

/** HiGHS's model statuses. */
export const HighsStatus = { empty: 6, optimal: 7, infeasible: 8, unboundedOrInfeasible: 9, unbounded: 10 } as const;

/** HiGHS's callback types. */
export const HighsCallback = { simplexInterrupt: 1 } as const;
