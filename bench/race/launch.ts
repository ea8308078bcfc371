import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

export interface Line {
  readonly seconds: number;
  readonly text: string;
}

export interface Transcript {
  readonly lines: readonly Line[];
  readonly errors: string;
  readonly seconds: number;
  readonly peakBytes: number;
}

/** The kernel keeps each process's high-water mark, so rare readings lose only the last moments. */
const MEMORY_POLL_MS = 250;
/** Node parses any extra certificates before it runs a line, which no solver here needs. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const running = new Set<number>();

function endGroup(pid: number): void {
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // It has already ended.
  }
}

/** Ends the solvers that are running: they have process groups of their own, which Ctrl-C does not reach. */
export function endAll(): void {
  running.forEach(endGroup);
}

/** The sum of the peak resident sizes of a process and its descendants. */
function peakBytesOf(pid: number | string): number {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) * 1024;
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [])
      .reduce((sum, child) => sum + peakBytesOf(child), own);
  } catch {
    return 0;
  }
}

/** Runs a command on the given cores and in the folder `cwd`, and stamps each line of its output with the time since the start. */
export function launch(command: readonly string[], cores: string, killAfter: number, cwd: string): Promise<Transcript> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    const child = spawn("taskset", ["-c", cores, ...command], {
      cwd,
      env: ENVIRONMENT,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    child.on("error", reject);
    const { pid } = child;
    if (pid === undefined) return;
    running.add(pid);

    const lines: Line[] = [];
    let unfinished = "";
    let errors = "";
    let peakBytes = 0;
    const readMemory = (): void => {
      peakBytes = Math.max(peakBytes, peakBytesOf(pid));
    };
    const poll = setInterval(readMemory, MEMORY_POLL_MS);
    const timer = setTimeout(() => endGroup(pid), killAfter * 1000);
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
      const seconds = elapsed();
      const parts = chunk.split("\n");
      parts[0] = unfinished + parts[0];
      unfinished = parts.pop() ?? "";
      for (const text of parts) lines.push({ seconds, text });
      // A result is being printed, so this is the last chance.
      if (chunk.includes('"status"')) readMemory();
    });
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      errors += chunk;
    });
    child.on("close", () => {
      clearInterval(poll);
      clearTimeout(timer);
      running.delete(pid);
      resolve({ lines, errors, seconds: elapsed(), peakBytes });
    });
  });
}
