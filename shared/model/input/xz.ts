// Unpacks xz with XZ Embedded, which verifies the checksums. scripts/build/decoders.ts says where the binary is from.
import { BINARY } from "#wasm/xz";
import { compile } from "../binary.ts";
import { ModelError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { cutShort, damaged, pastPadding, Unpacked } from "./archive.ts";

interface Decoder {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, bytes: number): void;
  get_next_output(context: number): number;
}

/** The words of a context: the size of its two buffers, and then `struct xz_buf`. */
const [CAPACITY, INPUT, INPUT_TAKEN, INPUT_SIZE, OUTPUT, OUTPUT_SIZE] = [0, 1, 2, 3, 4, 5];
/** From `enum xz_ret`. */
const [OK, STREAM_END, UNSUPPORTED_CHECK, MEMORY_LIMIT, UNSUPPORTED_OPTIONS, NO_PROGRESS] = [0, 1, 2, 4, 6, 8];

let compiled: WebAssembly.Module | undefined;

export function unxz(packed: Buffer, limits: Limits): Buffer {
  compiled ??= compile(BINARY);
  const decoder = new WebAssembly.Instance(compiled).exports as unknown as Decoder;
  const output = new Unpacked(packed, limits);
  for (let at = 0; at < packed.length; ) at = pastPadding(packed, readStream(decoder, packed, at, output));
  return output.bytes();
}

/** Returns where the stream ends. */
function readStream(decoder: Decoder, packed: Buffer, start: number, output: Unpacked): number {
  const context = decoder.create_context();
  const view = () => new Uint32Array(decoder.memory.buffer, context);
  let words = view();
  for (let at = start; ; ) {
    if (words[INPUT_TAKEN] === words[INPUT_SIZE]) {
      const piece = packed.subarray(at, at + words[CAPACITY]);
      new Uint8Array(words.buffer).set(piece, words[INPUT]);
      decoder.supply_input(context, piece.length);
      at += piece.length;
    }
    const status = decoder.get_next_output(context);
    if (status !== OK && status !== STREAM_END) throw refusal(status);
    // The memory may have grown.
    words = view();
    output.write(new Uint8Array(words.buffer, words[OUTPUT], words[OUTPUT_SIZE]));
    words[OUTPUT_SIZE] = 0;
    if (status === OK) continue;
    const unread = words[INPUT_SIZE] - words[INPUT_TAKEN];
    decoder.destroy_context(context);
    return at - unread;
  }
}

function refusal(status: number): ModelError {
  if (status === NO_PROGRESS) return cutShort("xz");
  if (![UNSUPPORTED_CHECK, MEMORY_LIMIT, UNSUPPORTED_OPTIONS].includes(status)) return damaged("xz");
  const setting = status === MEMORY_LIMIT ? "a dictionary above 64 MiB" : "a filter or a kind of checksum";
  return new ModelError("archive", `The xz file uses ${setting} that is not supported.`, {
    hint: "Pack it again with one of the presets, xz -0 to xz -9.",
  });
}
