import { gunzipSync, gzipSync } from "node:zlib";
import { type Limits, limitError } from "../limits.ts";
import { cutShort, damaged } from "./archive.ts";

/** Deflate cannot pack tighter than this. */
const BEST_RATIO = 1032;
/** Models pack by less than this, so a file that has not ended by then was not merely cut short. */
const USUAL_RATIO = 50;
const SMALLEST_CHUNK = 1 << 16;
const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0];

export function gunzip(packed: Buffer, limits: Limits, kind = "gzip"): Buffer {
  // The last four bytes state the unpacked size, unless the file is cut short or has several members.
  const stated = packed.length > GZIP_HEADER.length ? packed.readUInt32LE(packed.length - 4) : 0;
  const possible = stated <= packed.length * BEST_RATIO;
  const oversize = possible && stated > limits.unpackedBytes;
  try {
    return gunzipSync(packed, {
      // One chunk of the right size is returned without a copy.
      chunkSize: Math.max(SMALLEST_CHUNK, possible && !oversize ? stated + 1 : 0),
      maxOutputLength: Math.min(limits.unpackedBytes, oversize ? packed.length * USUAL_RATIO : Infinity),
    });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw limitError("unpackedBytes", limits);
    throw code === "Z_BUF_ERROR" ? cutShort(kind) : damaged(kind, message);
  }
}

/** Bare deflated data as a gzip file, so that zlib verifies its checksum and its size. */
export function framed(deflated: Buffer, checksum: number, size: number): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(checksum, 0);
  trailer.writeUInt32LE(size, 4);
  return Buffer.concat([Buffer.from(GZIP_HEADER), deflated, trailer]);
}

/** Node 20.0 has no CRC-32 function of its own, but gzip ends in that checksum. */
export function checksumOf(bytes: Buffer): number {
  const stored = gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}
