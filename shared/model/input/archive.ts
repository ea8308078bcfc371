// What the decoders share: room for their output, and their refusals.
import { ModelError } from "../errors.ts";
import { type Limits, limitError } from "../limits.ts";

/** Models pack by about this much, so most need no more room. Memory that is never written costs nothing. */
const LIKELY_RATIO = 16;
/** Steps this large keep the copying, and the memory that a copy takes, to a third of the result. */
const GROWTH = 4;

export const FETCH_AGAIN = "Copy or download it again.";

export function cutShort(kind: string): ModelError {
  return new ModelError("archive", `The ${kind} file is cut short.`, { hint: FETCH_AGAIN });
}

export function damaged(kind: string, cause?: string): ModelError {
  return new ModelError("archive", `The ${kind} file is damaged${cause ? ` (${cause})` : ""}.`, { hint: FETCH_AGAIN });
}

/** Past the zeros that may pad a stream. */
export function pastPadding(packed: Buffer, from: number): number {
  let at = from;
  while (packed[at] === 0) at++;
  return at;
}

/** Collects unpacked bytes, and stops at the limit whatever size the file states. */
export class Unpacked {
  private buffer: Buffer;
  private length = 0;
  private readonly limits: Limits;

  constructor(packed: Buffer, limits: Limits) {
    this.limits = limits;
    this.buffer = Buffer.allocUnsafe(Math.min(limits.unpackedBytes, packed.length * LIKELY_RATIO));
  }

  write(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) this.grow(this.length + bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  writeByte(byte: number): void {
    if (this.length === this.buffer.length) this.grow(this.length + 1);
    this.buffer[this.length++] = byte;
  }

  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private grow(needed: number): void {
    const { unpackedBytes } = this.limits;
    if (needed > unpackedBytes) throw limitError("unpackedBytes", this.limits);
    const larger = Buffer.allocUnsafe(Math.min(unpackedBytes, GROWTH * needed));
    larger.set(this.bytes());
    this.buffer = larger;
  }
}
