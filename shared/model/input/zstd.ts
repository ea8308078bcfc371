// Unpacks Zstandard with libzstd, which verifies the checksums. scripts/build/decoders.ts says where the binary is from.
import { BINARY } from "#wasm/zstd";
import { compile } from "../binary.ts";
import { ModelError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { cutShort, damaged, Unpacked } from "./archive.ts";

/** As in zstd.h. */
interface Decoder {
  readonly memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  ZSTD_createDCtx(): number;
  /** Zero at the end of a frame, above it within one, and below it for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** The largest block. */
const PIECE_BYTES = 1 << 17;
/** The words of `ZSTD_inBuffer` and of `ZSTD_outBuffer`. */
const [ADDRESS, SIZE, POSITION, WORDS] = [0, 1, 2, 3];
/** From `ZSTD_ErrorCode`. */
const UNSUPPORTED = new Map([
  [-16, "a window above 128 MiB"],
  [-32, "a dictionary"],
]);

let compiled: WebAssembly.Module | undefined;

export function unzstd(packed: Buffer, limits: Limits): Buffer {
  compiled ??= compile(BINARY);
  const env = { emscripten_notify_memory_growth() {} };
  const decoder = new WebAssembly.Instance(compiled, { env }).exports as unknown as Decoder;
  // Made anew for each use, since the memory may have grown.
  const words = (address: number) => new Uint32Array(decoder.memory.buffer, address, WORDS);
  const bytes = (address: number, length: number) => new Uint8Array(decoder.memory.buffer, address, length);
  const [source, target] = [0, 1].map(() => {
    const [address, room] = [decoder.malloc(4 * WORDS), decoder.malloc(PIECE_BYTES)];
    words(address).set([room, 0, 0]);
    return address;
  });
  const context = decoder.ZSTD_createDCtx();
  const output = new Unpacked(packed, limits);
  for (let at = 0; ; ) {
    const input = words(source);
    if (input[POSITION] === input[SIZE]) {
      const piece = packed.subarray(at, at + PIECE_BYTES);
      bytes(input[ADDRESS], piece.length).set(piece);
      input.set([piece.length, 0], SIZE);
      at += piece.length;
    }
    words(target).set([PIECE_BYTES, 0], SIZE);
    const status = decoder.ZSTD_decompressStream(context, target, source);
    if (status < 0) throw refusal(status);
    const written = words(target)[POSITION];
    output.write(bytes(words(target)[ADDRESS], written));
    const unread = packed.length - at + words(source)[SIZE] - words(source)[POSITION];
    if (status === 0 && packed.subarray(packed.length - unread).every((byte) => byte === 0)) return output.bytes();
    if (unread === 0 && written < PIECE_BYTES) throw cutShort("Zstandard");
  }
}

function refusal(status: number): ModelError {
  const setting = UNSUPPORTED.get(status);
  if (!setting) return damaged("Zstandard");
  return new ModelError("archive", `The Zstandard file needs ${setting}, which is not supported.`, {
    hint: "Pack it again without --long and -D.",
  });
}
