// Letters between a job's workers, as bytes. None is needed for a right answer, so one that cannot be read is left aside.
import type { Incoming } from "../portfolio/crew/crew.ts";
import { PLAN_VERSION } from "./snapshot.ts";
import { decodeStorable, encodeStorable } from "./storable.ts";

/** Raise this whenever a bulletin or a subtree changes its form or its meaning. */
const LETTER_VERSION = 1;

interface Envelope {
  readonly version: number;
  readonly planVersion: number;
  readonly letter: Incoming;
}

export function encodeLetter(letter: Incoming): Uint8Array {
  const envelope: Envelope = { version: LETTER_VERSION, planVersion: PLAN_VERSION, letter };
  return Buffer.concat(encodeStorable(envelope));
}

/** Nothing where it is damaged, or another release's. */
export function decodeLetter(stored: Uint8Array): Incoming | undefined {
  try {
    const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
    const { version, planVersion, letter } = decodeStorable(bytes) as Envelope;
    return version === LETTER_VERSION && planVersion === PLAN_VERSION ? letter : undefined;
  } catch {
    return undefined;
  }
}
