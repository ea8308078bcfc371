// The solver's door: all that the rest of the project may import.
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
export { emptyResult, errorResult } from "./core/result-of.ts";
export { compileBundle } from "./runtime/code-cache.ts";
export { solveInThreads } from "./runtime/head-start.ts";
export { solveInline } from "./runtime/inline.ts";
export {
  type Controls,
  type Progress,
  type RelaxTask,
  type Run,
  startIntegerize,
  startRelax,
  startSolve,
  warmSolver,
} from "./runtime/run.ts";
