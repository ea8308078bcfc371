import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { ExitCode } from "../exit.ts";
import { addExamples } from "../flags.ts";
import { interruptSignal } from "../interrupt.ts";
import { addStackFlags, type StackFlags, withClient } from "../jobs/connection.ts";
import { print, printJson, tell } from "../output/streams.ts";
import { portOf, refusedPort } from "../ports.ts";
import { servePage } from "../ui/server.ts";
import { pageOf } from "../ui/shell.ts";

interface Flags extends StackFlags {
  readonly port?: string;
  readonly json?: boolean;
}

/** The stack that the flags or the environment name, in the order in which `withClient` takes them. */
function namedStack({ stack, endpoint }: StackFlags): string | undefined {
  return stack ?? endpoint ?? (process.env.SUPERBASIC_STACK || process.env.SUPERBASIC_ENDPOINT || undefined);
}

async function serve(flags: Flags, port: number, signal: AbortSignal, stack?: string): Promise<void> {
  const script = readFileSync(new URL("ui.js", import.meta.url), "utf8");
  await withClient(flags, async (client) => {
    // A stack that cannot be reached, or credentials that it refuses, are better told here than on the page.
    await client.list({ limit: 1 });
    const { url, close } = await servePage(client, pageOf(script, stack), port).catch((error: unknown) => {
      throw refusedPort(error, port) ?? error;
    });
    if (flags.json) printJson({ url });
    else {
      print(url);
      const ending = stack === undefined ? "and drops its jobs, which run on an embedded stack" : "and jobs go on";
      tell(`Open this link in a browser. Whoever has it can use the stack as you.\nCtrl-C stops the page, ${ending}.`);
    }
    if (!signal.aborted) await once(signal, "abort");
    close();
    return ExitCode.solved;
  });
}

export function define(command: Command): void {
  command
    .option("--port <number>", "The port on 127.0.0.1 (default: a free one)")
    .option("--json", "Print the link as one JSON line");
  for (const option of addStackFlags(command).options) {
    if (option.long === "--endpoint") option.description = `A running "superbasic local" (default: an embedded stack)`;
  }
  addExamples(command, ["superbasic ui", "superbasic ui --stack Superbasic"]);
  command.action(async (flags: Flags) => {
    const port = portOf(flags.port) ?? 0;
    const signal = interruptSignal();
    const named = namedStack(flags);
    if (named !== undefined) return serve(flags, port, signal, named);
    const { startOwnStack, WIDEST_LIMITS } = await import("../local/own-stack.ts");
    const { endpoint, stop } = await startOwnStack({ port: 0, environment: WIDEST_LIMITS });
    await serve({ ...flags, endpoint }, port, signal).finally(stop);
  });
}
