import type { Result } from "../shared/solver/index.ts";

export const ExitCode = { solved: 0, failed: 1, badInput: 2, noAnswer: 3, noSolution: 4, interrupted: 130 } as const;

const CODE_OF_STATUS: Record<Result["status"], number> = {
  optimal: ExitCode.solved,
  feasible: ExitCode.solved,
  failed: ExitCode.failed,
  invalid: ExitCode.badInput,
  infeasible: ExitCode.noAnswer,
  unbounded: ExitCode.noAnswer,
  "no-solution": ExitCode.noSolution,
};

/** A mistake in the arguments, or a file that they name and that cannot be used. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** A fault in a file that the user named. */
export class FileError extends UsageError {
  readonly file: string;
  readonly fault: NonNullable<Result["error"]>;

  constructor(file: string, fault: NonNullable<Result["error"]>) {
    super(fault.message);
    this.file = file;
    this.fault = fault;
  }
}

export function exitCodeOf(result: Pick<Result, "status">): number {
  return CODE_OF_STATUS[result.status];
}

/** The graver of two exit codes: the lower one, but for success. */
export function graver(a: number, b: number): number {
  return a === ExitCode.solved || b === ExitCode.solved ? a + b : Math.min(a, b);
}
