// The solver's door: all that the rest of the project may import. The package's types leave out what is marked.
export { relativeGap } from "./core/gap.ts";
export {
  OPTION_LIST,
  type Options,
  OptionsError,
  type OptionsInput,
  OptionsSchema,
  optionsFromMetadata,
  optionsFromText,
  parseOptions,
} from "./core/options.ts";
export { RESULT_VERSION, type Result, ResultSchema, type RowResult } from "./core/result.ts";
export { emptyResult, errorResult, failedResult } from "./core/result-of.ts";
/** @internal */
export type { Incoming, Outgoing } from "./portfolio/crew/crew.ts";
export { racersOf } from "./portfolio/crew/racers.ts";
/** @internal */
export { requireBundle } from "./runtime/code-cache.ts";
/** @internal */
export { collectGarbage, letGo } from "./runtime/garbage.ts";
/** @internal */
export { solveInline } from "./runtime/inline.ts";
/** @internal */
export { leadInline } from "./runtime/lead-inline.ts";
/** @internal */
export { decodeLetter, encodeLetter } from "./runtime/letters.ts";
export {
  type Controls,
  type ModelTask,
  type Progress,
  type RelaxRun,
  type RelaxTask,
  type Run,
  startIntegerize,
  startRelax,
  startSolve,
} from "./runtime/run.ts";
/** @internal */
export { SMALL_ENTRIES, solveSmallHere } from "./runtime/small.ts";
/** @internal */
export { warmSolver } from "./runtime/threads.ts";
