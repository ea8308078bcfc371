// Standard output and error. Files and pipes are written directly: that is synchronous, so a line is out when the call
// returns, and it spares a piped run the loading of Node's stream and network modules.
import { fstatSync, writeSync } from "node:fs";
import { harmless } from "../../shared/report/visible.ts";

export const STDOUT = 1;
export const STDERR = 2;
export type Descriptor = typeof STDOUT | typeof STDERR;

/** How long to wait for the reader of a full pipe before trying again. */
const FULL_PIPE_WAIT_MS = 1;

/** A reader that has gone, as `head` does, has all that it wanted. */
const READER_GONE = ["EPIPE", "ECONNRESET", "EOF", "EBADF"];

const terminals = new Map<Descriptor, NodeJS.WriteStream | null>();
const closed = new Set<Descriptor>();
let lostOutput = false;

function findTerminal(descriptor: Descriptor): NodeJS.WriteStream | null {
  if (!fstatSync(descriptor).isCharacterDevice()) return null;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream.on("error", () => closed.add(descriptor)) : null;
}

/** The descriptor's stream, where it is a terminal. */
export function terminal(descriptor: Descriptor): NodeJS.WriteStream | undefined {
  if (!terminals.has(descriptor)) terminals.set(descriptor, findTerminal(descriptor));
  return terminals.get(descriptor) ?? undefined;
}

/** The descriptor's stream, where it is a terminal that has colours and can redraw a line. */
export function screenOf(descriptor: Descriptor): NodeJS.WriteStream | undefined {
  return process.env.TERM === "dumb" ? undefined : terminal(descriptor);
}

function writeAll(descriptor: Descriptor, bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
    }
  }
}

function write(descriptor: Descriptor, text: string): void {
  if (closed.has(descriptor)) return;
  try {
    const stream = terminal(descriptor);
    if (stream) stream.write(text);
    else writeAll(descriptor, Buffer.from(text));
  } catch (error) {
    closed.add(descriptor);
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (descriptor === STDERR || READER_GONE.includes(code)) return;
    lostOutput = true;
    tell(`error: Cannot write to standard output: ${message}`);
  }
}

/** Whether a write has failed, as it does once the reader of a pipe has gone. */
export function isClosed(descriptor: Descriptor): boolean {
  return closed.has(descriptor);
}

/** Writes a line of results to standard output. */
export function print(line: string): void {
  write(STDOUT, `${line}\n`);
}

/** JSON escapes most controls itself, and the escapes that `harmless` writes for the rest are JSON's too. */
export function printJson(value: unknown): void {
  print(harmless(JSON.stringify(value)));
}

/** Writes a line of progress or a message to standard error. */
export function tell(line: string): void {
  write(STDERR, `${line}\n`);
}

/** Waits for the terminals, which are asynchronous on Windows. False if results could not be written. */
export async function flush(): Promise<boolean> {
  for (const stream of terminals.values()) {
    if (stream) await new Promise((resolve) => stream.write("", resolve));
  }
  return !lostOutput;
}
