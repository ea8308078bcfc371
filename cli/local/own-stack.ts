import { fileURLToPath } from "node:url";
import { MEMORY_CEILING_MB, TIME_LIMIT_CEILING_SECONDS } from "../../shared/jobs/limits.ts";
import { LIMITS } from "../../shared/model/limits.ts";
import { harmless } from "../../shared/report/visible.ts";
import { tell } from "../output/streams.ts";
import { type Stack, type StackOptions, startStack } from "./stack.ts";

/** The widest limits that a deployment can have, and no waiting for an outage to pass: here there are none. */
export const WIDEST_LIMITS = {
  MAX_TIME_LIMIT: String(TIME_LIMIT_CEILING_SECONDS),
  MAX_MODEL_BYTES: String(LIMITS.storedBytes),
  MEMORY_LIMIT_MB: String(MEMORY_CEILING_MB),
  RETRY_SECONDS: "0",
};

interface Needs extends Pick<StackOptions, "port" | "environment"> {
  readonly logs?: boolean;
  /** How many searches the first job will have. */
  readonly workers?: number;
}

/** Starts the stack of the build that this command is part of, with the functions that every job meets. */
export function startOwnStack({ port, environment, logs, workers = 1 }: Needs): Promise<Stack> {
  return startStack({
    port,
    environment,
    dist: fileURLToPath(new URL(".", import.meta.url)),
    warm: { api: 1, relax: 1, integerize: workers },
    onLog: logs ? (name, line) => tell(`${name}: ${harmless(line)}`) : undefined,
  });
}
