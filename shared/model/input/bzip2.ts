import Bunzip from "seek-bzip";
import { ModelError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { cutShort, damaged, pastPadding, Unpacked } from "./archive.ts";

/** Unpacks every stream of a file, of which pbzip2 writes many. */
export function unbzip2(packed: Buffer, limits: Limits): Buffer {
  const output = new Unpacked(packed, limits);
  let at = 0;
  // Left to itself, the decoder reads zeros past the end, and takes a file that stops after any block for whole.
  const readByte = () => {
    if (at === packed.length) throw cutShort("bzip2");
    return packed[at++];
  };
  const read = (into: Buffer, offset: number, length: number) => {
    for (let k = 0; k < length; k++) into[offset + k] = readByte();
    return length;
  };
  try {
    for (; at < packed.length; at = pastPadding(packed, at)) Bunzip.decode({ readByte, read }, output);
  } catch (error) {
    throw error instanceof ModelError || !Object.hasOwn(error as Error, "errorCode") ? error : damaged("bzip2");
  }
  return output.bytes();
}
