import { ExitCode } from "./exit.ts";

/** `npm` passes on a Ctrl-C that the terminal has already delivered, so a signal this soon after is the same one. */
const SAME_INTERRUPT_MS = 500;

/** Aborts at Ctrl-C or SIGTERM, so that the command can wind up. A second Ctrl-C ends the process at once. */
export function interruptSignal(controller = new AbortController()): AbortSignal {
  let first: number | undefined;
  const interrupt = () => {
    first ??= Date.now();
    if (Date.now() - first > SAME_INTERRUPT_MS) process.exit(ExitCode.interrupted);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
