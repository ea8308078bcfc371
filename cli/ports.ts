// `--port`, for the commands that listen.
import { UsageError } from "./exit.ts";

const MAX_PORT = 65_535;

export function portOf(flag: string | undefined): number | undefined {
  if (flag === undefined) return undefined;
  if (/^\d+$/.test(flag) && Number(flag) <= MAX_PORT) return Number(flag);
  throw new UsageError(`--port must be a number from 0 to ${MAX_PORT}`);
}

/** The error in the user's words, if it is a failure to listen. */
export function refusedPort(error: unknown, port: number): UsageError | undefined {
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (syscall !== "listen") return undefined;
  return new UsageError(`Cannot listen on port ${port}: ${code === "EADDRINUSE" ? "another program has it" : code}`);
}
