// A job must not outlive the process that waits for it, and Python kills that process a quarter of a second after
// Ctrl-C. So a second process, which shares no signal with the first, cancels the job when the pipe between them closes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

/** The first argument of the second process. The job's id follows. */
export const GUARD_FLAG = "--guard-job";

/** Has the job cancelled when this process ends, unless the function returned is called first. */
export function guard(id: string): () => void {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), GUARD_FLAG, id], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  // The solve can do without it: the job still ends at its time limit.
  child.on("error", () => {});
  return () => child.kill();
}

export async function standGuard(id: string): Promise<void> {
  await once(process.stdin.resume(), "end");
  const { withClient } = await import("../jobs/connection.ts");
  await withClient({}, (client) => client.cancel(id).then(() => 0));
}
