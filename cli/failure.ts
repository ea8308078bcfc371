import { harmless } from "../shared/report/visible.ts";
import { ExitCode, FileError, UsageError } from "./exit.ts";
import { tell } from "./output/streams.ts";

export function harmlessLines(text: string): string {
  return text.trimEnd().split("\n").map(harmless).join("\n");
}

/** Tells the user why a command has failed, and gives the exit code. */
export async function report(error: unknown): Promise<number> {
  if (error instanceof FileError) {
    (await import("./output/diagnostics.ts")).tellDiagnostic(error.file, "error", error.fault);
    return ExitCode.badInput;
  }
  if (error instanceof UsageError) {
    tell(`error: ${harmless(error.message)}`);
    return ExitCode.badInput;
  }
  const detail = error instanceof Error ? (process.env.SUPERBASIC_DEBUG && error.stack) || error.message : error;
  tell(`error: ${harmlessLines(String(detail))}`);
  return ExitCode.failed;
}
