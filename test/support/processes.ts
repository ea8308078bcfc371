import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

function processTable(): { pid: number; parent: number }[] {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function childrenOf(pid: number | undefined): number[] {
  return processTable().flatMap((row) => (row.parent === pid ? [row.pid] : []));
}

/** Those of the processes that still run. One that has ended and is not yet reaped does not. */
export function stillRunning(pids: readonly (number | undefined)[]): number[] {
  return processTable().flatMap(({ pid }) => (pids.includes(pid) ? [pid] : []));
}

/** The memory that a process holds, and the most that it has held. On Linux only. */
export function megabytesOf(pid: number | undefined): { now: number; peak: number } {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const read = (field: string) => Math.round(Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) / 1024);
  return { now: read("VmRSS"), peak: read("VmHWM") };
}
