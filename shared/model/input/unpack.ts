import { ModelError } from "../errors.ts";
import { type Limits, limitError } from "../limits.ts";
import { unbzip2 } from "./bzip2.ts";
import { gunzip } from "./gzip.ts";
import { unxz } from "./xz.ts";
import { unzip } from "./zip.ts";
import { unzstd } from "./zstd.ts";

/** A gzipped model inside a zip, gzipped once more by a web server, is as deep as accidents go. */
const MOST_LAYERS = 3;
const SIGNATURE_BYTES = 10;

/** Each packing's first bytes, in hexadecimal. */
const PACKINGS: readonly (readonly [RegExp, (packed: Buffer, limits: Limits) => Buffer])[] = [
  [/^1f8b/, gunzip],
  [/^504b0[0-8]0[0-8]/, unzip],
  // "BZh" and a digit could start a name, so a block, the end of the stream or the end of the file has to follow.
  [/^425a683[1-9](31415926|17724538|.{0,6}$)/, unbzip2],
  [/^fd377a585a/, unxz],
  // pzstd starts with a skippable frame.
  [/^(28b52ffd|5.2a4d18)/, unzstd],
];

/** The contents of a packed file, or the bytes themselves where they are not packed. */
export function unpack(stored: Buffer, limits: Limits): Buffer {
  let bytes = stored;
  for (let layer = 0; ; layer++) {
    const head = bytes.toString("hex", 0, SIGNATURE_BYTES);
    const decode = PACKINGS.find(([signature]) => signature.test(head))?.[1];
    if (!decode) break;
    if (layer === MOST_LAYERS) {
      throw new ModelError("too-large", `Archives are nested deeper than the limit of ${MOST_LAYERS}.`);
    }
    bytes = decode(bytes, limits);
  }
  if (bytes.length > limits.unpackedBytes) throw limitError("unpackedBytes", limits);
  return bytes;
}
