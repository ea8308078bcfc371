import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collector: ((options?: { type: "minor" }) => void) | undefined;

/** It sets one of V8's flags for a moment, so only our own programs call this. */
export function collectGarbage(): void {
  if (!collector) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("typeof gc === 'function' ? gc : undefined") as typeof collector;
    // V8 refuses the solver's code cache under other flags than it was made with.
    setFlagsFromString("--no-expose-gc");
  }
  // Another thread may have turned the flag off in between, and the next call then tries again.
  collector?.();
  // Buffers are freed in the background, and the next collection, however small, waits for that.
  collector?.({ type: "minor" });
}

/** Smaller bytes are not worth the trouble, and may share their buffer with others. */
const LARGE_BYTES = 2 ** 24;

/** Empties large bytes, so that their memory goes at the next collection whoever still refers to them. Says if it has. */
export function letGo({ buffer, byteLength }: Uint8Array): boolean {
  if (byteLength < LARGE_BYTES || !(buffer instanceof ArrayBuffer)) return false;
  structuredClone(buffer, { transfer: [buffer] });
  return true;
}
